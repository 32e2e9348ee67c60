namespace ContinuationKit;

/// <summary>
/// Arithmetic on jets along an orbit: g₀(τ) + (vg₁(τ) + v²g₂(τ) + v|v|²g₃(τ) + conjugates) + |v|²ḡ(τ), where v turns by θ in a
/// period and each g is periodic. A jet is the list of its terms for some quantities, at the points of the mesh. The factor
/// e^(imθs) of v^m is kept with its term, which so has a <see cref="Twist"/>. At a period doubling θ is exactly π and v is real,
/// with no conjugates and no g₂.
/// </summary>
internal sealed class OrbitJets
{
    /// <summary>The terms in 1, v, |v|², v|v|² and v².</summary>
    public const int Base = 0, Linear = 1, Mean = 2, Cubic = 3, Second = 4;

    // With v = εe^(iφ), this many φ in half a turn tell apart all harmonics up to ε³.
    private const int TorusPhases = 3;

    private readonly OrbitSample at;
    private readonly MeshGrid mesh;
    private readonly double angle;

    public OrbitJets(OrbitSample at, double angle)
    {
        (this.at, mesh, this.angle) = (at, (MeshGrid)at.Grid, angle);
        var once = new Twist(IsReal ? -1 : Complex.FromPolarCoordinates(1, angle));
        Twists = IsReal
            ? [Twist.None, once, Twist.None, once]
            : [Twist.None, once, Twist.None, once, new(once.Multiplier * once.Multiplier)];
    }

    /// <summary>Of each term.</summary>
    public Twist[] Twists { get; }

    public bool IsReal => angle == Math.PI;

    private static ReadOnlySpan<int> Orders => [0, 1, 2, 3, 2];

    private static ReadOnlySpan<int> Harmonics => [0, 1, 0, 1, 2];

    /// <summary>sum += factor × term.</summary>
    public static void Add(Complex factor, Complex[] term, Span<Complex> sum)
    {
        for (int j = 0; j < term.Length; j++)
            sum[j] += factor * term[j];
    }

    public Complex[][] Zeros(int quantities) => Array.ConvertAll(Twists, _ => new Complex[quantities * mesh.Count]);

    /// <summary>The jet of one quantity.</summary>
    public Complex[][] Part(Complex[][] jet, int i) =>
        Array.ConvertAll(jet, term => term.AsSpan(i * mesh.Count, mesh.Count).ToArray());

    /// <summary>The term whose periodic part is 1.</summary>
    public Complex[] One(int term) =>
        Array.ConvertAll(mesh.Points, s => Complex.FromPolarCoordinates(1, Harmonics[term] * angle * s));

    /// <summary>What d/dt of v^m multiplies a term by. A real v does not turn: the sign is left to its function.</summary>
    public Complex Rate(int term) => new(0, IsReal ? 0 : Harmonics[term] * angle / at.Period);

    /// <summary>∂/∂τ of one quantity, whose term in 1 may gain an advance in each period.</summary>
    public Complex[][] Partial(Complex[][] g, double advance = 0) => Vectors.Tabulate(g.Length, t =>
    {
        bool rises = t == Base && advance != 0;
        var periodic = rises ? Vectors.Tabulate(mesh.Count, j => g[t][j] - advance * mesh.Points[j]) : g[t];
        var slope = ComplexVectors.Times(1 / at.Period, Twists[t].Slope(mesh, periodic));
        if (rises)
            Add(advance / at.Period, One(Base), slope);
        Add(-Rate(t), g[t], slope);
        return slope;
    });

    /// <summary>sum + factor × x y, for single quantities, of which x has no term in 1.</summary>
    public Complex[][] PlusProduct(Complex[][] sum, double factor, Complex[][] x, Complex[][] y)
    {
        var result = Part(sum, 0);
        for (int j = 0; j < mesh.Count; j++)
        {
            var (x1, y1) = (x[Linear][j], y[Linear][j]);
            for (int t = Linear; t < result.Length; t++)
                result[t][j] += factor * x[t][j] * y[Base][j].Real;
            result[Mean][j] += factor * (IsReal ? 1 : 2) * (x1.Real * y1.Real + x1.Imaginary * y1.Imaginary);
            result[Cubic][j] += factor * (x[Mean][j].Real * y1 + y[Mean][j].Real * x1);
            if (IsReal)
                continue;
            result[Second][j] += factor * x1 * y1;
            result[Cubic][j] += factor * (Complex.Conjugate(x1) * y[Second][j] + x[Second][j] * Complex.Conjugate(y1));
        }
        return result;
    }

    /// <summary>Taylor's formula Σ (sign × δ)ⁿ/n! gₙ, for the derivatives gₙ of one quantity.</summary>
    public Complex[][] Shifted(double sign, Complex[][] delta, ReadOnlySpan<Complex[][]> derivatives)
    {
        var sum = derivatives[^1];
        for (int n = derivatives.Length - 1; n > 0; n--)
            sum = PlusProduct(derivatives[n - 1], sign / n, delta, sum);
        return sum;
    }

    /// <summary>
    /// At each φ a jet is a real series in ε. The function is taken on those, and its harmonics in φ are the terms of its jet.
    /// </summary>
    public Complex[][] Evaluate(VectorFunction function, Complex[][] x, Complex[][] z)
    {
        var (count, phases, result) = (mesh.Count, IsReal ? 1 : TorusPhases, Zeros(function.Count));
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
            bool hasConjugate = !IsReal && Harmonics[t] > 0;
            var (term, turn) = (jet[t], Complex.FromPolarCoordinates(hasConjugate ? 2 : 1, Harmonics[t] * phi));
            for (int i = 0; i < term.Length / count; i++)
                for (int j = 0, first = (CubicSeries.Length * i + Orders[t]) * count; j < count; j++)
                    series[first + j] += term[i * count + j].Real * turn.Real - term[i * count + j].Imaginary * turn.Imaginary;
        }
        return series;
    }
}
