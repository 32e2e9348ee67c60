namespace ContinuationKit;

/// <summary>A distribution of lags. Its arguments are expressions in the parameters, so any of them can be continued.</summary>
public abstract class Kernel
{
    private protected Kernel(Fingerprint fingerprint) => Fingerprint = fingerprint;

    /// <summary>Equal for kernels of the same kind with the same arguments.</summary>
    internal Fingerprint Fingerprint { get; }

    /// <summary>Every expression that the kernel holds, those of an inner kernel included.</summary>
    internal abstract IReadOnlyList<Expr> Arguments { get; }

    /// <summary>τ, if all of the mass lies at τ.</summary>
    internal virtual Expr? PureLag => null;

    /// <summary>The kernel at these parameter values. Throws <see cref="InputException"/> if an argument is out of range.</summary>
    internal abstract Measure Bind(double[] p);

    /// <summary>All of the mass at τ.</summary>
    public static Kernel Lag(Expr tau) => throw new NotImplementedException();

    /// <summary>The kernel in the syntax of model text.</summary>
    public abstract override string ToString();
}
