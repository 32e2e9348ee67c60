using System.Globalization;

namespace ContinuationKit;

/// <summary>A labelled value of an axis.</summary>
internal sealed record Tick(double Value, Lettering Label);

/// <summary>The round values of an axis.</summary>
/// <param name="Major">Those with a label.</param>
/// <param name="Minor">Those between, on a logarithmic axis.</param>
/// <param name="Exponent">The labels are in units of 10 to this power, which the title then names.</param>
internal sealed record Ticks(IReadOnlyList<Tick> Major, IReadOnlyList<double> Minor, int Exponent)
{
    // Limits within this factor of each other may hold no round value of a logarithmic axis, and get linear ticks.
    private const double LeastLogRatio = 8;

    // In points: how much too close the labels may stand, if otherwise there would be fewer than three.
    private const double MostCrowding = 6;

    // Numbers from the first size up to the second are written out, with no power of ten.
    private const double LeastPlain = 0.01, PastPlain = 1e5;

    public double LabelWidth => Major.Count == 0 ? 0 : Major.Max(tick => tick.Label.Width(Typography.Size));

    /// <summary>The densest ticks whose labels stand well apart on an axis of this length.</summary>
    public static Ticks Of(AxisScale scale, double length, bool horizontal)
    {
        // How much further apart the closest labels are than they should be.
        double Room(Ticks ticks)
        {
            double wanted = horizontal ? Math.Max(ticks.LabelWidth + 10, 24) : 17;
            var gaps = ticks.Major.Zip(ticks.Major.Skip(1), (a, b) => scale.Share(b.Value) - scale.Share(a.Value));
            return gaps.DefaultIfEmpty(1).Min() * length - Math.Max(wanted, scale.Log ? 0 : length / 10);
        }

        if (scale.Categories is { } names)
        {
            var all = names.Select((name, k) => new Tick(k, name));
            return new([.. all.Where(tick => scale.Share(tick.Value) is >= 0 and <= 1)], [], 0);
        }
        Ticks? denser = null;
        foreach (var ticks in scale.Log && scale.High > LeastLogRatio * scale.Low ? Logarithmic(scale) : Linear(scale))
        {
            // Somewhat close labels are better than too few to read the scale from.
            if (Room(ticks) >= 0 || ticks.Major.Count < 2)
                return ticks.Major.Count < 3 && denser is not null && Room(denser) >= -MostCrowding ? denser : ticks;
            denser = ticks;
        }
        return denser!;
    }

    /// <summary>The title, divided by the unit of the labels.</summary>
    public Lettering Title(Lettering title) =>
        Exponent == 0 ? title : title + (title.IsEmpty ? "× " : " / ") + Notation.PowerOfTen(Exponent);

    // Steps of 1, 2 and 5 times a power of ten, from dense to sparse.
    private static IEnumerable<Ticks> Linear(AxisScale scale)
    {
        double size = Math.Max(Math.Abs(scale.Low), Math.Abs(scale.High));
        int exponent = size is >= PastPlain or < LeastPlain ? Decade(size) : 0;
        int finest = Decade(Math.Max(scale.High - scale.Low, 1e-13 * size)) - 1;
        for (int power = finest; power <= finest + 2; power++)
            foreach (int digit in new[] { 1, 2, 5 })
            {
                double step = digit * Math.Pow(10, power);
                string format = "F" + Math.Max(exponent - power, 0).ToString(CultureInfo.InvariantCulture);
                Tick Labelled(double value) =>
                    new(value, Notation.Minus((value / Math.Pow(10, exponent)).ToString(format, CultureInfo.InvariantCulture)));
                yield return new([.. Multiples(step, scale.Low, scale.High).Select(Labelled)], [], exponent);
            }
    }

    private static IEnumerable<Ticks> Logarithmic(AxisScale scale)
    {
        var (low, high) = (Math.Log10(scale.Low), Math.Log10(scale.High));
        bool plain = low > -3 && high < 4;
        double[] Values(params int[] digits) =>
        [
            .. Multiples(1, low - 1, high).SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))
                .Where(value => scale.Share(value) is > -1e-9 and < 1 + 1e-9),
        ];

        double[] minor = high - low <= 8 ? Values(1, 2, 3, 4, 5, 6, 7, 8, 9) : high - low <= 40 ? Values(1) : [];
        if (Values(1).Length < 3)
        {
            int exponent = plain ? 0 : Decade(scale.Low) + 1;
            foreach (double[] values in new[] { Values(1, 2, 5), Values(1, 3) })
                yield return new([.. values.Select(value => new Tick(value, (value / Math.Pow(10, exponent)).Show(6)))],
                    minor, exponent);
        }
        foreach (int stride in new[] { 1, 2, 3, 5, 10, 20, 50, 100, 200 })
        {
            Tick Labelled(double power) =>
                new(Math.Pow(10, power), plain ? Math.Pow(10, power).Show(6) : Notation.PowerOfTen((int)power));
            yield return new([.. Multiples(stride, low, high).Select(Labelled)], minor, 0);
        }
    }

    private static int Decade(double value) => (int)Math.Floor(Math.Log10(Math.Max(value, 1e-305)) + 1e-9);

    // Adding 0 turns −0 into 0.
    private static IEnumerable<double> Multiples(double step, double low, double high)
    {
        for (double k = Math.Ceiling(low / step - 1e-6); k <= high / step + 1e-6; k++)
            yield return k * step + 0.0;
    }
}
