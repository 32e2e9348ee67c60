namespace ContinuationKit;

/// <summary>Takes a solver of the scaled collocation equations to one in the model's own units.</summary>
/// <param name="at">Where they were linearised.</param>
/// <param name="scales">The unit of each unknown.</param>
/// <param name="units">The unit of each appended unknown.</param>
internal sealed class OrbitScaling(OrbitSample at, double[] scales, double[] units) : IBorderedSolver
{
    private readonly List<double> rowScales = [];
    private IBorderedSolver? scaled;

    /// <summary>The next appended row, in scaled unknowns and with length 1.</summary>
    public double[] AppendRow(double[] row)
    {
        double[] result = [.. row];
        ToUnits(result);
        rowScales.Add(1 / Blas.Norm(result));
        Blas.Scale(rowScales[^1], result);
        return result;
    }

    public IBorderedSolver? Around(IBorderedSolver? solver) => (scaled = solver) is null ? null : this;

    public void Solve(Span<double> b)
    {
        int count = at.Grid.Count;
        for (int i = 0; i < scales.Length; i++)
            Blas.Scale(Variation.RowScale(at, scales, i), b.Slice(i * count, count));
        for (int s = 0; s < units.Length; s++)
            b[scales.Length * count + s] *= rowScales[s];
        scaled!.Solve(b);
        ToUnits(b);
    }

    private void ToUnits(Span<double> v)
    {
        int count = at.Grid.Count;
        for (int i = 0; i < scales.Length; i++)
            Blas.Scale(scales[i], v.Slice(i * count, count));
        for (int s = 0; s < units.Length; s++)
            v[scales.Length * count + s] *= units[s];
    }
}
