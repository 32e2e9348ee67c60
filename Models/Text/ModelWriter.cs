using System.Text;

namespace ContinuationKit;

/// <summary>Writes a model as text that needs no other file, and that reads back as the same graph.</summary>
internal sealed class ModelWriter
{
    // A subexpression gets a name of its own past these lengths. That keeps the text linear in the graph, and its nesting low.
    private const int LongestShared = 40, Longest = 400;

    private readonly ModelDefinition definition;
    private readonly StringBuilder lines = new();
    private readonly Dictionary<Expr, string> texts = [];
    private readonly Dictionary<Fingerprint, string> kernelFunctions = [];
    private readonly Dictionary<OpaqueFunction, string> functionNames = [];
    private readonly HashSet<string> taken, reserved = ["t", "age", "pi", "π", "inf"];
    private int lastName;

    private ModelWriter(ModelDefinition definition)
    {
        this.definition = definition;
        taken = [.. definition.ParameterNames, .. definition.States.Select(state => state.Name),
            .. definition.Aux.Select(aux => aux.Name),
            .. definition.States.SelectMany(state => state.Traits).Select(trait => trait.Name)];
    }

    public static string Write(ModelDefinition definition, double[] p) => new ModelWriter(definition).Write(p);

    /// <summary>Whether the text reads this as one name, just as it is.</summary>
    public static bool IsPlain(string name) => name.Length is > 0 and <= Limits.NameLength
        && Characters.StartsName(name[0]) && name.All(c => Characters.ContinuesName(c) && Characters.Fold(c) == c);

    public static string Quoted(string name)
    {
        static bool IsSafe(char c) => c is >= ' ' and <= '~' and not ('`' or '\\') || char.IsLetterOrDigit(c);
        return $"`{string.Concat(name.Select(c => IsSafe(c) ? c.ToString() : Characters.Escape(c)))}`";
    }

    private string Write(double[] p)
    {
        Expr[] roots = [.. definition.Expressions()];
        var kernels = Graph.PostOrder(roots).Select(node => node.Payload).OfType<Kernel>().GroupBy(kernel => kernel.Fingerprint)
            .ToList();
        roots = [.. kernels.SelectMany(same => same.First().Arguments), .. roots];
        var nodes = Graph.PostOrder(roots);
        ReserveNames(nodes);

        Line($"# {string.Concat(definition.Name.Where(c => !char.IsControl(c)).Select(Characters.Fold))}");
        for (int j = 0; j < p.Length; j++)
            Line($"par {Name(definition.ParameterNames[j])}={Text(p[j])}");
        WriteSubexpressions(nodes, roots, [.. kernels.Where(same => same.Skip(1).Any()).Select(same => same.Key)]);
        foreach (var state in definition.States)
            WriteState(state);
        foreach (var (name, value) in definition.Aux)
            Line($"aux {Name(name)}={texts[value]}");
        if (definition.ForcingPeriod is { } period)
            Line($"forcing {texts[period]}");
        if (definition.AgeRefinement > 0)
            Line($"@ ages={Text(definition.AgeRefinement)}");
        return lines.ToString();
    }

    private void ReserveNames(List<Expr> nodes)
    {
        if (nodes.Exists(node => node.Payload is Kernel))
            reserved.Add("s");

        // Different functions of one name must not come back as one.
        var standard = new HashSet<string>(
            [.. StandardFunctions.Names, "then", "else", "int", "threshold"], StringComparer.OrdinalIgnoreCase);
        var functions = nodes.Select(node => node.Payload).OfType<OpaqueFunction>().Distinct().Where(f => !Bessel.Holds(f));
        foreach (var namesakes in functions.GroupBy(function => function.Name, StringComparer.OrdinalIgnoreCase))
            foreach (var (i, function) in namesakes.Index())
                functionNames[function] = namesakes.Skip(1).Any() ? Quoted($"{function.Name}#{i + 1}")
                    : IsPlain(function.Name) && !standard.Contains(function.Name) ? function.Name : Quoted(function.Name);

        // B(t) = … defines a function if the text calls one of that name.
        standard.UnionWith([.. functionNames.Values, "births", "death"]);
        reserved.UnionWith(definition.States.Where(s => s.Kind == StateKind.Renewal).Select(s => s.Name)
            .Where(standard.Contains));
        taken.UnionWith(functionNames.Values);
    }

    private void WriteSubexpressions(List<Expr> nodes, Expr[] roots, HashSet<Fingerprint> sharedKernels)
    {
        var uses = nodes.SelectMany(node => IsPos(node) ? [node.Operands[0]] : node.Operands).Concat(roots)
            .CountBy(node => node).ToDictionary();
        foreach (var node in nodes)
        {
            string text = node.Payload is Kernel kernel
                ? Convolution(kernel, texts[node.Operands[0]], sharedKernels.Contains(kernel.Fingerprint))
                : Text(node);
            if (node.Operands.Length > 0 && text.Length > (uses[node] > 1 ? LongestShared : Longest))
            {
                string name = NewName() + (node.Holds(Uses.Lag) ? "(s)" : "");
                Line($"{name} = {text}");
                text = name;
            }
            texts[node] = text;
        }
    }

    private static bool IsPos(Expr node) => node is { Op: Op.Switch, Operands: [var u, var a, var b] } && u.Equals(a) && b.Is(0);

    private string Text(Expr node) => node switch
    {
        { Op: Op.Constant, Value: double.NaN } => "(0/0)",
        _ when node.Op is Op.State or Op.Parameter || TraitDefinition.IsSymbol(node) => Name((string)node.Payload!),
        { Payload: OpaqueFunction function } =>
            functionNames.GetValueOrDefault(function, function.Name)
                + $"({string.Join(", ", node.Operands.Select(u => texts[u]))})",
        _ => ExprPrinter.Node(node, operand => texts[operand]),
    };

    // A long kernel that several terms share is written once, in a function.
    private string Convolution(Kernel kernel, string input, bool isShared)
    {
        if (!kernelFunctions.TryGetValue(kernel.Fingerprint, out string? function))
        {
            string text = kernel.Print(argument => texts.GetValueOrDefault(argument) ?? Text(argument));
            if (!isShared || text.Length <= Longest)
                return $"conv({text}, {input})";
            string argument = NewName();
            function = kernelFunctions[kernel.Fingerprint] = NewName();
            Line($"{function}({argument}) = conv({text}, {argument})");
        }
        return $"{function}({input})";
    }

    private void WriteState(StateDefinition state)
    {
        string name = Name(state.Name), right = texts[state.Right!];
        Line(state.Kind switch
        {
            StateKind.Differential => definition.IsMap ? $"{name}(t+1) = {right}" : $"{name}' = {right}",
            StateKind.Renewal => $"{name}(t) = {right}",
            StateKind.Algebraic => $"0 = {right}\nsolve {name}{(state.Initial is null ? "" : $"={texts[state.Initial]}")}",
            _ => $"population {name}\nbirths({name}) = {right}\ndeath({name}) = {texts[state.Death!]}",
        });
        foreach (var trait in state.Traits)
            Line($"trait {name}: {Name(trait.Name)}={texts[trait.AtBirth]}\n{Name(trait.Name)}' = {texts[trait.Growth!]}");
        if (state.History is not null)
            Line($"{name}(0) = {texts[state.History]}");
        if (state.Initial is not null && state.Kind != StateKind.Algebraic)
            Line($"init {name}={texts[state.Initial]}");
        if (state.IsNonnegative)
            Line($"nonnegative {name}");
        if (state.IsAngle)
            Line(state.Modulus == Math.Tau ? $"angle {name}" : $"angle {name} mod {Text(state.Modulus)}");
    }

    private string Name(string name) => IsPlain(name) && !reserved.Contains(name) ? name : Quoted(name);

    private string NewName()
    {
        string name;
        do
            name = $"_{++lastName}";
        while (taken.Contains(name));
        return name;
    }

    private void Line(string line) => lines.Append(line).Append('\n');
}
