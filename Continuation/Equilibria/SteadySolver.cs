namespace ContinuationKit;

/// <summary>Two ways from a poor guess to a zero of F. Each gives null where it fails.</summary>
/// <param name="model">The equations and the parameter values.</param>
/// <param name="typical">The least scale of each unknown.</param>
/// <param name="algebra">The back end.</param>
internal sealed class SteadySolver(Model model, double[] typical, LinearAlgebra algebra) : INewtonProblem, IFlow
{
    // Corrections go on for as long as they gain, since an unknown may be far smaller than its guess.
    private const double Vanishing = 1e-40;

    // A correction that stalls above this, in the scales, is at no zero.
    private const double Stalled = 1e-7;

    // The first step is short beside the scales, lest it leap over the nearest zero.
    private const double FirstStep = 0.5;

    // Relaxation hands over to Newton's method once its steps are well below that of a stall.
    private const double Handover = 10;

    /// <summary>By Newton's method.</summary>
    public double[]? Solve(double[] x) => Newton(x) ?? (Smooth(x) is var beside && beside != x ? Newton(beside) : null);

    /// <summary>The guess, or a point right beside it if the equations have no derivative there, as √x has none at 0.</summary>
    public double[] Smooth(double[] x)
    {
        // In the scales: enough for a finite derivative, and too little to lead to another zero.
        const double Nudge = 1e-6;
        if (Jacobian(x).IsFinite && Blas.IsFinite(Rates(x)))
            return x;
        double[] scales = ScalesAt(x);
        return Vectors.Tabulate(x.Length, i => x[i] + Nudge * scales[i] * (1 + Vectors.Patternless(i, 0) / 2));
    }

    public double[]? Relax(double[] x)
    {
        foreach (var step in Relaxation.Steps(this, x, algebra))
        {
            if (IsRounding(x = step.X))
                return x;
            if (step.Length < Stalled / Handover && Newton(x) is { } polished)
                return polished;
        }
        return Newton(x);
    }

    public double[] ScalesAt(double[] x)
    {
        double[] scales = [.. typical];
        for (int i = 0; i < scales.Length; i++)
            scales[i] = Math.Max(scales[i], Math.Abs(x[i]));
        return scales;
    }

    public double[] Rates(double[] x) => SteadyEquations.Residual(model, x);

    public SparseMatrix Jacobian(double[] x) => SteadyEquations.Jacobian(model, x);

    public void Residual(double[] u, Span<double> residual) => Rates(u).CopyTo(residual);

    public IBorderedSolver? Linearise(double[] u) =>
        new BorderedLu(algebra, Jacobian(u), ScalesAt(u)) is { IsSingular: false } lu ? lu : null;

    public double Length(double[] change, double[] u) => Vectors.MaxNorm(change, ScalesAt(u));

    private double[]? Newton(double[] x)
    {
        var (last, correction) = DampedNewton.Solve(this, x, Vanishing, FirstStep);
        return correction < Stalled || IsRounding(last) ? last : null;
    }

    // Whether the residual is no more than rounding the unknowns would cause.
    private bool IsRounding(double[] x)
    {
        double[] residual = Rates(x), sizes = Jacobian(x).RowSizes(ScalesAt(x));
        for (int i = 0; i < x.Length; i++)
            if (!(Math.Abs(residual[i]) <= Rounding.OfFormula * sizes[i]) || double.IsInfinity(sizes[i]) && residual[i] != 0)
                return false;
        return true;
    }
}
