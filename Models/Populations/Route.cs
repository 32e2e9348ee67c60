namespace ContinuationKit;

/// <summary>A way to write one population as states and memory terms. It appends what it needs to the model's states.</summary>
internal abstract class Route(StateDefinition population, List<StateDefinition> states, Expr[] parameters)
{
    public StateDefinition Population => population;

    /// <summary>The births before t = 0, where the route remembers them and they are not constant.</summary>
    public virtual Expr? History => null;

    public virtual IReadOnlyList<AgeInterval> Intervals => [];

    public virtual IReadOnlyList<AgeMoment> Moments => [];

    public virtual Life? Life => null;

    protected Expr Births => population.Symbol;

    /// <summary>∫ w ρ da, for a weight that holds no total.</summary>
    public abstract Expr Total(Expr weight, SourcePlace? place);

    /// <summary>Gives the hidden states their equations, once death and growth hold no total. Returns their abscissae.</summary>
    public virtual IEnumerable<Expr> Close(Expr death, Expr[] growth) => [];

    protected Expr AddState(int field = Fields.Density, double guess = 0, bool isNonnegative = false)
    {
        var symbol = Expr.Symbol(Op.State, $"{population.Name}[{states.Count}]", states.Count);
        states.Add(new(symbol)
        {
            Role = StateRole.PopulationPart,
            IsNonnegative = isNonnegative,
            Field = field,
            Guess = guess,
            Place = population.Place,
        });
        return symbol;
    }

    /// <summary>A state with no initial value starts on the steady profile.</summary>
    protected void Define(Expr state, Expr rate, Expr? initial) =>
        states[state.Index] = states[state.Index] with { Right = rate, Initial = initial };

    protected Expr Computed(Func<double[], double> value) => SteadyProfile.Computed(parameters, value);
}
