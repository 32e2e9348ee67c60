namespace ContinuationKit;

/// <summary>
/// One of two surfaces of orbits that cross along a curve. The collocation equations are singular there, so a point of the sheet
/// is the middle of Hermite's cubic between two regular ones, on either side of the curve. Its equations say that u is that
/// point.
/// </summary>
/// <param name="surface">The collocation equations in two parameters.</param>
/// <param name="plane">Orthonormal directions in the sheet: along the curve, and across it.</param>
/// <param name="offset">How far to either side the regular points lie.</param>
internal sealed class Sheet(OrbitProblem surface, double[][] plane, double offset)
    : Curve(surface.Model, surface.Ranges, surface.Options)
{
    // A mesh breaks a symmetry by its own error, which the sides feel over the square of the offset. The cubic's error is the
    // offset's fourth power.
    private const double Offset = 2e-3;

    // The first plane is taken this far from the singular orbit: well beyond the error of a located point.
    private const double Nudge = 1e-4;

    // Beside a small orbit there is less room, so a first offset may be cut by this factor, that many times.
    private const double Cut = 12;
    private const int MostCuts = 2;

    // Tangents on the two sides that differ by this part of their length do not belong to one smooth sheet.
    private const double Torn = 0.3;

    // The offset shrinks where the sheet bends, so that the tangents on its two sides differ by no more than this part.
    private const double Bent = 0.02;

    // The tangent plane stands for the sheet within this distance, where it errs by the square.
    private const double Flat = 1.5e-5;

    // Newton's reach, a few usual steps.
    private const double Reach = 0.3;

    private readonly double[][] rows = Array.ConvertAll(plane, surface.Row);
    private Patch? latest;

    /// <summary>A point of the sheet.</summary>
    /// <param name="U">The point.</param>
    /// <param name="Tangents">Its derivatives by the two coordinates.</param>
    /// <param name="Bend">How much those differ on its two sides.</param>
    /// <param name="Tear">That, or how much they differ from the secant if this is more.</param>
    /// <param name="Ahead">The point on one side.</param>
    /// <param name="TurnsOver">Whether the sheet folds over the parameters between the sides.</param>
    private sealed record Patch(double[] U, double[][] Tangents, double Bend, double Tear, double[] Ahead, bool TurnsOver);

    public override BranchKind Kind => surface.Kind;

    public override double[] Weights => surface.Weights;

    public override double Precision => surface.Precision;

    public override double Accuracy => surface.Accuracy;

    public override double Resolution => surface.Resolution;

    public double[][] Plane => plane;

    private OrbitProblem Surface => surface;

    /// <summary>
    /// The sheet through an orbit with the multiplier 1, and an orbit of it beside that one. Newton's method keeps an absent
    /// species absent and a symmetry whole, so this is the sheet of such orbits. Null if it is torn, or if the orbit is a fold of
    /// it.
    /// </summary>
    public static (Sheet Sheet, Solution Beside)? Through(OrbitProblem surface, double[] u)
    {
        // A stretch of all values keeps zeros and symmetries too, and moves a multiplier on which the parameters act through
        // them. An angle has no size to stretch.
        double[] regular = [.. u];
        for (int i = 0; i < surface.Scales.Length; i++)
            Blas.Scale(surface.Model.Equations.Unknowns[i].State.IsAngle ? 1 : 1 + Nudge, surface.Grid.Part(regular, i));
        for (int j = 0; j < 2; j++)
            regular[surface.Slot(j)] += surface.Ranges[j].Inward(u[surface.Slot(j)]) * Nudge / (j + Math.Sqrt(2))
                / Math.Sqrt(surface.Weights[surface.Slot(j)]);
        double[][] plane = SurfaceChart.PlaneAt(surface, regular);
        for (int cuts = 0; cuts <= MostCuts; cuts++)
        {
            double offset = Offset / Math.Pow(Cut, cuts);
            var trials = Enumerable.Range(0, 2)
                .Select(j => Failures.Attempt(() => new Sheet(surface, [plane[1 - j], plane[j]], offset).PatchAt(u)))
                .Where(patch => patch?.Tear < Torn)
                .Select(patch => (Patch: patch!, Beside: surface.Describe(patch!.Ahead, null))).ToList();
            if (trials.Count == 0)
                continue;
            var (across, beside) = trials.MaxBy(trial => trial.Beside.Spectrum.Gap(1));
            return across.TurnsOver ? null : (Spanned(surface, across.Tangents[0], across.Tangents[1], offset), beside);
        }
        return null;
    }

    /// <summary>Whether the two sides of a point lie on different surfaces, so that it is no solution.</summary>
    public bool IsTorn(double[] u) => IsFlat(u) && !(latest!.Tear < Torn);

    public override void Residual(double[] u, Span<double> residual)
    {
        if (PatchAt(u) is not { } patch)
        {
            residual.Fill(double.NaN);
            return;
        }
        double[] miss = Vectors.Combine(1, u, -1, patch.U);
        for (int k = 0; k < 2; k++)
            Blas.Axpy(-Blas.Dot(rows[k], miss), patch.Tangents[k], miss);
        miss.AsSpan(..^2).CopyTo(residual);
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] appended) =>
        PatchAt(u) is { } patch ? new Graph(rows, patch.Tangents, appended) : null;

    public override Solution Describe(double[] u, Solution? neighbour) => surface.Describe(u, neighbour);

    public override double[] Pack(Solution solution) => surface.Pack(solution);

    public override Curve Anchor(Node node)
    {
        var patch = PatchAt(node.U);
        double[][] tangents = patch?.Tangents ?? plane;
        double[] across = Vectors.Combine(
            Blas.Dot(rows[0], node.Tangent), tangents[1], -Blas.Dot(rows[1], node.Tangent), tangents[0]);
        double next = Math.Clamp(offset * Math.Min(2, Bent / patch?.Bend ?? 1), Offset / Math.Pow(Cut, MostCuts), Offset);
        return Moved((OrbitProblem)surface.Anchor(Below(node)), node.U, node.Tangent, across, next);
    }

    public override Curve? Refine(double[] u) =>
        surface.Refine(u) is OrbitProblem finer ? Moved(finer, u, plane[0], plane[1], offset) : null;

    public override double[] Import(Curve from, double[] u) => surface.Import(((Sheet)from).Surface, u);

    public override double[] Import(Curve from, double[] u, double[] direction, double[]? imported = null) =>
        surface.Import(((Sheet)from).Surface, u, direction, imported);

    public override double[] Lowest(Node node) => surface.Lowest(Below(node));

    public override double StepLimit(Node node) => surface.StepLimit(Below(node));

    public override Visit? Finish(IReadOnlyList<Node> path) => surface.Finish([.. path.Select(Below)]);

    private static Node Below(Node node) => node with { Curve = ((Sheet)node.Curve).Surface };

    private static Sheet Spanned(OrbitProblem surface, double[] along, double[] across, double offset)
    {
        across = surface.Unit(across);
        along = surface.Unit(Vectors.Combine(1, along, -surface.Inner(along, across), across));
        return new(surface, [along, across], offset);
    }

    // A direction from another mesh has a part that only moves the new one, which the secant would have and the tangents not.
    private Sheet Moved(OrbitProblem next, double[] u, double[] along, double[] across, double nextOffset)
    {
        double[] imported = next.Import(surface, u);
        double[] Shortest(double[] direction)
        {
            double[] change = [.. next.Import(surface, u, direction, imported)];
            next.Shorten(imported, change);
            return change;
        }

        return Spanned(next, Shortest(along), Shortest(across), nextOffset);
    }

    private bool IsFlat(double[] u) => latest is not null && Vectors.Combine(1, u, -1, latest.U) is var shift
        && double.Hypot(Blas.Dot(rows[0], shift), Blas.Dot(rows[1], shift)) < Flat;

    private Patch? PatchAt(double[] u)
    {
        if (IsFlat(u))
            return latest;
        if (Side(u, offset) is not var (ahead, tangentsAhead) || Side(u, -offset) is not var (behind, tangentsBehind))
            return null;

        // A part of the cubic's bend only moves the mesh, and would make the point drift with each use.
        double[] bend = Vectors.Combine(offset / 4, tangentsBehind[1], -offset / 4, tangentsAhead[1]);
        double[] middle = Vectors.Combine(0.5, ahead, 0.5, behind);
        surface.Shorten(middle, bend);
        Blas.Axpy(1, bend, middle);

        // Across the curve, this mean of the tangents and the secant is free of the error that a broken symmetry gives to each.
        double[] secant = Vectors.Combine(0.5 / offset, ahead, -0.5 / offset, behind);
        double[][] tangents = Vectors.Tabulate(2, k => Vectors.Combine(0.5, tangentsAhead[k], 0.5, tangentsBehind[k]));
        double turn = Math.Max(Distance(tangentsAhead[0], tangentsBehind[0]), Distance(tangentsAhead[1], tangentsBehind[1]));
        double tear = Math.Max(turn, Distance(secant, tangents[1]));
        tangents[1] = Vectors.Combine(0.5, tangents[1], 0.5, secant);
        static double Area(double[][] t) => t[0][^2] * t[1][^1] - t[0][^1] * t[1][^2];
        return latest = new(middle, tangents, turn, tear, ahead, Area(tangentsAhead) * Area(tangentsBehind) < 0);
    }

    private (double[] U, double[][] Tangents)? Side(double[] u, double distance) =>
        Corrector.Newton(surface, Vectors.Combine(1, u, distance, plane[1]), rows, Reach) is { } root
        && (root.Solver ?? surface.Linearise(root.U, rows)) is { } solver
            ? (root.U, SurfaceChart.Tangents(solver, Size))
            : null;

    // The change that has the given entries but for a tangent, and meets the appended rows. The residual leaves out the last two
    // entries of a miss, which follow from its having no part along the sheet's own coordinates.
    private sealed class Graph(double[][] coordinates, double[][] tangents, double[][] appended) : IBorderedSolver
    {
        public void Solve(Span<double> b)
        {
            double[] wanted = [b[^2], b[^1]];
            b[^2..].Clear();
            (b[^2], b[^1]) = Cramer(
                coordinates[0][^2..], coordinates[1][^2..], -Blas.Dot(coordinates[0], b), -Blas.Dot(coordinates[1], b));
            double[][] products = Array.ConvertAll(appended, row => Array.ConvertAll(tangents, t => Blas.Dot(row, t)));
            var (along, across) = Cramer(
                products[0], products[1], wanted[0] - Blas.Dot(appended[0], b), wanted[1] - Blas.Dot(appended[1], b));
            Blas.Axpy(along, tangents[0], b);
            Blas.Axpy(across, tangents[1], b);
        }

        private static (double, double) Cramer(double[] first, double[] second, double x, double y)
        {
            double determinant = first[0] * second[1] - first[1] * second[0];
            return ((x * second[1] - first[1] * y) / determinant, (first[0] * y - x * second[0]) / determinant);
        }
    }
}
