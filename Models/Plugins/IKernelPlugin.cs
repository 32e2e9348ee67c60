namespace ContinuationKit;

/// <summary>A family of kernels that model text may name, as in <c>conv(triangle(1, w), x)</c>.</summary>
public interface IKernelPlugin
{
    /// <summary>The name in model text.</summary>
    string Name { get; }

    /// <summary>The number of arguments, at least 1.</summary>
    int Arity { get; }

    /// <summary>The kernel for these arguments. Throws <see cref="InputException"/> if one is out of range.</summary>
    IKernel Create(double[] arguments);
}
