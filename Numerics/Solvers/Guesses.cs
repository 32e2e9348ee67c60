namespace ContinuationKit;

/// <summary>
/// Points beside a guess, which is often special: at 0 many terms and slopes vanish, or are undefined. Each entry moves by a part
/// of its own size, or of 1 if it is 0.
/// </summary>
internal static class Guesses
{
    /// <summary>The guess itself, and then one well to either side, at distances that are not round.</summary>
    public static IEnumerable<double[]> Around(double[] guess)
    {
        foreach (double part in (double[])[0, 0.37, -0.61])
            yield return Array.ConvertAll(guess, value => value + part * SizeOf(value));
    }

    /// <summary>The guess with each entry raised by about this part, in a direction that has no symmetry.</summary>
    public static double[] Nudged(double[] guess, double part) =>
        Vectors.Tabulate(guess.Length, i => guess[i] + part * SizeOf(guess[i]) * (1 + Vectors.Patternless(i, 0) / 2));

    public static double SizeOf(double value) => value == 0 ? 1 : Math.Abs(value);
}
