using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>The complex sparse factors of a shifted Laplacian on a grid, which most of a large study's time goes to.</summary>
public class SparseTiming : BackEndTiming
{
    private Complex[] values = [], diagonal = [];
    private ComplexSparseLu? lu;

    /// <summary>The nodes along each axis.</summary>
    [Params("100000", "100x100", "316x316", "25x25x25")]
    public string Grid { get; set; } = "";

    /// <summary>Orders the unknowns, and factors once.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        int[] sides = Array.ConvertAll(Grid.Split('x'), int.Parse);
        int n = sides.Aggregate((a, b) => a * b);
        List<int> rows = [], columns = [];
        for (int axis = 0, stride = 1; axis < sides.Length; stride *= sides[axis++])
            for (int i = 0; i < n; i++)
                if (i / stride % sides[axis] > 0)
                {
                    rows.AddRange(i, i - stride);
                    columns.AddRange(i - stride, i);
                }
        (values, diagonal) = ([.. Enumerable.Repeat(-Complex.One, rows.Count)], new Complex[n]);
        Array.Fill(diagonal, new(2 * sides.Length, 0.01));
        lu = new(new(n, [.. rows], [.. columns]), Algebra);
        Factor();
    }

    /// <summary>A factorisation.</summary>
    [Benchmark]
    public bool Factor() => lu!.Factor(new() { Values = values, Diagonal = diagonal });

    /// <summary>A solution with the factors.</summary>
    [Benchmark]
    public void Solve() => lu!.Solve(diagonal.ToArray());
}
