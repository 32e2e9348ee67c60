namespace ContinuationKit;

/// <summary>
/// An angle that winds on an orbit. It has no extremes or mean of its own, so it is summarised as it would be read from a dial:
/// within half a turn of its initial value.
/// </summary>
internal sealed class WindingAngle(Waveform angle, OrbitGrid grid, double centre, double turn)
{
    public double Min => centre - turn / 2;

    public double Max => centre + turn / 2;

    /// <summary>The first phase at which it passes the end of the dial.</summary>
    public double PhaseOfMax => Passages().FirstOrDefault();

    /// <summary>The means of the reading and of its square, by Gauss's rule between its jumps.</summary>
    public (double Mean, double Square) Moments()
    {
        if (grid is CycleGrid && Array.ConvertAll(grid.Points, s => angle.At(s) - turn * Turns(s)) is var readings)
            return (readings.Average(), readings.Average(reading => reading * reading));
        double[] ends = [.. FloquetMesh.Like(grid).Split(_ => 2).Breaks.Concat(Passages()).Order()];
        double mean = 0, square = 0;
        for (int l = 1; l < ends.Length; l++)
        {
            double width = ends[l] - ends[l - 1], excess = turn * Turns(ends[l] - width / 2);
            for (int k = 0; k < MeshElement.Order; k++)
            {
                double reading = angle.At(ends[l - 1] + width * MeshElement.Nodes[k]) - excess;
                mean += width * MeshElement.Weights[k] * reading;
                square += width * MeshElement.Weights[k] * reading * reading;
            }
        }
        return (mean, square);
    }

    private double Turns(double s) => AngleLattice.Turns(angle.At(s) - centre, turn);

    private IEnumerable<double> Passages()
    {
        double[] probes = [0, .. grid.Probes(), 1], turns = Array.ConvertAll(probes, Turns);
        for (int k = 1; k < probes.Length; k++)
            if (turns[k - 1] is var before && turns[k] != before)
                yield return Bisection.First(s => Turns(s) != before, probes[k - 1], probes[k]);
    }
}
