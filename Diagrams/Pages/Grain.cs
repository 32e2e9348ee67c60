using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// How finely a page holds the lines of a scene: to a share of each axis. Near 0 it is finer, so that the troughs of a
/// population survive on a logarithmic axis.
/// </summary>
/// <param name="share">The error allowed, as a share of the length of an axis.</param>
/// <param name="x">The limits across.</param>
/// <param name="y">The limits upwards.</param>
internal sealed class Grain(double share, AxisScale x, AxisScale y)
{
    /// <summary>A pixel of a large picture that is magnified 100 times, or 10 times; a tenth of one in a small panel.</summary>
    public const double Fine = 1e-5, Usual = 1e-4, Coarse = 4e-4;

    // A value is held as if its axis were at most this many times as long as the value, and at least this share of its length.
    private const double NearZero = 50, Least = 1e-12;

    // Rounding adds this part to the error of thinning.
    private const double OfRounding = 0.1;

    /// <summary>The point with few digits.</summary>
    public DataPoint Rounded(DataPoint point) => new(Rounded(point.X, x), Rounded(point.Y, y));

    /// <summary>The line without the points that it does not need (Douglas and Peucker 1973). Ends and gaps stay.</summary>
    public List<DataPoint> Thinned(IReadOnlyList<DataPoint> line)
    {
        bool IsGap(int i) => i < 0 || i == line.Count || !line[i].IsFinite();
        bool[] kept = Vectors.Tabulate(line.Count, i => IsGap(i - 1) || IsGap(i) || IsGap(i + 1));
        int[] ends = [.. Enumerable.Range(0, line.Count).Where(i => kept[i])];
        var chords = new Stack<(int From, int To)>(ends.Zip(ends.Skip(1)));
        while (chords.TryPop(out var chord))
        {
            // Among equals the middle is taken, or a steady oscillation would be cut one swing at a time.
            var (worst, largest) = (-1, 0.0);
            for (int i = chord.From + 1; i < chord.To; i++)
            {
                double error = Error(line[i], line[chord.From], line[chord.To]);
                double weight = error * (1 + (double)Math.Min(i - chord.From, chord.To - i) / (chord.To - chord.From));
                if (error > 1 && weight > largest)
                    (worst, largest) = (i, weight);
            }
            if (worst < 0)
                continue;
            kept[worst] = true;
            chords.Push((chord.From, worst));
            chords.Push((worst, chord.To));
        }
        return [.. line.Where((_, i) => kept[i]).Select(Rounded)];
    }

    private double Allowed(double value, AxisScale axis) =>
        share * (axis.High - axis.Low) * Math.Clamp(NearZero * Math.Abs(value) / (axis.High - axis.Low), Least, 1);

    // The squared distance of a point from a chord, in units of the error that is allowed there.
    private double Error(DataPoint point, DataPoint from, DataPoint to)
    {
        var (across, up) = (Allowed(point.X, x), Allowed(point.Y, y));
        var (px, py) = ((point.X - from.X) / across, (point.Y - from.Y) / up);
        var (cx, cy) = ((to.X - from.X) / across, (to.Y - from.Y) / up);
        double length = cx * cx + cy * cy, along = length > 0 ? Math.Clamp((px * cx + py * cy) / length, 0, 1) : 0;
        return (px - along * cx) * (px - along * cx) + (py - along * cy) * (py - along * cy);
    }

    private double Rounded(double value, AxisScale axis)
    {
        // Up to here a power of ten is exact, so that the quotient is the double nearest to a short decimal.
        const int MostDecimals = 22;

        double decimals = Math.Ceiling(-Math.Log10(2 * OfRounding * Allowed(value, axis))), unit = Math.Pow(10, decimals);
        return Math.Abs(decimals) <= MostDecimals && double.IsFinite(value * unit) ? Math.Round(value * unit) / unit : value;
    }
}
