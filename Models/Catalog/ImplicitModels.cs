using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The models of <see cref="Catalog.BuiltIn"/> with a quantity that an equation gives only implicitly.</summary>
internal static class ImplicitModels
{
    // A conductance g adapts to draw the power P, and k times as much reactive power, through a reactance X from a voltage 1.
    public static void VoltageCollapse(ModelBuilder model)
    {
        Expr P = model.Parameter("P", 0.3), X = model.Parameter("X", 0.5);
        Expr k = model.Parameter("k", 0.1), T = model.Parameter("T", 5);
        Expr g = model.State("g", initial: 0.3), V = model.State("V", initial: 1), theta = model.State("theta", initial: 0);
        model.Rate(g, (P - g * V * V) / T);
        model.Algebraic(theta, g * V + Sin(theta) / X);
        model.Algebraic(V, k * g * V + (V - Cos(theta)) / X);
        model.Nonnegative(V);
    }

    // Recruits are the births of τ ago that survived, times the ratio of the growth rates now and then.
    public static void Maturation(ModelBuilder model)
    {
        Expr K = model.Parameter("K", 1.5), beta = model.Parameter("beta", 2), mu = model.Parameter("mu", 0.3);
        Expr S = model.State("S", initial: 0.55), A = model.State("A", initial: 1);
        Expr f = S / (1 + S), tau = Threshold(f, 1);
        model.Rate(S, S * (1 - S / K) - f * A);
        model.Rate(A, Delay(beta * f * A, tau) * Exp(-mu * tau) * f / Delay(f, tau) - mu * A);
        model.Aux("tau", tau);
        model.Nonnegative(S, A);
    }

    // Growth uses up food besides what the population needs to stay as it is.
    public static void NeutralLogistic(ModelBuilder model)
    {
        Expr r = model.Parameter("r", 1.7), c = model.Parameter("c", 0.2), tau = model.Parameter("tau", 1);
        Expr N = model.State("N", initial: 0.9);
        model.Rate(N, r * N * (1 - Delay(N + c * Derivative(N), tau)));
        model.Nonnegative(N);
    }
}
