using System.Globalization;

namespace ContinuationKit;

/// <summary>Numbers in messages and labels, the same in every culture.</summary>
internal static class Numbers
{
    public static string Show(this double value, int digits = 10) =>
        (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
