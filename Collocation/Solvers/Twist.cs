using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Functions on a mesh with g(s + 1) = μ g(s). A Floquet solution is one, and so are its powers.
/// </summary>
internal sealed record Twist(Complex Multiplier)
{
    // A central difference of this step has errors of 1e-10, or of 1e-6 where the memory spans a hundred periods.
    private const double Difference = 2e-5;

    public static Twist None { get; } = new(Complex.One);

    public bool IsNone => Multiplier == Complex.One;

    /// <summary>1 if the functions can be real, else 2.</summary>
    public int Parts => Multiplier.Imaginary == 0 ? 1 : 2;

    /// <summary>1/μ, which takes a value one period back.</summary>
    public Complex Back { get; } = 1 / Multiplier;

    /// <summary>What the real and the imaginary part of g add to one part of a multiple of g.</summary>
    public static (double OfReal, double OfImaginary) Shares(Complex factor, int part) =>
        part == 0 ? (factor.Real, -factor.Imaginary) : (factor.Imaginary, factor.Real);

    /// <summary>The real parts, then the imaginary ones if there are two parts, then some zeros.</summary>
    public static double[] Split(ReadOnlySpan<Complex> g, int parts, int zeros = 0)
    {
        double[] split = new double[parts * g.Length + zeros];
        for (int j = 0; j < g.Length; j++)
            split[j] = g[j].Real;
        for (int j = 0; j < g.Length && parts > 1; j++)
            split[g.Length + j] = g[j].Imaginary;
        return split;
    }

    /// <summary>Writes one part of a function to a line of intervals, which ends with the period itself.</summary>
    public void Extend(ReadOnlySpan<Octet> real, ReadOnlySpan<Octet> imaginary, int part, Span<Octet> line)
    {
        var factor = Complex.One;
        for (int first = line.Length - real.Length; first + real.Length > 0; first -= real.Length, factor *= Back)
        {
            var (ofReal, ofImaginary) = Shares(factor, part);
            for (int l = Math.Max(0, -first); l < real.Length; l++)
                line[first + l] = (ofReal * real[l]).Plus(ofImaginary, imaginary[l]);
        }
    }

    /// <summary>One part of the integral over a distant past, as one polynomial.</summary>
    public Octet Integral(DistantPast tail, ReadOnlySpan<Octet> real, ReadOnlySpan<Octet> imaginary, int part)
    {
        var past = new Octet[tail.Periods + 1];
        Extend([tail.Project(real)], [tail.Project(imaginary)], part, past);
        Array.Reverse(past);
        return tail.Integral(past.AsSpan(1));
    }

    /// <summary>dg/ds, with the upwind term of the differential equations.</summary>
    public Complex[] Slope(MeshGrid mesh, ReadOnlySpan<Complex> g)
    {
        double[] split = Split(g, 2), slope = new double[split.Length];
        for (int part = 0; part < 2; part++)
            mesh.Differentiate(mesh.Part(split, part), continuous: true, mesh.Part(slope, part));
        Complex end = new(MeshGrid.EndOf(split, mesh.Intervals - 1), MeshGrid.EndOf(split, 2 * mesh.Intervals - 1));
        var result = Joined(slope);
        for (int j = 0; j < Order; j++)
            result[j] += Lift[j] / mesh.Width(0) * (end - Back * end);
        return result;
    }

    /// <summary>∫ g(s − σ) dh(σ).</summary>
    public Complex[] Remember(IMemoryOperator memory, ReadOnlySpan<Complex> g)
    {
        double[] split = Split(g, 2), z = new double[split.Length];
        if (!split.AsSpan().ContainsAnyExcept(0.0))
            return Joined(z);
        if (memory is MeshFilter filter)
            Filter(filter, split, z);
        else
            Read((Stencil)memory, split, z);
        return Joined(z);
    }

    /// <summary>∫ σ g(s − σ) dh(σ), with the lag σ in periods: i d/dφ of e^(−iφs) times the memory of e^(iφs) g.</summary>
    public Complex[] Moment(MeshGrid mesh, IMemoryOperator memory, ReadOnlySpan<Complex> g)
    {
        Complex[] moment = new Complex[g.Length], turned = new Complex[g.Length];
        foreach (double phi in (ReadOnlySpan<double>)[Difference, -Difference])
        {
            // The next term of the exponential series is below rounding.
            Complex Turn(double s) => new(1 - phi * phi * s * s / 2, phi * s - phi * phi * phi * s * s * s / 6);

            for (int j = 0; j < g.Length; j++)
                turned[j] = Turn(mesh.Points[j]) * g[j];
            var z = new Twist(Multiplier * Turn(1)).Remember(memory, turned);
            for (int j = 0; j < g.Length; j++)
                moment[j] += new Complex(0, 0.5 / phi) * Turn(-mesh.Points[j]) * z[j];
        }
        return moment;
    }

    private static Complex[] Joined(double[] split)
    {
        var g = new Complex[split.Length / 2];
        for (int j = 0; j < g.Length; j++)
            g[j] = new(split[j], split[g.Length + j]);
        return g;
    }

    private void Read(Stencil stencil, double[] g, double[] z)
    {
        var reader = new StencilReader(stencil);
        int intervals = reader.Ends.Length;
        ReadOnlySpan<Octet> real = Octet.In(g)[..intervals], imaginary = Octet.In(g)[intervals..];
        var line = new Octet[reader.Past + intervals];
        for (int part = 0; part < 2; part++)
        {
            Extend(real, imaginary, part, line);
            var distant = stencil.Distant is { } tail ? Integral(tail, real, imaginary, part) : default;
            for (int l = 0; l < intervals; l++)
                Octet.Of(z)[part * intervals + l] =
                    reader.Read(l, -reader.Past, l + 1, line, reader.Past) + (stencil.Distant?.On(l, distant) ?? default);
        }
    }

    // The stages w at the phase 0 solve μw = Ew + (the sweep from 0), where the decay E over a period is lower triangular.
    private void Filter(MeshFilter filter, double[] g, double[] z)
    {
        int count = g.Length / 2, stages = filter.Stages;
        double[] w = new double[2 * stages];
        void Sweep()
        {
            for (int part = 0; part < 2; part++)
                filter.Sweep(g.AsSpan(part * count, count), w.AsSpan(part * stages, stages), z.AsSpan(part * count, count), []);
        }

        Sweep();
        var start = Joined(w);
        for (int c = 0; c < stages; c++)
        {
            double[] decay = filter.Decay(c);
            start[c] /= Multiplier - decay[c];
            for (int i = c + 1; i < stages; i++)
                start[i] += decay[i] * start[c];
        }
        w = Split(start, 2);
        Sweep();
    }
}
