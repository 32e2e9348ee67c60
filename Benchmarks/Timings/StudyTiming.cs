using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>Each study as a whole, on one thread.</summary>
public class StudyTiming : BackEndTiming
{
    private Study study = null!;
    private Model model = null!;

    /// <summary>The names of the studies.</summary>
    public static IEnumerable<string> Names => Study.All.Select(study => study.Name);

    /// <summary>The study.</summary>
    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    /// <summary>Reads the model.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        study = Study.Named(Name);
        model = Model.Load(study.ModelPath);
    }

    /// <summary>The branches that the peer computes.</summary>
    [Benchmark]
    public Diagram Branches() => study.Compute(model, Algebra);
}
