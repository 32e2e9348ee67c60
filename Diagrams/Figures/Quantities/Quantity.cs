namespace ContinuationKit;

/// <summary>What an axis measures: a name, a formula or a function. A string converts to one. Immutable.</summary>
public sealed class Quantity
{
    // The coefficients that the points of a run may come to have.
    private static readonly string[] OfDiagram = ["omega", "omega2", "l1", "l2", "angle", "direction", "fold", "n", "cubic"];
    private static readonly string[] OfChart = [.. OfDiagram, "a", "b", "c", "turns", "order", "s", "theta", "delta"];

    // Null for a formula.
    private readonly Func<SceneAxis, Model, Gauge>? function;

    /// <summary>
    /// A name or a formula of model text, such as <c>I</c>, <c>max(I)/N</c> or <c>R0 = beta/gamma</c>. What stands before an
    /// equals sign is the title of the axis.
    /// </summary>
    public Quantity(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        Text = formula.Trim();
    }

    private Quantity(string title, Func<SceneAxis, Model, Gauge> function) => (Text, this.function) = (title, function);

    /// <summary>The formula, or the title of a function.</summary>
    internal string Text { get; }

    /// <summary>The quantity of a name or a formula.</summary>
    public static implicit operator Quantity?(string? formula) => formula is null ? null : new(formula);

    /// <summary>A function of the parameters. On such axes a chart keeps its regions.</summary>
    /// <param name="title">That of the axis. What stands between dollar signs is mathematics.</param>
    /// <param name="value">The function. It may be NaN where it has no value.</param>
    public static Quantity OfParameters(string title, Func<NamedValues, double> value) => new(title, (axis, model) =>
        Gauge.OfParameters(axis, p => value(new(model.Definition.ParameterNames, p))));

    /// <summary>
    /// A function whose first argument holds the states and aux quantities, and whose second the parameters. An orbit is drawn by
    /// the least and the largest value along it.
    /// </summary>
    /// <inheritdoc cref="OfParameters"/>
    public static Quantity OfState(string title, Func<NamedValues, NamedValues, double> value) => new(title, (axis, _) =>
        Gauge.InTime(axis, point => time => value(
            point is Orbit orbit ? orbit.At(time) : ((Equilibrium)point).State, point.Parameters)));

    /// <summary>One number for each equilibrium or orbit, such as its leading root's real part.</summary>
    /// <inheritdoc cref="OfParameters"/>
    public static Quantity OfSolution(string title, Func<Solution, double> value) => new(title, (axis, _) => new(axis, value));

    /// <summary>Throws what a figure would for a formula that does not fit this model, before any time is spent.</summary>
    /// <param name="model">The model.</param>
    /// <param name="varied">How many parameters the run will vary: 1 in a diagram, 2 in a chart, and 0 in a simulation.</param>
    /// <param name="hasOrbits">Whether it will follow orbits, without which there is no period.</param>
    /// <exception cref="InputException">It is malformed, or names something that no such run can have.</exception>
    public void Check(Model model, int varied = 1, bool hasOrbits = true)
    {
        if (function is not null || varied > 0 && IsExponent(model))
            return;
        var formula = QuantityFormula.Read(Text, model, [], varied > 1 ? OfChart : OfDiagram);
        if (varied == 0)
            formula.Along(null);
        else if (!hasOrbits && formula.ToGauge().NeedsOrbits)
            throw new InputException("this run follows no orbits, so it has no period.");
    }

    /// <summary>The quantities between the commas of a list. A comma inside brackets belongs to its formula.</summary>
    public static IReadOnlyList<Quantity> List(string formulas)
    {
        List<Quantity> list = [];
        int depth = 0, start = 0;
        for (int i = 0; i < formulas.Length; i++)
        {
            depth += formulas[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (formulas[i] != ',' || depth > 0)
                continue;
            list.Add(new(formulas[start..i]));
            start = i + 1;
        }
        return [.. list, new(formulas[start..])];
    }

    /// <summary>The formula, or the title of a function.</summary>
    public override string ToString() => Text;

    /// <summary>Whether it is the Lyapunov exponent, which belongs to a diagram's attractors and to no branch.</summary>
    internal bool IsExponent(Model model) => Text == "lyapunov" && !model.HasVariable(Text) && !model.Parameters.Contains(Text);

    /// <summary>The quantity for these solutions of a model.</summary>
    internal Gauge For(Model model, IReadOnlyList<Solution> points)
    {
        var gauge = function?.Invoke(new(Notation.Parse(Text)) { Name = Text }, model)
            ?? QuantityFormula.Read(Text, model, points).ToGauge();
        return gauge with { Axis = gauge.Axis with { Meaning = this } };
    }
}
