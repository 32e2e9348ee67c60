namespace ContinuationKit;

/// <summary>
/// ∫ F over the part of an element where some conditions u > 0 all hold, as a function of the values of each u and of F at the
/// nodes. The part is bounded by the exact crossings of the polynomials, however many they are. The crossings move with u:
/// the derivative by the values u_k, …, u_l is ∫ δ^(m−1)(u) F ℓ_k ⋯ ℓ_l. Without that, equilibria would be right and roots wrong.
/// </summary>
internal sealed class RegionIntegral
{
    // A tape asks for each derivative at some dozens of points in turn, so that many regions are kept, and few collide.
    private const int Kept = 1024;

    private readonly RadauElement element;
    private readonly int conditions, width;
    private readonly Region?[] recent = new Region?[Kept];

    public RegionIntegral(RadauElement element, int conditions)
    {
        (this.element, this.conditions, width) = (element, conditions, element.Nodes.Length);
        Function = Derivative([]);
    }

    /// <summary>Its arguments are the values of each u in turn, and then those of F. The element has the length 1.</summary>
    public OpaqueFunction Function { get; }

    private int FirstOfF => conditions * width;

    public static bool IsCall(Expr node) => node.Payload is OpaqueFunction { Expansion: not null };

    private OpaqueFunction Derivative(int[] by)
    {
        var print = by.Aggregate(default(Fingerprint).With((ulong)width).With((ulong)conditions), (sum, i) => sum.With((ulong)i));
        int[] ofU = Array.FindAll(by, i => i < FirstOfF), ofF = Array.FindAll(by, i => i >= FirstOfF);
        bool vanishes = ofF.Length > 1 || Array.Exists(ofU, i => i / width != ofU[0] / width);
        return new("region", FirstOfF + width, print, arguments => vanishes ? 0 : Value(arguments, ofU, ofF),
            i => Derivative([.. by.Append(i).Order()]))
        {
            Expansion = by.Length == 0 ? Expansion : null,
        };
    }

    private double Value(double[] arguments, int[] ofU, int[] ofF)
    {
        var region = RegionOf(arguments);
        var f = arguments.AsSpan(FirstOfF);
        if (ofU.Length == 0)
            return ofF is [var k] ? region.Shares[k - FirstOfF] : Blas.Dot(region.Shares, f);
        double sum = 0;
        foreach (var bound in region.Bounds)
        {
            if (bound.Condition != ofU[0] / width)
                continue;
            sum += ofU.Length > 1 ? Higher(bound, arguments, ofU, ofF)
                : (ofF is [var j] ? bound.Basis[j - FirstOfF] : Blas.Dot(bound.Basis, f)) * bound.Basis[ofU[0] % width]
                    / Math.Abs(bound.Slope);
        }
        return sum / 2;
    }

    // (−d/du)^(m−1) of Q/|u′| at the crossing, for Q = F ℓ_k ⋯ ℓ_l.
    private double Higher(Bound bound, double[] arguments, int[] ofU, int[] ofF)
    {
        int m = ofU.Length;
        double[][] cardinals = TaylorSeries(bound, m + 1);
        double[] Combined(int first)
        {
            double[] series = new double[m + 1];
            for (int k = 0; k < width; k++)
                Blas.Axpy(arguments[first + k], cardinals[k].AsSpan(0, m + 1), series);
            return series;
        }

        double[] slope = Taylor.Derivative(Combined(bound.Condition * width));
        double[] q = (ofF is [var j] ? cardinals[j - FirstOfF] : Combined(FirstOfF))[..m];
        foreach (int i in ofU)
            q = Taylor.Multiply(q, cardinals[i % width][..m]);
        for (q = Taylor.Divide(q, slope); q.Length > 1;)
            q = Taylor.Scale(-1.0, Taylor.Divide(Taylor.Derivative(q), slope[..(q.Length - 1)]));
        return bound.Slope > 0 ? q[0] : -q[0];
    }

    // Each crossing moves by δ, which gains one order with each step of δ ← δ − u(δ)/u′(0).
    private Expr Expansion(double[] arguments, int order)
    {
        var region = RegionOf(arguments);
        Expr Form(int first, Func<int, double> factor) =>
            Enumerable.Range(0, width).Select(k => factor(k) * Expr.Symbol(Op.State, "value", first + k)).Sum();

        var sum = Form(FirstOfF, k => region.Shares[k]);
        foreach (var bound in region.Bounds)
        {
            double[][] cardinals = TaylorSeries(bound, order + 1);
            Expr[] u = Vectors.Tabulate(order + 1, j => Form(bound.Condition * width, k => cardinals[k][j]));
            Expr[] f = Vectors.Tabulate(order, j => Form(FirstOfF, k => cardinals[k][j] / (j + 1)));
            Expr shift = 0;
            Expr AtShift(Expr[] c) => Enumerable.Reverse(c).Aggregate((Expr)0, (tail, term) => term + shift * tail);
            for (int step = 0; step < order; step++)
                shift -= AtShift(u) / bound.Slope;
            sum -= (bound.Slope > 0 ? 0.5 : -0.5) * shift * AtShift(f);
        }
        return sum;
    }

    // Of each ℓ_k about a crossing, with at least so many coefficients.
    private double[][] TaylorSeries(Bound bound, int count) => bound.Series is { } known && known[0].Length >= count
        ? known
        : bound.Series = Array.ConvertAll(element.Cardinals, c =>
        {
            double[] series = new double[count];
            for (int j = 0; j < count; c = Legendre.Derivative(c, 1.0 / ++j))
                series[j] = element.Sum(c, bound.Xi);
            return series;
        });

    private Region RegionOf(double[] arguments)
    {
        var u = arguments.AsSpan(0, FirstOfF);
        ref var slot = ref recent[HashCode.Combine(u[0], u[width / 2], u[^1]) & (Kept - 1)];
        return slot is { } known && u.SequenceEqual(known.Conditions) ? known : slot = Find(u.ToArray());
    }

    private Region Find(double[] u)
    {
        if (!Blas.IsFinite(u))
            return new(u, Vectors.Tabulate(width, _ => double.NaN), []);
        List<(double Xi, int Condition)> crossings = [];
        for (int i = 0; i < conditions; i++)
            foreach (double xi in element.Crossings(u.AsSpan(i * width, width)))
                crossings.Add((xi, i));
        crossings.Sort();

        bool[] holds = Vectors.Tabulate(conditions, i => u[i * width] > 0);
        double[] shares = new double[width];
        List<Bound> bounds = [];
        bool isInside = Array.IndexOf(holds, false) < 0;
        foreach (var (xi, i) in crossings)
        {
            holds[i] = !holds[i];
            if (isInside == Array.IndexOf(holds, false) < 0)
                continue;
            isInside = !isInside;
            Blas.Axpy(isInside ? -1 : 1, element.SharesUpTo(xi), shares);
            bounds.Add(new(xi, i, element.Slope(u.AsSpan(i * width, width), xi), element.Basis(xi)));
        }
        if (isInside)
            Blas.Axpy(1, element.Weights, shares);
        return new(u, shares, [.. bounds]);
    }

    /// <summary>Where the conditions with these values hold: the integral of each ℓ_k over it, and its ends inside.</summary>
    private sealed record Region(double[] Conditions, double[] Shares, Bound[] Bounds);

    /// <summary>A crossing of one condition where the others hold, with du/dξ and each ℓ_k there.</summary>
    private sealed record Bound(double Xi, int Condition, double Slope, double[] Basis)
    {
        public double[][]? Series { get; set; }
    }
}
