namespace ContinuationKit;

/// <summary>
/// A formula of model text in what a solution has. Each name in it, and each statistic such as max(x), is a leaf: a gauge
/// of its own, whose value the formula takes as an argument.
/// </summary>
internal sealed class QuantityFormula
{
    private static readonly string[] Statistics = ["min", "max", "mean", "amplitude"];

    private static readonly string[] OtherWords = ["t", "pi", "π", "inf"], MemoryTerms = ["conv", "delay", "total", "del_shft"];

    private readonly Model model;
    private readonly IReadOnlyList<Solution> points;
    private readonly IReadOnlyList<string> coefficients;
    private readonly Fragment fragment;
    private readonly List<(Token Name, Gauge Gauge)> leaves = [];
    private readonly Expr formula;
    private readonly Tape tape;

    private QuantityFormula(
        Fragment fragment, Token[] tokens, Model model, IReadOnlyList<Solution> points, IReadOnlyList<string> coefficients,
        string? title = null)
    {
        (this.fragment, this.model, this.points, this.coefficients) = (fragment, model, points, coefficients);
        Token[] plain = [.. WithLeaves(tokens), fragment.Tokens[^1]];
        var symbols = leaves.Select((leaf, i) => (leaf.Name, Expr.Symbol(Op.Parameter, leaf.Name.Text, i)));
        formula = fragment.Read(plain, symbols, (reader, _) => reader.Read());
        if (formula.IsConstant && leaves.Count == 0)
            throw new InputException($"the formula is the number {formula.Value.Show()}. Name a state or a parameter in it.");
        tape = new([formula]);
        Axis = Lone?.Axis ?? new(FormulaTitle.Of(tokens)) { Name = string.Concat(tokens.Select(token => token.Text)) };
        if (title is not null)
            Axis = Axis with { Title = Notation.Symbol(title), Name = title };
    }

    public SceneAxis Axis { get; }

    /// <summary>The leaf, if the formula is nothing else.</summary>
    private Gauge? Lone => formula.Op == Op.Parameter ? leaves[formula.Index].Gauge : null;

    /// <summary>Reads a formula, which may have a title and an equals sign before it.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="model">The model whose names it uses.</param>
    /// <param name="points">The solutions at which it will be read.</param>
    /// <param name="coefficients">Those that it may name. If left out, those that the solutions have.</param>
    public static QuantityFormula Read(
        string text, Model model, IReadOnlyList<Solution> points, IReadOnlyList<string>? coefficients = null)
    {
        coefficients ??= [.. points.SelectMany(point => point.Coefficients.Names).Distinct()];

        // A name from C# need not be one of model text.
        bool isName = model.HasVariable(text) || model.Parameters.Contains(text);
        var fragment = new Fragment(isName && !ModelWriter.IsPlain(text) ? ModelWriter.Quoted(text) : text, "formula");
        return fragment.Tokens is [{ IsName: true } title, { Kind: TokenKind.Sign, Text: "=" }, .. var rest, _]
            ? new(fragment, rest, model, points, coefficients, title.Text)
            : new(fragment, fragment.Tokens[..^1], model, points, coefficients);
    }

    /// <summary>The formula along a simulation or an orbit, from the variables and the time.</summary>
    /// <param name="orbit">Null for a simulation, which has only variables and parameters.</param>
    public Func<NamedValues, double, double> Along(Orbit? orbit)
    {
        if (Lone is { } lone && VariableOf(lone) is { } only)
            return (state, _) => state[only];
        if (Lone is { PeaksOf: null, ByParameters: not null })
            throw new InputException($"unknown variable '{Axis.Name}': it is a parameter, which does not change in time.");
        double[] constants = [.. leaves.Select(leaf =>
            VariableOf(leaf.Gauge) is not null ? 0
            : orbit is not null ? leaf.Gauge.Upper(orbit)
            : leaf.Gauge.ByParameters?.Invoke(model.P)
                ?? throw new InputException($"a simulation has no {leaf.Name}. Use states, aux quantities, parameters and t."))];
        return (state, time) => Value(i => VariableOf(leaves[i].Gauge) is { } k ? state[k] : constants[i], time);
    }

    // Only a variable has a lower value among the leaves, since a statistic is one number.
    private static int? VariableOf(Gauge leaf) => leaf.Lower is null ? null : leaf.PeaksOf;

    // A variable that stands still is read from the stored numbers, which needs none of the model's code.
    private static Func<double, double> Course(Gauge leaf, Solution point)
    {
        if (point is Orbit orbit && VariableOf(leaf) is { } i && leaf.Lower!(point) != leaf.Upper(point))
            return orbit.Advance is { } advance && i < orbit.Model.Definition.States.Length && advance[i] != 0
                ? time => orbit.Model.Wrapped(orbit.Reported.At(time).X)[i]
                : time => orbit.Reported.Variable(i).At(time / orbit.Period);
        double value = leaf.Upper(point);
        return _ => value;
    }

    public Gauge ToGauge()
    {
        if (Lone is { } lone)
            return lone with { Axis = Axis };
        bool needsOrbits = leaves.Exists(leaf => leaf.Gauge.NeedsOrbits);
        if (formula.Holds(Uses.Time) || leaves.Exists(leaf => leaf.Gauge.Lower is not null))
            return Gauge.InTime(Axis, point =>
            {
                var courses = leaves.ConvertAll(leaf => Course(leaf.Gauge, point));
                return time => Value(i => courses[i](time), time);
            }) with
            { NeedsOrbits = needsOrbits };
        if (leaves.TrueForAll(leaf => leaf.Gauge.ByParameters is not null))
            return Gauge.OfParameters(Axis, p => Value(i => leaves[i].Gauge.ByParameters!(p), 0));
        double AtBirth(Solution point, double period) =>
            Value(i => leaves[i].Gauge.AtBirth?.Invoke(point, period) ?? leaves[i].Gauge.Upper(point), 0);
        return new(Axis, point => Value(i => leaves[i].Gauge.Upper(point), 0))
        {
            NeedsOrbits = needsOrbits,
            AtBirth = needsOrbits ? AtBirth : null,
        };
    }

    private double Value(Func<int, double> leaf, double time)
    {
        double[] values = Vectors.Tabulate(leaves.Count, leaf);
        return Array.Exists(values, double.IsNaN) ? double.NaN : tape.Evaluate([], [], values, time)[0];
    }

    /// <summary>The tokens, with one name in the place of each statistic.</summary>
    private List<Token> WithLeaves(Token[] tokens)
    {
        List<Token> plain = [];
        for (int i = 0; i < tokens.Length; i++)
        {
            var token = tokens[i];
            bool isCall = i + 1 < tokens.Length && tokens[i + 1].Is("(");
            if (isCall && Array.Exists(MemoryTerms, token.IsWord))
                throw token.Error($"{token} cannot stand on an axis. Put the term into an aux quantity of the model.");
            if (isCall && Array.Find(Statistics, token.IsWord) is { } statistic && LoneArgument(tokens, i + 1) is { } argument)
            {
                var inner = new QuantityFormula(fragment, argument, model, points, coefficients).ToGauge();
                token = token.As(TokenKind.Name, $"{statistic}({string.Concat(argument.Select(word => word.Text))})");
                Add(token, Statistic(statistic, inner, token.Text));
                i += argument.Length + 2;
            }
            else if (isCall && IsUnknownFunction(token))
                throw token.Error($"unknown function {token}."
                    + Spelling.Suggest(token.Text, Statistics.Concat(StandardFunctions.Names)));
            else if (token.IsName && (IsOwn(token.Text) || !isCall && !OtherWords.Contains(token.Text)))
                Add(token, Named(token.Text, isAlone: tokens.Length == 1));
            plain.Add(token);
        }
        return plain;
    }

    private bool IsUnknownFunction(Token name) => name.IsName && !IsOwn(name.Text)
        && !StandardFunctions.Names.Concat(["then", "else", "of"]).Any(name.IsWord);

    // What stands in the brackets that open here, unless it is two arguments, as those of max(x, 0) are.
    private static Token[]? LoneArgument(Token[] tokens, int open)
    {
        for (int i = open, depth = 0; i < tokens.Length && !(depth == 1 && tokens[i].Is(",")); i++)
            if ((depth += tokens[i].Is("(") ? 1 : tokens[i].Is(")") ? -1 : 0) == 0)
                return tokens[(open + 1)..i];
        return null;
    }

    private void Add(Token name, Gauge gauge)
    {
        if (!leaves.Exists(leaf => leaf.Name.Text == name.Text))
            leaves.Add((name, gauge));
    }

    private bool IsOwn(string name) => model.Variables.Contains(name) || model.Parameters.Names.Contains(name);

    // The model's own names come first, so that it may have a state called norm. Only a name that stands alone may be in another
    // case, as its title then shows the match: in a formula, N may be a quantity of the model's text and not the parameter n.
    private Gauge Named(string name, bool isAlone)
    {
        string[] own = [.. model.Variables.Union(model.Parameters.Names)];
        string[] names = [.. own.Union(["norm", "period", .. coefficients])];
        int index = Array.FindIndex(names, other => Characters.Fold(other) == Characters.Fold(name));
        if (index < 0 && isAlone)
            index = Spelling.IndexOf(model.Variables, name) is >= 0 and int variable ? variable : Spelling.IndexOf(names, name);
        if (index < 0)
            throw new InputException($"unknown name '{name}'.{Spelling.Suggest(name, names)} An axis may use "
                + $"{string.Join(", ", own.Take(20))}{(own.Length > 20 ? ", …" : "")}, norm, period and coefficients such as "
                + "omega. Write any other quantity of the model's text out, or declare it with 'aux'.");
        name = names[index];
        var axis = SceneAxis.Of(name);
        if (index < model.Variables.Count)
            return Gauge.Variable(index, model, points);
        if (index < own.Length && model.ParameterIndex(name) is var j)
            return Gauge.OfParameters(axis, p => p[j]);
        return name switch
        {
            "norm" => new(axis with { Size = Gauge.Size(0, model, points) }, point => point.Norm),
            "period" => new(axis, point => point is Orbit { IsLoop: false } orbit ? orbit.Period : double.NaN)
            {
                NeedsOrbits = true,
                AtBirth = (_, period) => period,
            },
            _ => new(axis, point => point.Coefficients.Contains(name) ? point.Coefficients[name] : double.NaN),
        };
    }

    private static Gauge Statistic(string statistic, Gauge of, string name)
    {
        var lower = of.Lower ?? of.Upper;
        var title = of.PeaksOf is null ? "(" + of.Axis.Title + ")" : of.Axis.Title;
        title = (statistic == "amplitude" ? "amplitude of " : statistic + " ") + title;
        return new(new(title) { Name = name, Size = of.Axis.Size }, statistic switch
        {
            "min" => lower,
            "max" => of.Upper,
            "mean" => of.Mean,
            _ => point => (of.Upper(point) - lower(point)) / 2,
        })
        {
            PeaksOf = statistic == "max" ? of.PeaksOf : null,
            NeedsOrbits = of.NeedsOrbits,
        };
    }
}
