using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The integrodifferential equations of Cushing 1976 and 1979, with the kernels of his examples.</summary>
internal static class CushingModels
{
    public static void PredatorPrey1976(ModelBuilder m)
    {
        Expr b1 = m.Parameter("b1", 1), b2 = m.Parameter("b2", 1);
        Expr c11 = m.Parameter("c11", 0.7), c12 = m.Parameter("c12", 1), c21 = m.Parameter("c21", 1);
        Expr N1 = m.State("N1", initial: 1), N2 = m.State("N2", initial: 0.3);
        var h = Kernel.Exponential(1);
        m.Rate(N1, b1 * N1 * (1 - c11 * N1 - c12 * Conv(h, N2)));
        m.Rate(N2, b2 * N2 * (-1 + c21 * Conv(h, N1)));
        m.Nonnegative(N1, N2);
    }

    public static void Logistic(ModelBuilder m)
    {
        Expr r = m.Parameter("r", 1), mu = m.Parameter("mu", 0.05), gamma = m.Parameter("gamma", 1), T = m.Parameter("T", 1);
        var P = m.State("P", initial: 1);
        m.Rate(P, P * (r - mu * P - gamma * Conv(Generic(T), P)));
    }

    public static void Maturation(ModelBuilder m)
    {
        Expr b = m.Parameter("b", 1), d = m.Parameter("d", 0.5), T = m.Parameter("T", 1), n = m.Parameter("n", 2);
        var P = m.State("P");
        m.Rate(P, -d * P + b * Pos(1 - P) * Maturing(P, d, T, n));
        m.Nonnegative(P);
    }

    public static void Gestation(ModelBuilder m)
    {
        Expr b = m.Parameter("b", 4), d = m.Parameter("d", 1), T = m.Parameter("T", 1);
        var P = m.State("P", initial: 0.7);
        m.Rate(P, -d * P + Conv(Generic(T), b * Pos(1 - P) * P));
        m.Nonnegative(P);
    }

    public static void Forced(ModelBuilder m)
    {
        Expr b = m.Parameter("b", 6), d = m.Parameter("d", 1), T = m.Parameter("T", 1);
        Expr eps = m.Parameter("eps", 0), alpha = m.Parameter("alpha", 0), phi = m.Parameter("phi", 0), w = m.Parameter("w", 1.5);
        var P = m.State("P", initial: 0.8);
        m.Rate(P, -(d + eps * alpha * Cos(w * Time + phi)) * P + (b + eps * Cos(w * Time)) * Conv(Generic(T), Pos(1 - P) * P));
        m.Forcing(2 * Math.PI / w);
    }

    public static void PredatorPrey(ModelBuilder m)
    {
        Expr r = m.Parameter("r", 1), K = m.Parameter("K", 1), alpha = m.Parameter("alpha", 1);
        Expr b = m.Parameter("b", 2), d = m.Parameter("d", 1), T = m.Parameter("T", 1), n = m.Parameter("n", 1);
        Expr V = m.State("V", initial: K), P = m.State("P");
        m.Rate(V, r * V * (1 - V / K - alpha * P));
        m.Rate(P, -d * P + b * V * Maturing(P, d, T, n));
        m.Nonnegative(V, P);
    }

    public static void Competition(ModelBuilder m)
    {
        Expr r1 = m.Parameter("r1", 1), r2 = m.Parameter("r2", 0.5);
        Expr K = m.Parameter("K", 1), beta = m.Parameter("beta", 0.5), T = m.Parameter("T", 1);
        Expr P1 = m.State("P1", initial: 0.6), P2 = m.State("P2", initial: 0.6);
        m.Rate(P1, r1 * P1 * (1 - Conv(Generic(T), P1) / K - beta * P2));
        m.Rate(P2, r2 * P2 * (1 - Conv(Generic(T), P2) / K - beta * P1));
    }

    public static void AgeCompetition(ModelBuilder m)
    {
        Expr b1 = m.Parameter("b1", 4), b2 = m.Parameter("b2", 4), d1 = m.Parameter("d1", 0.5), d2 = m.Parameter("d2", 0.5);
        Expr c11 = m.Parameter("c11", 1), c12 = m.Parameter("c12", 0.5);
        Expr c21 = m.Parameter("c21", 0.25), c22 = m.Parameter("c22", 1);
        Expr T1 = m.Parameter("T1", 1), T2 = m.Parameter("T2", 1), n1 = m.Parameter("n1", 2), n2 = m.Parameter("n2", 2);
        Expr P1 = m.State("P1", initial: 0.3), P2 = m.State("P2", initial: 0.4);
        m.Rate(P1, -d1 * P1 + b1 * Maturing(P1, d1, T1, n1) * Pos(1 - c11 * P1 - c12 * P2));
        m.Rate(P2, -d2 * P2 + b2 * Maturing(P2, d2, T2, n2) * Pos(1 - c22 * P2 - c21 * P1));
    }

    /// <summary>s e^(−s/T) / T², which peaks at the lag T.</summary>
    private static Kernel Generic(Expr T) => Kernel.Gamma(2, T);

    /// <summary>
    /// ∫ βₙ′(a) e^(−da) P(t − a) da. The fecundity βₙ of (2.9) is the gamma density of shape n + 1 and scale T/n, so its
    /// derivative is n/T times the difference of those of shapes n and n + 1. Written so, n can be continued too.
    /// </summary>
    private static Expr Maturing(Expr P, Expr d, Expr T, Expr n)
    {
        Expr Survivors(Expr shape) => Conv(Kernel.Damped(Kernel.Gamma(shape, T / n), d), P);
        return n / T * (Survivors(n) - Survivors(n + 1));
    }
}
