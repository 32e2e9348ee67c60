using OxyPlot;

namespace ContinuationKit;

/// <summary>The density of a kernel against the lag.</summary>
internal static class KernelScene
{
    private const int Steps = 400;

    // The frame ends where this share of the mass is left, and at so many medians for a heavy tail.
    private const double LeftOver = 3e-3, MostMedians = 12;

    // The line goes on in these steps to some 3,000 frames, for wider limits and for the frame of a longer kernel.
    private const double Growth = 1.02;

    // A density with a pole is cut off at its height this share of the frame away from it.
    private const double BesidePole = 0.01;

    private static readonly Marker Foot = new(3, 0, 1.9, Palette.White, Palette.Black);

    public static Scene Of(KernelProfile profile)
    {
        double end = End(profile);
        SceneAxis lag = new(Notation.Parse("lag $s$")) { Name = "s", Span = new(0, end) }, density = new("density");
        var scene = new Scene(lag, density with { MarksZero = true });
        if (profile.IsLag)
            return scene with
            {
                Strokes = [new([new(profile.Mean, 0), new(profile.Mean, 1e6 / end)], Palette.Nth(0)) { SetsLimits = false }],
                Dots = [new(new(profile.Mean, 0), Foot, Name: "all mass at one lag")],
            };

        var beyond = Enumerable.Range(1, Steps).Select(i => end * Math.Pow(Growth, i));
        DataPoint[] line = [.. Lags(profile, end).Concat(beyond).Select(s => new DataPoint(s, profile.Density(s)))];
        double[] poles = [.. profile.Measure.Breaks.Where(s => HasPole(profile, s, end))];
        var tame = line.Where(at => Array.TrueForAll(poles, pole => Math.Abs(at.X - pole) >= BesidePole * end));
        return scene with
        {
            Y = poles.Length == 0 ? scene.Y : scene.Y with { Interest = Extent.Of(tame.Select(at => at.Y).Append(0))!.Value },
            Strokes = [new(line, Palette.Nth(0))],
        };
    }

    /// <summary>The lag up to which a kernel is shown.</summary>
    public static double End(KernelProfile profile)
    {
        double reach = Math.Min(profile.Measure.Reach(0, LeftOver), MostMedians * profile.Measure.Reach(0, 0.5));
        return reach > 0 ? 1.1 * reach : 1;
    }

    // Even steps; both sides of each break; and the pieces of the kernel's own fit, which has found every narrow peak.
    private static IEnumerable<double> Lags(KernelProfile profile, double end) => Enumerable.Range(0, Steps + 1)
        .Select(i => end * i / Steps)
        .Concat(profile.Measure.Breaks.SelectMany(s => new[] { s - 1e-9 * end, s + 1e-9 * end }))
        .Concat(profile.Measure.Pieces.Pieces.Where(piece => piece.Moments.Length > 2)
            .SelectMany(piece => Enumerable.Range(1, 16).Select(i => double.Lerp(piece.From, piece.To, i / 17.0))))
        .Where(s => s >= 0 && s <= end).Order();

    private static bool HasPole(KernelProfile profile, double lag, double end)
    {
        double Height(double share) => Math.Max(
            Math.Abs(profile.Density(lag - share * end)), Math.Abs(profile.Density(lag + share * end)));

        // A bounded density has all but reached its limit at the second distance.
        const double Nearer = 1e-9, Near = 1e-6, StillRising = 1.2;
        return Height(Nearer) > StillRising * Height(Near);
    }
}
