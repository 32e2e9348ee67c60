namespace ContinuationKit;

/// <summary>Orbits that are written down and not solved for: the starts of Newton's method, and the limits of branches.</summary>
internal static class OrbitGuess
{
    /// <summary>A guess with no multipliers, from unknown i at each phase s.</summary>
    public static Orbit Of(Model model, OrbitGrid grid, double period, double[] leastScales, Func<int, double, double> unknownAt)
    {
        double[] x = new double[leastScales.Length * grid.Count];
        for (int j = 0; j < grid.Count; j++)
            for (int i = 0; i < leastScales.Length; i++)
                x[i * grid.Count + j] = unknownAt(i, grid.Points[j]);
        var data = new OrbitData(period, (grid as MeshGrid)?.Breaks, x);
        return new(model, data, grid.ScalesOf(model.Equations, x, leastScales), () => Spectrum.OfMultipliers([], 0))
        {
            Grid = grid,
        };
    }

    /// <summary>The orbit of no amplitude at a Hopf point. Its multipliers are e^(λT), less one of the critical pair.</summary>
    public static Orbit AtRest(HopfPoint hopf, OrbitGrid grid, double[]? scales = null)
    {
        var (equilibrium, period) = (hopf.Equilibrium, 2 * Math.PI / hopf.Omega);
        double[] x = new double[equilibrium.X.Length * grid.Count];
        for (int i = 0; i < equilibrium.X.Length; i++)
            grid.Part(x, i).Fill(equilibrium.X[i]);
        var roots = equilibrium.Spectrum.AsOrdinary().Marking(Role.Held, new(0, hopf.Omega), new(0, -hopf.Omega)).Unheld();
        var others = Array.ConvertAll(
            roots.Values, root => Complex.Exp(new(Math.Min(root.Real * period, Floquet.LargestLog), root.Imaginary * period)));
        var multipliers = Spectrum.OfMultipliers([1, .. others], Floquet.LeastError(new())).Marking(Role.Critical, 1);
        multipliers = multipliers with { Doubts = roots.Doubts };
        var data = new OrbitData(period, (grid as MeshGrid)?.Breaks, x);
        return new(equilibrium.Model, data, scales ?? equilibrium.Scales, () => multipliers) { Grid = grid };
    }

    /// <summary>The same shape on a grid, and with another model or larger scales if those are given.</summary>
    public static Orbit Resampled(this Orbit orbit, OrbitGrid grid, Model? model = null, double[]? scales = null) =>
        Of(model ?? orbit.Model, grid, orbit.Period, scales ?? orbit.Scales, (i, s) => orbit.Shape.Unknown(i).At(s));

    /// <summary>The same orbit, run several times.</summary>
    public static Orbit Repeated(this Orbit orbit, int times) => Of(
        orbit.Model.At(orbit.Model.P).Lapped(times), orbit.Grid.Repeated(times), times * orbit.Period, orbit.Scales,
        (i, s) => orbit.Shape.Unknown(i).At(times * s));

    /// <summary>The same orbit, run twice, with its multipliers.</summary>
    public static Orbit Doubled(this Orbit orbit)
    {
        var own = orbit.Spectrum;
        var squared = own with { Values = Array.ConvertAll(own.Values, mu => mu * mu) };
        var marked = Spectrum.OfMultipliers(squared.Values, 2 * own.Error).MarkedAs(squared);
        return (Orbit)orbit.Repeated(2).With(marked with { Doubts = own.AsOrdinary().Doubts });
    }

    /// <summary>The orbit of half the period that this one nearly runs twice, at the parameters of a model.</summary>
    public static Orbit Halved(this Orbit orbit, Model model)
    {
        double MeanOfHalves(int i, double s) =>
            (orbit.Shape.Unknown(i).At(s / 2) + orbit.Shape.Unknown(i).At((1 + s) / 2) - (orbit.Advance?[i] ?? 0) / 2) / 2;
        return Of(model.Lapped(0.5), orbit.Grid.Halved(), orbit.Period / 2, orbit.Scales, MeanOfHalves);
    }
}
