namespace ContinuationKit;

/// <summary>
/// Values as the tables for people print them: what rounding and Newton's method leave of 0 is 0. A value that is small and true
/// stays, so each is judged by its own scale or error. The JSON and the files keep every digit.
/// </summary>
internal static class NoiseFloor
{
    // Newton's method leaves a state about this part of its scale from 0.
    private const double OfScale = 1e-12;

    // An error above this part of a range, or of the largest root, is no noise but a doubt, and hides no value.
    private const double MostOfRange = 1e-7, MostOfRoots = 1e-10;

    // The accuracy of a point of a branch, in tolerances: for equilibria, and for orbits.
    private const double OfEquilibria = 1e-4, OfOrbits = 0.1;

    // Only an aux quantity below this is suspected of being noise, since finding out takes an evaluation of the model.
    private const double Suspect = 1e-7;

    public static double Cut(double value, double noise) => Math.Abs(value) <= noise ? 0 : value;

    /// <summary>A varied parameter at a special point.</summary>
    public static double Parameter(SpecialPoint point, ParameterRange range) => Parameter(
        point.Parameters[range.Name], range,
        point.Error.Contains(range.Name) ? point.Error[range.Name] : OfScale * range.ScaleAt(0));

    /// <summary>A varied parameter at a point of a branch.</summary>
    public static double Parameter(Branch branch, int index, ParameterRange range)
    {
        var point = branch.Points[index];
        double accuracy = (point is Orbit ? OfOrbits : OfEquilibria) * branch.Data.Options.Tolerance * range.ScaleAt(0);
        return branch.SpecialPoints.Any(special => special.Index == index && Parameter(special, range) == 0)
            ? 0
            : Parameter(point.Parameters[range.Name], range, accuracy);
    }

    /// <summary>A parameter of a place in a chart, given all its values along the branches.</summary>
    public static double Place(double value, IEnumerable<ListedSpan> spans) =>
        Cut(value, OfScale * spans.Select(span => span.High - span.Low).Append(0).Max());

    /// <summary>A state or an aux quantity of an equilibrium.</summary>
    public static double Variable(Equilibrium point, int i) => Cut(point.State[i],
        i < point.Model.Definition.States.Length ? OfScale * point.Scales[i]
        : point.State[i] != 0 && Math.Abs(point.State[i]) < Suspect ? AuxNoise(point, i)
        : 0);

    /// <summary>The extremes of a variable of an orbit. The troughs of one that is solved in logarithms are true.</summary>
    public static (double Min, double Max) Extremes(Orbit orbit, int i)
    {
        var (min, max) = (orbit.Min[i], orbit.Max[i]);
        bool isState = i < orbit.Model.Definition.States.Length;
        double noise = OfScale * (isState ? orbit.Scales[i] : Math.Max(-min, max));
        bool mayBeTrough = min > 0 && max > noise && (!isState || min > noise || orbit.Shape.Logarithms[i]);
        return (mayBeTrough ? min : Cut(min, noise), Cut(max, noise));
    }

    /// <summary>The coefficients of a series, for a quantity of this scale. Each is judged by its term at the reach.</summary>
    public static double[] Coefficients(IReadOnlyList<double> series, double reach, double scale)
    {
        double Power(int k) => double.IsNormal(reach) ? Math.Pow(reach, k) : 1;
        double size = series.Select((c, k) => Math.Abs(c) * Power(k)).Append(scale).Max();
        return [.. series.Select((c, k) => Math.Abs(c) * Power(k) <= OfScale * size ? 0 : c)];
    }

    /// <summary>The k-th root or multiplier.</summary>
    public static Complex Value(Spectrum spectrum, int k)
    {
        var value = spectrum.Values[k];
        double noise = spectrum.Kind == SpectrumKind.Multipliers ? OfScale * value.Magnitude
            : Math.Min(spectrum.Errors[k], MostOfRoots * Math.Max(1, spectrum.Values.Max(root => root.Magnitude)));
        return new(Cut(value.Real, noise), Cut(value.Imaginary, noise));
    }

    // A limit is the user's own number.
    private static double Parameter(double value, ParameterRange range, double error) => value == range.Low || value == range.High
        ? value
        : Cut(value, Math.Min(error, MostOfRange * (range.High - range.Low)));

    // How far the noise of the unknowns moves it. A run that was loaded without its plugin cannot tell.
    private static double AuxNoise(Equilibrium point, int i)
    {
        double[] x = Vectors.Tabulate(
            point.X.Length, k => point.X[k] + OfScale * point.Scales[k] * (1 + Vectors.Patternless(k, 0) / 2));
        try
        {
            return Math.Abs(new Equilibrium(point.Model, x, point.Scales, () => point.Spectrum).State[i] - point.State[i]);
        }
        catch (InputException)
        {
            return 0;
        }
    }
}
