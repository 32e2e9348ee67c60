namespace ContinuationKit;

/// <summary>
/// Small periodic solutions as power series, by Theorem A of Cushing (1979). The order of a series is its highest power, from 1
/// to 100.
/// </summary>
public static class SeriesAnalysis
{
    internal const int HighestOrder = 100;

    // A response is first tried with at least the first number of harmonics, and with the second beyond its order.
    private const int LeastForcedHarmonics = 16, SpareHarmonics = 3, MostForcedHarmonics = 200;

    // A series stands still once more harmonics change it by less than the first part. Below the second, they add only rounding.
    private const double Settled = 1e-11, Rounded = 1e-14;

    // An amplitude at which the forcing shows, and that no model is likely to forbid.
    private const double SmallForcing = 1e-3;

    // Coefficients may span this many decades, with room for their products.
    private const double MostDecades = 250;

    /// <summary>
    /// The orbits of a Hopf point, with the parameter in which it was found and the period as series in their amplitude.
    /// </summary>
    /// <exception cref="ComputationException">
    /// A hypothesis of Theorem A fails: d vanishes, or there is a resonance or a kink.
    /// </exception>
    public static OrbitSeries Expand(this HopfPoint hopf, int order, ContinuationOptions? options = null) => hopf.Ranges.Count > 0
        ? hopf.Expand(hopf.Ranges[0].Name, order, options)
        : throw new InputException("this Hopf point does not say in which parameter it was found. Name the parameter to expand.");

    /// <summary>
    /// The orbits of a Hopf point, with the period and any parameter that moves the critical roots across the axis as series in
    /// their amplitude.
    /// </summary>
    public static OrbitSeries Expand(this HopfPoint hopf, string parameter, int order, ContinuationOptions? options = null) =>
        AtHopfPoint(hopf, [parameter], order, options ?? new());

    /// <summary>The orbits that keep the period of a Hopf point, with two parameters as series in their amplitude.</summary>
    public static OrbitSeries ExpandAtFixedPeriod(
        this HopfPoint hopf, string first, string second, int order, ContinuationOptions? options = null) =>
        AtHopfPoint(hopf, [first, second], order, options ?? new());

    /// <summary>The response of a forced model in powers of a parameter, at whose value 0 the forcing must vanish.</summary>
    /// <exception cref="InputException">The model is not forced, or is still forced where the parameter is 0.</exception>
    /// <exception cref="ComputationException">
    /// There is no equilibrium to start from, or there is a resonance or a kink.
    /// </exception>
    public static OrbitSeries ExpandResponse(this Model model, string parameter, int order, ContinuationOptions? options = null)
    {
        Check(order, options ??= new());
        RequireFlow(model);
        if (!model.IsForced)
            throw new InputException("the model has no forcing period, so it has no forced response.");
        int index = model.ParameterIndex(parameter);
        parameter = model.Parameters.Names[index];
        model = model.With(parameter, 0);
        double period = model.ForcingPeriod;
        if (period is not (> 0 and < double.PositiveInfinity))
            throw new InputException(
                $"at {parameter} = 0 the forcing period is {period.Show()}. Expand in the amplitude of the forcing.");

        // With the forcing off, any period would pass.
        ForcingCheck.Require(model.With(parameter, SmallForcing));

        var hypotheses = new SeriesHypotheses($"in powers of {parameter}", new([parameter], [0]), options.Tolerance);
        hypotheses.RequireDerivatives(model.Equations, order);
        (SeriesTerms Terms, SeriesSizes Sizes, double Reach) Solve(SeriesOrigin about, int harmonics)
        {
            about = about.Polished(guess => new ForcedRecursion(guess, index, order + SpareHarmonics).Improved());
            var recursion = new ForcedRecursion(about, index, harmonics);
            hypotheses.RequireNoResonance(about, recursion.Splitting, harmonics);
            if (!recursion.RestsAtZero())
                throw new InputException(
                    $"the model is still forced at {parameter} = 0. Expand in the amplitude of all of its forcing.");
            return Completed(about, recursion.Solve(order), [], hypotheses);
        }

        // The harmonics of the forcing are not known, so they are doubled until the series stands still. Two grids of these
        // sizes take no harmonic below 83 for the same lower one.
        var equilibrium = FirstPoint.Find(model, options);
        var origin = SeriesOrigin.Of(equilibrium, period, [], options.LinearAlgebra);
        var coarse = Solve(origin, Math.Max(order + SpareHarmonics, LeastForcedHarmonics));
        var fine = Solve(origin, 2 * coarse.Terms.Harmonics + 1);
        double Change() => Enumerable.Range(0, model.Variables.Count).Max(i => coarse.Sizes.VariableError(fine.Terms, i));
        while (Change() > Settled && fine.Terms.Harmonics < MostForcedHarmonics && !options.Cancellation.IsCancellationRequested)
            (coarse, fine) = (fine, Solve(origin, 2 * fine.Terms.Harmonics + 1));
        hypotheses.Compare(model, coarse.Sizes, fine.Terms, "since the harmonics of the forcing fall too slowly");
        var best = Change() < Rounded ? coarse : fine;
        if (origin.Refined() is { } refined)
            hypotheses.Compare(model, best.Sizes, Solve(refined, best.Terms.Harmonics).Terms, "since ages are discretised");

        var rest = OrbitSeries.Sum(model, best.Terms, origin.Scales, 0, options);
        var point = new SpecialPoint(PointType.At, BranchKind.Orbit, rest).Placed("A0", 0, []);
        return new(point, [parameter], best.Terms, null, null, best.Reach, Doubt.Distinct(hypotheses.Doubts));
    }

    internal static void RequireFlow(Model model)
    {
        if (model.IsMap)
            throw new InputException("series are given only in continuous time. Follow the cycles of a map in a diagram.");
    }

    internal static void Check(int order, ContinuationOptions options)
    {
        options.Check();
        if (order is < 1 or > HighestOrder)
            throw new InputException(
                $"the order of a series must lie between 1 and {HighestOrder}, not at {((double)order).Show()}.");
    }

    private static OrbitSeries AtHopfPoint(HopfPoint hopf, string[] names, int order, ContinuationOptions options)
    {
        Check(order, options);
        var model = hopf.Equilibrium.Model;
        int[] varied = Array.ConvertAll(names, model.ParameterIndex);
        names = Array.ConvertAll(varied, j => model.Parameters.Names[j]);
        if (varied is [var first, var second] && first == second)
            throw new InputException($"'{names[0]}' is named twice. A fixed period needs two different parameters.");
        string place = string.Join(", ", names.Select(name => $"{name} = {hopf.Parameters[name].Show()}"));
        var hypotheses = new SeriesHypotheses(
            $"at the Hopf point at {place}", new(names, Array.ConvertAll(varied, j => model.P[j])), options.Tolerance);
        hypotheses.RequireDerivatives(model.Equations, order | 1);

        // The point is polished in the parameter in which it was found, so that the others keep the values that were given.
        int[] free = [hopf.Ranges is [var found, ..] ? model.ParameterIndex(found.Name) : varied[0]];
        HopfRecursion Prepared(ref SeriesOrigin about, int harmonics)
        {
            about = about.Polished(
                guess => new HopfRecursion(guess, free, 2) is { CByLambda.IsDegenerate: false } at ? at.Improved() : (guess, 0));
            return new(about, varied, harmonics);
        }

        var origin = SeriesOrigin.Of(hopf.Equilibrium, 2 * Math.PI / hopf.Omega, hopf.Ranges, options.LinearAlgebra);
        int harmonics = Math.Max(order | 1, OrbitStarts.SmallHarmonics);
        var recursion = Prepared(ref origin, harmonics);
        hypotheses.RequireNoResonance(origin, recursion.Splitting, harmonics);
        if (recursion.CByLambda.IsDegenerate)
            throw double.IsFinite(recursion.D)
                ? hypotheses.Failure(BifurcationJacobian.Failure(varied.Length))
                : hypotheses.NotSmooth();
        string gauge = model.Equations.Unknowns[recursion.Gauge].State.Name;
        if (recursion.Gauge > 0)
            hypotheses.Warn(DoubtKind.Other,
                $"'{model.Variables[0]}' has no first harmonic, so ε is the amplitude of that of '{gauge}'.");
        if (Math.Abs(order * Math.Log10(recursion.Unit)) > MostDecades)
            throw hypotheses.Failure(
                $"with '{gauge}' of the size {recursion.Unit.Show(1)}, its coefficients overflow. Lower the order.");
        var (terms, sizes, reach) = Completed(origin, recursion.Solve(order), varied, hypotheses);

        // Another grid has other rounding errors, and finer elements in age have a smaller error of their own.
        var other = origin.Refined() ?? origin;
        string cause = other == origin ? "since rounding errors grow with the order" : "since ages are discretised";
        var again = Prepared(ref other, harmonics + 1);
        var repeated = again.Solve(order).Rescaled(again.Unit / recursion.Unit);
        hypotheses.Compare(model, sizes, Completed(other, repeated, varied, hypotheses).Terms, cause);
        var doubts = Doubt.Distinct(hypotheses.Doubts);
        return new(hopf, names, terms.Rescaled(recursion.Unit), gauge, recursion.D, reach * recursion.Unit, doubts);
    }

    private static (SeriesTerms Terms, SeriesSizes Sizes, double Reach) Completed(
        SeriesOrigin origin, SeriesTerms terms, int[] varied, SeriesHypotheses hypotheses)
    {
        var sizes = new SeriesSizes(origin, terms, varied);
        double kink = hypotheses.RequireSmooth(origin, sizes);
        terms = hypotheses.WithVariables(origin, terms, sizes);
        return (terms, new(origin, terms, varied), Math.Min(sizes.Reach, kink));
    }
}
