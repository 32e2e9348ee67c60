namespace ContinuationKit;

/// <summary>
/// Equations, with values for their parameters and an initial state. Get one from <see cref="Load"/>, <see cref="Parse"/>,
/// <see cref="Define"/> or a <see cref="Catalog"/>. It never changes: each With method returns another.
/// </summary>
public sealed class Model
{
    private readonly Equations given;

    // Made when an analysis first needs it, and shared by all parameter values. Null if the given equations are used as they are.
    private readonly Lazy<Reduction>? reduction;

    // Whether it is a model that was asked to keep its equations as written.
    private readonly bool isAsWritten;

    internal Model(ModelDefinition definition, double[] p) : this(definition, Lowering.Lower(definition), p) =>
        reduction = new(() => Reduction.Of(AsWritten));

    private Model(
        ModelDefinition definition, Equations equations, double[] p, Lazy<Reduction>? reduction = null,
        bool isAsWritten = false) =>
        (Definition, given, P, this.reduction, this.isAsWritten) = (definition, equations, p, reduction, isAsWritten);

    /// <summary>The model's name, for titles and messages.</summary>
    public string Name => Definition.Name;

    /// <summary>The parameters and their values.</summary>
    public NamedValues Parameters => new(Definition.ParameterNames, P);

    /// <summary>
    /// The names of what results report: the states, then the <c>aux</c> quantities. A population stands for its birth rate.
    /// </summary>
    public IReadOnlyList<string> Variables => given.OutputNames;

    /// <summary>Whether the equations have a forcing period.</summary>
    public bool IsForced => Definition.ForcingPeriod is not null;

    /// <summary>
    /// Whether time is discrete. Its fixed points and cycles are then orbits whose period is a whole number of steps.
    /// </summary>
    public bool IsMap => Definition.IsMap;

    /// <summary>The places where the model's text or a kernel's table could mean something else, and how each was read.</summary>
    public IReadOnlyList<Doubt> Doubts => Array.AsReadOnly(Definition.Doubts);

    /// <summary>The messages of the <see cref="Doubts"/>.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Definition.Doubts);

    /// <summary>The places where the model's text leaves no doubt, but XPPAUT would read it otherwise.</summary>
    public IReadOnlyList<string> Notes => Array.AsReadOnly(Definition.Notes);

    /// <summary>The names of the populations with an age structure.</summary>
    public IReadOnlyList<string> Populations => [.. given.Populations.Select(cohorts => cohorts.Population.Name)];

    /// <summary>The names of the traits that their individuals carry.</summary>
    public IReadOnlyList<string> Traits => [.. Definition.States.SelectMany(state => state.Traits).Select(trait => trait.Name)];

    /// <summary>The full paths of the files that it was made from: its text, its tables, and its catalog's plugins.</summary>
    public IEnumerable<string> Files => ModelFiles.Of(Definition);

    /// <summary>
    /// The linear combinations of the states and their past that the equations conserve at all parameter values. Equilibria and
    /// orbits keep the values that the initial values and history give them, and have no root 0 or multiplier 1 for them.
    /// </summary>
    public IReadOnlyList<ConservedQuantity> Conserved => Reduction?.Quantities(P) ?? [];

    internal ModelDefinition Definition { get; }

    /// <summary>
    /// Whether a clock sets the periods and phases of its orbits: a forcing, or the steps of a map. They then span a whole number
    /// of <see cref="ForcingPeriod"/>s, and have no trivial multiplier.
    /// </summary>
    internal bool IsClocked => IsForced || IsMap;

    /// <summary>What is analysed: the equations on the level of each conserved quantity. See <see cref="Reduction"/>.</summary>
    internal Equations Equations => Rotating ?? Reduction?.Equations ?? given;

    internal Reduction? Reduction => reduction?.Value;

    /// <summary>Whether a conserved total has replaced one of the <see cref="Equations"/>.</summary>
    internal bool IsClosed => Reduction?.Replaced.Any() == true;

    /// <summary>The model with every differential equation in its place, so that a kick can change a conserved total.</summary>
    internal Model AsWritten => reduction is null ? this : new(Definition, given, P, isAsWritten: true);

    /// <summary>The parameter values, never to be written to.</summary>
    internal double[] P { get; }

    /// <summary>Those equations with the advances of a rotation, in the model that such an orbit carries.</summary>
    private Equations? Rotating { get; init; }

    /// <summary>
    /// Defines a model in C#: the action declares its parameters, states and equations on the builder that it is given.
    /// </summary>
    /// <exception cref="InputException">
    /// A name is declared twice, a state has no equation, or a formula uses what it may not.
    /// </exception>
    public static Model Define(string name, Action<ModelBuilder> define)
    {
        var builder = new ModelBuilder();
        define(builder);
        var definition = builder.Build(name);
        return Checked(definition);
    }

    /// <summary>Reads a model from model text. Its tables are looked for in the current folder.</summary>
    /// <param name="text">The lines of an .ode file.</param>
    /// <param name="name">The model's name, which also stands for the file in messages.</param>
    /// <param name="catalog">Where the text's functions and kernels of C# code come from.</param>
    /// <exception cref="InputException">The text has a mistake. The message gives its line and column.</exception>
    public static Model Parse(string text, string name = "model", Catalog? catalog = null) =>
        TextModel.Read(new(text), name, name, new(catalog, folder: "")).From(ModelFiles.OfText(new(text), null, catalog));

    /// <summary>
    /// Reads a model from an .ode file, and names it after the file. Its tables are looked for beside it. A catalog is needed
    /// only if the text uses functions or kernels of C# code.
    /// </summary>
    /// <exception cref="InputException">
    /// The file cannot be read, or has a mistake. The message gives its line and column.
    /// </exception>
    public static Model Load(string path, Catalog? catalog = null)
    {
        var text = TextFile.Read(path);
        return TextModel.Read(text, path, Path.GetFileNameWithoutExtension(path), new(catalog, Path.GetDirectoryName(path) ?? ""))
            .From(ModelFiles.OfText(text, path, catalog));
    }

    /// <summary>
    /// Reads the model of a saved run, and opens no file. A function or kernel that the catalog lacks throws
    /// <see cref="InputException"/> when it is evaluated, so that the run can still be plotted.
    /// </summary>
    internal static Model ParseSaved(string text, string name, Catalog? catalog) => TextModel.ReadSaved(new(text), name, catalog);

    /// <summary>
    /// Whether a name is one of the <see cref="Variables"/>. It may be in another letter case, if only one of them fits.
    /// </summary>
    public bool HasVariable(string name) => Spelling.IndexOf(Variables, name) >= 0;

    /// <summary>The same model with another value of a parameter.</summary>
    /// <exception cref="InputException">
    /// There is no such parameter, the value is not finite, or it does not suit the angles or the delays of a map.
    /// </exception>
    public Model With(string parameter, double value)
    {
        double[] p = [.. P];
        int j = ParameterIndex(parameter);
        p[j] = Finite(parameter, value);
        Definition.Periodicity?.Require(p, j);
        return At(p);
    }

    /// <summary>
    /// The same model with another initial value of a state. A history that was given stays. For a population the value is its
    /// birth rate, and replaces any initial density.
    /// </summary>
    /// <exception cref="InputException">There is no such state, or the value is not finite.</exception>
    public Model WithInitial(string state, double value)
    {
        StateDefinition[] states = [.. Definition.States];
        int i = Spelling.Require([.. states.Select(s => s.Name)], state, "state");

        // A population starts from its births or from its density, never from both.
        var history = states[i].Kind == StateKind.Population ? null : states[i].History;
        states[i] = states[i] with { Initial = Finite(state, value), History = history };
        return new(Definition with { States = states }, P);
    }

    /// <summary>
    /// The model as text that needs no other file, with its present parameter and initial values. <see cref="Parse"/> gives the
    /// same model back, given a catalog with its functions and kernels of C# code.
    /// </summary>
    public string ToText() => ModelWriter.Write(Definition, P);

    /// <summary>
    /// The same model with the age elements of its populations chosen anew, at its present parameter values. A model that needs
    /// no such elements is returned as it is.
    /// </summary>
    /// <param name="refinement">How many times they are then made finer, by 40% each time: 0 to 4. By default, as before.</param>
    public Model WithAgeElements(int? refinement = null)
    {
        int times = AgeMesh.CheckRefinement(refinement ?? Definition.AgeRefinement, null);
        return given.HasAgeElements ? new(Definition with { ParameterValues = P, AgeRefinement = times }, P) : this;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The model of a new definition, whose angles are seen to be angles.</summary>
    internal static Model Checked(ModelDefinition definition)
    {
        var model = new Model(definition, definition.ParameterValues);
        _ = model.given.Angles;
        return model;
    }

    internal Model At(double[] p) => CountsAlike(p)
        ? new(Definition, given, p, reduction, isAsWritten) { Rotating = Rotating }
        : Alike(new(Definition with { ParameterValues = p }, p));

    private bool CountsAlike(double[] p)
    {
        foreach (int j in Definition.Counting)
            if (p[j] != P[j])
                return false;
        return true;
    }

    /// <summary>
    /// The model for orbits with x(t + T) = x(t) + advance, given for each unknown. With null, that for solutions which do not
    /// wind. The formulas are the same.
    /// </summary>
    internal Model Advancing(double[]? advance)
    {
        if (Definition.Periodicity is null || advance is null && Equations.Advances is null)
            return this;
        var plain = new Model(Definition, given, P, reduction, isAsWritten);
        var form = plain.Equations.Advances is not null || advance.AsSpan().ContainsAnyExcept(0.0)
            ? plain.Equations.Advancing.For(advance ?? new double[given.Size])
            : null;
        return new(Definition, given, P, reduction, isAsWritten) { Rotating = form };
    }

    /// <summary>The model for this many laps of its rotation, or for a part of one.</summary>
    internal Model Lapped(double laps) =>
        Equations.Advances is { } advance ? Advancing(Equations.Angles!.Nearest(Vectors.Times(laps, advance))) : this;

    /// <summary>The model for an orbit whose period leads from one state to about a copy of it.</summary>
    internal Model Advancing(Func<double[]> first, Func<double[]> last) =>
        given.Angles is { } angles ? Advancing(angles.Nearest(Vectors.Combine(1, last(), -1, first()))) : this;

    /// <summary>For a guess: <see cref="Wrapped"/>, but not in a closed model, where a turn might change a total.</summary>
    internal double[] WrappedOnLevel(double[] x) =>
        Definition.Periodicity is null || IsClosed ? x : Wrapped(x);

    /// <summary>The copy of x whose leading angles lie within half a turn of their initial values.</summary>
    internal double[] Wrapped(double[] x) => given.Angles?.Beside(x, Vectors.Tabulate(x.Length, i =>
        i < Definition.States.Length && Definition.States[i].IsAngle ? Definition.States[i].InitialValue.Evaluate(P) : 0)) ?? x;

    /// <summary>For a simulation alone: the model with other equations in the same unknowns.</summary>
    internal Model With(Equations equations) => new(Definition, equations, P, null, isAsWritten);

    internal Model From(IEnumerable<string> files) => new(Definition with { Files = files }, given, P, reduction, isAsWritten);

    /// <summary>For a simulation alone: the model with a constant history of all its unknowns, and not lowered again.</summary>
    internal Model StartingAt(double[] x) => new(Definition, Equations.StartingAt(x), P, null, isAsWritten);

    /// <summary>For a simulation alone: the model whose t = 0 is this time of the present one.</summary>
    internal Model Later(double shift) => new(Definition, Equations.Later(shift), P, null, isAsWritten);

    /// <summary>The initial values of all the unknowns.</summary>
    internal double[] InitialState() => Equations.InitialState(P, Equations.Bind(P));

    /// <summary>The same model with finer age elements, to check results by; null if it has none.</summary>
    internal Model? Refined() => given.HasAgeElements
        ? Alike((given.Finer ??= new(Definition with { AgeRefinement = Definition.AgeRefinement + 1 }, P)).At(P))
        : null;

    /// <summary>The same model with twice the nodes in each threshold, to check results by; null if it has none.</summary>
    internal Model? WithFinerThresholds() =>
        given.Thresholds.Length > 0 ? Alike(new(Definition with { HasFinerThresholds = true }, P)) : null;

    private Model Alike(Model other) => isAsWritten ? other.AsWritten : other;

    /// <summary>
    /// The text in a saved run. The hidden states of a population must come back the same, so it has the values at which their
    /// elements or their units were chosen.
    /// </summary>
    internal string ToSavedText() => ModelWriter.Write(Definition, Equations.HasCohorts ? Definition.ParameterValues : P)
        + Ambiguities.AsComments(Definition);

    /// <summary>The value of a forced model's period; 1 in a map that has none.</summary>
    internal double ForcingPeriod => given.ForcingPeriod.Values.Evaluate([], [], P, 0)[0];

    internal Model InLogarithms(bool[] marked) => new(Definition, Equations.Logarithmic.For(marked), P);

    /// <summary>The model with the formulas of its equations rewritten. See <see cref="Graph"/>.</summary>
    internal Model Rewritten(Func<Expr, Expr> rule) => new(Definition, Equations.Rewritten(rule), P);

    internal int ParameterIndex(string name) => Spelling.Require(Definition.ParameterNames, name, "parameter");

    internal int VariableIndex(string name) => Spelling.Require(Variables, name, "variable");

    private static double Finite(string name, double value) =>
        double.IsFinite(value) ? value : throw new InputException($"'{name}' must have a finite value, not {value.Show()}.");
}
