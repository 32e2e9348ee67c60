namespace ContinuationKit;

/// <summary>
/// The spacing of a branch's latest folds. One that winds, as towards a saddle-focus, swings ever less in its parameter, until
/// the tangent does not feel it. A step over two such folds would then show nothing at all, so steps stay shorter than their
/// spacing.
/// </summary>
internal sealed class Rhythm
{
    // A step takes at most this part of the spacing, which changes only slowly.
    private const double Part = 0.6;

    // Once no fold has come for this many spacings, the limit grows with the way since the last.
    private const double Overdue = 2;

    private double since = double.NaN, spacing = double.NaN, earlier;

    /// <summary>The longest step that is safe; infinite until there have been two folds.</summary>
    public double Limit =>
        double.IsNaN(spacing) ? double.PositiveInfinity : Part * Math.Max(Math.Max(spacing, earlier), since / Overdue);

    /// <summary>Notes a step, with the distances of its folds from its start.</summary>
    public void Pass(double length, List<double> folds)
    {
        foreach (double distance in folds)
            (earlier, spacing, since) = (double.IsNaN(spacing) ? 0 : spacing, since + distance, -distance);
        since += length;
    }
}
