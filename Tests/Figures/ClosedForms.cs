namespace ContinuationKit.Tests;

/// <summary>Branches whose few points come from formulas, so that a test knows the curve between them.</summary>
internal static class ClosedForms
{
    public static readonly Model Model = Model.Parse("par mu=0, tau_1=1\nx' = mu - x\ny' = tau_1 - y", "closed forms");

    public static readonly ParameterRange Mu = new("mu", -1, 1), Tau = new("tau_1", -1, 1);

    public static Equilibrium Equilibrium(double mu, double x, double growth, double tau = 1, string doubt = null) =>
        new(Model.With("mu", mu).With("tau_1", tau), [x, 0], [Math.Abs(x) > 0 ? Math.Abs(x) : 1e-30, 1],
            () => Spectrum.OfRoots([new(growth, 1), new(growth, -1)], [1e-9, 1e-9]) with
            {
                Doubts = doubt is null ? [] : [new(DoubtKind.UnknownStability, doubt)],
            });

    public static Orbit Orbit(double mu, double radius, double multiplier) =>
        new(Model.With("mu", mu), new(2 * Math.PI + mu, null, []), [1, 1], () => Spectrum.OfMultipliers([multiplier], 1e-9),
            new([-radius, -radius], [radius, radius], [0, 0], radius));

    public static Branch Branch(BranchKind kind, Solution[] points, BranchEnd start = BranchEnd.Range,
        BranchEnd end = BranchEnd.Range, params (int Index, Func<Solution, SpecialPoint> Make)[] special)
    {
        ParameterRange[] ranges = kind is BranchKind.Equilibrium or BranchKind.Orbit ? [Mu] : [Mu, Tau];
        var labels = new Labels();
        var placed = special.Select(at => at.Make(points[at.Index]) is var point
            ? point.Placed(labels.Next(point), at.Index, ranges)
            : null);
        var data = new BranchData(kind, ranges, points, [.. placed], new(start), new(end), []);
        return points[0] is Orbit ? new OrbitBranch(data) : new EquilibriumBranch(data);
    }

    /// <summary>x′ = μ − x², in units of a scale: the fold at 0, and three points on either side.</summary>
    public static Branch Fold(double scale = 1) => Branch(BranchKind.Equilibrium,
        [.. new[] { -1, -0.6, -0.25, 0, 0.3, 0.7, 1 }.Select(x => Equilibrium(x * x, scale * x, -2 * x))],
        special: (3, point => new FoldPoint(BranchKind.Equilibrium, point)));

    /// <summary>r′ = r (μ + 2r² − 2r⁴): a subcritical Hopf point at 0, whose orbits fold at μ = −1/2, r² = 1/2.</summary>
    public static Diagram Bautin()
    {
        double[] radii = [0, 0.12, 0.3, 0.5, Math.Sqrt(0.5), 0.85, 1, 1.1, Math.Sqrt(0.5 + Math.Sqrt(0.75))];
        return new(
            Branch(BranchKind.Equilibrium, [.. new[] { -1, -0.4, 0, 0.5, 1 }.Select(mu => Equilibrium(mu, 0, mu))],
                special: (2, point => new HopfPoint(BranchKind.Equilibrium, point.With("omega", 1).With("l1", 2)))),
            Branch(BranchKind.Orbit,
                [.. radii.Select(r => Orbit(2 * r * r * (r * r - 1), r, Math.Exp(4 * r * r * (1 - 2 * r * r))))],
                BranchEnd.HopfPoint, special: (4, point => new OrbitFoldPoint(BranchKind.Orbit, point))));
    }

    /// <summary>Hopf points on μ = τ²/2, with l1 = τ, and the equilibrium stable on their left.</summary>
    public static Diagram Chart()
    {
        double[] taus = [.. Enumerable.Range(-4, 9).Select(k => k / 4.0)];
        double[] fine = [.. Enumerable.Range(-40, 81).Select(k => k / 40.0)];
        var curve = Branch(BranchKind.HopfCurve,
            [.. taus.Select(tau => Equilibrium(tau * tau / 2, 0, 0, tau).With("omega", 1).With("l1", tau))],
            special: (4, point => new BautinPoint(BranchKind.HopfCurve, point.With("l2", -1))));
        CountedPolygon Side(int unstable, double edge) =>
            new(unstable, new([.. fine.Select(tau => tau * tau / 2), edge, edge], [.. fine, 1, -1]));
        return WithCounts(new(curve), Side(0, -1), Side(2, 1));
    }

    /// <summary>The chart with the regions of these counts.</summary>
    public static Diagram WithCounts(Diagram chart, params CountedPolygon[] counts) =>
        new(chart.Branches) { Counts = counts, Regions = SavedRegions.FromCounts(counts, chart.Model, chart.Ranges) };
}
