using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>Piecewise polynomials on a mesh of [0, 1]: one <see cref="MeshElement"/> in each interval.</summary>
internal sealed class MeshGrid : OrbitGrid
{
    // Past this many stages a filter costs more than the quadrature of its kernel.
    private const int MostStages = 12;

    // The part of a kernel's mass that is left out of its tail.
    private const double Cut = 1e-11;

    public MeshGrid(double[] breaks)
    {
        (Breaks, Points, Weights) = (breaks, new double[(breaks.Length - 1) * Order], new double[(breaks.Length - 1) * Order]);
        for (int l = 0; l < Intervals; l++)
            for (int k = 0; k < Order; k++)
            {
                Points[l * Order + k] = breaks[l] + Width(l) * Nodes[k];
                Weights[l * Order + k] = Width(l) * MeshElement.Weights[k];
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
        Span<double> change = stackalloc double[Order];
        double before = EndOf(x, Intervals - 1);
        for (int l = 0; l < Intervals; l++)
        {
            // Differences from the value before keep the digits of a slow passage far from 0.
            for (int k = 0; k < Order; k++)
                change[k] = x[l * Order + k] - before;
            double scale = 1 / Width(l);
            for (int j = 0; j < Order; j++)
                slope[l * Order + j] = scale * Dot(continuous ? Upwind : Slope, j, change);
            before = EndOf(x, l);
        }
    }

    public override Waveform Fit(ReadOnlySpan<double> x, bool continuous)
    {
        double[] powers = new double[Intervals * (Order + 1)];
        Span<double> change = stackalloc double[Order];
        for (int l = 0; l < Intervals; l++)
        {
            double origin = continuous ? EndOf(x, (l + Intervals - 1) % Intervals) : x[l * Order];
            for (int k = 0; k < Order; k++)
                change[k] = x[l * Order + k] - origin;
            double jump = continuous ? -Dot(Left, 0, change) : 0;
            for (int d = 0; d <= Order; d++)
                powers[l * (Order + 1) + d] = (d < Order ? Dot(Powers, d, change) : 0) + jump * Closure[d];
            powers[l * (Order + 1)] += origin;
        }
        return new PiecewisePolynomial(this, powers);
    }

    public override Stencil Lagged(ReadOnlySpan<double> lags)
    {
        var stencil = new Stencil(new int[Count], new int[Count], new int[Count], new double[Count * Order]);
        for (int j = 0; j < Count; j++)
        {
            double s = Points[j] - lags[j];
            int l = Math.Min(Find(s), j / Order);
            (stencil.Starts[j], stencil.Lengths[j], stencil.Offsets[j]) = (l * Order, Order, j * Order);
            Basis((s - Break(l)) / (Break(l + 1) - Break(l)), stencil.Weights.AsSpan(j * Order));
        }
        return stencil;
    }

    public override IMemoryOperator Memory(Measure measure, double period, double sigma)
    {
        if (measure.Atom is not var (lag, weight))
            return HasFilter(measure)
                ? new MeshFilter(this, measure.Filter!, period)
                : Quadrature(measure, period, measure.Reach(sigma, Cut));
        double[] lags = new double[Count];
        Array.Fill(lags, lag / period);
        var stencil = Lagged(lags);
        Blas.Scale(weight, stencil.Weights);
        return stencil;
    }

    // Only Newton's matrix and the tangent need this, so a difference of the operator serves for every kind of kernel.
    public override void MemorySlope(OrbitSample at, int term, double byPeriod, int j, double byParameter, Span<double> slope)
    {
        const double Step = 3e-8;
        var (input, kernel, _, _) = at.Equations.Memory[term];
        var measure = at.Measures[kernel];
        if (j >= 0 && measure.TransformByParameter(new(0, 1 / at.Period), j) != 0)
        {
            double[] p = [.. at.Model.P];
            p[j] += Step * byParameter;
            measure = at.Equations.Kernels[kernel].Bind(p);
        }
        else if (byPeriod == 0)
        {
            slope.Clear();
            return;
        }
        Memory(measure, at.Period + Step * byPeriod, 0).Apply(Part(at.G, input), slope);
        Blas.Axpy(-1, Part(at.Z, term), slope);
        Blas.Scale(1 / Step, slope);
    }

    // Just inside each interval as well, so that both sides of a jump are seen.
    public override double[] Probes()
    {
        const int Each = 2 * Order;
        double[] phases = new double[Intervals * Each];
        for (int e = 0; e < phases.Length; e++)
            phases[e] = Breaks[e / Each] + Width(e / Each) * Math.Clamp(e % Each / (Each - 1.0), 1e-9, 1 - 1e-9);
        return phases;
    }

    private double Break(int l)
    {
        int within = (l % Intervals + Intervals) % Intervals;
        return Breaks[within] + (l - within) / Intervals;
    }

    // The kernel's exact integral against each polynomial of the past. On a uniform mesh all intervals share their rows.
    private Stencil Quadrature(Measure measure, double period, double reach)
    {
        bool uniform = Enumerable.Range(0, Intervals).All(l => Math.Abs(Width(l) * Intervals - 1) < 1e-12);
        int rows = uniform ? Order : Count;
        if (!(rows * (reach / period) * Count < 4e7))
            throw new ObstacleException(new(
                BranchEnd.MeshLimit, $"the memory reaches back {(reach / period).Show(3)} periods, too far for the mesh."));

        double onset = measure.Breaks is [var first, ..] && measure.Density(first / 2) == 0 ? first : 0;
        int[] starts = new int[Count], lengths = new int[Count], offsets = new int[Count];
        int total = 0;
        for (int j = 0; j < Count; j++)
        {
            if (j >= rows)
            {
                (starts[j], lengths[j], offsets[j]) = (starts[j - Order] + Order, lengths[j - Order], offsets[j - Order]);
                continue;
            }
            int oldest = Find(Points[j] - reach / period), newest = Math.Max(oldest, Find(Points[j] - onset / period));
            (starts[j], lengths[j], offsets[j]) = (oldest * Order, (newest - oldest + 1) * Order, total);
            total += lengths[j];
        }

        double[] weights = GC.AllocateUninitializedArray<double>(total);
        Span<double> moments = stackalloc double[Order];
        for (int j = 0; j < rows; j++)
            for (int k = 0; k < lengths[j]; k += Order)
            {
                int l = (starts[j] + k) / Order;
                measure.Moments((Points[j] - Break(l + 1)) * period, (Points[j] - Break(l)) * period, moments);

                // The lag runs against the time.
                for (int d = 1; d < Order; d += 2)
                    moments[d] = -moments[d];
                Functional(moments, weights.AsSpan(offsets[j] + k));
            }
        return new(starts, lengths, offsets, weights);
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
            for (int j = 0, l = 0; j < phases.Length; j++)
            {
                while (l < mesh.Intervals - 1 && phases[j] >= mesh.Breaks[l + 1])
                    l++;
                values[j] = On(l, phases[j]);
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
