using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>A kernel of one of the usual families, given by its mean and its coefficient of variation.</summary>
internal sealed class FamilyKernel : Kernel
{
    // Narrower than this, the families differ by cv³ and so by rounding. The uniform one then stands in, which holds at 0 too.
    private const double Narrow = 1e-4;

    private static readonly double WidestUniform = 1 / Math.Sqrt(3);

    private readonly KernelArguments arguments;
    private readonly Kernel member, uniform;

    public FamilyKernel(KernelFamily family, Expr mean, Expr cv) : base(NameOf(family), null, [mean, cv])
    {
        arguments = new(mean, cv);
        Fingerprint = Fingerprint.With("by mean");
        uniform = Uniform(mean * Pos(1 - cv / WidestUniform), mean * (1 + cv / WidestUniform));
        member = family switch
        {
            KernelFamily.Gamma => Gamma(1 / (cv * cv), mean * cv * cv),
            KernelFamily.Lognormal => Lognormal(Log(mean) - Log1p(cv * cv) / 2, Sqrt(Log1p(cv * cv))),
            KernelFamily.Weibull when WeibullShape.Inverse(Log1p(cv * cv)) is var inverse =>
                Weibull(1 / inverse, mean * Exp(-LogGamma(1 + inverse))),
            _ => uniform,
        };
    }

    public static string NameOf(KernelFamily family) => family switch
    {
        KernelFamily.Gamma => "gamma",
        KernelFamily.Lognormal => "lognormal",
        KernelFamily.Weibull => "weibull",
        KernelFamily.Uniform => "uniform",
        _ => throw new ArgumentOutOfRangeException(nameof(family)),
    };

    internal override string Print(Func<Expr, string> text) => $"{Name}(mean={text(Own[0])}, cv={text(Own[1])})";

    internal override Measure BindSurvival(double[] p, Kernel survival) => MemberAt(p).BindSurvival(p, survival);

    private protected override Measure Create(double[] p) => MemberAt(p).Bind(p);

    private static Expr Log1p(Expr u) => Simplify.Apply(Op.Log1p, [u]);

    private Kernel MemberAt(double[] p)
    {
        const string Role = "coefficient of variation";
        var values = arguments.At(p);
        var (mean, cv) = (values[0], values[1]);
        Require(mean >= 0, "mean", 0, mean, "not be negative");
        Require(cv >= 0, Role, 1, cv, "not be negative");
        if (member == uniform)
            Require(cv <= WidestUniform * (1 + 1e-15), Role, 1, cv, "be at most 1/√3 = 0.57735, or some lags are negative");
        else if (cv >= Narrow)
            Require(mean > 0, "mean", 0, mean, "be positive");
        return cv < Narrow ? uniform : member;
    }
}
