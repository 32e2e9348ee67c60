using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>Models in discrete time.</summary>
internal static class MapModels
{
    // Larvae, pupae and adults every two weeks. Larvae and adults eat eggs, and adults eat pupae.
    public static void FlourBeetles(ModelBuilder m)
    {
        Expr mua = m.Parameter("mua", 0.1108), b = m.Parameter("b", 11.68), mul = m.Parameter("mul", 0.5129);
        Expr cel = m.Parameter("cel", 0.0093), cea = m.Parameter("cea", 0.011), cpa = m.Parameter("cpa", 0.0178);
        Expr L = m.State("L", 100), P = m.State("P", 50), A = m.State("A", 100);
        m.Next(L, b * A * Exp(-cel * L - cea * A));
        m.Next(P, (1 - mul) * L);
        m.Next(A, P * Exp(-cpa * A) + (1 - mua) * A);
        m.Nonnegative(L, P, A);
    }

    public static void LaggedRicker(ModelBuilder m)
    {
        Expr r = m.Parameter("r", 0.9), lag = m.Parameter("lag", 1), x = m.State("x", 0.9);
        m.Next(x, x * Exp(r * (1 - Delay(x, lag))));
        m.Nonnegative(x);
    }
}
