namespace ContinuationKit;

/// <summary>An equilibrium. A function of the exponent λ is a vector times e^(λt), so memory multiplies it by K̂(λ).</summary>
internal sealed class SteadyBaseline(CharacteristicMatrix delta, double[] scales, ContinuationOptions options)
    : Baseline(delta.Model, scales, options)
{
    public override double[] Weights { get; } = [1];

    public override double[] Times { get; } = [0];

    public override double[] X => delta.X;

    public override double[] Z => delta.Z;

    public override double Period => 1;

    public override Complex[] Velocity => new Complex[X.Length];

    // That of a located point, with room for its conditioning.
    public override double Accuracy => 1e-9;

    public override double Noise => 1e-12;

    private double[] Inputs => field ??= Evaluate(Equations.Inputs.Values);

    private double[] Lags => field ??= Evaluate(Equations.MovingLags.Values);

    public override Complex[] Input(int term) => [Inputs[Equations.Memory[term].Input]];

    public override Complex[] InputRate(int term) => [0];

    public override Complex[] Rate(Complex[] g, Complex lambda) => [lambda * g[0]];

    public override Complex[] Remember(int term, Complex[] g, Complex lambda) =>
        Equations.Memory[term].Kernel is >= 0 and var kernel
        ? [g[0] * delta.Measures[kernel].Transform(lambda)]
        : [g[0] * Frozen(term, lambda)];

    public override Complex[] Anticipate(int term, Complex[] h, Complex lambda) => Remember(term, h, lambda);

    public override Complex[] AnticipateMoment(int term, Complex[] h, Complex lambda) => Equations.Memory[term] switch
    {
        { Kernel: >= 0 and var kernel } => [-h[0] * delta.Measures[kernel].TransformAndSlope(lambda).Slope],
        var moving => [h[0] * Lags[moving.MovingLag] * Frozen(term, lambda)],
    };

    public override (Complex Value, double Bulk)[] ByKernel(int kernel, int[] parameters, KernelUse[] uses, Complex lambda)
    {
        var (sum, bulk) = (Complex.Zero, 0.0);
        foreach (var use in uses)
            (sum, bulk) = (sum + use.H[0] * use.G[0], bulk + (use.H[0] * use.G[0]).Magnitude);
        var slopes = new (Complex, double)[parameters.Length];
        for (int e = 0; e < slopes.Length; e++)
        {
            var slope = delta.Measures[kernel].TransformByParameter(lambda, parameters[e]);
            slopes[e] = (sum * slope, bulk * slope.Magnitude);
        }
        return slopes;
    }

    public override SteadyInverse Invert(Complex lambda, int nullity) =>
        new(delta, lambda, nullity, Scales, Options.LinearAlgebra);

    public override Baseline Moved(Direction direction, double step) =>
        new SteadyBaseline(new(MovedModel(direction, step), X), Scales, Options);

    private Complex Frozen(int term, Complex lambda) => Exponentials.Lag(lambda, Lags[Equations.Memory[term].MovingLag]);
}

/// <summary>J = −Δ(λ), bordered by its own null vectors, which borders with no symmetry find first.</summary>
internal sealed class SteadyInverse : Inverse
{
    private readonly CharacteristicMatrix delta;
    private readonly double[] scales;
    private readonly int nullity;
    private readonly ComplexBorderedLu lu;

    public SteadyInverse(CharacteristicMatrix delta, Complex lambda, int nullity, double[] scales, LinearAlgebra algebra)
    {
        (this.delta, this.scales, this.nullity) = (delta, scales, nullity);
        Complex[][] Borders(Func<int, int, Complex> entry) =>
            Vectors.Tabulate(nullity, k => Vectors.Tabulate(scales.Length, i => entry(k, i)));

        var matrix = delta.At(lambda);
        lu = new(algebra, matrix, Borders((k, i) => Vectors.Patternless(i, 2 * k) * scales[i]),
            Borders((k, i) => Vectors.Patternless(i, 2 * k + 1) / scales[i]));
        if (nullity > 0 && !lu.IsSingular)
        {
            Complex[][] left = Vectors.Tabulate(nullity, Left), right = Vectors.Tabulate(nullity, k => Right(k).X);
            lu = new(algebra, matrix, Borders((k, i) => Complex.Conjugate(left[k][i]) * scales[i] * scales[i]),
                Borders((k, i) => Complex.Conjugate(right[k][i]) / scales[i] / scales[i]));
        }
        if (lu.IsSingular)
            throw new ComputationException("the linearised equations are singular here, or have no finite derivative.");
    }

    public override Direction Right(int k)
    {
        var q = Solve(new Complex[scales.Length], k, transposed: false);
        return new(ComplexVectors.Times(1 / ComplexVectors.Extent(q, scales), q));
    }

    public override Complex[] Left(int k)
    {
        var w = Solve(new Complex[scales.Length], k, transposed: true);
        return ComplexVectors.Times(1 / ComplexVectors.Bulk(w, Taylor.ToComplex(scales)), w);
    }

    public override Direction Response(int parameter, double pace)
    {
        double[] slope = Vectors.Times(pace, SteadyEquations.ByParameter(delta.Model, delta.X, parameter));
        return new(Correction(Taylor.ToComplex(slope)), 0, parameter, pace);
    }

    /// <summary>The u with J u + r = 0.</summary>
    public Complex[] Correction(Complex[] r) => Solve(r, -1, transposed: false);

    public override Complex[] Adjoint(Covector c) => Solve(ComplexVectors.Times(-1, c.X), -1, transposed: true);

    private Complex[] Solve(Complex[] r, int border, bool transposed)
    {
        var b = new Complex[r.Length + nullity];
        r.CopyTo(b, 0);
        if (border >= 0)
            b[r.Length + border] = 1;
        if (transposed)
            lu.SolveTransposed(b);
        else
            lu.Solve(b);
        return b[..r.Length];
    }
}
