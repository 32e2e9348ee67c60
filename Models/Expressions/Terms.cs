namespace ContinuationKit;

/// <summary>The functions and memory terms of which models are made. Import them with <c>using static</c>.</summary>
public static class Terms
{
    /// <summary>The time t, in a forced model or a history.</summary>
    public static Expr Time { get; } = Expr.Symbol(Op.Time, "t");

    /// <summary>The age, in a population's death rate, weights and initial density.</summary>
    public static Expr Age { get; } = Expr.Symbol(Op.Age, "age");

    /// <summary>A distributed delay: ∫₀^∞ K(s) g(t − s) ds, the past of a formula g weighted by the kernel K.</summary>
    public static Expr Conv(Kernel kernel, Expr g) =>
        kernel.PureLag is { } tau ? Delay(g, tau) : Simplify.Apply(Op.Conv, [g], payload: kernel);

    /// <summary>
    /// g(t − τ), the past value of a formula g. The lag may be 0, and may depend on the state. In a map it is a whole number of
    /// steps.
    /// </summary>
    public static Expr Delay(Expr g, Expr tau) => Simplify.Apply(Op.Delay, [g, tau]);

    /// <summary>
    /// x′, for a state with a differential equation. Inside a <see cref="Delay"/> it makes a neutral equation. Before t = 0 it is
    /// the derivative of the history.
    /// </summary>
    /// <exception cref="InputException">The argument is not a state.</exception>
    public static Expr Derivative(Expr state) => state.Op == Op.State
        ? Simplify.Apply(Op.Derivative, [state])
        : throw new InputException($"only a state has a derivative, and {state} is none. Use the chain rule.");

    /// <summary>The τ > 0 with ∫ v dt = a over [t − τ, t]: the time that growth at the rate v has taken to reach a.</summary>
    /// <param name="rate">v, which must be positive.</param>
    /// <param name="level">a, in the parameters.</param>
    /// <param name="nodes">
    /// At how many times the integral is sampled along branches: a multiple of 8 up to 256, and 24 by default. A warning says
    /// when more are needed.
    /// </param>
    public static Expr Threshold(Expr rate, Expr level, int nodes = ThresholdDelay.UsualNodes) =>
        Simplify.Apply(Op.Threshold, [rate, level, nodes]);

    /// <summary>
    /// ∫₀^∞ w ρ(t, a) da, the sum of a weight w over all individuals: with the weight 1, their number. It may use
    /// <see cref="Age"/>, the population's traits, states and other totals.
    /// </summary>
    public static Expr Total(Population population, Expr weight) => Simplify.Apply(Op.Total, [population.Births, weight]);

    /// <summary>max(u, 0).</summary>
    public static Expr Pos(Expr u) => Simplify.Switch(u, u, 0);

    /// <summary>|u|.</summary>
    public static Expr Abs(Expr u) => Simplify.Switch(u, u, -u);

    /// <summary>The larger of two.</summary>
    public static Expr Max(Expr a, Expr b) => Simplify.Switch(a - b, a, b);

    /// <summary>The smaller of two.</summary>
    public static Expr Min(Expr a, Expr b) => Simplify.Switch(a - b, b, a);

    /// <summary>Heaviside's step: 1 for u ≥ 0, else 0.</summary>
    public static Expr Heaviside(Expr u) => u >= 0;

    /// <summary>−1, 0 or 1.</summary>
    public static Expr Sign(Expr u) => (u > 0) - (u < 0);

    /// <summary>One of two values, by whether the condition (a comparison, as a rule) differs from 0.</summary>
    public static Expr If(Expr condition, Expr then, Expr otherwise) => condition switch
    {
        { Op: Op.Switch, Operands: [var u, { IsConstant: true } a, { IsConstant: true } b] } =>
            Simplify.Switch(u, a.Is(0) ? otherwise : then, b.Is(0) ? otherwise : then),
        _ => Simplify.Switch(Abs(condition), then, otherwise),
    };

    /// <summary>u to the power v.</summary>
    public static Expr Pow(Expr u, Expr v) => Simplify.Apply(Op.Power, [u, v]);

    /// <summary>The angle of the point (x, y), in radians from −π to π.</summary>
    public static Expr Atan2(Expr y, Expr x) => Simplify.Apply(Op.Atan2, [y, x]);

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr u) => Simplify.Apply(Op.Exp, [u]);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr u) => Simplify.Apply(Op.Log, [u]);

    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr u) => Simplify.Apply(Op.Sqrt, [u]);

    /// <summary>The sine of an angle in radians.</summary>
    public static Expr Sin(Expr u) => Simplify.Apply(Op.Sin, [u]);

    /// <summary>The cosine of an angle in radians.</summary>
    public static Expr Cos(Expr u) => Simplify.Apply(Op.Cos, [u]);

    /// <summary>The tangent of an angle in radians.</summary>
    public static Expr Tan(Expr u) => Simplify.Apply(Op.Tan, [u]);

    /// <summary>The inverse sine.</summary>
    public static Expr Asin(Expr u) => Simplify.Apply(Op.Asin, [u]);

    /// <summary>The inverse cosine.</summary>
    public static Expr Acos(Expr u) => Simplify.Apply(Op.Acos, [u]);

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr u) => Simplify.Apply(Op.Atan, [u]);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr u) => Simplify.Apply(Op.Sinh, [u]);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr u) => Simplify.Apply(Op.Cosh, [u]);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr u) => Simplify.Apply(Op.Tanh, [u]);

    /// <summary>The error function.</summary>
    public static Expr Erf(Expr u) => Simplify.Apply(Op.Erf, [u]);

    /// <summary>1 − erf u.</summary>
    public static Expr Erfc(Expr u) => Simplify.Apply(Op.Erfc, [u]);

    /// <summary>ln |Γ(u)|.</summary>
    public static Expr LogGamma(Expr u) => Simplify.Apply(Op.LogGamma, [u]);

    /// <summary>The largest integer that does not exceed u.</summary>
    public static Expr Floor(Expr u) => Simplify.Apply(Op.Floor, [u]);
}
