using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The examples of Beretta and Kuang 2002. Most have coefficients that depend on the delay.</summary>
internal static class BerettaKuangModels
{
    public static void OneStage(ModelBuilder m)
    {
        Expr tau = m.Parameter("tau", 0), s = m.Parameter("s", 10);
        Expr mJ = m.Parameter("mJ", 0.5), mA = m.Parameter("mA", 1), aA = m.Parameter("aA", 1);
        var A = m.State("A", initial: 0.9);
        m.Rate(A, s * Exp(-mJ * tau) * Pos(1 - aA * Delay(A, tau)) - mA * A);
    }

    public static void TwoStages(ModelBuilder m)
    {
        Expr tau = m.Parameter("tau", 0), s = m.Parameter("s", 10);
        Expr mJ = m.Parameter("mJ", 1), mA = m.Parameter("mA", 1), aJ = m.Parameter("aJ", 0.1), aA = m.Parameter("aA", 1);
        Expr J = m.State("J", initial: 0.01), A = m.State("A", initial: 0.9), F = Pos(1 - aJ * J - aA * A);
        m.Rate(J, s * (F - Exp(-mJ * tau) * Delay(F, tau)) - mJ * J);
        m.Rate(A, s * Exp(-mJ * tau) * Delay(F, tau) - mA * A);
    }

    public static void TwoDelays(ModelBuilder m)
    {
        Expr tau = m.Parameter("tau", 0), sigma = m.Parameter("sigma", 0.5);
        Expr e1 = m.Parameter("e1", 1.5), e2 = m.Parameter("e2", 0.75);
        Expr a1 = m.Parameter("a1", 0.5), a2 = m.Parameter("a2", 1), a3 = m.Parameter("a3", 1), a4 = m.Parameter("a4", 0.25);
        Expr x = m.State("x", initial: 1), y = m.State("y", initial: 1);
        m.Rate(x, x * (e1 - a1 * x - a2 * Delay(y, sigma)));
        m.Rate(y, y * (-e2 + a3 * Delay(x, tau) - a4 * y));
    }

    // The paper leaves f and g open.
    public static void Window(ModelBuilder model)
    {
        Expr tau = model.Parameter("tau", 0.3), d = model.Parameter("d", 0.5);
        Expr b = model.Parameter("b", 50), m = model.Parameter("m", 1);
        var x = model.State("x", initial: 3.3);
        var u = Conv(Kernel.Density(s => Exp(-d * s), 0, tau), x);
        model.Rate(x, b * u * (1 - u) - m * x);
    }

    public static void Blowflies(ModelBuilder m)
    {
        Expr tau = m.Parameter("tau", 0), p = m.Parameter("p", 100), d = m.Parameter("d", 0.1), delta = m.Parameter("delta", 1);
        var N = m.State("N", initial: 4.6);
        m.Rate(N, p * Exp(-d * tau) * Delay(N * Exp(-N), tau) - delta * N);
    }
}
