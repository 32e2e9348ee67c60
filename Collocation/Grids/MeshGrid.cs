using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>Piecewise polynomials on a mesh of [0, 1]: one <see cref="MeshElement"/> in each interval.</summary>
internal sealed class MeshGrid : OrbitGrid
{
    // Past this many stages a filter costs more than the quadrature of its kernel.
    private const int MostStages = 12;

    // The part of a kernel's mass that is left out of its tail.
    private const double Cut = 1e-11;

    // A memory of fewer periods than the first has no distant past worth the name. The second is 320 MB.
    private const double LeastDistant = 4, MostWeights = 4e7;

    // A probe stays the first part of an interval inside it. Widths that agree to the second are equal but for rounding.
    private const double Inside = 1e-9, EqualWidths = 1e-12;

    // A mesh point between this phase and ½ would leave a sliver at the end of the halved mesh.
    private const double BeforeHalf = 0.499;

    private static readonly double[] ProbePlaces =
        Vectors.Tabulate(2 * Order, k => Math.Clamp(k / (2 * Order - 1.0), Inside, 1 - Inside));

    public MeshGrid(double[] breaks)
    {
        (Breaks, Points, Weights) = (breaks, new double[(breaks.Length - 1) * Order], new double[(breaks.Length - 1) * Order]);
        for (int l = 0; l < Intervals; l++)
        {
            Octet.All(breaks[l]).Plus(Width(l), Octet.At(Nodes, 0)).Store(Points, l * Order);
            (Width(l) * Octet.At(MeshElement.Weights, 0)).Store(Weights, l * Order);
        }
    }

    /// <summary>The mesh points, from 0 to 1.</summary>
    public double[] Breaks { get; }

    public int Intervals => Breaks.Length - 1;

    public override double[] Points { get; }

    public override double[] Weights { get; }

    public static MeshGrid Uniform(int intervals) => new MeshGrid([0, 1]).Split(_ => intervals);

    public static bool HasFilter(Measure measure) =>
        measure.Filter is { } chains
        && chains.Sum(chain => chain.Weights.Length) <= MostStages
        && chains.All(chain => chain.Rate > 0);

    public double Width(int interval) => Breaks[interval + 1] - Breaks[interval];

    /// <summary>The mesh with each interval cut into equal parts; this one if none is cut.</summary>
    public MeshGrid Split(Func<int, int> parts)
    {
        var breaks = new List<double>();
        for (int l = 0; l < Intervals; l++)
            for (int k = 0, count = parts(l); k < count; k++)
                breaks.Add(Breaks[l] + Width(l) * k / count);
        return breaks.Count == Intervals ? this : new([.. breaks, 1]);
    }

    /// <summary>
    /// The interval that holds a phase. Those of other periods are counted on, so that −1 is the last of the period before.
    /// </summary>
    public int Find(double s)
    {
        double periods = Math.Floor(s);
        int found = Breaks.AsSpan().BinarySearch(s - periods);
        return (int)periods * Intervals + Math.Min(found < 0 ? ~found - 1 : found, Intervals - 1);
    }

    /// <summary>The value at the right end of an interval, which is the accurate one at that mesh point.</summary>
    public static double EndOf(ReadOnlySpan<double> x, int interval) => Dot(Right, 0, x[(interval * Order)..]);

    public override void Differentiate(ReadOnlySpan<double> x, bool continuous, Span<double> slope)
    {
        double before = EndOf(x, Intervals - 1);
        for (int l = 0; l < Intervals; l++)
        {
            // Differences from the value before keep the digits of a slow passage far from 0.
            var change = Octet.At(x, l * Order) - Octet.All(before);
            (1 / Width(l) * Octet.Product(continuous ? UpwindTile : SlopeTile, change)).Store(slope, l * Order);
            before = EndOf(x, l);
        }
    }

    public override Waveform Fit(ReadOnlySpan<double> x, bool continuous)
    {
        double[] powers = new double[Intervals * (Order + 1)];
        for (int l = 0; l < Intervals; l++)
        {
            double origin = continuous ? EndOf(x, l == 0 ? Intervals - 1 : l - 1) : x[l * Order];
            var change = Octet.At(x, l * Order) - Octet.All(origin);
            double jump = continuous ? -(Octet.At(Left, 0) * change).Sum() : 0;
            Octet.Product(PowersTile, change).Plus(jump, Octet.At(Closure, 0)).Store(powers, l * (Order + 1));
            powers[l * (Order + 1)] += origin;
            powers[l * (Order + 1) + Order] = jump * Closure[Order];
        }
        return new PiecewisePolynomial(this, powers);
    }

    public override Stencil Lagged(ReadOnlySpan<double> lags)
    {
        var stencil = new Stencil(new int[Count], new int[Count], new int[Count], new double[Count * Order]);
        double from = double.NaN, to = double.NaN;
        for (int j = 0, l = 0; j < Count; j++)
        {
            // Most points read the interval that the one before them reads.
            double s = Points[j] - lags[j];
            if (!(s >= from && s < to))
            {
                bool isNext = s >= to && l < j / Order && s < Break(l + 2);
                l = isNext ? l + 1 : Math.Min(Find(s), j / Order);
                (from, to) = (isNext ? to : Break(l), Break(l + 1));
            }
            (stencil.Starts[j], stencil.Lengths[j], stencil.Offsets[j]) = (l * Order, Order, j * Order);
            Basis((s - from) / (to - from), stencil.Weights.AsSpan(j * Order));
        }
        return stencil;
    }

    public override IMemoryOperator Memory(Measure measure, double period, double sigma)
    {
        if (measure.Atom is not var (lag, weight))
            return HasFilter(measure)
                ? new MeshFilter(this, measure.Filter!, period)
                : Quadrature(measure, period, measure.Reach(sigma, Cut));
        var stencil = Lagged(lag / period);
        Blas.Scale(weight, stencil.Weights);
        return stencil;
    }

    /// <summary>Whether <see cref="MemorySlope"/> has nearly all its digits for this kernel.</summary>
    public static bool HasSharpSlope(Measure measure) => measure.Atom is not null || HasFilter(measure);

    // A difference of the second order, forwards since the parameter may be at a limit. A quadrature is too costly to make twice.
    public override void MemorySlope(OrbitSample at, int term, double byPeriod, int j, double byParameter, Span<double> slope)
    {
        const double SharpStep = 4e-5, PlainStep = 3e-8;
        var (input, kernel, _, _) = at.Equations.Memory[term];
        var (measure, period) = (at.Measures[kernel], at.Period);
        bool moves = j >= 0 && measure.TransformByParameter(new(0, 1 / period), j) != 0;
        Measure After(double step)
        {
            double[] p = [.. at.Model.P];
            p[j] += step * byParameter;
            return at.Equations.Kernels[kernel].Bind(p);
        }

        slope.Clear();
        if (!moves && byPeriod == 0)
            return;
        var (g, z) = (Part(at.PeriodicG, input).ToArray(), new double[Count]);
        ReadOnlySpan<double> weights = HasSharpSlope(measure) ? [-1.5, 2, -0.5] : [-1, 1];
        double step = HasSharpSlope(measure) ? SharpStep : PlainStep;
        Span<Measure> along = [measure, moves ? After(step) : measure, moves && weights.Length > 2 ? After(2 * step) : measure];
        if (measure.Atom is var (lag, weight) && along[1].Atom is { } near && along[2].Atom is { } far)
        {
            // z = w g(s − τ/T), and the interpolant jumps between intervals, so it is differentiated as a polynomial.
            double byLag = (2 * (near.Lag - lag) - 0.5 * (far.Lag - lag)) / step;
            double byWeight = (2 * (near.Weight - weight) - 0.5 * (far.Weight - weight)) / step;
            Differentiate(g, continuous: false, z);
            Blas.Scale(weight * (lag * byPeriod / period - byLag) / period, z);
            Blas.Axpy(byWeight, g, z);
            (weight == 1 ? at.Operators[term] : Lagged(lag / period)).Apply(z, slope);
            return;
        }
        Blas.Axpy(weights[0] / step, Part(at.PeriodicZ, term), slope);
        for (int k = 1; k < weights.Length; k++)
        {
            Memory(along[k], period + k * step * byPeriod, 0).Apply(g, z);
            Blas.Axpy(weights[k] / step, z, slope);
        }
    }

    public override OrbitGrid Repeated(int times) =>
        new MeshGrid([0, .. Enumerable.Range(0, times).SelectMany(k => Breaks.Skip(1).Select(s => (k + s) / times))]);

    public override OrbitGrid Halved() => new MeshGrid([.. Breaks.Where(s => s < BeforeHalf).Select(s => 2 * s), 1]);

    // Just inside each interval as well, so that both sides of a jump are seen.
    public override double[] Probes()
    {
        double[] phases = new double[Intervals * ProbePlaces.Length];
        for (int l = 0; l < Intervals; l++)
            for (int k = 0; k < ProbePlaces.Length; k += Order)
                Octet.All(Breaks[l]).Plus(Width(l), Octet.At(ProbePlaces, k)).Store(phases, l * ProbePlaces.Length + k);
        return phases;
    }

    private Stencil Lagged(double lag)
    {
        double[] lags = new double[Count];
        Array.Fill(lags, lag);
        return Lagged(lags);
    }

    /// <summary>Where an interval begins, counted as <see cref="Find"/> does.</summary>
    public double Break(int l)
    {
        var (periods, within) = Math.DivRem(l, Intervals);
        return within < 0 ? Breaks[within + Intervals] + (periods - 1) : Breaks[within] + periods;
    }

    // The kernel's exact integral against each polynomial of the past. The rows of an interval all read the same ones. On a
    // uniform mesh those of the last interval serve for all, or their ends do if all stop at the distant past.
    private Stencil Quadrature(Measure measure, double period, double reach)
    {
        bool uniform = Enumerable.Range(0, Intervals).All(l => Math.Abs(Width(l) * Intervals - 1) < EqualWidths);
        int rows = uniform ? Order : Count;
        double periods = reach / period;
        var distant = periods > LeastDistant && periods * Order * Order < MostWeights
            ? DistantPast.Of(this, measure, period, reach, Cut * measure.Bound(0, 0))
            : null;
        if (!(rows * (distant?.Near ?? periods) * Count < MostWeights))
            throw new ObstacleException(new(
                BranchEnd.MeshLimit, $"the memory reaches back {periods.Show(3)} periods, too far for the mesh."));

        double onset = measure.Breaks is [var first, ..] && measure.Density(first / 2) == 0 ? first : 0;
        int[] starts = new int[Count], lengths = new int[Count], offsets = new int[Count];
        int total = 0, own = Count - rows;
        for (int j = own; j < Count; j++)
        {
            int leftmost = j - j % Order, oldest = distant is null ? Find(Points[leftmost] - periods) : -distant.Near * Intervals;
            int newest = Math.Max(oldest, Find(Points[leftmost + Order - 1] - onset / period));
            (starts[j], lengths[j], offsets[j]) = (oldest * Order, (newest - oldest + 1) * Order, total);
            total += lengths[j];
        }
        for (int j = own - 1; j >= 0; j--)
        {
            int next = j + Order, dropped = distant is null ? 0 : Math.Min(Order, lengths[next]);
            (starts[j], lengths[j]) = (starts[next] - Order + dropped, lengths[next] - dropped);
            offsets[j] = offsets[next] + dropped;
        }

        double[] weights = GC.AllocateUninitializedArray<double>(total);
        Span<double> moments = stackalloc double[Order];
        for (int j = own; j < Count; j++)
            for (int k = 0; k < lengths[j]; k += Order)
            {
                int l = (starts[j] + k) / Order;
                measure.Moments((Points[j] - Break(l + 1)) * period, (Points[j] - Break(l)) * period, moments);
                Octet.Of(weights)[(offsets[j] + k) / Order] = AgainstTime(moments);
            }
        return new(starts, lengths, offsets, weights) { Distant = distant };
    }

    private sealed class PiecewisePolynomial(MeshGrid mesh, double[] powers) : Waveform
    {
        public override double At(double s)
        {
            s -= Math.Floor(s);
            return On(Math.Min(mesh.Find(s), mesh.Intervals - 1), s);
        }

        public override void At(ReadOnlySpan<double> phases, Span<double> values)
        {
            for (int j = 0, l = 0; j < phases.Length;)
            {
                while (l < mesh.Intervals - 1 && phases[j] >= mesh.Breaks[l + 1])
                    l++;
                if (j + Octet.Count > phases.Length || !(phases[j + Octet.Count - 1] < mesh.Breaks[l + 1]))
                {
                    values[j] = On(l, phases[j++]);
                    continue;
                }
                var c = powers.AsSpan(l * (Order + 1), Order + 1);
                var xi = Octet.All(-1).Plus(2 / mesh.Width(l), Octet.At(phases, j) - Octet.All(mesh.Breaks[l]));
                var sum = Octet.All(c[Order]);
                for (int d = Order - 1; d >= 0; d--)
                    sum = Octet.All(c[d]).Plus(sum, xi);
                sum.Store(values, j);
                j += Octet.Count;
            }
        }

        private double On(int l, double s)
        {
            var c = powers.AsSpan(l * (Order + 1), Order + 1);
            double xi = 2 * (s - mesh.Breaks[l]) / mesh.Width(l) - 1, sum = c[Order];
            for (int d = Order - 1; d >= 0; d--)
                sum = sum * xi + c[d];
            return sum;
        }
    }
}
