namespace ContinuationKit;

/// <summary>
/// Turns a model as written into the one equation: each memory term becomes a symbol z_k, and a nested one an unknown.
/// </summary>
internal sealed class Lowering
{
    private readonly List<Unknown> unknowns;
    private readonly List<Expr> hiddenRows = [], inputs = [], movingLags = [];
    private readonly List<Kernel> kernels = [];
    private readonly List<MemoryTerm> memory = [];
    private readonly Dictionary<Expr, Expr> symbols = [], copies = [];
    private readonly Dictionary<Fingerprint, int> inputIndices = [], lagIndices = [], kernelIndices = [];
    private readonly List<int> thresholds = [];
    private readonly List<(int Row, Expr Symbol, int Of)> derivatives = [];
    private readonly int nodeFactor;
    private Kernel? lastLag;

    private Lowering(ModelDefinition definition)
    {
        unknowns = [.. definition.States.Select(state => new Unknown(state))];
        nodeFactor = definition.HasFinerThresholds ? 2 : 1;
    }

    public static Equations Lower(ModelDefinition definition)
    {
        if (Array.Exists(definition.States, state => state.Kind == StateKind.Population))
            definition = McKendrick.Eliminate(definition);
        if (definition.IsMap)
            definition = DelayLines.Eliminate(definition);
        var equations = new Lowering(definition).Run(definition);
        if (!Array.Exists(definition.States, state => state.Kind == StateKind.Algebraic))
            return equations;
        var rows = AlgebraicForm.Of(equations);
        return equations.Rewritten(node => node, row: (_, i) => rows[i], populations: equations.Populations);
    }

    private Equations Run(ModelDefinition definition)
    {
        var states = definition.States;
        var right = Replace(
            [.. states.Select(s => s.Kind == StateKind.Renewal || definition.IsMap ? s.Right! - s.Symbol : s.Right!)]);
        var abscissae = Replace(definition.Abscissae);

        // A term inside an output's memory becomes an unknown, as a threshold does, so the dynamics need it. Such terms are
        // numbered first.
        Expr[] aux = [.. definition.Aux.Select(a => a.Value)];
        Replace([.. Graph.PostOrder(aux.Concat(definition.Populations.Select(cohorts => cohorts.Death)))
            .Where(IsMemory).Select(term => term.Op is Op.Conv or Op.Delay ? term.Operands[0] : term)]);
        int dynamicTerms = memory.Count;
        var visible = Array.FindAll(states, state => !state.IsHidden);
        Expr[] outputs = [.. visible.Select(state => state.Symbol), .. Replace(aux)];

        var populations = Array.ConvertAll(
            definition.Populations, cohorts => cohorts with { Death = Replace([cohorts.Death])[0] });

        foreach (var (row, y, of) in derivatives)
            hiddenRows[row] = right[of] - y;

        VectorFunction Function(IEnumerable<Expr> components) =>
            new([.. components], unknowns.Count, definition.ParameterNames.Length);
        return new()
        {
            Definition = definition,
            Unknowns = [.. unknowns],
            Right = Function(right.Concat(hiddenRows)),
            Next = definition.IsMap ? Function(states.Select(state => state.Right!)) : null,
            Inputs = Function(inputs),
            MovingLags = Function(movingLags),
            Kernels = [.. kernels],
            Memory = [.. memory],
            DynamicTerms = dynamicTerms,
            Outputs = Function(outputs),
            OutputNames = [.. visible.Select(state => state.Name), .. definition.Aux.Select(a => a.Name)],
            Abscissae = Function(abscissae),
            Populations = populations,
            Thresholds = [.. thresholds],
        };
    }

    private static bool IsMemory(Expr node) => node.Op is Op.Conv or Op.Delay or Op.Threshold or Op.Derivative;

    private Expr[] Replace(Expr[] roots) =>
        Array.Exists(roots, root => root.Holds(Uses.Memory))
            ? Graph.Rewrite(roots, node => IsMemory(node) ? Symbol(node) : node)
            : roots;

    private Expr Symbol(Expr term)
    {
        if (symbols.TryGetValue(term, out var known))
            return known;
        if (term.Op == Op.Threshold)
            return symbols[term] = Threshold(term);
        if (term.Op == Op.Derivative)
            return symbols[term] = Derivative(term);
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
        return symbols[term] = MemoryTerm.Symbol(memory.Count - 1);
    }

    private Expr Threshold(Expr term)
    {
        var rule = Legendre.Gauss(nodeFactor * ThresholdDelay.NodesOf(term));
        var (rate, level) = (term.Operands[0], term.Operands[1]);
        rate = Graph.Rewrite([rate], node => node.Op == Op.Memory ? Copy(node) : node)[0];
        var tau = Expr.Symbol(Op.State, $"threshold({ExprPrinter.Abridged(term.Operands[0], 2)}, {level})", unknowns.Count);
        Expr[] samples =
            Array.ConvertAll(rule.Nodes, xi => Symbol(Expr.Node(Op.Delay, [rate, (1 + xi) / 2 * tau], place: term.Place)));
        var mean = samples.Zip(rule.Weights, (sample, weight) => weight / 2 * sample).Aggregate((sum, next) => sum + next);
        var (value, first) = (level / mean, AtStart(rate));
        var guess = Terms.If(first > 0, level / first, 1);
        thresholds.Add(unknowns.Count);
        var state = Hidden(tau, StateRole.Threshold, value, term.Place) with { Initial = guess };
        int[] terms = Array.ConvertAll(samples, sample => sample.Index);
        unknowns.Add(new(state) { Threshold = new(level, terms, term.Place) });
        hiddenRows.Add(value - tau);
        return tau;
    }

    // The row y = f is filled in last, since f may hold y.
    private Expr Derivative(Expr term)
    {
        int of = term.Operands[0].Index;
        var x = unknowns[of].State;
        if (x.Kind != StateKind.Differential)
            throw new InputException(term.Place, $"'{x.Name}' has no differential equation, so its derivative cannot be used.");
        var y = Expr.Symbol(Op.State, $"{x.Name}'", unknowns.Count);
        var state = Hidden(y, StateRole.Derivative, x.Right, x.Place) with { History = x.History?.Derivative(Terms.Time) };
        unknowns.Add(new(state));
        derivatives.Add((hiddenRows.Count, y, of));
        hiddenRows.Add(0);
        return y;
    }

    // For a guess: an input at the initial values, with each memory term as its own input.
    private Expr AtStart(Expr input) => Graph.Rewrite([input], node => node.Op switch
    {
        Op.Time => 0,
        Op.State when unknowns[node.Index].Copies is >= 0 and var k => AtStart(inputs[memory[k].Input]),
        Op.State => unknowns[node.Index].State.InitialValue,
        _ => node,
    })[0];

    private Expr Copy(Expr z)
    {
        if (copies.TryGetValue(z, out var known))
            return known;
        var y = Expr.Symbol(Op.State, $"({z})", unknowns.Count);
        unknowns.Add(new(Hidden(y, StateRole.Copy, z, memory[z.Index].Place), z.Index));
        hiddenRows.Add(z - y);
        return copies[z] = y;
    }

    private static StateDefinition Hidden(Expr symbol, StateRole role, Expr? value, SourcePlace? place) =>
        new(symbol) { Kind = StateKind.Renewal, Role = role, Right = value, Place = place };

    private static int Intern<T>(List<T> items, Dictionary<Fingerprint, int> indices, T item, Fingerprint print)
    {
        if (indices.TryAdd(print, items.Count))
            items.Add(item);
        return indices[print];
    }
}
