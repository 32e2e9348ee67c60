using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The models of <see cref="Catalog.BuiltIn"/> with angles.</summary>
internal static class AngleModels
{
    /// <summary>The phase difference and the voltage, under a current I and with the damping a.</summary>
    public static void Josephson(ModelBuilder model)
    {
        Expr I = model.Parameter("I", 0.3), a = model.Parameter("a", 0.5);
        Expr theta = model.State("theta", initial: 0.3), v = model.State("v", initial: 0);
        model.Angle(theta);
        model.Rate(theta, v);
        model.Rate(v, I - a * v - Sin(theta));
    }

    /// <summary>Locked states turn evenly, at the frequencies Ω = ω ∓ K sin Ωτ.</summary>
    public static void DelayedPhases(ModelBuilder model)
    {
        Expr tau = model.Parameter("tau", 1), K = model.Parameter("K", 0.4), omega = model.Parameter("omega", 1);
        Expr p = model.State("p", initial: 0), q = model.State("q", initial: 0.5);
        model.Angle(p);
        model.Angle(q);
        model.Rate(p, omega + K * Sin(Delay(q, tau) - p));
        model.Rate(q, omega + K * Sin(Delay(p, tau) - q));
        model.Aux("together", Cos(p - q));
    }
}
