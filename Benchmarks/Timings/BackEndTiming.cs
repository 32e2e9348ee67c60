using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>Timings that are repeated on each back end for linear algebra.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public abstract class BackEndTiming
{
    /// <summary>The back ends that can be loaded here. CKIT_LINEAR_ALGEBRA may add one by its path.</summary>
    public static IEnumerable<string> BackEnds => Available.Keys;

    /// <summary>The back end's name.</summary>
    [ParamsSource(nameof(BackEnds))]
    public string BackEnd { get; set; } = "";

    private protected LinearAlgebra Algebra => field ??= Available[BackEnd];

    private static Dictionary<string, LinearAlgebra> Available { get; } =
        new[] { LinearAlgebra.Default, LinearAlgebra.Managed, TryLoad("openblas"), TryLoad("mkl") }
            .OfType<LinearAlgebra>().DistinctBy(algebra => algebra.Name).ToDictionary(algebra => algebra.Name);

    private static LinearAlgebra? TryLoad(string name)
    {
        try
        {
            return LinearAlgebra.Load(name);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
