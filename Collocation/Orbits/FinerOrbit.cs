namespace ContinuationKit;

/// <summary>How much an orbit changes when it is solved again under a <see cref="FinerModel"/>.</summary>
internal static class FinerOrbit
{
    // A change below the first needs no second try. Newton's reach is all but unlimited, as the change is what is sought.
    private const double Small = 1e-4, Reach = 1e3;

    // Keeps a variable that is 0 throughout from giving 0/0.
    private const double Tiny = 1e-300;

    /// <summary>The relative change of the period and the extremes of an orbit of a curve. NaN if none is found.</summary>
    public static double Change(Orbit orbit, Model finer, Curve curve)
    {
        var transfer = AgeTransfer.Between(orbit.Model, finer);
        double[] At(double s) => transfer(orbit.Shape.At(s * orbit.Period).X);
        var unknowns = orbit.Grid.Points.Distinct().ToDictionary(s => s, At);
        finer = finer.Advancing(() => At(0), () => At(1));
        double[] scales = AgeTransfer.Scales(orbit.Model, finer, orbit.Scales);
        var guess = OrbitGuess.Of(finer, orbit.Grid, orbit.Period, scales, (i, s) => unknowns[s][i]);
        var fine = orbit.IsLoop
            ? OrbitProblem.Near(guess, curve.Ranges, curve.Options, BranchKind.HomoclinicCurve)
            : OrbitProblem.Near(guess, curve.Ranges[..1], curve.Options);

        // The parameter is held, or where the branch turns back in it, the period; for a loop, the other parameter.
        double change = double.NaN;
        for (int held = fine.Size - 1; held >= fine.PeriodSlot && !(change < Small); held--)
            if (Failures.Attempt(() => Corrector.Newton(fine, fine.Pack(guess), [Vectors.Basis(fine.Size, held)], Reach))?.U
                is { } u)
                change = double.MinNumber(change, Distance(orbit, (Orbit)fine.Describe(u, null)));
        return change;
    }

    private static double Distance(Orbit coarse, Orbit fine) => Enumerable.Range(0, coarse.Model.Variables.Count)
        .Select(i => Math.Max(Math.Abs(fine.Max[i] - coarse.Max[i]), Math.Abs(fine.Min[i] - coarse.Min[i]))
            / (Math.Max(Math.Abs(coarse.Max[i]), Math.Abs(coarse.Min[i])) + Tiny))
        .Append(Math.Abs(fine.Period / coarse.Period - 1)).Max();
}
