using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>The dense kernels, in which the back ends differ. Each time includes a copy of the matrix.</summary>
public class DenseTiming : BackEndTiming
{
    private double[] matrix = [], work = [];
    private int[] pivots = [];

    /// <summary>The order of the matrix. Below 128 every back end uses the built-in code.</summary>
    [Params(50, 200, 400)]
    public int Order { get; set; }

    /// <summary>Draws a random matrix.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        var random = new Random(1);
        matrix = [.. Enumerable.Range(0, Order * Order).Select(_ => random.NextDouble() - 0.5)];
        (work, pivots) = (new double[matrix.Length], new int[Order]);
    }

    /// <summary>An LU factorisation.</summary>
    [Benchmark]
    public bool Factor() => Algebra.Factor(Copy(), Order, pivots);

    /// <summary>All eigenvalues.</summary>
    [Benchmark]
    public Complex[] Eigenvalues() => Algebra.Eigenvalues(Copy(), Order);

    private double[] Copy()
    {
        matrix.CopyTo(work, 0);
        return work;
    }
}
