using NUnit.Framework;

namespace ContinuationKit.Tests;

public class ChartTests
{
    private static Diagram Oxidation(DiagramOptions options) =>
        ChartModels.Oxidation.Chart(new("q2", 0.5, 2), new("k", 0.05, 1.2), options);

    private static Diagram CushingSaleem() =>
        Catalog.BuiltIn["cushing-saleem-1982"].With("mu", 0.01).With("c", 2).With("m", 2)
            .Chart(new("K", 0.5, 3.5), new("m", 0.1, 6), ChartModels.NoOrbits);

    private static Diagram ChartWith(BranchKind kind) => kind switch
    {
        BranchKind.OrbitFoldCurve => Oxidation(new()),
        BranchKind.PeriodDoublingCurve =>
            ChartModels.MackeyGlass.Chart(new("tau", 0.1, 1.6), new("n", 8.5, 11.5), new() { Doublings = 0 }),
        BranchKind.TorusCurve => ChartModels.TwoOscillators.Chart(new("p", -0.5, 1), new("q", -0.3, 0.45)),
        _ => CushingSaleem(),
    };

    private static double[] Places<T>(Diagram chart) where T : SpecialPoint =>
    [
        .. chart.SpecialPoints.OfType<T>().OrderBy(point => point.Parameters[chart.Ranges[0].Name])
            .SelectMany(point => chart.Ranges.Select(range => point.Parameters[range.Name])),
    ];

    private static int? CountAt(Diagram chart, double x, double y) =>
        chart.Counts.SingleOrDefault(polygon => polygon.Outline.Contains(x, y))?.Unstable;

    [TestCase(BranchKind.FoldCurve, PointType.Fold)]
    [TestCase(BranchKind.BranchCurve, PointType.Branch)]
    [TestCase(BranchKind.HopfCurve, PointType.Hopf)]
    [TestCase(BranchKind.OrbitFoldCurve, PointType.Fold)]
    [TestCase(BranchKind.PeriodDoublingCurve, PointType.PeriodDoubling)]
    [TestCase(BranchKind.TorusCurve, PointType.Torus)]
    [Category(Slow.Category)]
    public void A_one_parameter_run_finds_a_random_point_of_a_curve_again(BranchKind kind, PointType type)
    {
        var chart = ChartWith(kind);
        var (curve, first, second) = (chart.Curves(kind)[0], chart.Ranges[0], chart.Ranges[1].Name);
        double[] heights = [.. curve.Points.Select(point => point.Parameters[second])];
        var random = new Random(5);
        for (int trial = 0; trial < 3; trial++)
        {
            double height = heights.Min() + (0.1 + 0.8 * random.NextDouble()) * (heights.Max() - heights.Min());
            var options = new DiagramOptions { Orbits = curve is OrbitBranch, Doublings = 0 };
            var found = chart.Model.With(second, height).Diagram(first, options).SpecialPoints.Where(point => point.Type == type)
                .ToList();
            Assert.That(curve.At(second, height), Is.Not.Empty);
            foreach (var expected in curve.At(second, height))
                Assert.That(found.Select(point => point.Parameters[first.Name]),
                    Has.Some.EqualTo(expected.Parameters[first.Name]).Within(1e-6));
        }
    }

    // Values from AUTO-07p.
    [Test]
    public void Each_point_of_codimension_two_is_listed_once()
    {
        var chart = Oxidation(ChartModels.NoOrbits);
        Assert.That(Places<CuspPoint>(chart), Is.EqualTo(new[] { 1.00640833, 0.355991273 }).Within(1e-7));
        Assert.That(Places<BogdanovTakensPoint>(chart),
            Is.EqualTo(new[] { 1.161198709, 0.72233907, 1.417627638, 0.971397573 }).Within(1e-7));
        Assert.That(Places<BautinPoint>(chart), Is.EqualTo(new[] { 0.891319, 0.232487, 0.924255, 0.305879 }).Within(1e-6));
        Assert.That(chart.Branches, Has.Count.EqualTo(3));
    }

    // Shayer and Campbell's double root lies at τ = 1.3. On these ranges a node falls so near it that rounding makes it a pair.
    [Test]
    public void A_double_root_that_rounding_has_split_is_no_zero_Hopf_point()
    {
        var chart = ChartModels.Neurons.Chart(
            new("taus", 0.525938, 2.19285), new("a21", 0.0311565, 2.99886), ChartModels.NoOrbits);
        Assert.That(chart.SpecialPoints.Select(point => point.Type), Is.EquivalentTo([PointType.Hopf, PointType.BogdanovTakens]));
    }

    // The line a = 0 runs along the Hopf curve, and through the point at which the homoclinic curve ends.
    [Test]
    public void A_diagram_through_a_Bogdanov_Takens_point_adds_no_curve_to_its_chart()
    {
        var chart = ChartModels.BogdanovTakens.With("a", 0).WithInitial("x", 0)
            .Chart(new("b", -0.988, 0.475), new("a", -0.49, 0.4));
        Assert.That(chart.Warnings, Is.Empty);
        Assert.That(chart.Branches.Select(branch => branch.Kind).Where(kind => kind != BranchKind.Equilibrium),
            Is.EquivalentTo([BranchKind.FoldCurve, BranchKind.HopfCurve, BranchKind.HomoclinicCurve]));
    }

    // Values from normal forms of the equivalent chain of ODEs, in 60 digits.
    [Test]
    public void Cushing_and_Saleems_chart_has_its_points_and_its_stable_regions()
    {
        var chart = CushingSaleem();
        Assert.That(Places<BogdanovTakensPoint>(chart), Is.EqualTo(new[] { 8.0 / 9, 1 / 4.49 }).Within(1e-8));
        Assert.That(
            Places<BautinPoint>(chart), Is.EqualTo(new[] { 1.088363619, 0.9711463485, 2.592838583, 4.10931254 }).Within(1e-8));
        Assert.That(new[] { CountAt(chart, 0.7, 1), CountAt(chart, 2, 5), CountAt(chart, 2, 1) }, Is.EqualTo(new[] { 0, 0, 1 }));
        Assert.That(chart.Warnings, Is.Empty);
    }

    // The first scan, at r1 = 0.2, meets only one of Cushing's (1979) curves A, B and C. A and B have the period 2π.
    [Test]
    public void Cushings_competition_chart_has_three_Hopf_curves()
    {
        var chart = Catalog.BuiltIn["cushing-1979-competition"].With("r1", 0.2)
            .Chart(new("r2", 0, 8), new("r1", 0, 8), ChartModels.NoOrbits);
        var curves = chart.Curves(BranchKind.HopfCurve);
        Assert.That(curves, Has.Count.EqualTo(3));
        Assert.That(curves.Count(
            curve => curve.Points.Skip(1).SkipLast(1).All(e => Math.Abs(e.Coefficients["omega"] - 1) < 1e-7)), Is.EqualTo(2));
    }

    // Hopf points lie on rτ = π/2 + 2πn. The scan at τ = 0.1 meets none.
    [Test]
    public void The_edges_find_curves_that_the_first_scan_misses()
    {
        var chart = ChartModels.Hutchinson.With("tau", 0.1).Chart(new("r", 0, 5), new("tau", 0, 3), ChartModels.NoOrbits);
        var products = chart.Curves(BranchKind.HopfCurve)
            .Select(curve => curve.Points[1].Parameters["r"] * curve.Points[1].Parameters["tau"]);
        Assert.That(products, Is.EqualTo(new[] { 0.5 * Math.PI, 2.5 * Math.PI, 4.5 * Math.PI }).Within(1e-8));

        var random = new Random(7);
        for (int trial = 0; trial < 200; trial++)
        {
            double r = 5 * random.NextDouble(), tau = 3 * random.NextDouble(), turns = (r * tau - Math.PI / 2) / (2 * Math.PI);
            if (Math.Abs(turns - Math.Round(turns)) > 0.01)
                Assert.That(CountAt(chart, r, tau), Is.EqualTo(2 * (int)Math.Ceiling(turns)));
        }
    }

    [Test]
    public void A_closed_curve_that_touches_no_edge_is_found_and_drawn_once()
    {
        var model = Model.Parse("par a=0, b=-0.9\ng = 0.16 - a^2 - b^2 - x^2 - y^2\nx' = g*x - y\ny' = g*y + x");
        var chart = model.Chart(new("a", -1, 1), new("b", -1, 1), ChartModels.NoOrbits);
        Assert.That(chart.Curves(BranchKind.HopfCurve).Single().End.Reason, Is.EqualTo(BranchEnd.ClosedLoop));
        Assert.That(new[] { CountAt(chart, 0.01, 0.013), CountAt(chart, 0.7, 0.013) }, Is.EqualTo(new[] { 2, 0 }));
    }

    // Humphries's model with two state-dependent delays. Both pairs must solve its characteristic equation.
    [Test]
    public void State_dependent_delays_have_their_double_Hopf_points()
    {
        var model = Model.Parse("par k1=0, k2=2.3\nu' = -4.75*u - k1*delay(u, 1.3 + u) - k2*delay(u, 6 + u)");
        var chart = model.Chart(new("k1", 0, 7), new("k2", 0, 4.5), ChartModels.NoOrbits);
        Assert.That(chart.SpecialPoints.OfType<DoubleHopfPoint>(), Is.Not.Empty);
        foreach (var point in chart.SpecialPoints.OfType<DoubleHopfPoint>())
            foreach (var lambda in new Complex[] { new(0, point.Omega), new(0, point.OtherOmega) })
            {
                var delta = lambda + 4.75 + point.Parameters["k1"] * Complex.Exp(
                    -1.3 * lambda) + point.Parameters["k2"] * Complex.Exp(-6 * lambda);
                Assert.That(delta.Magnitude, Is.LessThan(1e-7));
            }
    }

    [Test]
    public void A_chart_does_not_depend_on_the_number_of_threads()
    {
        string[] Lines(int threads) =>
            [.. Oxidation(new() { Threads = threads, Orbits = false })
                .Branches.SelectMany(b => b.SpecialPoints.Select(p => $"{b} {p}"))];

        Assert.That(Lines(4), Is.EqualTo(Lines(1)));
    }

    // Cushing 1979, eq. 6.4: d = 0 on the curves A and B.
    [Test]
    public void A_fixed_period_path_that_cannot_start_says_so_and_the_rest_goes_on()
    {
        var chart = Catalog.BuiltIn["cushing-1979-competition"].With("r1", 3.75)
            .Chart(new("r2", 0.4, 1), new("r1", 3.5, 4), new() { FixedPeriod = true, Orbits = false });
        Assert.That(chart.Warnings, Has.Some.Contains("determinant d"));
        Assert.That(chart.Curves(BranchKind.FixedPeriod), Has.Count.EqualTo(1));
        Assert.That(chart.Curves(BranchKind.HopfCurve), Has.Count.EqualTo(2));
    }

    [Test]
    public void A_curve_that_fails_keeps_its_points_and_its_reason()
    {
        var model = Model.Parse("par a=-1, b=0.5\ng = a - sqrt(b) - x^2 - y^2\nx' = g*x - y\ny' = g*y + x");
        var chart = model.Chart(new("a", -1, 2), new("b", -1, 1), ChartModels.NoOrbits);
        var curve = chart.Curves(BranchKind.HopfCurve).Single();
        Assert.That(curve.Start.IsPremature || curve.End.IsPremature);
        Assert.That(curve.At("b", 0.25).Single().Parameters["a"], Is.EqualTo(0.5).Within(1e-9));
        Assert.That(chart.Warnings, Is.Not.Empty);
    }

    [Test]
    public void An_upright_line_that_wobbles_by_rounding_still_parts_two_faces()
    {
        var random = new Random(3);
        Faces.Point[] line = [.. Enumerable.Range(0, 21).Select(i => new Faces.Point(0.13 + 1e-16 * random.Next(3), i / 20.0))];
        var faces = new Faces([line], [.. Enumerable.Range(0, 401).Select(r => r / 400.0)]);
        Assert.That(faces.All.Select(Faces.Area), Is.EqualTo(new[] { 0.13, 0.87 }).Within(1e-12));
    }

    // The repressilator is stable for v < 3 ∛2 K d.
    [Test]
    public void Shading_holds_near_the_low_end_of_a_wide_range()
    {
        var model = Model.Parse(
            "par v=10, d=0.1\ninit x=50, y=15, z=15\nf(u) = v/(1 + (u/20)^3)\nx' = f(z) - d*x\ny' = f(x) - d*y\nz' = f(y) - d*z");
        var chart = model.Chart(new("v", 0.1, 20), new("d", 0.05, 20), ChartModels.NoOrbits);
        double v = 60 * Math.Cbrt(2) * 0.055;
        Assert.That(new[] { CountAt(chart, 0.97 * v, 0.055), CountAt(chart, 1.03 * v, 0.055) }, Is.EqualTo(new[] { 0, 2 }));
    }

    // One multiplier has passed −1 inside the tongue. Right of it, past the unforced Hopf point, both are outside the circle.
    [Test]
    public void A_forced_chart_counts_the_multipliers_of_its_response()
    {
        var chart = ChartModels.Subharmonic.Chart(new("b", 3.5, 4.3), new("eps", 0, 0.3), ChartModels.NoOrbits);
        int?[] counts = [CountAt(chart, 3.6, 0.2), CountAt(chart, 3.875, 0.2), CountAt(chart, 4.2, 0.2)];
        Assert.That(counts, Is.EqualTo(new[] { 0, 1, 2 }));
        Assert.That(chart.Curves(BranchKind.PeriodDoublingCurve), Has.Count.EqualTo(2));
    }

    [Test]
    public void A_chart_with_no_curve_still_has_two_ranges_and_its_shading()
    {
        var chart = ChartModels.Hutchinson.Chart(new("r", 0.1, 1), new("tau", 0.1, 1));
        Assert.That(chart.Ranges, Has.Count.EqualTo(2));
        Assert.That(CountAt(chart, 0.5, 0.5), Is.Zero);
    }

    [TestCase("r", 1, 2, "twice")]
    [TestCase("tau", 1, 1, "empty")]
    public void Two_equal_names_or_an_empty_range_are_refused(string name, double from, double to, string cause) =>
        Assert.That(() => ChartModels.Hutchinson.Chart(new("r", 1, 2), new(name, from, to)),
            Throws.TypeOf<InputException>().With.Message.Contains(cause));
}
