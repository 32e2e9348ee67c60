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

    // A corner is too narrow for a mesh to notice, and is given intervals that double in width this many times on each side. They
    // then reach to where the rounding has died away. So the mesh may be the second number of times as large as usual.
    private const int Doublings = 5, MorePoints = 4;

    /// <summary>The orbit of the rounded model; or this very one, if it crosses no kink.</summary>
    public static Orbit Of(Orbit orbit, ContinuationOptions options)
    {
        if (!Array.Exists(orbit.Model.Equations.SwitchingFunctions, function => function.Holds(Uses.Solution)))
            return orbit;
        var at = new OrbitSample(orbit.Model, orbit.Grid, orbit.Data.Values, orbit.Period);
        double narrowest = double.PositiveInfinity;
        Expr Round(Expr node)
        {
            if (node is not { Op: Op.Switch, Operands: [var u, var positive, var otherwise] } || !u.Holds(Uses.Solution))
                return node;
            double[] values = at.Evaluate(new Tape([u]));
            double above = values.Max(), below = -values.Min(), depth = Math.Min(above, below);
            if (!(depth > Touch * (above + below)))
                return node;
            double[] slope = new double[values.Length];
            orbit.Grid.Differentiate(values, continuous: false, slope);
            narrowest = Math.Min(narrowest, Width * depth / Vectors.MaxNorm(slope));
            return otherwise + (positive - otherwise) * (1 + Terms.Tanh(u / (Width * depth))) / 2;
        }

        var model = orbit.Model.Rewritten(Round);
        if (double.IsInfinity(narrowest))
            return orbit;
        double[] corners = [0, .. Kinks.Of(at, options.Tolerance).ConvertAll(kink => kink.Phase)];
        var mesh = Graded(FloquetMesh.Like(orbit.Grid), corners, narrowest);
        var guess = orbit.Resampled(mesh, model);
        return OrbitStarts.Solve(guess, options with { MaxMeshPoints = MorePoints * options.MaxMeshPoints })
            ?? throw new ComputationException("the orbit is lost when the kinks that it crosses are rounded off.");
    }

    private static MeshGrid Graded(MeshGrid mesh, double[] corners, double width)
    {
        List<double> wanted = [.. mesh.Breaks], breaks = [0];
        foreach (double corner in corners)
            for (int k = 0; k < Doublings; k++)
                wanted.AddRange([(corner + Math.ScaleB(width, k)) % 1, (corner - Math.ScaleB(width, k) + 1) % 1]);
        wanted.Sort();
        foreach (double s in wanted)
            if (s > breaks[^1] + width / 2 && s < 1 - width / 2)
                breaks.Add(s);
        return new([.. breaks, 1]);
    }
}
