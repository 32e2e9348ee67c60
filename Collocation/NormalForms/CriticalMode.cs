namespace ContinuationKit;

/// <summary>
/// The Floquet solution q of a multiplier e^(iθ) and the real part of its cubic coefficient, on a mesh that is fine enough to
/// tell the sign. The mean of |q|² over the period is 1, in the model's own states.
/// </summary>
/// <param name="Cubic">The coefficient, or NaN where it does not exist.</param>
/// <param name="Error">An estimate of its error.</param>
/// <param name="Bulk">The size of what it is summed from, before anything cancels.</param>
/// <param name="Miss">The logarithm of the multiplier on this mesh, less iθ.</param>
/// <param name="Mesh">On which q is given.</param>
/// <param name="Q">The change of each unknown at the points, with the largest entry 1 in the scales.</param>
internal sealed record CriticalMode(double Cubic, double Error, double Bulk, Complex Miss, OrbitGrid Mesh, Complex[] Q)
{
    // The mesh that resolves q leaves an error of up to this part of the bulk, since q² turns twice as fast.
    private const double OfFirstMesh = 1e-4;

    // The least error, as a part of the bulk: that of the solves, and that of third derivatives by differences.
    private const double OfSolves = 1e-10, OfDifferences = 1e-6;

    // The mesh is halved until the coefficient is this many times its error, or that is as near to its least. But each halving
    // doubles the cost.
    private const double Clear = 30;
    private const int MostHalvings = 2;

    // A multiplier that misses the circle by more than this has outrun the search for the point, which no mesh mends.
    private const double Outrun = 1e-3;

    // The orbit on a finer mesh lies within this distance. Further off, Newton's method has met a fold.
    private const double Reach = 1e-4;

    /// <summary>The angle of a period doubling is exactly π.</summary>
    public static CriticalMode Of(Orbit orbit, double angle, ContinuationOptions options)
    {
        if (orbit.Model.IsMap)
            return new CycleNormalForm(orbit, angle, options.LinearAlgebra).Mode(Least(orbit.Model));
        var smooth = RoundedKinks.Of(orbit, options);
        var workspace = new Workspace(options.LinearAlgebra, options.Cancellation);
        var mode = On(smooth, angle, workspace, resolve: true);
        double ofMesh = (smooth == orbit ? Math.Max(OfFirstMesh, options.Tolerance) : 1) * mode.Bulk;
        bool IsUnclear() => ofMesh + mode.Error > Math.Max(Math.Abs(mode.Cubic) / Clear, Clear * Least(orbit.Model) * mode.Bulk);

        bool isHopeless = smooth == orbit && Math.Abs(mode.Miss.Real) > Outrun;
        for (int halving = 0; halving < MostHalvings && IsUnclear() && !isHopeless; halving++)
        {
            (smooth, angle) = (SolvedOn(((MeshGrid)mode.Mesh).Split(_ => 2), smooth, options), angle + mode.Miss.Imaginary);
            var finer = On(smooth, angle, workspace, resolve: false);
            (mode, ofMesh) = (finer, Math.Abs(finer.Cubic - mode.Cubic));
        }
        workspace.Release();
        return mode with { Error = mode.Error + ofMesh };
    }

    /// <summary>The mean of |q|² over the period, in the model's own states.</summary>
    public static double MeanSquare(Model model, OrbitGrid grid, Complex[] q) =>
        Math.Pow(NormalForms.Length(model, RootMeanSquares(grid, q)), 2);

    // Its error leaves out that of the mesh.
    private static CriticalMode On(Orbit orbit, double angle, Workspace workspace, bool resolve)
    {
        var (working, logarithms, mesh) = (WorkingOrbit.Of(orbit), orbit.Shape.Logarithms, FloquetMesh.Like(orbit.Grid));
        var (model, scales) = (working.Model, working.Scales);
        Variation Vary() => new(working.SampleOn(mesh), scales);

        var variation = Vary();
        if (resolve && (mesh = FloquetMesh.For(variation, workspace.Algebra).Mesh) != variation.At.Grid)
            variation = Vary();
        var (form, x) = (new OrbitNormalForm(variation, angle, workspace), variation.At.X);
        var q = Vectors.Tabulate(
            x.Length, e => form.Mode[e] * scales[e / mesh.Count] * (logarithms[e / mesh.Count] ? Math.Exp(x[e]) : 1));
        double square = MeanSquare(model, mesh, q), bulk = form.Bulk / square;

        // A small angle is a divisor of the terms in v².
        double relative = Least(model) + Math.Abs(form.Miss.Real) + Math.Abs(form.Miss.Imaginary) / Math.Min(1, angle);
        return new(form.Coefficient.Real / square, relative * bulk, bulk, form.Miss, mesh, q);
    }

    // The orbit's own error counts as much as that of the variational equation, so it is solved again.
    private static Orbit SolvedOn(MeshGrid mesh, Orbit orbit, ContinuationOptions options)
    {
        var guess = orbit.Resampled(mesh);
        var curve = OrbitProblem.Near(guess, [], options);
        return Corrector.Newton(curve, curve.Pack(guess), [], Reach)?.U is { } u ? (Orbit)curve.Describe(u, null) : guess;
    }

    private static double Least(Model model) =>
        model.Equations.Right.Values.Calls.Count + model.Equations.Inputs.Values.Calls.Count > 0 ? OfDifferences : OfSolves;

    private static Complex[] RootMeanSquares(OrbitGrid mesh, Complex[] q)
    {
        double[] squares = Array.ConvertAll(q, entry => entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        return Vectors.Tabulate(q.Length / mesh.Count, i => (Complex)Math.Sqrt(mesh.Mean(mesh.Part(squares, i))));
    }
}
