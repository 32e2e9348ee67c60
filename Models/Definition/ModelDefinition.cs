namespace ContinuationKit;

/// <summary>What kind of equation a state obeys.</summary>
internal enum StateKind { Differential, Renewal, Population, Algebraic }

/// <summary>
/// A state as it was declared. By its kind, <see cref="Right"/> is its rate, its value, its births, or a formula that is 0.
/// </summary>
internal sealed record StateDefinition(Expr Symbol)
{
    public string Name => (string)Symbol.Payload!;
    public StateKind Kind { get; init; }
    public Expr? Right { get; init; }
    public Expr? Death { get; init; }

    /// <summary>The value at t = 0, in the parameters.</summary>
    public Expr? Initial { get; init; }

    /// <summary>The values before t = 0, in t and the parameters. For a population, its density at t = 0, in the age.</summary>
    public Expr? History { get; init; }

    public bool IsNonnegative { get; init; }

    /// <summary>The length of a whole turn, if it is an angle; else 0.</summary>
    public double Modulus { get; init; }

    public bool IsAngle => Modulus > 0;

    public StateRole Role { get; init; }

    /// <summary>Made by the program, and never reported.</summary>
    public bool IsHidden => Role != StateRole.Declared;

    /// <summary>Which of the <see cref="Fields"/> a hidden state of a population belongs to.</summary>
    public int Field { get; init; }

    /// <summary>Where the search for the steady profile starts, for such a state.</summary>
    public double Guess { get; init; }

    /// <summary>
    /// Births that count individuals beyond a value of a trait, with their hidden states. They have a root's singularity in
    /// time wherever a pair of crossings is born. Only their integral acts, so a mesh in time need not resolve that.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>What the individuals of a population carry.</summary>
    public TraitDefinition[] Traits { get; init; } = [];

    public SourcePlace? Place { get; init; }

    public IEnumerable<Expr> Formulas => (Traits.Length == 0
        ? [Right, Death, Initial, History]
        : new[] { Right, Death, Initial, History }.Concat(Traits.SelectMany(trait => new[] { trait.AtBirth, trait.Growth })))
        .OfType<Expr>();

    public Expr InitialValue => Initial ?? History?.Substitute(Kind == StateKind.Population ? Terms.Age : Terms.Time, 0) ?? 0;
}

/// <summary>A quantity that is reported like a state.</summary>
internal sealed record AuxDefinition(string Name, Expr Value)
{
    public SourcePlace? Place { get; init; }
}

/// <summary>A model as the user wrote it, before its memory terms are lowered to the one equation.</summary>
internal sealed record ModelDefinition(
    string Name, string[] ParameterNames, double[] ParameterValues, StateDefinition[] States, AuxDefinition[] Aux)
{
    public Expr? ForcingPeriod { get; init; }

    /// <summary>Whether time is discrete. The right side of a differential state is then its next value.</summary>
    public bool IsMap { get; init; }

    /// <summary>The parameters that count steps of a map. Another value of one makes other equations.</summary>
    public int[] Counting { get; init; } = [];

    /// <summary>Null if no state is an angle.</summary>
    public Periodicity? Periodicity { get; init; }

    /// <summary>
    /// Where hidden states stand for a memory: functions of the solution whose largest mean is that memory's abscissa.
    /// Roots and exponents left of it belong to the hidden states and not to the model.
    /// </summary>
    public Expr[] Abscissae { get; init; } = [];

    /// <summary>The populations that were rewritten as states and memory terms.</summary>
    public Cohorts[] Populations { get; init; } = [];

    /// <summary>How many times a discretisation in age is made finer than it would be.</summary>
    public int AgeRefinement { get; init; }

    /// <summary>Whether the rule of each threshold has twice the nodes that it asks for, to check results by.</summary>
    public bool HasFinerThresholds { get; init; }

    /// <summary>Where the text or a table that it was read from could mean something else.</summary>
    public Doubt[] Doubts { get; init; } = [];

    /// <summary>Where XPPAUT reads the text otherwise.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>The files that the text and the plugins came from. They are listed only when that is asked for.</summary>
    public IEnumerable<string> Files { get; init; } = [];

    /// <summary>What the nodes hold, such as functions and kernels, also inside of kernels.</summary>
    public IEnumerable<object> Payloads()
    {
        var kernels = Graph.PostOrder(Expressions()).Select(node => node.Payload).OfType<Kernel>().ToList();
        return Graph.PostOrder([.. Expressions(), .. kernels.SelectMany(kernel => kernel.Arguments)])
            .Select(node => node.Payload is Kernel kernel ? kernel.Innermost : node.Payload).OfType<object>();
    }

    public IEnumerable<Expr> Expressions() =>
        States.SelectMany(state => state.Formulas).Concat(Aux.Select(aux => aux.Value)).Append(ForcingPeriod).OfType<Expr>();
}
