using static ContinuationKit.TwistedSystem;

namespace ContinuationKit;

/// <summary>
/// The linearised equations of an orbit and their adjoint, each solved by its own march. A march has L = −R J S, for the scales S
/// of the unknowns and R of the rows. So it solves for v = u/S, and the adjoint one for y = ψ/R, in the reversed phase. Among the
/// periodic functions of an autonomous model, the first column is that of the period, and the first row holds the phase.
/// </summary>
internal sealed class OrbitInverse : Inverse
{
    private readonly OrbitBaseline at;
    private readonly Twist twist;
    private readonly int nullity, variant, first;
    private readonly Complex[][] periodColumn = [], phaseRow = [];

    // Each null vector that has been solved for, in the scales, with the relative change of the period.
    private readonly (Complex[] V, double Stretch)?[] right;
    private readonly Complex[]?[] left;

    /// <summary>Each variant has other borders.</summary>
    public OrbitInverse(OrbitBaseline at, Complex lambda, int nullity, int variant = 0)
    {
        (this.at, twist, this.nullity, this.variant) = (at, at.TwistOf(lambda), nullity, variant);
        (right, left) = (new (Complex[], double)?[nullity], new Complex[]?[nullity]);
        if (lambda != 0 || at.Model.IsForced)
            return;
        var flow = Scaled(at.Velocity, i => at.Period / at.Scales[i]);
        (first, phaseRow, periodColumn) =
            (1, [flow], [ComplexVectors.Times(-1 / at.Period, at.Variation.ByExponent(twist, flow))]);
    }

    // A border with no symmetry may be nearly orthogonal to a null vector, which magnifies the error of the located point. So the
    // left null vectors that such borders give make the columns, and the right ones that follow make the rows.
    private Complex[][] Columns => field ??= nullity == 0 ? [] : Conjugates(RoughLeft());

    private TwistedSystem Forward => field ??= new(
        at.Forward, twist, [.. periodColumn, .. Columns], [.. phaseRow, .. Generic(0)], (k, l) =>
            k >= first && l < first ? 1 : 0);

    private TwistedSystem Backward => field ??= Adjoint(Columns, Generic(0));

    private TwistedSystem Sharp => field ??= twist.IsNone
        ? Backward
        : Adjoint(Columns, Conjugates(Vectors.Tabulate(nullity, k => ScaledRight(k).V)));

    public override Direction Right(int k) => Unscaled(ScaledRight(k).V, ScaledRight(k).Stretch);

    public override Complex[] Left(int k) => Scaled(left[k] ??= Watched(NullVector(Sharp, k)), RowScale);

    public override Direction Response(int parameter, double pace)
    {
        double[] column = at.Variation.Column((at.PeriodSlopes?[parameter] ?? 0) * pace, parameter, pace);
        var (v, stretch) = Forward.Solve(Taylor.ToComplex(Vectors.Times(-1, column)));
        return Unscaled(Watched(v), stretch.Real) with { Parameter = parameter, Pace = pace };
    }

    public override Complex[] Adjoint(Covector c)
    {
        var (r, last) = (at.Mirror.Flip(Scaled(c.X, i => -at.Scales[i])), first > 0 ? -at.Period * c.Period : 0);
        var y = Backward.Solve(r, last.Real).H;
        if (last.Imaginary != 0 || Array.Exists(r, entry => entry.Imaginary != 0))
        {
            var imaginary = Backward.Solve(ComplexVectors.Times(-Complex.ImaginaryOne, r), last.Imaginary).H;
            y = Vectors.Tabulate(y.Length, e => new Complex(y[e].Real, imaginary[e].Real));
        }

        // A kink puts an impulse into c, and so a jump into ψ, of which only means are taken.
        y = at.Mirror.Flip(y);
        return Scaled(Largest(r) > 0 && at.Switchings.Count > 0 ? y : Watched(y), RowScale);
    }

    private static Complex[][] Conjugates(Complex[][] vectors) =>
        Array.ConvertAll(vectors, v => Array.ConvertAll(v, Complex.Conjugate));

    private Complex[][] Generic(int family) =>
        Vectors.Tabulate(nullity, k => Parabolas(at.Mesh, at.Scales.Length, 2 * (k + variant * nullity) + family));

    private Complex[][] RoughLeft()
    {
        var system = Adjoint(Generic(1), Generic(0));
        return Vectors.Tabulate(nullity, k => NullVector(system, k));
    }

    // The columns of the equations are the rows of their adjoint.
    private TwistedSystem Adjoint(Complex[][] columns, Complex[][] rows) => new(
        at.Backward, twist, Array.ConvertAll([.. phaseRow, .. rows], at.Mirror.Flip),
        Array.ConvertAll([.. periodColumn, .. columns], at.Mirror.Flip), (k, l) => k < first && l >= first ? 1 : 0);

    private Complex[] NullVector(TwistedSystem adjoint, int k)
    {
        var y = adjoint.Solve(new Complex[at.X.Length], 1, first + k).H;
        return at.Mirror.Flip(ComplexVectors.Times(1 / Largest(y), y));
    }

    private (Complex[] V, double Stretch) ScaledRight(int k)
    {
        if (right[k] is { } known)
            return known;
        var (v, g) = Forward.Solve(new Complex[at.X.Length], 1, first + k);
        double stretch = first > 0 ? g.Real : 0, size = Math.Max(Largest(Watched(v)), Math.Abs(stretch));
        return (right[k] = (ComplexVectors.Times(1 / size, v), stretch / size)).Value;
    }

    private Direction Unscaled(Complex[] v, double stretch) =>
        new(Scaled(v, i => at.Scales[i]), first > 0 ? stretch * at.Period : 0);

    private Complex[] Watched(Complex[] functions)
    {
        at.Watch(functions);
        return functions;
    }

    private double RowScale(int i) => Variation.RowScale(at.Sample, at.Scales, i);

    private Complex[] Scaled(Complex[] functions, Func<int, double> factor)
    {
        double[] factors = Vectors.Tabulate(at.Scales.Length, factor);
        return Vectors.Tabulate(functions.Length, e => factors[e / at.Count] * functions[e]);
    }
}
