namespace ContinuationKit;

/// <summary>c_λ at ε = 0, for m = 2, by its columns. The real and imaginary parts of c are its two components.</summary>
internal readonly record struct BifurcationJacobian(Complex First, Complex Second)
{
    // The columns are parallel below the first sine of their angle, and one is 0 below the second part of the other.
    private const double Parallel = 1e-6, Vanished = 1e-9;

    /// <summary>d = det c_λ.</summary>
    public double D => (Complex.Conjugate(First) * Second).Imaginary;

    /// <summary>Whether H4 fails, within the accuracy of c_λ. Each λ must be in units of its scale.</summary>
    public bool IsDegenerate => !(Math.Abs(D) > Parallel * First.Magnitude * Second.Magnitude
        && Math.Abs(D) > Vanished * Math.Pow(Math.Max(First.Magnitude, Second.Magnitude), 2));

    /// <summary>−c_λ⁻¹ c, by Cramer's rule.</summary>
    public double[] Correction(Complex c) =>
        [-(Complex.Conjugate(c) * Second).Imaginary / D, -(Complex.Conjugate(First) * c).Imaginary / D];

    /// <summary>What d = 0 means, when so many of the two numbers λ are parameters.</summary>
    public static string Failure(int parameters) => "the determinant d of Theorem A vanishes, so " + (parameters == 1
        ? "the roots do not cross the axis at a positive speed."
        : "the two parameters do not move the roots independently.");
}
