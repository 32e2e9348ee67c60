namespace ContinuationKit;

/// <summary>
/// Newton's matrix of an orbit with rows appended, in the layout of <see cref="OrbitLayout"/>. It is solved on the fixed grid
/// in scaled quantities, and each solution is then shortened by moving the mesh.
/// </summary>
internal sealed class NewtonSystem : IBorderedSolver
{
    private readonly Variation variation;
    private readonly Workspace workspace;
    private readonly TimeWarp? warp;
    private readonly double[][] columns, rows;
    private readonly double[] units, rowScales, work;
    private IBorderedSolver? scaled;

    /// <param name="variation">The linearised equations.</param>
    /// <param name="columns">Their derivatives by the period, if free, and the varied parameters, each in its unit.</param>
    /// <param name="units">Those units.</param>
    /// <param name="appended">
    /// The rows. An autonomous model has one fewer than columns, and gets the phase condition before them.
    /// </param>
    /// <param name="weights">The inner product.</param>
    /// <param name="workspace">Holds the factors. If another system has used it since, they are computed again.</param>
    public NewtonSystem(
        Variation variation, double[][] columns, double[] units, double[][] appended, double[] weights, Workspace workspace)
    {
        var at = variation.At;
        (this.variation, this.columns, this.units, this.workspace) = (variation, columns, units, workspace);
        (rows, rowScales, work) = (new double[units.Length][], new double[units.Length], new double[Values + units.Length]);
        warp = TimeWarp.For(at, weights);
        for (int s = 0, phase = rows.Length - appended.Length; s < rows.Length; s++)
        {
            rows[s] = new double[work.Length];
            if (s < phase)
                OrbitSample.AddProduct(weights, at.Velocity, rows[s].AsSpan(0, Values));
            else
                Compact(warp?.Pulled(appended[s - phase]) ?? appended[s - phase], rows[s]);
            ToUnits(rows[s]);
            Blas.Scale(rowScales[s] = 1 / Blas.Norm(rows[s]), rows[s]);
        }
        Factor();
    }

    public bool IsSingular => scaled is null;

    /// <summary>The condensed equations, if there are any. They hold while this system is the workspace's owner.</summary>
    public Condensation? Condensed { get; private set; }

    private int Values => variation.Scales.Length * variation.At.Grid.Count;

    public void Solve(Span<double> b)
    {
        if (workspace.Owner != this)
            Factor();
        var (at, scales) = (variation.At, variation.Scales);
        Compact(b, work);
        for (int i = 0; i < scales.Length; i++)
            Blas.Scale(Variation.RowScale(at, scales, i), at.Grid.Part(work, i));
        for (int s = 0; s < units.Length; s++)
            work[Values + s] *= rowScales[s];
        scaled!.Solve(work);
        ToUnits(work);

        b[Values..].Clear();
        work.AsSpan(0, Values).CopyTo(b);
        work.AsSpan(Values).CopyTo(b[^units.Length..]);
        warp?.Shorten(b);
    }

    private void Factor()
    {
        workspace.Owner = null;
        scaled = variation.At.Grid is FourierGrid
            ? SteadyEquations.IsLargeOnOrbits(variation.At.Model)
                ? HarmonicSolver.Factor(variation, columns, rows, workspace)
                : DenseSolver.ForFourier(variation, columns, rows, workspace)
            : MeshMarch.IsNeeded(variation.At) ? ShootingSolver.Factor(new(variation, workspace), columns, rows)
            : MeshSolver.Factor(Condensed = new(variation, workspace), columns, rows, workspace);
        workspace.Owner = scaled is null ? null : this;
    }

    // Leaves out the widths of the intervals.
    private void Compact(ReadOnlySpan<double> full, Span<double> compact)
    {
        full[..Values].CopyTo(compact);
        full[^units.Length..].CopyTo(compact[Values..]);
    }

    private void ToUnits(double[] v)
    {
        for (int i = 0; i < variation.Scales.Length; i++)
            Blas.Scale(variation.Scales[i], variation.At.Grid.Part(v, i));
        for (int s = 0; s < units.Length; s++)
            v[Values + s] *= units[s];
    }
}
