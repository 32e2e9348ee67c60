namespace ContinuationKit;

/// <summary>
/// A density of your own, at given values of its arguments, for <see cref="Kernel.Custom"/>. It must be immutable.
/// Derivatives are taken from the transform, which is checked against the density.
/// </summary>
public interface IKernel
{
    /// <summary>The transform converges right of this: −∞ for a finite support, 0 for a heavy tail.</summary>
    double Abscissa { get; }

    /// <summary>The lags outside which the density is 0. The second may be <see cref="double.PositiveInfinity"/>.</summary>
    (double Start, double Finish) Support { get; }

    /// <summary>The density at a lag inside the support.</summary>
    double Density(double s);

    /// <summary>The Laplace transform ∫ K(s) e^(−λs) ds, right of the abscissa.</summary>
    Complex Transform(Complex lambda);
}
