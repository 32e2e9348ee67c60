using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// Makes a map with delays one of the first order. A formula g that is read up to k steps back gets a line of k hidden states,
/// h₁(t + 1) = g and hⱼ(t + 1) = hⱼ₋₁. They have multipliers of their own, as the delay has.
/// </summary>
internal sealed class DelayLines
{
    /// <summary>The most hidden states in all, and the longest forcing period.</summary>
    public const int MostSteps = 10_000;

    // A formula for a whole number, such as 0.3/0.1, misses it by less than this.
    private const double Rounded = 1e-9;

    private readonly ModelDefinition definition;
    private readonly List<StateDefinition> states;
    private readonly Dictionary<Expr, List<Expr>> lines = [];

    private DelayLines(ModelDefinition definition) => (this.definition, states) = (definition, [.. definition.States]);

    /// <summary>The map with no delay left. Throws if it holds what a map cannot.</summary>
    public static ModelDefinition Eliminate(ModelDefinition definition) => new DelayLines(definition).Run();

    /// <summary>The parameters that set a delay or the forcing period, and so count steps.</summary>
    public static int[] CountingParameters(ModelDefinition definition)
    {
        var lags = Graph.PostOrder(definition.Expressions()).Where(node => node.Op == Op.Delay).Select(node => node.Operands[1]);
        return
        [
            .. Graph.PostOrder(lags.Append(definition.ForcingPeriod ?? 1))
                .Where(node => node.Op == Op.Parameter).Select(node => node.Index),
        ];
    }

    private ModelDefinition Run()
    {
        if (definition.ForcingPeriod is { } period)
            Steps(period, least: 1, "the forcing period", states.Find(state => state.Right!.Holds(Uses.Time))?.Place);
        int count = states.Count;
        var formulas = Graph.Rewrite(
            [.. states.Select(state => state.Right!), .. definition.Aux.Select(aux => aux.Value)], WithoutMemory);
        for (int i = 0; i < count; i++)
            states[i] = states[i] with { Right = formulas[i] };
        return definition with
        {
            States = [.. states],
            Aux = [.. definition.Aux.Select((aux, k) => aux with { Value = formulas[count + k] })],
        };
    }

    private Expr WithoutMemory(Expr node) => node.Op switch
    {
        Op.Delay => Past(node.Operands[0], Steps(node.Operands[1], least: 0, "a delay", node.Place), node.Place),
        Op.Conv or Op.Threshold or Op.Derivative => throw new InputException(node.Place,
            "a map has no kernels, thresholds or derivatives. Write its memory as a sum of terms delay(x, k), for whole k."),
        _ => node,
    };

    private int Steps(Expr formula, int least, string what, SourcePlace? place)
    {
        if (formula.Holds(~Uses.Parameter))
            throw new InputException(place, $"{what} in a map may use only parameters.");
        double value = formula.Evaluate(definition.ParameterValues), whole = Math.Round(value);
        return Math.Abs(value - whole) < Rounded && whole >= least && whole <= MostSteps
            ? (int)whole
            : throw new InputException(place,
                $"{what} in a map must be a whole number of steps from {least} to {MostSteps}, not {value.Show()}.");
    }

    private Expr Past(Expr input, int steps, SourcePlace? place)
    {
        var line = lines.TryGetValue(input, out var known) ? known : lines[input] = [input];
        while (line.Count <= steps)
        {
            if (states.Count - definition.States.Length == MostSteps)
                throw new InputException(place, $"the delays of the map pass the limit of {MostSteps} steps in all.");
            string name = string.Create(CultureInfo.InvariantCulture, $"delay({ExprPrinter.Abridged(input, 2)}, {line.Count})");
            var before = Before(input, line.Count);
            states.Add(new(Expr.Symbol(Op.State, name, states.Count))
            {
                Right = line[^1],
                Initial = before.Holds(Uses.Time) ? null : before,
                History = before.Holds(Uses.Time) ? before : null,
                Role = StateRole.DelayLine,
                Place = place,
            });
            line.Add(states[^1].Symbol);
        }
        return line[steps];
    }

    // An input so many steps before a time t ≤ 0, as a formula in t and the parameters.
    private Expr Before(Expr input, int steps)
    {
        var history = Graph.Rewrite(
            [input], node => node.Op == Op.State ? states[node.Index].History ?? states[node.Index].InitialValue : node)[0];
        return history.Substitute(Terms.Time, Terms.Time - steps);
    }
}
