namespace ContinuationKit;

/// <summary>
/// One branch ω(τ) of |P(iω, τ)| = |Q(iω, τ)|, for the characteristic equation P + Q e^(−λτ) = 0. It is sampled at the
/// <see cref="Delays"/>, with the functions S_n whose zeros are the switches. Where θ passes 2π the S_n jump, and another branch
/// begins. Immutable.
/// </summary>
public sealed class FrequencyBranch
{
    internal FrequencyBranch(double[] delays, double[] lags, double[] omega, double[] theta, int sign) =>
        (Delays, Lags, Omega, Theta, Sign) = (delays, lags, omega, theta, sign);

    /// <summary>The values of the varied parameter τ.</summary>
    public IReadOnlyList<double> Delays { get; }

    /// <summary>The angular frequency ω at each delay.</summary>
    public IReadOnlyList<double> Omega { get; }

    /// <summary>At each delay, the angle θ from 0 to 2π with e^(−iθ) = −P/Q.</summary>
    public IReadOnlyList<double> Theta { get; }

    /// <summary>The sign of ∂(|P|² − |Q|²)/∂ω. A switch's direction is this times the sign of the slope of S_n.</summary>
    public int Sign { get; }

    /// <summary>The least n whose S_n is negative throughout. No switch on this branch has that n, or a larger one.</summary>
    public int FirstNegative =>
        Math.Max(0, 1 + (int)Math.Floor(Lags.Select((lag, i) => Omega[i] * lag - Theta[i]).Max() / Math.Tau));

    /// <summary>The lag in the exponent of the characteristic equation, at each.</summary>
    internal double[] Lags { get; }

    /// <summary>
    /// S_n = τ − (θ + 2πn)/ω at each delay. If the exponent of the characteristic equation holds another lag than the parameter
    /// τ, such as 2τ, that lag takes the place of τ here.
    /// </summary>
    public IReadOnlyList<double> S(int n) => [.. Lags.Select((lag, i) => lag - (Theta[i] + Math.Tau * n) / Omega[i])];
}
