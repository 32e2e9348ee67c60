namespace ContinuationKit;

/// <summary>The families of kernels in which a mean and a coefficient of variation fix the member.</summary>
public enum KernelFamily
{
    /// <summary>The gamma densities. The shape is 1/cv².</summary>
    Gamma,

    /// <summary>The lognormal densities.</summary>
    Lognormal,

    /// <summary>Weibull's densities.</summary>
    Weibull,

    /// <summary>Equal weight on an interval, for a coefficient of variation of up to 1/√3.</summary>
    Uniform,
}
