namespace ContinuationKit;

/// <summary>Two ways from a poor guess to a zero of F. Each gives null where it fails.</summary>
/// <param name="model">The equations and the parameter values.</param>
/// <param name="typical">The least scale of each unknown.</param>
/// <param name="algebra">The back end.</param>
internal sealed class SteadySolver(Model model, double[] typical, LinearAlgebra algebra)
{
    private int Size => typical.Length;

    /// <summary>
    /// Newton's method, damped until the next correction is shorter (Deuflhard's test, which no scaling of the equations
    /// affects).
    /// </summary>
    public double[]? Newton(double[] x)
    {
        // The first steps are short beside the scales, lest they leap over the nearest zero.
        double damping = 1, radius = 0.5;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double[] step = SteadyEquations.Residual(model, x), scales = ScalesAt(x);
            if (Vectors.MaxNorm(step) == 0)
                return x;
            var lu = new ScaledLu(algebra, SteadyEquations.Jacobian(model, x, Size), scales);
            if (lu.IsSingular || !Blas.IsFinite(step))
                return IsRounding(x) ? x : null;
            lu.Solve(step);
            double length = Length(step, scales);

            // Full steps go on for as long as they gain, since an unknown may be far smaller than its guess.
            if (length < 1e-6)
            {
                double[] full = Vectors.Combine(1, x, -1, step), again = Correction(lu, full);
                if (!(Length(again, scales) < 0.9 * length))
                    return length < 1e-7 || IsRounding(x) ? x : null;
                if (Length(again, Array.ConvertAll(full, value => Math.Abs(value) + 1e-300)) < 1e-15 || length < 1e-40)
                    return full;
                x = full;
                continue;
            }
            damping = Math.Min(Math.Min(1, 8 * damping), Math.Max(radius / length, 1e-8));
            for (radius *= 2; ; damping /= 2)
            {
                if (damping < 1e-10)
                    return IsRounding(x) ? x : null;
                double[] trial = Vectors.Combine(1, x, -damping, step), next = Correction(lu, trial);

                // Were F linear, the next correction would be (1 − damping) × this one. Staying close to that
                // keeps to the nearest zero.
                if (Length(Vectors.Combine(1, next, damping - 1, step), scales) <= 0.5 * damping * length)
                {
                    x = trial;
                    break;
                }
            }
        }
        return IsRounding(x) ? x : null;
    }

    /// <summary>
    /// Implicit Euler steps of x′ = F(x) that grow until they are Newton's. They pass where F_x is singular, and keep what F
    /// conserves.
    /// </summary>
    public double[]? Relax(double[] x)
    {
        double rate = 10 * Length(SteadyEquations.Residual(model, x), ScalesAt(x));
        for (int iteration = 0; iteration < 600 && rate is > 0 and < double.PositiveInfinity; iteration++)
        {
            double[] residual = SteadyEquations.Residual(model, x), matrix = SteadyEquations.Jacobian(model, x, Size);
            double[] scales = ScalesAt(x);
            for (int i = 0; i < Size; i++)
                matrix[i + i * Size] -= rate;
            var lu = new ScaledLu(algebra, matrix, scales);
            double[] step = [.. residual];
            lu.Solve(step);
            double[] trial = Vectors.Combine(1, x, -1, step);
            double[] defect = Vectors.Combine(1, SteadyEquations.Residual(model, trial), rate, step);
            lu.Solve(defect);
            double length = Length(step, scales), error = Length(defect, scales);

            // A step so long that the determinant has changed its sign would run against the flow.
            if (lu.Sign != (Size % 2 == 0 ? 1 : -1) && length > 1e-6 || !(error <= 0.3 * length + 1e-14))
            {
                rate *= 4;
                continue;
            }
            (x, rate) = (trial, rate / (error < 0.1 * length ? 2.5 : 1.2));
            if (IsRounding(x))
                return x;
            if (length < 1e-8 && Newton(x) is { } polished)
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

    /// <summary>The largest entry, each in units of its scale.</summary>
    public static double Length(double[] v, double[] scales)
    {
        double length = 0;
        for (int i = 0; i < scales.Length; i++)
            length = Math.Max(length, Math.Abs(v[i]) / scales[i]);
        return length;
    }

    private double[] Correction(ScaledLu lu, double[] x)
    {
        double[] correction = SteadyEquations.Residual(model, x);
        lu.Solve(correction);
        return correction;
    }

    // Whether the residual is no more than rounding the unknowns would cause.
    private bool IsRounding(double[] x)
    {
        double[] residual = SteadyEquations.Residual(model, x);
        double[] sizes = ScaledLu.RowSizes(SteadyEquations.Jacobian(model, x, Size), Size, ScalesAt(x));
        for (int i = 0; i < Size; i++)
            if (!(Math.Abs(residual[i]) <= 1e-14 * sizes[i]) || double.IsInfinity(sizes[i]) && residual[i] != 0)
                return false;
        return true;
    }
}
