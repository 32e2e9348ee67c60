namespace ContinuationKit.Tests;

/// <summary>Checks a curve of orbits by runs in one parameter.</summary>
internal static class RandomScans
{
    /// <summary>A scan from an orbit beside each of some random points of the curve must meet the bifurcation there.</summary>
    public static void Confirm(OrbitBranch curve, PointType type, int seed)
    {
        const double Beside = 1e-3;
        var random = new Random(seed);
        Assert.That(curve.Warnings, Is.Empty);
        foreach (var orbit in curve.Points.Skip(4).SkipLast(4).OrderBy(_ => random.Next()).Take(2).DefaultIfEmpty())
        {
            string name = curve.Ranges[0].Name;
            double value = orbit!.Parameters[name];
            var range = new ParameterRange(name, value - Beside, value + Beside);
            var guess = orbit.Resampled(orbit.Grid);
            var start = OrbitProblem.Near(guess, [range], new());
            var beside = Tracer.Follow(Corrector.Start(start, start.Pack(guess))).ElementAt(1).Solution;
            var found = ((Orbit)beside).Continue(range).SpecialPoints.Where(point => point.Type == type);
            Assert.That(found.Select(point => point.Parameters[name]), Has.Some.EqualTo(value).Within(1e-6));
        }
    }
}
