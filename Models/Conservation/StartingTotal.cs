using System.Collections.Concurrent;

namespace ContinuationKit;

/// <summary>What the history has put into a store by t = 0: ∫ S(s) g(−s) ds, for the survival S of a kernel.</summary>
internal static class StartingTotal
{
    // The share of a survival's mass that is beyond rounding.
    private const double Faded = 1e-17;

    // Newton's method and its differences ask for the same few parameter values many times.
    private const int MostRemembered = 256;

    public static bool IsOfPopulation(Equations equations, int i) =>
        equations.Unknowns[i] is { Copies: < 0, State: var state }
        && (state.IsHidden && equations.Populations.Length > 0
            || Array.Exists(equations.Populations, cohorts => cohorts.Population.Symbol.Equals(state.Symbol)));

    /// <summary>
    /// An input before t = 0, as a formula in t and the parameters. Null if it has none: it holds a population, or the
    /// distributed memory of a history that varies.
    /// </summary>
    public static Expr? Past(Expr input, Equations equations, double[] p)
    {
        bool isKnown = true;
        Expr Before(Expr node)
        {
            if (node.Op != Op.State)
                return node;
            var (state, copied) = equations.Unknowns[node.Index];
            isKnown &= !IsOfPopulation(equations, node.Index);
            if (copied < 0)
                return state.History ?? state.InitialValue;
            var term = equations.Memory[copied];
            var (inner, kernel) = (Past(equations.Inputs.Components[term.Input], equations, p), term.Kernel);
            if (inner is not null && kernel >= 0 && equations.Kernels[kernel].PureLag is { } tau)
                return inner.Substitute(Terms.Time, Terms.Time - tau);
            isKnown &= inner?.Holds(Uses.Time) == false;
            return !isKnown || kernel < 0 ? inner ?? node : inner! * Mass(equations.Kernels[kernel], p);
        }

        var past = Graph.Rewrite([input], Before)[0];
        return isKnown ? past : null;
    }

    /// <summary>The integral for such a past, as a function of the parameters.</summary>
    public static Expr Stored(Kernel survival, Expr past, double[] p)
    {
        var tape = new Tape(Conditioning.Of([past]));
        return Function([.. survival.Arguments, past], p, values =>
        {
            var measure = survival.Bind(values);
            double end = measure.Reach(0, Faded);
            if (double.IsNegativeInfinity(measure.Abscissa) && measure.Breaks[^1] is var last && last > end / 2)
                end = Math.Max(end, last);
            var product = DensityFit.Plain(s => measure.Density(s) is not 0 and var share
                ? share * tape.Evaluate([], [], values, -s)[0]
                : 0);
            return end == 0 ? 0 : DensityTail.Fit(product, [.. measure.Breaks.Where(s => s < end)], end, survival)
                .Sum(cell => cell.Piece.Moments[0]);
        });
    }

    private static Expr Mass(Kernel kernel, double[] p) =>
        LawSearch.IsNormalised(kernel) ? 1 : Function(kernel.Arguments, p, values => kernel.Bind(values).Transform(0).Real);

    // A function of the parameters that some formulas hold, with derivatives by differences.
    private static Expr Function(IEnumerable<Expr> formulas, double[] p, Func<double[], double> value)
    {
        Expr[] used = [.. Graph.PostOrder(formulas).Where(node => node.Op == Op.Parameter)];
        var known = new ConcurrentDictionary<Fingerprint, double>();
        double At(double[] arguments)
        {
            double[] values = [.. p];
            for (int j = 0; j < used.Length; j++)
                values[used[j].Index] = arguments[j];
            if (known.Count > MostRemembered)
                known.Clear();
            try
            {
                return known.GetOrAdd(arguments.Aggregate(default(Fingerprint), (print, a) => print.With(a)), _ => value(values));
            }
            catch (InputException)
            {
                return double.NaN;
            }
        }

        return used.Length == 0 ? At([]) : new OpaqueFunction("history", used.Length, At).Of(used);
    }
}
