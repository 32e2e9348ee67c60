namespace ContinuationKit;

/// <summary>Reads and writes <see cref="Solution.Coefficients"/>, any of which may not exist.</summary>
internal static class SolutionCoefficients
{
    /// <summary>The solution with a coefficient. One that does not exist is given as 0, with a doubt.</summary>
    public static Solution WithCoefficient(this Solution solution, string name, double value) => double.IsNaN(value)
        ? solution.With(name, 0).With(solution.Spectrum.With(DoubtKind.Inaccurate,
            $"the normal form's coefficient {name} does not exist, and is given as 0. " +
            "The equations lack the derivatives for it, or the roots are in resonance."))
        : solution.With(name, value);

    /// <summary>The solution with a coefficient, unless that does not exist.</summary>
    public static Solution WithExisting(this Solution solution, string name, double value) =>
        double.IsFinite(value) ? solution.With(name, value + 0.0) : solution;

    /// <summary>A coefficient that the solution may lack.</summary>
    public static double? Optional(this Solution solution, string name) =>
        solution.Coefficients.Contains(name) ? solution.Coefficients[name] : null;

    /// <summary>"  s = 1  theta = 0.5", for those of the coefficients that the solution has.</summary>
    public static string Shown(this Solution solution, params string[] names) =>
        string.Concat(Array.ConvertAll(names, name => solution.Optional(name) is { } value ? $"  {name} = {value.Show()}" : ""));
}
