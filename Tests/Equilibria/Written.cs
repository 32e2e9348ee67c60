using System.Globalization;

namespace ContinuationKit.Tests;

/// <summary>Small models written on one line, with a semicolon for each line break.</summary>
internal static class Written
{
    public static Model Model(string text) => ContinuationKit.Model.Parse(text.Replace(';', '\n'));

    public static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public static Equilibrium Equilibrium(string text) => Model(text).FindEquilibrium();

    /// <summary>The branch in the parameter p.</summary>
    public static EquilibriumBranch Branch(string text, double from, double to, ContinuationOptions? options = null) =>
        Equilibrium(text).Continue(new("p", from, to), options);

    public static double[] Values(IEnumerable<SpecialPoint> points) => [.. points.Select(point => point.Parameters["p"]).Order()];

    /// <summary>Checks a law on the same random models in every run, and names the seed that breaks it.</summary>
    public static void ForSeeds(int count, Action<Random> law)
    {
        for (int seed = 0; seed < count; seed++)
        {
            try
            {
                law(new(seed));
            }
            catch (Exception)
            {
                TestContext.Out.WriteLine($"seed {seed}");
                throw;
            }
        }
    }

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();
}
