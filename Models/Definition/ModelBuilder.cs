namespace ContinuationKit;

/// <summary>
/// Collects a model's declarations and equations, inside <see cref="Model.Define"/>. A declaration returns a symbol, from which
/// formulas are built with the arithmetic operators and <see cref="Terms"/>. Every state needs one equation. A mistake throws
/// <see cref="InputException"/>.
/// </summary>
public sealed class ModelBuilder
{
    private readonly List<Expr> parameters = [];
    private readonly List<double> values = [];
    private readonly List<StateDefinition> states = [];
    private readonly List<AuxDefinition> aux = [];
    private readonly HashSet<string> names = [];
    private readonly List<Doubt> doubts = [];
    private readonly HashSet<Kernel> checkedKernels = [];
    private readonly HashSet<int> iterated = [];
    private Expr? period;

    internal ModelBuilder() { }

    /// <summary>Where in a text the next calls come from, for messages.</summary>
    internal SourcePlace? Place { get; set; }

    /// <summary>Declares a parameter with its default value.</summary>
    public Expr Parameter(string name, double value)
    {
        Claim(name);
        if (!double.IsFinite(value))
            throw Error($"parameter '{name}' must have a finite value.");
        parameters.Add(Expr.Symbol(Op.Parameter, name, parameters.Count));
        values.Add(value);
        return parameters[^1];
    }

    /// <summary>
    /// Declares a state. The search for an equilibrium, and a simulation, start from its initial value: a number, or a formula in
    /// the parameters. Without one it starts where its history ends, or else at 0.
    /// </summary>
    public Expr State(string name, Expr? initial = null)
    {
        Claim(name);
        states.Add(new(Expr.Symbol(Op.State, name, states.Count)) { Initial = initial, Place = Place });
        return states[^1].Symbol;
    }

    /// <summary>
    /// Declares an age-structured population. Give it <see cref="Births"/> and <see cref="Death"/>. It starts with the ages that
    /// the initial birth rate (0 by default) would sustain, unless it has an <see cref="InitialDensity"/>.
    /// </summary>
    public Population Population(string name, Expr? initialBirths = null)
    {
        var births = State(name, initialBirths);
        Change(births, s => s with { Kind = StateKind.Population });
        return new(births);
    }

    /// <summary>
    /// Declares a quantity that each individual of a population carries, such as its size. Give it a <see cref="Rate"/>. That,
    /// the death rate and the weights of totals may use it.
    /// </summary>
    /// <param name="population">The population.</param>
    /// <param name="name">The trait's name.</param>
    /// <param name="atBirth">Its value at birth, in the parameters.</param>
    public Expr Trait(Population population, string name, Expr atBirth)
    {
        Claim(name);
        var trait = new TraitDefinition(TraitDefinition.SymbolOf(name)) { Place = Place };
        Change(population.Births, s => s.Traits.Length < TraitDefinition.MostInPopulation
            ? s with { Traits = [.. s.Traits, trait] }
            : throw Error($"'{s.Name}' has too many traits: the limit is {TraitDefinition.MostInPopulation}."));
        AtBirth(trait.Symbol, atBirth);
        return trait.Symbol;
    }

    /// <summary>The differential equation x′ = rate. For a trait, how it changes along a life.</summary>
    public void Rate(Expr state, Expr rate)
    {
        if (TraitDefinition.IsSymbol(state))
            ChangeTrait(state, trait => trait.Growth is null
                ? trait with { Growth = rate, Place = Place ?? trait.Place }
                : throw Error($"'{trait.Name}' has two equations."));
        else
            SetEquation(state, StateKind.Differential, rate);
    }

    /// <summary>
    /// The difference equation x(t + 1) = value, which makes the model a map. Every state then needs one, and each
    /// <see cref="Terms.Delay"/> is a whole number of steps.
    /// </summary>
    public void Next(Expr state, Expr value)
    {
        SetEquation(state, StateKind.Differential, value);
        iterated.Add(state.Index);
    }

    /// <summary>The renewal equation x(t) = value, for a state with no derivative.</summary>
    public void Renewal(Expr state, Expr value) => SetEquation(state, StateKind.Renewal, value);

    /// <summary>
    /// The algebraic equation 0 = residual, and a state with no derivative that it determines, alone or with others.
    /// The state's initial value is only a guess, which chooses among solutions and may use other states.
    /// </summary>
    public void Algebraic(Expr state, Expr residual) => SetEquation(state, StateKind.Algebraic, residual);

    /// <summary>
    /// The population's birth rate, which is its density at age 0. As a rule it holds a <see cref="Terms.Total"/>.
    /// </summary>
    public void Births(Population population, Expr births) => SetEquation(population.Births, StateKind.Population, births);

    /// <summary>
    /// The death rate per head. It may use <see cref="Terms.Age"/>, the population's traits, states and totals.
    /// </summary>
    public void Death(Population population, Expr rate) =>
        Change(population.Births, s =>
            s.Death is null ? s with { Death = rate } : throw Error($"'{s.Name}' has two death rates."));

    /// <summary>
    /// The state before t = 0, as a formula in <see cref="Terms.Time"/> and the parameters. Without one it is constant, at its
    /// initial value.
    /// </summary>
    public void History(Expr state, Expr history) => Change(state, s => s with { History = history });

    /// <summary>The population's density at t = 0, as a formula in <see cref="Terms.Age"/> and the parameters.</summary>
    public void InitialDensity(Population population, Expr density) => History(population.Births, density);

    /// <summary>A quantity that is reported and plotted like a state.</summary>
    public void Aux(string name, Expr value)
    {
        Claim(name);
        aux.Add(new(name, value) { Place = Place });
    }

    /// <summary>
    /// States of interest only where they are ≥ 0: a branch ends where one turns negative. A simulation does not stop there.
    /// </summary>
    public void Nonnegative(params Expr[] states)
    {
        foreach (var state in states)
            Change(state, s => s with { IsNonnegative = true });
    }

    /// <summary>
    /// A state that counts modulo a turn, by default 2π. The equations must stay as they are when it makes one, alone or together
    /// with other angles. Equilibria that differ by such turns are one, and an orbit may wind round it.
    /// </summary>
    public void Angle(Expr state, double turn = Math.Tau) => Change(state, s =>
        !(turn > 0 && double.IsFinite(turn)) ? throw Error($"the turn of '{s.Name}' must be positive, not {turn.Show()}.")
        : s.Kind == StateKind.Population ? throw Error($"'{s.Name}' is a population, and cannot be an angle.")
        : s.IsAngle && s.Modulus != turn ? throw Error($"the angle '{s.Name}' is given two different turns.")
        : s with { Modulus = turn });

    /// <summary>
    /// Says that the equations repeat in <see cref="Terms.Time"/> with this period, a number or a formula in the parameters.
    /// Equations that use the time and have no period can only be simulated.
    /// </summary>
    public void Forcing(Expr period) => this.period = period;

    internal void Initial(Expr state, Expr value) => Change(state, s => s with { Initial = value });

    internal void AtBirth(Expr symbol, Expr value) => ChangeTrait(symbol, trait => value.Holds(~Uses.Parameter)
        ? throw Error($"the value of '{trait.Name}' at birth may use only parameters.")
        : trait with { AtBirth = value });

    /// <summary>The limits of a text are checked on the graph that is made here anyway.</summary>
    internal ModelDefinition Build(string name, Workload? limits = null)
    {
        if (states.Count == 0)
            throw Error("the model has no equation.");
        for (int i = 0; i < states.Count; i++)
            if (states[i] is { Kind: StateKind.Algebraic, Initial: { } guess } && guess.Holds(Uses.State | Uses.Time))
                states[i] = states[i] with { Initial = AtStart(guess) };
        if (states.Exists(state => state.Traits.Length > 0))
            TraitDefinition.Check(states, aux);
        foreach (var state in states)
            Check(state);
        if (iterated.Count > 0 && states.Find(state => !iterated.Contains(state.Symbol.Index)) is { } other)
            throw new InputException(other.Place,
                $"the model is a map, so '{other.Name}' needs an equation {other.Name}(t+1) = …. " +
                "A map has no derivatives, populations, renewal or algebraic equations.");
        foreach (var (auxName, value) in aux)
            Refuse(value, Uses.Age | Uses.Lag, null, $"'{auxName}' uses the age outside a total.");
        Refuse(period, ~Uses.Parameter, null, "the forcing period may use only parameters.");

        string[] parameterNames = [.. parameters.Select(p => (string)p.Payload!)];
        var definition = new ModelDefinition(name, parameterNames, [.. values], [.. states], [.. aux]) { ForcingPeriod = period };
        var order = new NodeOrder(definition.Expressions());
        limits?.Check(order);
        CheckSymbols(order.Nodes);
        if (iterated.Count > 0)
            definition = definition with { IsMap = true, Counting = DelayLines.CountingParameters(definition) };
        var periodicity = states.Exists(state => state.IsAngle) ? new Periodicity(definition) : null;
        return definition with { Doubts = Doubt.Distinct(doubts), Periodicity = periodicity };
    }

    private Expr AtStart(Expr guess) =>
        Graph.Rewrite([guess], node => node.Op == Op.Time ? 0 : IsOwnState(node) ? states[node.Index].InitialValue : node)[0];

    private static void Check(StateDefinition state)
    {
        bool population = state.Kind == StateKind.Population;
        if (state.Right is null || population && state.Death is null)
            throw new InputException(state.Place, population
                ? $"population '{state.Name}' needs both births({state.Name}) and death({state.Name})."
                : $"state '{state.Name}' has no equation.");
        if (state is { IsAngle: true, IsNonnegative: true })
            throw new InputException(state.Place, $"'{state.Name}' is an angle, which has no sign, so it cannot be nonnegative.");
        Refuse(state.Right, Uses.Age | Uses.Lag, state.Place, $"the equation of '{state.Name}' uses the age outside a total.");
        Refuse(state.Initial, ~Uses.Parameter, state.Place, $"the initial value of '{state.Name}' may use only parameters.");
        Refuse(state.History, ~(Uses.Parameter | (population ? Uses.Age : Uses.Time)), state.Place,
            $"{state.Name}(0) may use only parameters and {(population ? "age" : "t")}.");
    }

    private static void Refuse(Expr? expr, Uses uses, SourcePlace? place, string cause)
    {
        if (expr is not null && expr.Holds(uses))
            throw new InputException(place, cause);
    }

    private void CheckSymbols(List<Expr> nodes)
    {
        foreach (var node in nodes)
        {
            if (node.Op == Op.State && !IsOwnState(node) || TraitDefinition.IsSymbol(node) && OwnerOf(node) is null
                || node.Op == Op.Parameter && !node.Equals(parameters.ElementAtOrDefault(node.Index)))
                throw new InputException($"'{node}' belongs to another model.");
            if (node.Payload is not Kernel kernel || !checkedKernels.Add(kernel))
                continue;
            if (kernel.Arguments.Any(argument => argument.Holds(~(Uses.Parameter | Uses.Lag))))
                throw new InputException(node.Place,
                    $"the arguments of {kernel.Abridged()} may use only parameters. Only a plain delay may depend on the state.");
            CheckSymbols(Graph.PostOrder(kernel.Arguments));
            doubts.AddRange(kernel.Doubts);
        }
    }

    private void SetEquation(Expr state, StateKind kind, Expr right) => Change(state, s =>
        s.Right is not null ? throw Error($"'{s.Name}' has two equations.")
        : s.Kind == StateKind.Population && kind != s.Kind
            ? throw Error($"'{s.Name}' is a population: give its births and its death rate.")
        : s with { Kind = kind, Right = right, Place = Place ?? s.Place });

    private void Change(Expr state, Func<StateDefinition, StateDefinition> change) =>
        states[state.Index] = IsOwnState(state)
            ? change(states[state.Index])
            : throw Error($"'{state}' is not a state of this model.");

    private void ChangeTrait(Expr symbol, Func<TraitDefinition, TraitDefinition> change) =>
        Change(OwnerOf(symbol)?.Symbol ?? throw Error($"'{symbol}' is not a trait of this model."),
            s => s with { Traits = Array.ConvertAll(s.Traits, trait => trait.Symbol.Equals(symbol) ? change(trait) : trait) });

    private StateDefinition? OwnerOf(Expr symbol) =>
        states.Find(state => Array.Exists(state.Traits, trait => trait.Symbol.Equals(symbol)));

    private bool IsOwnState(Expr expr) =>
        expr.Op == Op.State && expr.Index < states.Count && states[expr.Index].Symbol.Equals(expr);

    private void Claim(string name)
    {
        if (string.IsNullOrWhiteSpace(name))
            throw Error("a name is empty.");
        if (!names.Add(name))
            throw Error($"'{name}' is declared twice.");
    }

    private InputException Error(string cause) => new(Place, cause);
}
