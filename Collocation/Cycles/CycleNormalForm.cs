namespace ContinuationKit;

/// <summary>
/// The normal form v ↦ μv(1 + c|v|²) of one period of a cycle, at a multiplier μ = e^(iθ). The centre manifold at point j is
/// x(j) + (vq + v²h₂ + v|v|²h₃ + conjugates) + |v|²h₀. With L_μ the twisted matrix of <see cref="CycleEquations"/> and r the
/// nonlinear terms of the map, it solves in turn
///     L_μ q = 0,    L₁ h₀ = r₀,    L_μ² h₂ = r₂,    L_μ h₃ + cμ q(0) = r₃,
/// where q(0) stands in the last point's rows. At a period doubling v is real, with no conjugates and no h₂.
/// </summary>
internal sealed class CycleNormalForm(Orbit cycle, double angle, LinearAlgebra algebra)
{
    // With v = εe^(iφ), this many φ in half a turn tell apart all harmonics up to ε³.
    private const int TorusPhases = 3;

    // Off the bifurcation, the coefficient may move by this many bulks for each unit that the multiplier does.
    private const double Steeper = 100;

    private readonly CycleGrid grid = (CycleGrid)cycle.Grid;
    private readonly CycleEquations equations = new(cycle.Model, (CycleGrid)cycle.Grid);
    private readonly double[] x = cycle.Data.Values;
    private readonly bool isReal = angle == Math.PI;

    /// <summary>The mode with Re c for each step, and with its error if the derivatives have this relative one.</summary>
    public CriticalMode Mode(double leastError)
    {
        Complex mu = isReal ? -1 : Complex.FromPolarCoordinates(1, angle);
        var critical = BorderedMatrix.Around(Twisted(mu), algebra);
        var q = ComplexVectors.Times(1 / critical.Right.Max(entry => entry.Magnitude), critical.Right);
        Complex[] left = critical.Left, none = new Complex[x.Length];
        var unit = ComplexVectors.Dot(left, Vectors.Tabulate(
            x.Length, e => (e + 1) % grid.Count == 0 ? mu * q[e + 1 - grid.Count] : 0));

        var plain = Terms(q, none, none);
        Complex[] mean = Solve(1, plain.Mean), second = isReal ? none : Solve(mu * mu, plain.Second);
        var cubic = Terms(q, mean, second).Cubic;

        var natural = Vectors.Tabulate(x.Length, e => q[e] * Scale(e));
        double divisor = grid.Count * CriticalMode.MeanSquare(cycle.Model, grid, natural);
        double bulk = (ComplexVectors.Bulk(left, cubic) + UsualBulk(left, q)) / unit.Magnitude / divisor;
        var miss = Complex.Log(cycle.Spectrum.Nearest(mu) is >= 0 and var k ? cycle.Spectrum.Values[k] / mu : 1);

        // A small angle is a divisor of the terms in v².
        double off = cycle.Spectrum.Error + Math.Abs(miss.Real) + Math.Abs(miss.Imaginary) / Math.Min(1, angle);
        double relative = leastError + Steeper * off;
        double coefficient = (ComplexVectors.Dot(left, cubic) / unit).Real / divisor;
        return double.IsFinite(coefficient + bulk) && !critical.IsSingular
            ? new(coefficient, relative * bulk, bulk, miss, grid, natural)
            : throw new ComputationException("the map lacks the derivatives for a normal form.");
    }

    // Along q itself the terms may cancel inside the formulas, so they are taken along a direction beside it.
    private double UsualBulk(Complex[] left, Complex[] q)
    {
        var none = new Complex[x.Length];
        var (mean, _, cubic) = Terms(Vectors.Tabulate(x.Length, e => q[e] * (1 + Vectors.Patternless(e, 0) / 2)), none, none);
        return ComplexVectors.Bulk(left, cubic) + ComplexVectors.Bulk(left, mean) * mean.Max(entry => entry.Magnitude);
    }

    private double Scale(int e) => cycle.Scales[e / grid.Count];

    private ComplexSparseMatrix Twisted(Complex mu) => equations.Twisted(x, cycle.Model.P, cycle.Scales, mu);

    private Complex[] Solve(Complex mu, Complex[] right)
    {
        var lu = new ComplexBorderedLu(algebra, Twisted(mu));
        Complex[] h = lu.IsSingular ? throw new ComputationException("the multipliers are in resonance.") : [.. right];
        lu.Solve(h);
        return h;
    }

    // The terms in |v|², v² and v|v|² of the map on a manifold, all in the scales. At each φ that is a real series in ε.
    private (Complex[] Mean, Complex[] Second, Complex[] Cubic) Terms(Complex[] q, Complex[] mean, Complex[] second)
    {
        var (period, phases) = (grid.Count, isReal ? 1 : TorusPhases);
        var (ofMean, ofSecond, ofCubic) = (new Complex[x.Length], new Complex[x.Length], new Complex[x.Length]);
        double[] series = new double[CubicSeries.Length * x.Length], image = new double[series.Length];
        int Place(int e, int order) => (CubicSeries.Length * (e / period) + order) * period + e % period;
        for (int phase = 0; phase < phases; phase++)
        {
            var turn = Complex.FromPolarCoordinates(1, Math.PI * phase / phases);
            for (int e = 0; e < x.Length; e++)
            {
                series[Place(e, 0)] = x[e];
                series[Place(e, 1)] = Scale(e) * (isReal ? 1 : 2) * (q[e] * turn).Real;
                series[Place(e, 2)] = Scale(e) * (mean[e] + 2 * second[e] * turn * turn).Real;
            }
            cycle.Model.Equations.Next!.Series.Evaluate(period, series, [], cycle.Model.P, grid.Times, image);
            for (int e = 0; e < x.Length; e++)
            {
                double share = 1 / (phases * Scale(e));
                ofMean[e] += share * image[Place(e, 2)];
                ofSecond[e] += share * image[Place(e, 2)] / (turn * turn);
                ofCubic[e] += share * image[Place(e, 3)] / turn;
            }
        }
        return (ofMean, ofSecond, ofCubic);
    }
}
