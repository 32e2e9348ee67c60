using BenchmarkDotNet.Attributes;

namespace ContinuationKit.Benchmarks;

/// <summary>The parts of a step along a branch, which take most of a study's time.</summary>
public class StepTiming : BackEndTiming
{
    private TimedOrbit problem = null!;
    private Equilibrium equilibrium = null!;

    /// <summary>The study: an ODE, a kernel, a delay, and delays that depend on the state.</summary>
    [Params("abc", "chain60", "mackey-glass", "humphries")]
    public string Name { get; set; } = "";

    /// <summary>Finds the first orbit that the study reports, and the equilibrium at its parameters.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        var study = Study.Named(Name);
        var orbit = TimedOrbit.ReferenceOrbit(study, Algebra);
        problem = new(orbit, study.Range, Algebra);
        equilibrium = orbit.Model.FindEquilibrium(new() { LinearAlgebra = Algebra });
    }

    /// <summary>The model and its memory terms at every collocation point.</summary>
    [Benchmark]
    public void Residual() => problem.Residual();

    /// <summary>Newton's matrix, built and factorised.</summary>
    [Benchmark]
    public object Factor() => problem.Factor();

    /// <summary>One correction from those factors.</summary>
    [Benchmark]
    public void Solve() => problem.Solve();

    /// <summary>The Floquet multipliers, with no help from Newton's factors.</summary>
    [Benchmark]
    public IReadOnlyList<Complex> Multipliers() => problem.Multipliers();

    /// <summary>The leading characteristic roots, tracked from a neighbour's.</summary>
    [Benchmark]
    public IReadOnlyList<Complex> Roots() =>
        Equilibrium.Of(equilibrium.Model, equilibrium.X, equilibrium.Scales, Algebra, equilibrium).LeadingRoots;
}
