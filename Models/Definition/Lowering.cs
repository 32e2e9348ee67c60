namespace ContinuationKit;

/// <summary>
/// Turns a model as written into the one equation: each memory term becomes a symbol z_k, and a nested one an unknown.
/// </summary>
internal sealed class Lowering
{
    private readonly List<Unknown> unknowns;
    private readonly List<Expr> copyRows = [], inputs = [], movingLags = [];
    private readonly List<Kernel> kernels = [];
    private readonly List<MemoryTerm> memory = [];
    private readonly Dictionary<Expr, Expr> symbols = [], copies = [];
    private readonly Dictionary<Fingerprint, int> inputIndices = [], lagIndices = [], kernelIndices = [];
    private Kernel? lastLag;

    private Lowering(ModelDefinition definition) => unknowns = [.. definition.States.Select(state => new Unknown(state))];

    public static Equations Lower(ModelDefinition definition)
    {
        if (Array.Exists(definition.States, state => state.Kind == StateKind.Population))
            definition = McKendrick.Eliminate(definition);
        return new Lowering(definition).Run(definition);
    }

    private Equations Run(ModelDefinition definition)
    {
        var states = definition.States;
        var right = Replace([.. states.Select(s => s.Kind == StateKind.Differential ? s.Right! : s.Right! - s.Symbol)]);
        var abscissae = Replace(definition.Abscissae);

        // A term inside an output's memory becomes an unknown, so the dynamics need it: such terms are numbered first.
        Expr[] aux = [.. definition.Aux.Select(a => a.Value)];
        Replace([.. Graph.PostOrder(aux.Concat(definition.Populations.Select(cohorts => cohorts.Death)))
            .Where(IsMemory).Select(term => term.Operands[0])]);
        int dynamicTerms = memory.Count;
        var visible = Array.FindAll(states, state => !state.IsHidden);
        Expr[] outputs = [.. visible.Select(state => state.Symbol), .. Replace(aux)];

        var populations = Array.ConvertAll(
            definition.Populations, cohorts => cohorts with { Death = Replace([cohorts.Death])[0] });

        VectorFunction Function(IEnumerable<Expr> components) =>
            new([.. components], unknowns.Count, definition.ParameterNames.Length);
        return new()
        {
            Definition = definition,
            Unknowns = [.. unknowns],
            Right = Function(right.Concat(copyRows)),
            Inputs = Function(inputs),
            MovingLags = Function(movingLags),
            Kernels = [.. kernels],
            Memory = [.. memory],
            DynamicTerms = dynamicTerms,
            Outputs = Function(outputs),
            OutputNames = [.. visible.Select(state => state.Name), .. definition.Aux.Select(a => a.Name)],
            Abscissae = Function(abscissae),
            Populations = populations,
        };
    }

    private static bool IsMemory(Expr node) => node.Op is Op.Conv or Op.Delay;

    private Expr[] Replace(Expr[] roots) =>
        Array.Exists(roots, root => root.Holds(Uses.Memory))
            ? Graph.Rewrite(roots, node => IsMemory(node) ? Symbol(node) : node)
            : roots;

    private Expr Symbol(Expr term)
    {
        if (symbols.TryGetValue(term, out var known))
            return known;
        var input = term.Operands[0];
        if (input.Holds(Uses.Memory))
            input = Graph.Rewrite([input], node => node.Op == Op.Memory ? Copy(node) : node)[0];
        int kernelIndex = -1, lagIndex = -1;
        if (term.Op == Op.Delay && term.Operands[1].Holds(Uses.Solution | Uses.Time))
            lagIndex = Intern(movingLags, lagIndices, term.Operands[1], term.Operands[1].Fingerprint);
        else
        {
            if (term.Op == Op.Delay && !term.Operands[1].Equals(lastLag?.PureLag))
                lastLag = Kernel.Lag(term.Operands[1]);
            var kernel = term.Payload as Kernel ?? lastLag!;
            kernelIndex = Intern(kernels, kernelIndices, kernel, kernel.Fingerprint);
        }
        memory.Add(new(Intern(inputs, inputIndices, input, input.Fingerprint), kernelIndex, lagIndex, term.Place));
        return symbols[term] = Expr.Symbol(Op.Memory, $"z{memory.Count}", memory.Count - 1);
    }

    private Expr Copy(Expr z)
    {
        if (copies.TryGetValue(z, out var known))
            return known;
        var y = Expr.Symbol(Op.State, $"({z})", unknowns.Count);
        unknowns.Add(
            new(new(y) { Kind = StateKind.Renewal, Right = z, IsHidden = true, Place = memory[z.Index].Place }, z.Index));
        copyRows.Add(z - y);
        return copies[z] = y;
    }

    private static int Intern<T>(List<T> items, Dictionary<Fingerprint, int> indices, T item, Fingerprint print)
    {
        if (indices.TryAdd(print, items.Count))
            items.Add(item);
        return indices[print];
    }
}
