using CsCheck;

namespace ContinuationKit.Tests;

/// <summary>Checks a law on the same draws in every run. CsCheck's own seed fixes only the first draw.</summary>
internal static class Seeded
{
    public static void ForAll<T>(this Gen<T> generator, Action<T> law, int draws)
    {
        var random = new PCG(1, 1979);
        for (int i = 0; i < draws; i++)
            law(generator.Generate(random, null, out _));
    }

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> generator, Action<T1, T2> law, int draws) =>
        generator.ForAll(draw => law(draw.Item1, draw.Item2), draws);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> generator, Action<T1, T2, T3> law, int draws) =>
        generator.ForAll(draw => law(draw.Item1, draw.Item2, draw.Item3), draws);

    public static void ForAll<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> generator, Action<T1, T2, T3, T4> law, int draws) =>
        generator.ForAll(draw => law(draw.Item1, draw.Item2, draw.Item3, draw.Item4), draws);
}
