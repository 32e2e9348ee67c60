using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The three best-known equations with one lag.</summary>
internal static class ClassicModels
{
    public static void Hutchinson(ModelBuilder m)
    {
        Expr r = m.Parameter("r", 1), tau = m.Parameter("tau", 1), K = m.Parameter("K", 1);
        var x = m.State("x", initial: K);
        m.Rate(x, r * x * (1 - Delay(x, tau) / K));
    }

    public static void MackeyGlass(ModelBuilder m)
    {
        Expr beta = m.Parameter("beta", 2), gamma = m.Parameter("gamma", 1);
        Expr n = m.Parameter("n", 10), tau = m.Parameter("tau", 0.1);
        var x = m.State("x", initial: 0.95);
        m.Rate(x, beta * Delay(x, tau) / (1 + Pow(Delay(x, tau), n)) - gamma * x);
    }

    public static void Nicholson(ModelBuilder m)
    {
        Expr p = m.Parameter("p", 100), delta = m.Parameter("delta", 1), tau = m.Parameter("tau", 0);
        var N = m.State("N", initial: 4.6);
        m.Rate(N, p * Delay(N * Exp(-N), tau) - delta * N);
    }
}
