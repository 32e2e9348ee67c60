using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>Timings that are repeated on each back end for linear algebra.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public abstract class BackEndTiming
{
    /// <summary>
    /// The built-in code, and the library that CKIT_LINEAR_ALGEBRA chooses. A second library would call routines of the first.
    /// </summary>
    public static IEnumerable<string> BackEnds => new[] { LinearAlgebra.Managed.Name, LinearAlgebra.Default.Name }.Distinct();

    /// <summary>The back end's name.</summary>
    [ParamsSource(nameof(BackEnds))]
    public string BackEnd { get; set; } = "";

    private protected LinearAlgebra Algebra =>
        BackEnd == LinearAlgebra.Managed.Name ? LinearAlgebra.Managed : LinearAlgebra.Default;
}
