using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The examples of Cushing and Saleem 1982, and of Cushing 1983, and a population that is structured by size.</summary>
internal static class AgeStructuredModels
{
    // The fecundity is β(a) = k² a e^(−a/m), with k = μ + 1/m so that β*(μ) = 1. The kernel is β′(a) e^(−μa).
    public static void PredatorPrey(ModelBuilder model)
    {
        Expr K = model.Parameter("K", 0.5), m = model.Parameter("m", 1);
        Expr mu = model.Parameter("mu", 0.1), c = model.Parameter("c", 2);
        Expr r = model.Parameter("r", 1), b = model.Parameter("b", 1);
        Expr P = model.State("P"), R = model.State("R", initial: 0.5), k = mu + 1 / m;
        var kernel = Kernel.Density(a => k * k * (1 - a / m) * Exp(-k * a), 0, double.PositiveInfinity);
        model.Rate(P, -mu * P + b * R * (c * P + 1) * Conv(kernel, P));
        model.Rate(R, r * R * (1 - R / K) - R * P);
        model.Nonnegative(P, R);
    }

    // β is constant between the ages m and τm, again with β*(μ) = 1. Only the terms from its two jumps remain.
    public static void BlockMaturation(ModelBuilder model)
    {
        Expr K = model.Parameter("K", 1.3), m = model.Parameter("m", 1), tau = model.Parameter("tau", 2);
        Expr mu = model.Parameter("mu", 0.1), c = model.Parameter("c", 0.5);
        Expr r = model.Parameter("r", 1), b = model.Parameter("b", 1);
        Expr P = model.State("P", initial: 0.35), R = model.State("R", initial: 0.85);
        Expr entering = Exp(-mu * m), leaving = Exp(-mu * tau * m), beta = mu / (entering - leaving);
        model.Rate(P, -mu * P + b * R * (c * P + 1) * beta * (entering * Delay(P, m) - leaving * Delay(P, tau * m)));
        model.Rate(R, r * R * (1 - R / K) - R * P);
    }

    public static void McKendrick(ModelBuilder m) => Section6(m, crowding: () => 0, gestation: () => Kernel.Lag(0));

    public static void Gestation(ModelBuilder m) => Section6(m, () => 0, () => Kernel.Exponential(m.Parameter("gestation", 0.2)));

    public static void Crowding(ModelBuilder m) => Section6(m, () => m.Parameter("crowding", 0.5), () => Kernel.Lag(0));

    // Growth is von Bertalanffy's, towards a length that the algae S set. There is no largest age, and animals may shrink.
    public static void Daphnia(ModelBuilder m)
    {
        Expr K = m.Parameter("K", 0.4), mu = m.Parameter("mu", 0.15), a = m.Parameter("a", 0.5), xi = m.Parameter("xi", 7);
        Expr gam = m.Parameter("gam", 0.15), lb = m.Parameter("lb", 0.8), lj = m.Parameter("lj", 2.5), lm = m.Parameter("lm", 6);
        Expr rm = m.Parameter("rm", 0.1), nu = m.Parameter("nu", 1.8);
        var rho = m.Population("rho", initialBirths: 0.0015);
        Expr len = m.Trait(rho, "len", atBirth: lb), S = m.State("S", initial: 0.18), f = xi * S / (1 + xi * S);
        m.Rate(len, gam * (lm * f - len));
        m.Death(rho, mu);
        m.Births(rho, rm * f * Total(rho, len * len * Heaviside(len - lj)));
        m.Rate(S, a * S * (1 - S / K) - nu * f * Total(rho, len * len));
        m.Nonnegative(rho.Births, S);
        m.Aux("number", Total(rho, 1));
    }

    // Fertility and the weight of density are both β(a) = 4a² e^(−2a).
    private static void Section6(ModelBuilder m, Func<Expr> crowding, Func<Kernel> gestation)
    {
        Expr b = m.Parameter("b", 2), d = m.Parameter("d", 1);
        var rho = m.Population("rho");
        Expr W = Total(rho, 4 * Pow(Age, 2) * Exp(-2 * Age)), P = Total(rho, 1);
        m.Death(rho, d + crowding() * P);
        m.Births(rho, Conv(gestation(), b * Pos(1 - W) * W));
        m.Nonnegative(rho.Births);
        m.Aux("size", P);
    }
}
