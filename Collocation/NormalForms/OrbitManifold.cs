namespace ContinuationKit;

/// <summary>
/// A trial manifold through an orbit, x = x₀(τ) + (vq(τ) + v²h₂(τ) + conjugates) + |v|²h₀(τ), with the flow τ′ = 1 + a|v|² and
/// v′ = 0 on it. The function beside v^m has the twist e^(imθ). At a period doubling v is real, and there is no h₂ and no
/// conjugate. A jet is the list of such functions for some quantities, by the terms <see cref="Base"/> to <see cref="Second"/>.
/// As on a <see cref="CentreManifold"/>, a normal form makes <see cref="Defect"/> vanish order by order.
/// </summary>
internal sealed class OrbitManifold
{
    /// <summary>The terms in 1, v, |v|², v|v|² and v².</summary>
    public const int Base = 0, Linear = 1, Mean = 2, Cubic = 3, Second = 4;

    // With v = εe^(iφ), this many φ in half a turn tell apart all harmonics up to ε³.
    private const int TorusPhases = 3;

    // Taylor's formula for g(t − τ₀ − δ), in δ and the derivatives of g at t − τ₀.
    private static readonly VectorFunction Shifted = TaylorsFormula();

    private readonly OrbitSample at;
    private readonly MeshGrid mesh;
    private readonly int phases;

    /// <summary>The orbit alone. The angle θ of a period doubling is exactly π.</summary>
    public OrbitManifold(OrbitSample at, double angle)
    {
        bool isReal = angle == Math.PI;
        (this.at, mesh, phases) = (at, (MeshGrid)at.Grid, isReal ? 1 : TorusPhases);
        var once = new Twist(isReal ? -1 : Complex.FromPolarCoordinates(1, angle));
        Twists = isReal
            ? [Twist.None, once, Twist.None, once]
            : [Twist.None, once, Twist.None, once, new(once.Multiplier * once.Multiplier)];
        H = Zeros(at.Equations.Size);
        H[Base] = Taylor.ToComplex(at.X);
    }

    /// <summary>Of each term.</summary>
    public Twist[] Twists { get; }

    public Complex[][] H { get; }

    /// <summary>a.</summary>
    public double Haste { get; set; }

    private static ReadOnlySpan<int> Orders => [0, 1, 2, 3, 2];

    private static ReadOnlySpan<int> Harmonics => [0, 1, 0, 1, 2];

    /// <summary>f(H, z) − M dH/dt, in the terms that H still lacks.</summary>
    public Complex[][] Defect()
    {
        var equations = at.Equations;
        var (g, z) = (Evaluate(equations.Inputs, H, Zeros(0)), Zeros(equations.Memory.Length));
        for (int k = 0; k < equations.DynamicTerms; k++)
        {
            var (input, kernel, lag, _) = equations.Memory[k];
            var term = kernel >= 0
                ? Remember(k, Part(g, input))
                : Delay(k, Part(g, input), Part(Evaluate(equations.MovingLags, H, z), lag));
            for (int t = 0; t < z.Length; t++)
                term[t].CopyTo(z[t], k * mesh.Count);
        }
        var defect = Evaluate(equations.Right, H, z);
        for (int i = 0; i < equations.Size && Haste != 0; i++)
            if (equations.Unknowns[i].IsDifferential)
            {
                var slope = Twists[Linear].Slope(mesh, H[Linear].AsSpan(i * mesh.Count, mesh.Count));
                Add(-Haste / at.Period, slope, defect[Cubic].AsSpan(i * mesh.Count));
            }
        return defect;
    }

    private static VectorFunction TaylorsFormula()
    {
        var s = Vectors.Tabulate(1 + CubicSeries.Length, i => Expr.Symbol(Op.State, "s", i));
        return new([s[1] - s[0] * (s[2] - s[0] / 2 * (s[3] - s[0] / 3 * s[4]))], s.Length, 0);
    }

    private static void Add(double factor, Complex[] x, Span<Complex> sum)
    {
        for (int j = 0; j < x.Length; j++)
            sum[j] += factor * x[j];
    }

    private Complex[][] Zeros(int quantities) => Array.ConvertAll(Twists, _ => new Complex[quantities * mesh.Count]);

    private Complex[][] Part(Complex[][] jet, int i) =>
        Array.ConvertAll(jet, term => term.AsSpan(i * mesh.Count, mesh.Count).ToArray());

    // d/dt = (1 + a|v|²) ∂/∂τ.
    private Complex[][] Derivative(Complex[][] g)
    {
        var rate = Vectors.Tabulate(g.Length, t => ComplexVectors.Times(1 / at.Period, Twists[t].Slope(mesh, g[t])));
        Add(Haste, rate[Base], rate[Mean]);
        Add(Haste, rate[Linear], rate[Cubic]);
        return rate;
    }

    // A time σ ago, τ was less by σ + σa|v|².
    private Complex[][] Remember(int k, Complex[][] g)
    {
        var z = Vectors.Tabulate(g.Length, t => Twists[t].Remember(at.Operators[k], g[t]));
        for (int t = Base; t <= Linear && Haste != 0; t++)
            Add(-Haste, Twists[t].Moment(mesh, at.Operators[k], Twists[t].Slope(mesh, g[t])), z[t == Base ? Mean : Cubic]);
        return z;
    }

    private Complex[][] Delay(int k, Complex[][] g, Complex[][] lag)
    {
        var arguments = Zeros(1 + CubicSeries.Length);
        for (int t = Linear; t < lag.Length; t++)
            lag[t].CopyTo(arguments[t], 0);
        for (int n = 0; n < CubicSeries.Length; n++)
        {
            g = n == 0 ? g : Derivative(g);
            var lagged = Remember(k, g);
            for (int t = 0; t < g.Length; t++)
                lagged[t].CopyTo(arguments[t], (1 + n) * mesh.Count);
        }
        return Evaluate(Shifted, arguments, Zeros(0));
    }

    // At each φ a jet is a real series in ε. The function is taken on those, and its harmonics in φ are the terms of its jet.
    private Complex[][] Evaluate(VectorFunction function, Complex[][] x, Complex[][] z)
    {
        int count = mesh.Count;
        var result = Zeros(function.Count);
        double[] series = new double[CubicSeries.Length * function.Count * count];
        for (int phase = 0; phase < phases && function.Count > 0; phase++)
        {
            double phi = Math.PI * phase / phases;
            function.Series.Evaluate(count, Series(x, phi), Series(z, phi), at.Model.P, at.Times, series);
            for (int t = 0; t < result.Length; t++)
            {
                var (term, turn) = (result[t], Complex.FromPolarCoordinates(1.0 / phases, -Harmonics[t] * phi));
                for (int i = 0; i < function.Count; i++)
                    for (int j = 0, first = (CubicSeries.Length * i + Orders[t]) * count; j < count; j++)
                        term[i * count + j] += series[first + j] * turn;
            }
        }
        return result;
    }

    private double[] Series(Complex[][] jet, double phi)
    {
        int count = mesh.Count;
        double[] series = new double[CubicSeries.Length * jet[Base].Length];
        for (int t = 0; t < jet.Length; t++)
        {
            bool hasConjugate = phases > 1 && Harmonics[t] > 0;
            var (term, turn) = (jet[t], Complex.FromPolarCoordinates(hasConjugate ? 2 : 1, Harmonics[t] * phi));
            for (int i = 0; i < term.Length / count; i++)
                for (int j = 0, first = (CubicSeries.Length * i + Orders[t]) * count; j < count; j++)
                    series[first + j] += term[i * count + j].Real * turn.Real - term[i * count + j].Imaginary * turn.Imaginary;
        }
        return series;
    }
}
