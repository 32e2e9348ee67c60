namespace ContinuationKit;

/// <summary>A constant solution.</summary>
public sealed class Equilibrium : Solution
{
    // The states that fit in a line of text, and the leading roots of a listed point: two pairs, as at a double Hopf point.
    private const int MostShown = 6, ListedRoots = 4;

    // The roots of the nearest neighbour that has any: the search starts from them.
    private Complex[] seeds = [];
    private Tuple<Spectrum?>? fastRoots;

    internal Equilibrium(Model model, double[] x, double[] scales, Func<Spectrum> roots)
        : base(model.Advancing(null), scales, roots) => X = x;

    /// <summary>The states and aux quantities. An angle lies within half a turn of its initial value.</summary>
    public NamedValues State { get => field ??= Evaluate(Model.Wrapped(X)); internal init; }

    /// <summary>A state or an aux quantity.</summary>
    /// <exception cref="InputException">The model has no such variable.</exception>
    public double this[string variable] => State[Model.VariableIndex(variable)];

    /// <summary>
    /// The rightmost characteristic roots, by falling real part: every unstable one, and some stable ones. At a special point, an
    /// ODE of up to 500 states gives all of its roots, and any other model at least the leading four, as far as they exist.
    /// <see cref="Roots"/> finds more.
    /// </summary>
    public IReadOnlyList<Complex> LeadingRoots => Spectrum.Values;

    /// <summary>
    /// At a Hopf point, and at every point of a Hopf curve, the angular frequency ω, in radians per unit of time. Else null.
    /// </summary>
    public double? Omega => this.Optional("omega");

    /// <summary>
    /// At a Hopf point, and at every point of a Hopf curve, the first Lyapunov coefficient: negative if supercritical, 0 if
    /// degenerate. Else null.
    /// </summary>
    public double? FirstLyapunovCoefficient => this.Optional("l1");

    /// <inheritdoc/>
    public override NamedValues Min => State;

    /// <inheritdoc/>
    public override NamedValues Max => State;

    /// <inheritdoc/>
    public override NamedValues Mean => State;

    /// <inheritdoc/>
    public override double Norm => Blas.Norm(Model.Wrapped(X).AsSpan(0, Model.Definition.States.Length));

    /// <summary>Every unknown of the equations, hidden ones too. Angles are not wrapped along a branch.</summary>
    internal double[] X { get; }

    internal override (double[] Values, double[] Scales) Features => (X, Scales);

    private Complex[] Seeds => KnownSpectrum?.Values ?? seeds;

    /// <summary>The size against which a root near 0 is measured. A neighbour's roots tell it well enough.</summary>
    internal double Rate => RootFinder.Rate(Matrix, Scales, () => Seeds.Length > 0 ? Seeds : Spectrum.Values);

    /// <summary>By how much the largest terms of a large system's equations exceed that rate. 1 for a small system.</summary>
    internal double Stiffness =>
        RootFinder.IsLarge(Matrix) ? Math.Max(1, TimeScales.Of(Matrix, Scales).Norm / Rate) : 1;

    /// <summary>Δ(λ) here.</summary>
    internal CharacteristicMatrix Matrix { get => field ??= new(Model, X); private init; }

    /// <summary>
    /// Every characteristic root whose real part exceeds a value. If they are too many, the result says that it is not complete.
    /// Nothing left of a kernel's abscissa, where its Laplace transform diverges, is a root.
    /// </summary>
    public CharacteristicRoots Roots(double rightOf, ContinuationOptions? options = null)
    {
        if (double.IsNaN(rightOf))
            throw new InputException("the line right of which roots are sought must be a number.");
        options ??= new();
        var (spectrum, shortfall) =
            RootFinder.Search(Matrix, Scales, options.LinearAlgebra, Seeds, rightOf, int.MaxValue, options.Cancellation);
        return new(this, spectrum.MarkedAs(KnownSpectrum), rightOf, shortfall);
    }

    /// <summary>
    /// The branch through this equilibrium, followed both ways. If it lies outside the range, it is first followed to there.
    /// </summary>
    /// <exception cref="InputException">The model has no such parameter, or the range is empty.</exception>
    /// <exception cref="ComputationException">
    /// The branch does not reach the range, or no single branch passes through here.
    /// </exception>
    public EquilibriumBranch Continue(ParameterRange range, ContinuationOptions? options = null)
    {
        var (node, point) = Failures.ForCaller(() => EquilibriumStart.Of(this, range, options ?? new()));
        return new(BranchAssembly.BothWays(node, point));
    }

    /// <summary>Its branch in one direction, point by point. Each is computed when it is asked for.</summary>
    /// <param name="range">The parameter and its limits.</param>
    /// <param name="direction">+1 to set out towards larger values of the parameter, −1 towards smaller ones.</param>
    /// <param name="options">The settings.</param>
    public IEnumerable<BranchStep> Follow(ParameterRange range, int direction = 1, ContinuationOptions? options = null)
    {
        var (node, point) = Failures.ForCaller(() => EquilibriumStart.Of(this, range, options ?? new()));
        return Tracer.Follow(node.Heading(direction), point: point);
    }

    /// <summary>The density ρ(a) of a population at an age.</summary>
    public double AgeDensity(string population, double age)
    {
        double[] z = SteadyMemory(X);
        return new AgeDensity(Model, population).At(_ => (X, z), 0, age);
    }

    /// <inheritdoc/>
    public override string ToString() => State.Count <= MostShown ? State.ToString() : $"norm = {Norm.Show()}";

    /// <summary>
    /// The equilibrium x, whose leading roots are found when they are asked for, from those of a neighbour. Throws
    /// <see cref="ObstacleException"/> if a lag that depends on the state is negative.
    /// </summary>
    internal static Equilibrium Of(
        Model model, double[] x, double[] scales, LinearAlgebra algebra, Solution? neighbour = null,
        CancellationToken cancellation = default)
    {
        var seeds = (neighbour as Equilibrium)?.Seeds ?? [];
        var matrix = new CharacteristicMatrix(model, x);

        // Roots that are first asked for after their run was cancelled are wanted all the same.
        bool wasCancelled = cancellation.IsCancellationRequested;
        Spectrum Leading() => RootFinder.Leading(
            matrix, scales, algebra, seeds, wasCancelled || !cancellation.IsCancellationRequested ? cancellation : default);
        return new(model, x, scales, Leading) { seeds = seeds, Matrix = matrix };
    }

    /// <summary>The same equilibrium at other turns of its angles.</summary>
    internal Equilibrium CopyAt(double[] x) => x.AsSpan().SequenceEqual(X) ? this : new(Model, x, Scales, () => Spectrum);

    internal override double[] FeaturesBeside(Solution other) =>
        Model.Equations.Angles is { } angles && other is Equilibrium rest ? angles.Beside(X, rest.X) : X;

    internal override Solution ReportedBeside(Solution neighbour)
    {
        if (Model.Definition.Periodicity is null || neighbour is not Equilibrium rest)
            return this;
        double[] own = Model.Wrapped(X), moved = Model.Equations.Angles!.Beside(own, rest.Model.Wrapped(rest.X));
        return moved.AsSpan().SequenceEqual(own) ? this : new(Model, X, Scales, () => Spectrum) { State = Evaluate(moved) };
    }

    internal override IEnumerable<(double[] X, double[] Z, double Time)> Snapshots => [(X, SteadyMemory(X), 0)];

    internal override double ChangeUnder(Model finer, Curve curve) => FinerModel.Change(this, finer, curve.Options);

    internal override bool HasAtMost(int unstable, LinearAlgebra algebra) =>
        (KnownSpectrum is not null || !RootFinder.AreSurelyMore(Matrix, Scales, algebra, unstable)) && Unstable <= unstable;

    /// <summary>See <see cref="RootFinder.Fast"/>.</summary>
    internal Spectrum? FastRoots(LinearAlgebra algebra) => (fastRoots ??= new(RootFinder.Fast(Matrix, Scales, algebra))).Item1;

    // Eigenvalues are all found at once.
    private protected override Spectrum FullSpectrum(ContinuationOptions options)
    {
        if (Model.Equations.DynamicTerms == 0 && !RootFinder.IsLarge(Matrix))
            return Spectrum;
        var full = RootFinder.Search(
            Matrix, Scales, options.LinearAlgebra, Seeds, double.NegativeInfinity, ListedRoots, options.Cancellation).Spectrum;
        return full.IsKnown || !options.Cancellation.IsCancellationRequested ? full : KnownSpectrum ?? full;
    }

    private double[] SteadyMemory(double[] x) => Model.Equations.SteadyMemory(x, Model.P, Model.Equations.Bind(Model.P));

    private NamedValues Evaluate(double[] x) =>
        new(Model.Variables, Model.Equations.Outputs.Values.Evaluate(x, SteadyMemory(x), Model.P, 0));
}
