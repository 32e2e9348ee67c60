using System.Globalization;
using CsCheck;

namespace ContinuationKit.Tests;

public class AxisTests
{
    private static string Labels(Ticks ticks) => string.Join(' ', ticks.Major.Select(tick => tick.Label));

    [Test]
    public void Ticks_are_round_and_share_their_decimals() =>
        Assert.That(Labels(Ticks.Of(new(-1, 1, Log: false), 190, horizontal: true)), Is.EqualTo("−1.0 −0.5 0.0 0.5 1.0"));

    [Test]
    public void A_power_of_ten_moves_into_the_title()
    {
        var ticks = Ticks.Of(new(0, 4e-9, Log: false), 120, horizontal: false);
        Assert.That((Labels(ticks), ticks.Title("x").ToString()), Is.EqualTo(("0 1 2 3 4", "x / 10−9")));
    }

    [TestCase(0.1, 100, "0.1 1 10 100")]
    [TestCase(1, 30, "1 2 5 10 20")]
    [TestCase(1e-6, 1e-3, "10−6 10−5 10−4 10−3")]
    public void A_logarithmic_axis_has_ticks_at_decades_or_between(double low, double high, string expected) =>
        Assert.That(Labels(Ticks.Of(new(low, high, Log: true), 190, horizontal: true)), Is.EqualTo(expected));

    [Test]
    public void Labels_of_any_linear_axis_tell_their_values_and_do_not_touch() =>
        Gen.Select(Gen.Int[-30, 30], Gen.Double[-10, 10], Gen.Double[-5, 1.5]).ForAll((decade, start, width) =>
        {
            double unit = Math.Pow(10, decade);
            var scale = new AxisScale(start * unit, (start + Math.Pow(10, width)) * unit, Log: false);
            var ticks = Ticks.Of(scale, 190, horizontal: true);
            Assert.That(ticks.Major, Has.Count.InRange(2, 11));
            Assert.That(190 * (scale.Share(ticks.Major[1].Value) - scale.Share(ticks.Major[0].Value)),
                Is.GreaterThan(ticks.LabelWidth));
            foreach (var (value, label) in ticks.Major)
            {
                double read =
                    double.Parse(label.ToString().Replace('−', '-'), CultureInfo.InvariantCulture) * Math.Pow(10, ticks.Exponent);
                Assert.That(scale.Share(read), Is.EqualTo(scale.Share(value)).Within(1e-6).And.InRange(-1e-5, 1 + 1e-5));
            }
        }, draws: 300);

    [Test]
    public void Rounding_errors_of_a_constant_are_not_magnified()
    {
        var one = AxisScale.Fit(new("x"), new(), [1, 1 + 1e-13]);
        var zero = AxisScale.Fit(new("x") { Size = 1 }, new(), [0, 3e-17]);
        Assert.That(new[] { one.High - one.Low, zero.High - zero.Low }, Is.All.GreaterThan(0.1));
    }

    [Test]
    public void A_logarithmic_axis_fits_the_positive_values()
    {
        var scale = AxisScale.Fit(ParameterAxis.Of(new ParameterRange("r", 0, 100)), new() { Log = true }, [-1, 0, 0.1, 50]);
        Assert.That(scale.Low, Is.InRange(0.05, 0.1));
        Assert.That(scale.High, Is.EqualTo(100));
    }
}
