namespace ContinuationKit;

/// <summary>Theorem A with m = 0, in powers of a parameter ε of the model. P is the identity, and x_k = A r_k.</summary>
internal sealed class ForcedRecursion(SeriesOrigin origin, int parameter, int harmonics)
{
    // A mismatch above this, in the scales, is more than the error of the equilibrium.
    private const double Forced = 1e-7;

    public Splitting Splitting { get; } = origin.Split(harmonics, null);

    /// <summary>
    /// Whether the forcing is gone at ε = 0, as H3 needs: the origin is then a solution, and L is the linear part at all times.
    /// </summary>
    public bool RestsAtZero()
    {
        var terms = origin.AtRest(2, harmonics);
        terms.Unknowns[1][0] = terms.Unknowns[1][1] = Splitting.Generic(origin.Scales);

        // With x = e + εv, the defect must be −εLv.
        var defect = origin.Defect(terms);
        var mismatch = Splitting.AP(defect[0]).Concat(Splitting.AP(defect[1]).Zip(terms.Unknowns[1], Taylor.Add));
        return !mismatch.Any(harmonic => origin.Length(harmonic) > Forced);
    }

    /// <summary>One Newton step on the equations of the equilibrium, and its length.</summary>
    public (SeriesOrigin Origin, double Step) Improved()
    {
        var terms = origin.AtRest(1, harmonics);
        var shift = Splitting.AP(origin.Defect(terms)[0][..1])[0];
        terms.Unknowns[0][0] = Taylor.Add(terms.Unknowns[0][0], shift);
        return (origin.At(terms), origin.Length(shift));
    }

    public SeriesTerms Solve(int order)
    {
        var terms = origin.AtRest(order + 1, harmonics);
        terms.Parameters[parameter][1] = 1;
        var period = new TaylorTape([origin.Model.Definition.ForcingPeriod!]);
        terms = terms with { Period = period.Evaluate(terms.Count, symbol => terms.Parameters[symbol.Index])[0] };
        for (int k = 1; k <= order; k++)
            terms.Unknowns[k] = Splitting.AP(origin.Defect(terms.Take(k + 1))[k]);
        return terms;
    }
}
