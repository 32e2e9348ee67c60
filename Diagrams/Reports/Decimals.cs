using System.Globalization;

namespace ContinuationKit;

/// <summary>Numbers as tables, command lines and captions write them.</summary>
internal static class Decimals
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>The number that is left of it when it is written with so many digits.</summary>
    public static double Rounded(double value, int digits) => double.Parse(value.Show(digits), CultureInfo.InvariantCulture);

    /// <summary>With a blank in the place of a plus sign, so that the digits of a column stand in line.</summary>
    public static string Signed(double value, int digits = 10) => (value < 0 ? "" : " ") + value.Show(digits);
}
