using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>Models that conserve a total, written with all their states.</summary>
internal static class ClosedModels
{
    // Conserves S + I + R, and R less those who recovered within the last τ. The start is one that such a history gives.
    public static void FixedImmunity(ModelBuilder m)
    {
        Expr N = m.Parameter("N", 1), beta = m.Parameter("beta", 2), gamma = m.Parameter("gamma", 1), tau = m.Parameter("tau", 5);
        Expr ill = 0.02 * N, immune = gamma * tau * ill;
        Expr S = m.State("S", N - ill - immune), I = m.State("I", ill), R = m.State("R", immune);
        m.Rate(S, gamma * Delay(I, tau) - beta * S * I);
        m.Rate(I, beta * S * I - gamma * I);
        m.Rate(R, gamma * I - gamma * Delay(I, tau));
        m.Nonnegative(I);
    }

    // Conserves the enzyme, free and bound: E + C.
    public static void Edelstein(ModelBuilder m)
    {
        Expr a = m.Parameter("a", 8.5), k = m.Parameter("k", 0.2), enzyme = m.Parameter("enzyme", 30);
        Expr X = m.State("X", 1), E = m.State("E", 2 * enzyme / 3), C = m.State("C", enzyme / 3);
        m.Rate(X, a * X - X * X - X * E + C);
        m.Rate(E, 2 * C - X * E - k * E);
        m.Rate(C, X * E + k * E - 2 * C);
        m.Nonnegative(X, E, C);
    }
}
