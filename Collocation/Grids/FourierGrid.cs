namespace ContinuationKit;

/// <summary>
/// Trigonometric polynomials of degree J, by their values at 2J + 1 equal steps. Memory multiplies harmonic j by K̂(ijω).
/// </summary>
internal sealed class FourierGrid : OrbitGrid
{
    // Half of an orbit needs half the harmonics, and gets these to spare.
    private const int SpareHarmonics = 4;

    // e^(2πik/N). Sums over it cost N², which is nothing beside the N³ of a Newton step.
    private readonly Complex[] turns;

    public FourierGrid(int harmonics)
    {
        int count = 2 * harmonics + 1;
        (Harmonics, Points, Weights, turns) = (harmonics, new double[count], new double[count], new Complex[count]);
        for (int k = 0; k < count; k++)
            (Points[k], Weights[k], turns[k]) = ((double)k / count, 1.0 / count, Turn((double)k / count));
    }

    public int Harmonics { get; }

    public override double[] Points { get; }

    public override double[] Weights { get; }

    /// <summary>d/ds.</summary>
    public Stencil Derivative => field ??= Multiplier(j => new(0, 2 * Math.PI * j));

    /// <summary>c_0 to c_J of x(s) = Σ c_j e^(2πijs), where c_(−j) is the conjugate of c_j.</summary>
    public Complex[] Analyse(ReadOnlySpan<double> x)
    {
        double[] even = Padded(), odd = Padded();
        even[0] = x[0];
        for (int k = 1; k <= Harmonics; k++)
            (even[k], odd[k]) = (x[k] + x[^k], x[k] - x[^k]);
        var c = new Complex[Harmonics + 1];
        for (int j = 0; j < c.Length; j++)
        {
            var (cosines, sines) = Sums(j, even, odd);
            c[j] = new(cosines / x.Length, -sines / x.Length);
        }
        return c;
    }

    public void Synthesise(ReadOnlySpan<Complex> c, Span<double> x)
    {
        double[] re = Padded(), im = Padded();
        for (int j = 1; j < c.Length; j++)
            (re[j], im[j]) = (c[j].Real, c[j].Imaginary);
        for (int k = 0; k <= Harmonics; k++)
        {
            var (even, odd) = Sums(k, re, im);
            x[k == 0 ? 0 : x.Length - k] = c[0].Real + 2 * (even + odd);
            x[k] = c[0].Real + 2 * (even - odd);
        }
    }

    public override void Differentiate(ReadOnlySpan<double> x, bool continuous, Span<double> slope) => Derivative.Apply(x, slope);

    public override Waveform Fit(ReadOnlySpan<double> x, bool continuous) => new TrigonometricPolynomial(Analyse(x));

    public override IMemoryOperator Memory(Measure measure, double period, double sigma) =>
        Multiplier(j => measure.Transform(new(0, 2 * Math.PI * j / period)));

    public override void MemorySlope(OrbitSample at, int term, double byPeriod, int j, double byParameter, Span<double> slope)
    {
        var (input, kernel, _, _) = at.Equations.Memory[term];
        var measure = at.Measures[kernel];
        var c = Analyse(Part(at.PeriodicG, input));
        for (int k = 0; k < c.Length; k++)
        {
            Complex lambda = new(0, 2 * Math.PI * k / at.Period);
            c[k] *= (byPeriod == 0 || k == 0 ? 0 : -byPeriod / at.Period * lambda * measure.TransformAndSlope(lambda).Slope)
                + (j < 0 ? 0 : byParameter * measure.TransformByParameter(lambda, j));
        }
        Synthesise(c, slope);
    }

    public override Stencil Lagged(ReadOnlySpan<double> lags)
    {
        int n = Count;
        var stencil = new Stencil(new int[n], new int[n], new int[n], new double[n * n]);
        var halfTurns = Array.ConvertAll(Points, s => Turn(-s / 2));
        for (int j = 0; j < n; j++)
        {
            // Dirichlet's kernel sin(πNd) / (N sin πd), for the distance d, counted from the nearest point so
            // as to keep its digits.
            double position = (Points[j] - lags[j]) * n, nearest = Math.Round(position), offset = position - nearest;
            (stencil.Starts[j], stencil.Lengths[j], stencil.Offsets[j]) = ((int)(nearest % n), n, j * n);
            double top = Math.Sin(Math.PI * offset) / n;
            var near = Turn(offset / n / 2);
            for (int k = 0; k < n; k++)
                stencil.Weights[j * n + k] = offset == 0
                    ? k == 0 ? 1 : 0
                    : (k % 2 == 0 ? top : -top) / (near * halfTurns[k]).Imaginary;
        }
        return stencil;
    }

    public override OrbitGrid Repeated(int times) => new FourierGrid(times * Count / 2);

    public override OrbitGrid Halved() => new FourierGrid(Count / 4 + SpareHarmonics);

    public override double[] Probes()
    {
        double[] phases = new double[3 * Count + 1];
        for (int k = 0; k < phases.Length; k++)
            phases[k] = k / (3.0 * Count);
        return phases;
    }

    private static Complex Turn(double s) => new(double.CosPi(2 * s), double.SinPi(2 * s));

    private double[] Padded() => new double[(Harmonics / Octet.Count + 1) * Octet.Count];

    // Σ a_k cos(2πjk/N) and Σ b_k sin(2πjk/N). With k = 8m + r, all r are summed over m at once, and then turned.
    private unsafe (double Cosines, double Sines) Sums(int j, double[] a, double[] b)
    {
        double* cosines = stackalloc double[Octet.Count], sines = stackalloc double[Octet.Count];
        int count = turns.Length, stride = 0;
        for (int r = 0; r < Octet.Count; r++, stride += stride + j >= count ? j - count : j)
            (cosines[r], sines[r]) = (turns[stride].Real, turns[stride].Imaginary);
        Octet aCos = default, aSin = default, bCos = default, bSin = default;
        fixed (double* first = a, second = b)
            for (int k = 0, phase = 0; k < a.Length; k += Octet.Count, phase += phase + stride >= count ? stride - count : stride)
            {
                Octet cos = Octet.All(turns[phase].Real), sin = Octet.All(turns[phase].Imaginary);
                aCos = aCos.Plus(cos, Octet.At(first + k));
                aSin = aSin.Plus(sin, Octet.At(first + k));
                bCos = bCos.Plus(cos, Octet.At(second + k));
                bSin = bSin.Plus(sin, Octet.At(second + k));
            }
        Octet c = Octet.At(cosines), s = Octet.At(sines);
        return ((aCos * c - aSin * s).Sum(), (bSin * c + bCos * s).Sum());
    }

    // The circulant matrix that multiplies harmonic j by symbol(j).
    private Stencil Multiplier(Func<int, Complex> symbol)
    {
        var c = new Complex[Harmonics + 1];
        for (int j = 0; j < c.Length; j++)
            c[j] = Complex.Conjugate(symbol(j)) / Count;
        double[] row = new double[Count];
        Synthesise(c, row);
        return Stencil.Circulant(row);
    }

    private sealed class TrigonometricPolynomial(Complex[] c) : Waveform
    {
        public override double At(double s)
        {
            Complex turn = Turn(s), sum = 0;
            for (int j = c.Length - 1; j > 0; j--)
                sum = (sum + c[j]) * turn;
            return c[0].Real + 2 * sum.Real;
        }

        // Horner's rule waits on its own last step, so several phases run side by side.
        public override void At(ReadOnlySpan<double> phases, Span<double> values)
        {
            int done = 0;
            Span<double> cosines = stackalloc double[Octet.Count], sines = stackalloc double[Octet.Count];
            for (; done + Octet.Count <= phases.Length; done += Octet.Count)
            {
                for (int k = 0; k < Octet.Count; k++)
                    (sines[k], cosines[k]) = double.SinCosPi(2 * phases[done + k]);
                Octet cos = Octet.At(cosines, 0), sin = Octet.At(sines, 0), minusSin = -1 * sin, re = default, im = default;
                for (int j = c.Length - 1; j > 0; j--)
                {
                    var next = Octet.All(c[j].Real).Plus(re, cos).Plus(im, minusSin);
                    im = Octet.All(c[j].Imaginary).Plus(im, cos).Plus(re, sin);
                    re = next;
                }
                Octet.All(c[0].Real).Plus(2, re * cos - im * sin).Store(values, done);
            }
            base.At(phases[done..], values[done..]);
        }
    }
}
