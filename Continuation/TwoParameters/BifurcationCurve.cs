namespace ContinuationKit;

/// <summary>
/// Equilibria in two parameters at which Δ is singular, as a minimally augmented system: the steady equations, and the test g
/// of a <see cref="BorderedMatrix"/>. The unknowns are x, any numbers of the curve's own, and the parameters.
/// </summary>
internal abstract class BifurcationCurve : Curve
{
    private const double Difference = 1e-7;

    /// <summary>Sets the curve up on a surface of equilibria, with the scale of its own unknown if it has one.</summary>
    protected BifurcationCurve(EquilibriumProblem surface, Borders borders, params double[] ownScale)
        : base(surface.Model, surface.Ranges, surface.Options)
    {
        (Surface, Borders, States) = (surface, borders, surface.Size - 2);
        Weights = Join(surface.Weights, Array.ConvertAll(ownScale, scale => 1 / (scale * scale)));
        Units = Join(surface.Units, ownScale);
    }

    public override double[] Weights { get; }

    protected EquilibriumProblem Surface { get; }

    protected Borders Borders { get; }

    /// <summary>The length of x, and so the place in u of the curve's own unknown.</summary>
    protected int States { get; }

    /// <summary>The scale of each state.</summary>
    protected double[] Scales => Surface.Scales;

    /// <summary>The scale of each entry of u.</summary>
    protected double[] Units { get; }

    protected LinearAlgebra Algebra => Options.LinearAlgebra;

    public sealed override void Residual(double[] u, Span<double> residual)
    {
        var delta = Delta(u);
        SteadyEquations.Residual(delta.Model, delta.X).CopyTo(residual);
        Augment(u, delta, residual);
    }

    public sealed override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
        var delta = Delta(u);
        double[] matrix = SteadyEquations.Jacobian(delta.Model, delta.X, Size);
        for (int j = 0; j < 2; j++)
            SteadyEquations.ByParameter(delta.Model, delta.X, Varied[j]).CopyTo(matrix, Slot(j) * Size);
        double[][] below = [.. Gradients(u, delta, matrix.AsSpan(States * Size, (Slot(0) - States) * Size)), .. rows];
        for (int i = 0; i < below.Length; i++)
            for (int j = 0; j < Size; j++)
                matrix[States + i + j * Size] = below[i][j];
        return new ScaledLu(Algebra, matrix, Units) is { IsSingular: false } lu ? lu : null;
    }

    // The held roots lie on the axis only to the accuracy of Newton's method, and are not unstable.
    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var solution = Surface.Describe([.. u.AsSpan(0, States), .. u.AsSpan(Slot(0))], neighbour);
        if (solution.Spectrum is not { Doubt: null, Values.Length: > 0 } spectrum)
            return solution;
        double offset = Split(spectrum, u).Held.Max(root => Math.Abs(root.Real));
        return solution.With(spectrum with { Error = Math.Max(spectrum.Error, 2 * offset) });
    }

    public sealed override Curve Anchor(Node node)
    {
        var surface = (EquilibriumProblem)Surface.Anchor(node);
        var bordered = Borders.Around(Delta(node.U).At(Root(node.U)), Algebra);
        var borders = bordered.IsSingular ? Borders : Borders.For(bordered, Scales) with { Completion = Borders.Completion };
        return On(surface, borders, node);
    }

    /// <summary>The spectrum without the roots that this curve holds on the axis.</summary>
    public sealed override Spectrum? Watched(Node node) =>
        base.Watched(node) is { } spectrum ? Spectrum.OfRoots(Split(spectrum, node.U).Others, spectrum.Error) : null;

    public override bool IsClear(Node a, Node b) =>
        Watched(a) is not { } before || Watched(b) is not { } after || Changes(before, after) <= 1;

    public sealed override double[] Lowest(Node node) => Surface.Lowest(node);

    public override (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path) =>
        Surface.Finish(path) ?? SingularLimit.Ahead(path, 1e-3, (u, j) =>
            Corrector.Correct(this, u, path[^1].Tangent, path[^1].Solution, 1e-3, j)?.Node is not { IsSingular: false } end
            || Inner(end.Tangent, path[^1].Tangent) < 0.99);

    /// <summary>The roots that the curve holds on the imaginary axis, the upper one first.</summary>
    protected abstract Complex[] Held(double[] u);

    /// <summary>Adds the curve's own equations to the steady ones.</summary>
    protected abstract void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual);

    /// <summary>
    /// The gradients of those equations. A curve whose own unknowns enter the steady equations fills in their columns.
    /// </summary>
    protected abstract double[][] Gradients(double[] u, CharacteristicMatrix delta, Span<double> ownColumns);

    /// <summary>The same curve, set up for the step that leaves a node.</summary>
    protected abstract BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node);

    /// <summary>The point at which another root, or pair, is on the axis. Null if that is no news.</summary>
    protected abstract SpecialPoint? Meeting(Node node, Complex root);

    /// <summary>The roots that stand for the held ones, and the rest.</summary>
    protected (List<Complex> Held, List<Complex> Others) Split(Spectrum spectrum, double[] u)
    {
        List<Complex> held = [], others = [.. spectrum.Values];
        foreach (var target in Held(u).Take(others.Count))
        {
            int nearest = Nearest(others, target);
            held.Add(others[nearest]);
            others.RemoveAt(nearest);
        }
        return (held, others);
    }

    protected CharacteristicMatrix Delta(double[] u) => new(Model.At(ParametersOf(u)), u[..States]);

    protected double[] Join(double[] onSurface, params double[] own) =>
        [.. onSurface.AsSpan(0, States), .. own, .. onSurface.AsSpan(States)];

    protected Equilibrium Examined(Node node) => (Equilibrium)node.Solution.Examined(Options);

    /// <summary>
    /// The point of a double root 0, which rounding splits into two that are not unstable and call for no remark.
    /// </summary>
    protected BogdanovTakensPoint BogdanovTakens(Node node)
    {
        var (a, b) = NormalForms.BogdanovTakens(Delta(node.U), Algebra);
        var examined = Examined(node);
        var roots = examined.LeadingRoots.ToList();
        for (int k = 0; k < 2 && roots.Count > 0; k++)
            roots.RemoveAt(Nearest(roots, 0));
        var spectrum = Spectrum.OfRoots([0, 0, .. roots], 0) with { Doubt = examined.Spectrum.Doubt };
        return new(Kind, examined.With(spectrum).With("a", a).With("b", b));
    }

    /// <summary>The other roots that cross the axis within a step.</summary>
    protected IEnumerable<Crossing> RootCrossings(Node a, Node b)
    {
        if (Watched(a) is not { } before || Watched(b) is not { } after)
            yield break;
        var higher = before.Unstable > after.Unstable ? before : after;
        for (int k = Math.Min(before.Unstable, after.Unstable); k < higher.Unstable; k++)
        {
            // A real root at 0 may be a branch point, where the steady equations are singular.
            var (rank, frequency) = (k, higher.Values[k].Imaginary);
            if (frequency >= 0)
                yield return new(node => Ranked(node, rank).Real, node => Name(node, rank)) { IsSingular = frequency == 0 };
        }

        Complex Ranked(Node node, int rank) => Watched(node) is not { } roots ? double.NaN
            : rank < roots.Values.Length ? roots.Values[rank] : -higher.Values[rank].Magnitude;

        // A root that jumps across the axis, as on a kink, makes no bifurcation; nor does one that only fades into the noise.
        Finding? Name(Node node, int rank)
        {
            var (root, change) = (Ranked(node, rank), Math.Abs((Ranked(a, rank) - Ranked(b, rank)).Real));
            bool crosses = change > (Ranked(a, rank).Real * Ranked(b, rank).Real < 0 ? 10 : 1e4) * higher.Error;
            return crosses && Math.Abs(root.Real) <= 1e-4 * change + 10 * higher.Error && Meeting(node, root) is { } point
                ? new(point)
                : null;
        }
    }

    /// <summary>
    /// The derivatives by x and the parameters of some numbers, given how they change when the point moves. Differences of
    /// first order serve, since only the speed of Newton's method depends on them.
    /// </summary>
    protected double[][] Differences(double[] u, int count, Func<CharacteristicMatrix, double[]> change)
    {
        var gradients = new double[count][];
        for (int k = 0; k < count; k++)
            gradients[k] = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            if (i >= States && i < Slot(0))
                continue;

            double[] moved = [.. u];
            int sense = i < States ? 1 : Ranges[i - Slot(0)].Inward(u[i]);
            moved[i] += sense * Math.Max(Difference * Units[i], 1e-9 * Math.Abs(u[i]));
            double[] changes = change(Delta(moved));
            for (int k = 0; k < count; k++)
                gradients[k][i] = changes[k] / (moved[i] - u[i]);
        }
        return gradients;
    }

    /// <summary>
    /// The change of −pᵀΔ(λ)q. Each entry is differenced before the sum, so that large constant ones cancel exactly.
    /// </summary>
    protected static Complex Change(CharacteristicMatrix from, CharacteristicMatrix to, Complex lambda, Complex[] p, Complex[] q)
    {
        Complex[] before = Array.ConvertAll(from.Delays, delay => delay.Transform(lambda)), after = [.. before];
        for (int d = 0; d < after.Length; d++)
            if (!ReferenceEquals(from.Delays[d], to.Delays[d]))
                after[d] = to.Delays[d].Transform(lambda);
        Complex sum = 0;
        for (int e = 0; e < from.Couplings.Length; e++)
        {
            var (row, column, delay, value) = from.Couplings[e];
            double moved = to.Couplings[e].Value;
            sum += p[row] * q[column] * (delay < 0 ? moved - value : after[delay] * moved - before[delay] * value);
        }
        return sum;
    }

    /// <summary>The position of the value that is nearest to a target.</summary>
    internal static int Nearest(IReadOnlyList<Complex> values, Complex target)
    {
        int best = 0;
        for (int i = 1; i < values.Count; i++)
            if ((values[i] - target).Magnitude < (values[best] - target).Magnitude)
                best = i;
        return best;
    }

    private Complex Root(double[] u) => Held(u)[0];

    // How many real roots and pairs have crossed, at the least, if no two of the unstable ones have met.
    private static int Changes(Spectrum a, Spectrum b)
    {
        int Real(Spectrum spectrum) => spectrum.Values.Take(spectrum.Unstable).Count(root => root.Imaginary == 0);
        int total = Math.Abs(a.Unstable - b.Unstable), real = Math.Abs(Real(a) - Real(b));
        return total == 0 ? 0 : real + Math.Abs(a.Unstable - Real(a) - b.Unstable + Real(b)) / 2;
    }
}
