namespace ContinuationKit;

/// <summary>
/// The Floquet solution q of a multiplier e^(iθ) and the real part of its cubic coefficient, on a mesh that is fine enough to tell
/// the sign. The mean of |q|² over the period is 1, in the model's own states.
/// </summary>
/// <param name="Cubic">The coefficient, or NaN where it does not exist.</param>
/// <param name="Error">An estimate of its error.</param>
/// <param name="Bulk">The size of what it is summed from, before anything cancels.</param>
/// <param name="Mesh">On which q is given.</param>
/// <param name="Q">The change of each unknown at the points, with the largest entry 1 in the scales.</param>
internal sealed record CriticalMode(double Cubic, double Error, double Bulk, MeshGrid Mesh, Complex[] Q)
{
    // The mesh that resolves q leaves an error of up to this part of the bulk, since q² turns twice as fast.
    private const double OfFirstMesh = 1e-4;

    // The least error, as a part of the bulk: that of the solves, and that of third derivatives by differences.
    private const double OfSolves = 1e-10, OfDifferences = 1e-6;

    // The mesh is halved until the coefficient is this many times its error, but each halving doubles the cost.
    private const double Clear = 30;
    private const int MostHalvings = 2;

    /// <summary>The angle of a period doubling is exactly π.</summary>
    public static CriticalMode Of(Orbit orbit, double angle, ContinuationOptions options)
    {
        orbit = RoundedKinks.Of(orbit, options);
        var (logarithms, grid) = (orbit.Shape.Logarithms, orbit.Grid);
        var (model, y) = (logarithms.Working(orbit.Model), logarithms.Working(grid, orbit.Data.Values));
        double[] scales = logarithms.Scales(grid, orbit.Data.Values, orbit.Scales);
        double least = Math.Max(Floquet.LeastError(options), TakesDifferences(orbit.Model) ? OfDifferences : OfSolves);
        var workspace = new Workspace(options.LinearAlgebra, options.Cancellation);

        Variation Vary(MeshGrid mesh)
        {
            double[] values = y;
            if (mesh != grid)
                grid.Resample(model.Equations.Unknowns, y, mesh.Points, values = new double[scales.Length * mesh.Count]);
            return new(new(model, mesh, values, orbit.Period), scales);
        }

        // Its error is the part that no finer mesh would mend.
        CriticalMode On(Variation variation)
        {
            var (form, mesh, x) = (new OrbitNormalForm(variation, angle, workspace), (MeshGrid)variation.At.Grid, variation.At.X);
            var q = Vectors.Tabulate(
                x.Length, e => form.Mode[e] * scales[e / mesh.Count] * (logarithms[e / mesh.Count] ? Math.Exp(x[e]) : 1));
            double square = Math.Pow(NormalForms.Length(model, RootMeanSquares(mesh, q)), 2), bulk = form.Bulk / square;
            return new(form.Coefficient.Real / square, (least + form.Miss) * bulk, bulk, mesh, q);
        }

        var first = Vary(FloquetMesh.Like(grid));
        var resolving = FloquetMesh.For(first, options.LinearAlgebra).Mesh;
        var mode = On(resolving == first.At.Grid ? first : Vary(resolving));
        double ofMesh = OfFirstMesh * mode.Bulk;
        for (int halving = 0; halving < MostHalvings && Clear * ofMesh > Math.Max(Math.Abs(mode.Cubic), Clear * least * mode.Bulk);
            halving++)
        {
            var finer = On(Vary(mode.Mesh.Split(_ => 2)));
            (mode, ofMesh) = (finer, Math.Abs(finer.Cubic - mode.Cubic));
        }
        workspace.Release();
        return mode with { Error = mode.Error + ofMesh };
    }

    private static bool TakesDifferences(Model model) => model.Equations is var equations
        && (equations.Right.Values.Calls.Count > 0 || equations.Inputs.Values.Calls.Count > 0);

    private static Complex[] RootMeanSquares(MeshGrid mesh, Complex[] q)
    {
        double[] squares = Array.ConvertAll(q, entry => entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        return Vectors.Tabulate(q.Length / mesh.Count, i => (Complex)Math.Sqrt(mesh.Mean(mesh.Part(squares, i))));
    }
}
