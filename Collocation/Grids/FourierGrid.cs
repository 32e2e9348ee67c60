using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// Trigonometric polynomials of degree J, by their values at 2J + 1 equal steps. Memory multiplies harmonic j by K̂(ijω).
/// </summary>
internal sealed class FourierGrid : OrbitGrid
{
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
        var c = new Complex[Harmonics + 1];
        for (int j = 0; j < c.Length; j++)
        {
            double re = x[0], im = 0;
            for (int k = 1, phase = j; k <= Harmonics; k++, phase += phase + j >= x.Length ? j - x.Length : j)
            {
                re += (x[k] + x[^k]) * turns[phase].Real;
                im -= (x[k] - x[^k]) * turns[phase].Imaginary;
            }
            c[j] = new(re / x.Length, im / x.Length);
        }
        return c;
    }

    public void Synthesise(ReadOnlySpan<Complex> c, Span<double> x)
    {
        for (int k = 0; k <= Harmonics; k++)
        {
            double even = 0, odd = 0;
            for (int j = 1, phase = k; j < c.Length; j++, phase += phase + k >= x.Length ? k - x.Length : k)
            {
                even += c[j].Real * turns[phase].Real;
                odd += c[j].Imaginary * turns[phase].Imaginary;
            }
            x[(x.Length - k) % x.Length] = c[0].Real + 2 * (even + odd);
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
        var c = Analyse(Part(at.G, input));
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

    public override double[] Probes()
    {
        double[] phases = new double[3 * Count + 1];
        for (int k = 0; k < phases.Length; k++)
            phases[k] = k / (3.0 * Count);
        return phases;
    }

    private static Complex Turn(double s) => new(double.CosPi(2 * s), double.SinPi(2 * s));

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
            int lanes = Vector<double>.Count, done = 0;
            Span<double> cosines = stackalloc double[lanes], sines = stackalloc double[lanes];
            for (; done + lanes <= phases.Length; done += lanes)
            {
                for (int k = 0; k < lanes; k++)
                    (sines[k], cosines[k]) = double.SinCosPi(2 * phases[done + k]);
                Vector<double> cos = new(cosines), sin = new(sines), re = default, im = default;
                for (int j = c.Length - 1; j > 0; j--)
                {
                    Vector<double> a = re + new Vector<double>(c[j].Real), b = im + new Vector<double>(c[j].Imaginary);
                    re = a * cos - b * sin;
                    im = b * cos + a * sin;
                }
                (new Vector<double>(c[0].Real) + re + re).CopyTo(values[done..]);
            }
            base.At(phases[done..], values[done..]);
        }
    }
}
