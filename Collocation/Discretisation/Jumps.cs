namespace ContinuationKit;

/// <summary>
/// Tells a jump of the equations from a kink. Where an orbit itself sets off a jump, its variational equation
/// has impulses, which are not modelled.
/// </summary>
internal static class Jumps
{
    // A function jumps if it does so by the first part of its size, unless it is constant to the second.
    private const double Jump = 0.01, Constant = 1e-6;

    /// <summary>Throws if the rate of a differential unknown, or an input, jumps at one of these mesh points.</summary>
    public static void Refuse(OrbitSample at, IEnumerable<Kink> kinks)
    {
        var mesh = (MeshGrid)at.Grid;
        double[] rates = at.Evaluate(at.Equations.Right.Values);
        var differential = Enumerable.Range(0, at.Equations.Size).Where(i => at.Equations.Unknowns[i].IsDifferential);
        var functions = differential.Select(i => mesh.Part(rates, i).ToArray())
            .Concat(at.Equations.Memory.Take(at.Equations.DynamicTerms)
                .Select(term => mesh.Part(at.PeriodicG, term.Input).ToArray()))
            .ToList();
        foreach (var kink in kinks)
        {
            int after = MeshDesign.Nearest(mesh, kink.Phase) % mesh.Intervals;
            int before = (after + mesh.Intervals - 1) % mesh.Intervals;
            foreach (double[] f in functions)
            {
                double start = MeshElement.Dot(MeshElement.Left, 0, f.AsSpan(after * MeshElement.Order));
                double jump = start - MeshGrid.EndOf(f, before);
                if (Math.Abs(jump) > Jump * Vectors.MaxNorm(f) && f.Max() - f.Min() > Constant * Vectors.MaxNorm(f))
                    throw new ObstacleException(new(BranchEnd.NoConvergence,
                        "the orbit sets off a jump in the equations. Orbits may cross kinks, and jumps at given times, " +
                        "but not this: smooth the jump, for instance by tanh."));
            }
        }
    }
}
