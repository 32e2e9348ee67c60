namespace ContinuationKit;

/// <summary>
/// The figures of results. A name or a formula that the result lacks, or an option outside its limits, throws an
/// <see cref="InputException"/>.
/// </summary>
public static class Plots
{
    /// <summary>A bifurcation diagram, or a stability chart if two parameters vary and no quantity is named.</summary>
    /// <param name="diagram">The result, as computed or as loaded.</param>
    /// <param name="quantity">
    /// A state or an aux quantity, whose extremes stand for an orbit; <c>min(x)</c>, <c>max(x)</c>, <c>mean(x)</c> or
    /// <c>amplitude(x)</c>; <c>norm</c>; <c>period</c>; a parameter; a coefficient such as <c>omega</c>; or <c>lyapunov</c>,
    /// the exponent of the diagram's attractors; or a <see cref="Quantity">formula</see>. If left out, the first
    /// state that varies.
    /// </param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Diagram diagram, string? quantity = null, FigureOptions? options = null) =>
        quantity is null ? diagram.Plot(x: null, y: null, options) : new(BranchScene.Of(diagram, quantity), options);

    /// <summary>A diagram, or the curves of a chart, on axes of your choice.</summary>
    /// <param name="diagram">The result, as computed or as loaded.</param>
    /// <param name="x">The quantity across, such as <c>"R0 = beta/gamma"</c>. If null, the first parameter that varies.</param>
    /// <param name="y">The quantity upwards. If null, the first state that varies, or a chart's second parameter.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Diagram diagram, Quantity? x, Quantity? y = null, FigureOptions? options = null) =>
        new(diagram.Ranges.Count > 1 ? ChartScene.Of(diagram, x, y) : BranchScene.Of(diagram, y, across: x), options);

    /// <summary>
    /// Of a chart, the diagram in its first parameter, on axes of your choice. Of a diagram, the diagram itself.
    /// </summary>
    public static Figure PlotDiagram(this Diagram diagram, Quantity? x, Quantity? y = null, FigureOptions? options = null) =>
        new(BranchScene.Of(diagram, y, across: x), options);

    /// <summary>One branch alone, drawn as in a diagram.</summary>
    public static Figure Plot(this Branch branch, string? quantity = null, FigureOptions? options = null) =>
        Alone(branch).Plot(quantity, options);

    /// <summary>One branch alone, on axes of your choice.</summary>
    public static Figure Plot(this Branch branch, Quantity? x, Quantity? y = null, FigureOptions? options = null) =>
        Alone(branch).Plot(x, y, options);

    /// <summary>The series beside their branches. At a fixed period, the usual quantity is the second parameter.</summary>
    public static Figure Plot(this Expansion expansion, string? quantity = null, FigureOptions? options = null) =>
        expansion.Plot(x: null, y: quantity, options);

    /// <summary>The series beside their branches, on axes of your choice.</summary>
    public static Figure Plot(this Expansion expansion, Quantity? x, Quantity? y = null, FigureOptions? options = null) =>
        expansion.Series.Aggregate(new Figure(SeriesScene.Branches(expansion, x, y), options), (figure, series) =>
            figure.WithSeries(series, name: expansion.Series.Count > 1 ? $"series at {series.Origin.Label}" : null));

    /// <summary>The leading characteristic roots in the complex plane.</summary>
    public static Figure PlotRoots(this Equilibrium equilibrium, FigureOptions? options = null) =>
        new(SpectrumScene.Of(equilibrium), options);

    /// <summary>
    /// The Floquet multipliers, without the trivial one, and the unit circle. Of a homoclinic loop, its saddle's roots.
    /// </summary>
    public static Figure PlotMultipliers(this Orbit orbit, FigureOptions? options = null) =>
        new(SpectrumScene.Of(orbit), options);

    /// <summary>The paths of the leading roots or multipliers along a branch, coloured by its parameter.</summary>
    public static Figure PlotRootLoci(this Branch branch, FigureOptions? options = null) =>
        new(SpectrumScene.Loci(branch), options);

    /// <summary>The profile of one period; or of a homoclinic loop, without its rest at the saddle.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="variables">Names or formulas between commas. If left out, up to four states of like size.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Orbit orbit, string? variables = null, FigureOptions? options = null) =>
        new(TimeScene.Of(orbit).Series(variables), options);

    /// <summary>The time series.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="variables">Names or formulas between commas. If left out, up to four states of like size.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Trajectory trajectory, string? variables = null, FigureOptions? options = null) =>
        new(TimeScene.Of(trajectory).Series(variables), options);

    /// <summary>The phase portrait in the plane of two variables. A homoclinic loop is drawn with its saddle.</summary>
    public static Figure PlotPhase(this Orbit orbit, string x, string y, FigureOptions? options = null) =>
        new(TimeScene.Of(orbit).Phase(x, y), options);

    /// <summary>The phase portrait in the plane of two variables.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="x">The variable across.</param>
    /// <param name="y">The variable upwards.</param>
    /// <param name="options">How it looks.</param>
    /// <param name="from">The time at which the curve begins, to leave out a transient.</param>
    public static Figure PlotPhase(this Trajectory trajectory, string x, string y, FigureOptions? options = null,
        double from = 0) =>
        new(TimeScene.Of(trajectory, from).Phase(x, y), options);

    /// <summary>The age density ρ(t, a) over one period, as a heat map.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="population">Which population, if the model has several.</param>
    /// <param name="maxAge">The oldest age. If left out, where the density has faded to 2% of its peak.</param>
    /// <param name="options">How it looks.</param>
    public static Figure PlotAgeDensity(this Orbit orbit, string? population = null, double? maxAge = null,
        FigureOptions? options = null)
    {
        string name = new AgeDensity(orbit.Model, population).Name;
        return new(DensityScene.Of(name, orbit.Period, 120, maxAge, (time, age) => orbit.AgeDensity(name, time, age)), options);
    }

    /// <summary>The age density ρ(t, a) of a simulation, as a heat map.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="population">Which population, if the model has several.</param>
    /// <param name="maxAge">The oldest age. If left out, where the density has faded to 2% of its peak.</param>
    /// <param name="options">How it looks.</param>
    public static Figure PlotAgeDensity(this Trajectory trajectory, string? population = null,
        double? maxAge = null, FigureOptions? options = null)
    {
        string name = new AgeDensity(trajectory.Model, population).Name;
        int times = Math.Clamp(2 * trajectory.Times.Count, 240, 600);
        return new(DensityScene.Of(name, trajectory.Until, times, maxAge, (time, age) => trajectory.AgeDensity(name, time, age)),
            options);
    }

    /// <summary>
    /// Beretta and Kuang's functions S_n against the delay, whose zeros are the switches. Where there are none, the real part of
    /// the leading root.
    /// </summary>
    public static Figure Plot(this StabilitySwitches switches, FigureOptions? options = null) =>
        new(SwitchScene.Of(switches), options);

    /// <summary>
    /// The special points of a sweep, in the plane of its varied parameter and the first axis of its grid. Further axes give a
    /// panel for each of their combinations, if those are at most 12.
    /// </summary>
    public static Figure Plot(this Sweep sweep, FigureOptions? options = null) =>
        Figure.Panels(SweepScene.Of(sweep).Select(scene => new Figure(scene, null))).With(options ?? new());

    private static Diagram Alone(Branch branch) => new(branch.Points[0].Model, new(), [.. branch.Ranges], [branch], []);
}
