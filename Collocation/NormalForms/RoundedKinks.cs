namespace ContinuationKit;

/// <summary>
/// An orbit that crosses a kink has a smooth return map, whose nonlinear terms come in part from the moving time of the crossing.
/// No derivative of the equations shows those. They are found on a model whose kinks are rounded off over a width w, which
/// changes the return map by O(w²).
/// </summary>
internal static class RoundedKinks
{
    // The width, as a part of how far the switching function gets from 0 on its shallower side.
    private const double Width = 3e-3;

    // A switching function that gets less than this part of its range to one side only touches 0.
    private const double Touch = 1e-6;

    // The rounded corners need intervals of their own, so the mesh may be this many times as large.
    private const int MorePoints = 3;

    /// <summary>The orbit of the rounded model; or this very one, if it crosses no kink.</summary>
    public static Orbit Of(Orbit orbit, ContinuationOptions options)
    {
        if (!Array.Exists(orbit.Model.Equations.SwitchingFunctions, function => function.Holds(Uses.Solution)))
            return orbit;
        var at = new OrbitSample(orbit.Model, orbit.Grid, orbit.Data.Values, orbit.Period);
        bool crosses = false;
        Expr Round(Expr node)
        {
            if (node is not { Op: Op.Switch, Operands: [var u, var positive, var otherwise] } || !u.Holds(Uses.Solution))
                return node;
            double[] values = at.Evaluate(new Tape([u]));
            double above = values.Max(), below = -values.Min(), depth = Math.Min(above, below);
            if (!(depth > Touch * (above + below)))
                return node;
            crosses = true;
            return otherwise + (positive - otherwise) * (1 + Terms.Tanh(u / (Width * depth))) / 2;
        }

        var model = orbit.Model.Rewritten(Round);
        if (!crosses)
            return orbit;
        var guess = new Orbit(model, orbit.Data, orbit.Scales, () => orbit.Spectrum);
        return OrbitStarts.Solve(guess, options with { MaxMeshPoints = MorePoints * options.MaxMeshPoints })
            ?? throw new ComputationException("the orbit is lost when the kinks that it crosses are rounded off.");
    }
}
