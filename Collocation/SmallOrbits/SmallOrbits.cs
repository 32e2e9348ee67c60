namespace ContinuationKit;

/// <summary>
/// Theorem A at a finite ε. With x = e(λ) + ε(y + z), for the equilibrium e, the periodic problem is
/// <code>
///   (A.2)  z − A P T̄(y + z, λ, ε) = 0
///   (A.3)  c := (I − P) T̄(y + z, λ, ε) = 0
/// </code>
/// Both are solved by Newton's method with the Jacobian of ε = 0, which is the identity for z and c_λ for λ. It is regular
/// by H4, d = det c_λ ≠ 0, so the iteration contracts the better the smaller ε is.
/// </summary>
internal sealed class SmallOrbits
{
    private const int Harmonics = OrbitStarts.SmallHarmonics;

    // The last change, as a part of amplitude²: that which is aimed at, and that which will do if the iteration stalls.
    private const double Aim = 1e-7, Enough = 1e-2;

    // After its first few steps, the iteration has stalled if a change keeps the first part of the last, and diverges if it grows
    // by the second factor. A change above the third, in the scales, is not local.
    private const double Stalled = 0.9, Diverging = 2, Local = 0.3;
    private const int BeforeStall = 2, BeforeDivergence = 5, MostIterations = 40;

    // One-sided differences are best at about the square root of rounding.
    private const double Difference = 1e-7;

    private readonly FourierGrid grid = new(Harmonics);
    private readonly Equilibrium origin;
    private readonly double omega;
    private readonly ParameterRange[] ranges;
    private readonly Splitting splitting;
    private readonly BifurcationJacobian cByLambda;

    /// <summary>
    /// m = 2. λ is the change of a parameter and of the period, or with two ranges, of two parameters; each
    /// in units of its scale.
    /// </summary>
    public SmallOrbits(HopfPoint hopf, ParameterRange[] ranges, LinearAlgebra algebra)
        : this(hopf.Equilibrium, hopf.Omega, ranges, algebra)
    {
        // c(0, λ, 0) = (I − P)(L − L(λ)) y. The difference is taken towards the inside of the range.
        Complex C(double[] lambda)
        {
            var (model, period) = At(lambda);
            var matrix = new CharacteristicMatrix(model, Equilibrium(model)).At(new(0, 2 * Math.PI / period));
            return -splitting.C(matrix.Times(splitting.Y));
        }

        double Step(int k) => Difference * (k < ranges.Length ? ranges[k].Inward(hopf.Parameters[ranges[k].Name]) : 1);
        Complex c = C([0, 0]);
        cByLambda = new((C([Step(0), 0]) - c) / Step(0), (C([0, Step(1)]) - c) / Step(1));
    }

    /// <summary>
    /// m = 0, with no ranges: the response to a forcing of this frequency, about an equilibrium of the model
    /// with its time frozen.
    /// </summary>
    public SmallOrbits(Equilibrium origin, double omega, ParameterRange[] ranges, LinearAlgebra algebra)
    {
        (this.origin, this.omega, this.ranges) = (origin, omega, ranges);
        int Largest(Complex[] q) => Enumerable.Range(0, q.Length).MaxBy(i => q[i].Magnitude / origin.Scales[i]);
        splitting = new(
            new(origin.Model, origin.X), omega, Harmonics, ranges.Length > 0 ? q => Pinned = Largest(q) : null, algebra);
    }

    /// <summary>Whether H4 fails.</summary>
    public bool IsDegenerate => cByLambda.IsDegenerate;

    /// <summary>See <see cref="Splitting.Resonance"/>.</summary>
    public int Resonance => splitting.Resonance;

    /// <summary>
    /// How far the critical multiplier of the orbit with this λ lies from 1: −2T times the real part of the equilibrium's root.
    /// </summary>
    public double MultiplierShift(double[] lambda) => 2 * Math.Tau / omega * Math.Abs(cByLambda.First.Real * lambda[0]);

    private int Pinned { get; set; }

    /// <summary>
    /// The orbit and its λ, at an amplitude given in units of the scale of the unknown that moves most; for m = 0, at the
    /// model's own forcing. Null if the iteration does not contract.
    /// </summary>
    public (Orbit Orbit, double[] Lambda)? Solve(double amplitude)
    {
        double epsilon = ranges.Length > 0 ? amplitude * origin.Scales[Pinned] : 1, previous = double.PositiveInfinity;
        double[] lambda = [0, 0];
        var z = Array.ConvertAll(new int[Harmonics + 1], _ => new Complex[origin.X.Length]);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (model, period) = At(lambda);
            Complex[][] yPlusZ = [.. z];
            yPlusZ[1] = Vectors.Tabulate(z[1].Length, i => splitting.Y.Length > 0 ? z[1][i] + splitting.Y[i] : z[1][i]);
            double[] x = Values(ranges.Length > 0 ? Equilibrium(model) : origin.X, epsilon, yPlusZ);
            var tBar = TBar(new(model, grid, x, period), epsilon, yPlusZ);

            var next = splitting.AP(tBar);                                                              // (A.2)
            double[] step = ranges.Length > 0 ? cByLambda.Correction(splitting.C(tBar[1])) : [0, 0];    // (A.3)

            double change = Vectors.MaxNorm(step);
            for (int j = 0; j <= Harmonics; j++)
                for (int i = 0; i < z[j].Length; i++)
                    change = Math.Max(change, epsilon * (next[j][i] - z[j][i]).Magnitude / origin.Scales[i]);

            // λ is of the order of amplitude². Rounding in the equations, which is larger where they cancel, may stop the
            // iteration before its aim; the corrector needs only a few digits.
            bool hasStalled = iteration > BeforeStall && change > Stalled * previous;
            if (change < (hasStalled ? Enough : Aim) * amplitude * amplitude + Rounding.OfFormula / amplitude)
            {
                double ValueAt(int i, double s) => x[i * grid.Count + (int)Math.Round(s * grid.Count)];
                return (OrbitGuess.Of(model, grid, period, origin.Scales, ValueAt), lambda);
            }
            if (!(change < Local) || iteration > BeforeDivergence && change > Diverging * previous)
                return null;
            (z, lambda, previous) = (next, Vectors.Combine(1, lambda, 1, step), change);
        }
        return null;
    }

    // T(x) = L x − (M x′ − f), and T(εx) = ε T̄(x). Under forcing, εh is a part of it.
    private Complex[][] TBar(OrbitSample at, double epsilon, Complex[][] yPlusZ)
    {
        double[] residual = new double[at.X.Length];
        at.Residual(residual);
        var tBar = splitting.L(yPlusZ);
        for (int i = 0; i < origin.X.Length; i++)
        {
            var harmonics = grid.Analyse(grid.Part(residual, i));
            for (int j = 0; j <= Harmonics; j++)
                tBar[j][i] -= harmonics[j] / epsilon;
        }
        return tBar;
    }

    private double[] Values(double[] equilibrium, double epsilon, Complex[][] yPlusZ)
    {
        double[] x = new double[equilibrium.Length * grid.Count];
        for (int i = 0; i < equilibrium.Length; i++)
            grid.Synthesise(
                Vectors.Tabulate(yPlusZ.Length, j => epsilon * yPlusZ[j][i] + (j == 0 ? equilibrium[i] : 0)), grid.Part(x, i));
        return x;
    }

    private (Model Model, double Period) At(double[] lambda)
    {
        double[] p = [.. origin.Model.P];
        for (int k = 0; k < ranges.Length; k++)
        {
            int j = origin.Model.ParameterIndex(ranges[k].Name);
            p[j] += lambda[k] * ranges[k].ScaleAt(p[j]);
        }
        return (origin.Model.At(p), 2 * Math.PI / omega * (ranges.Length == 1 ? 1 + lambda[1] : 1));
    }

    // e(λ), by the block j = 0 of A. H3 needs T(0, λ) = 0, so the problem is centred on it.
    private double[] Equilibrium(Model model)
    {
        // The error of e is divided by ε in T̄, so the iteration goes on down to rounding.
        const double Rounded = 1e-15;
        const int MostSteps = 30;

        double[] x = [.. origin.X];
        double change = 1;
        for (int iteration = 0; iteration < MostSteps && change > Rounded; iteration++)
        {
            var step = splitting.AP([Array.ConvertAll(SteadyEquations.Residual(model, x), entry => (Complex)entry)])[0];
            change = 0;
            for (int i = 0; i < x.Length; i++)
                (x[i], change) = (x[i] + step[i].Real, Math.Max(change, Math.Abs(step[i].Real) / origin.Scales[i]));
        }
        return x;
    }
}
