using CsCheck;
using OxyPlot;

namespace ContinuationKit.Tests;

public class GrainTests
{
    [Test]
    public void A_thinned_line_keeps_its_ends_and_passes_within_the_grain_of_every_point() =>
        Gen.Select(Gen.Double[1, 30], Gen.Double[1, 30], Gen.Double[-1e6, 1e6], Gen.Double[-9, 9]).ForAll((a, b, offset, power) =>
        {
            const double Share = 1e-3;
            double size = Math.Pow(10, power);
            DataPoint[] line = [.. Enumerable.Range(0, 4001).Select(i => i / 4000.0)
                .Select(t => new DataPoint(offset + Math.Sin(a * t), size * Math.Cos(b * t)))];
            var thin = new Grain(Share, new(offset - 1, offset + 1, false), new(-size, size, false)).Thinned(line);
            ScreenPoint InFrame(DataPoint point) => new((point.X - offset) / 2, point.Y / size / 2);
            ScreenPoint[] path = [.. thin.Select(InFrame)];
            Assert.That(thin, Has.Count.LessThan(line.Length / 4));
            Assert.That(line.Max(point => Polyline.Distance(InFrame(point), path)), Is.LessThan(1.15 * Share));
            Assert.That(path[^1].DistanceTo(InFrame(line[^1])), Is.LessThan(0.15 * Share));
        }, draws: 20);

    [Test]
    public void A_deep_trough_and_a_gap_survive()
    {
        DataPoint[] line = [.. Enumerable.Range(0, 2001).Select(i => new DataPoint(i, Math.Exp(-10 + 10 * Math.Cos(i / 200.0))))];
        line[1500] = new(1500, double.NaN);
        var thin = new Grain(Grain.Fine, new(0, 2000, false), new(0, 1, false)).Thinned(line);
        Assert.That(thin.Where(point => point.Y > 0).Min(point => point.Y), Is.EqualTo(Math.Exp(-20)).Within(0.1).Percent);
        Assert.That(thin.Count(point => double.IsNaN(point.Y)), Is.EqualTo(1));
    }
}
