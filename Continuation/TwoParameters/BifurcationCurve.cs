namespace ContinuationKit;

/// <summary>
/// Equilibria in two parameters at which Δ is singular, as a minimally augmented system: the steady equations, and the test g
/// of a <see cref="BorderedMatrix"/>. The unknowns are x, any numbers of the curve's own, and the parameters.
/// </summary>
internal abstract class BifurcationCurve : Curve
{
    // One-sided differences are best at about the square root of rounding.
    private const double Difference = 1e-7;

    // A singular end on a limit is extrapolated from this near. It is one if the tangent there has a cosine below the second.
    private const double Approach = 1e-3, Straight = 0.99;

    // A difference is at least this part of the value itself, so that a value far above its scale still moves by many digits.
    private const double LeastDifference = 1e-9;

    /// <summary>Sets the curve up on a surface of equilibria, with the scale of its own unknown if it has one.</summary>
    protected BifurcationCurve(EquilibriumProblem surface, Borders borders, params double[] ownScale)
        : base(surface.Model, surface.Ranges, surface.Options)
    {
        (Surface, Borders, States) = (surface, borders, surface.Size - 2);
        Weights = Join(surface.Weights, Array.ConvertAll(ownScale, scale => 1 / (scale * scale)));
        Units = Join(surface.Units, ownScale);
    }

    public override double[] Weights { get; }

    // The test g is a sum over all equations of terms with one sign of error, so its rounding does not cancel.
    public override double Precision => Math.Max(Surface.Precision, Rounding.Unit * Surface.Stiffness);

    public override double Resolution => Surface.Resolution;

    protected EquilibriumProblem Surface { get; }

    protected Borders Borders { get; }

    /// <summary>The length of x, and so the place in u of the curve's own unknown.</summary>
    protected int States { get; }

    /// <summary>The scale of each state.</summary>
    protected double[] Scales => Surface.Scales;

    /// <summary>The scale of each entry of u.</summary>
    protected double[] Units { get; }

    /// <summary>The derivative of the steady equations by each of the curve's own unknowns.</summary>
    protected virtual double[][] OwnColumns => Vectors.Tabulate(Slot(0) - States, _ => new double[States]);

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
        double[][] columns = [.. OwnColumns, .. Surface.ByParameters(OnSurface(u))];
        var jacobian = SteadyEquations.Jacobian(delta.Model, delta.X);
        var lu = new BorderedLu(Algebra, jacobian, columns, [.. Gradients(u, delta), .. rows], Units);
        return lu.IsSingular ? null : lu;
    }

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var solution = Surface.Describe(OnSurface(u), neighbour);
        return solution.With(solution.Spectrum.Marking(Role.Held, Held(u)));
    }

    public sealed override Curve Anchor(Node node)
    {
        var surface = (EquilibriumProblem)Surface.Anchor(node);
        var bordered = Borders.Around(Delta(node.U).At(Root(node.U)), Algebra);
        var borders = bordered.IsSingular ? Borders : Borders.For(bordered, Scales) with { Completion = Borders.Completion };
        return On(surface, borders, node);
    }

    public sealed override double[] Lowest(Node node) => Surface.Lowest(node);

    public override Visit? Finish(IReadOnlyList<Node> path) =>
        Surface.Finish(path) ?? SingularLimit.Ahead(path, Approach, (u, j) =>
            Corrector.Correct(this, u, path[^1].Tangent, path[^1].Solution, Approach, j)?.Node is not { IsSingular: false } end
            || Inner(end.Tangent, path[^1].Tangent) < Straight);

    /// <summary>The roots that the curve holds on the imaginary axis, the upper one first.</summary>
    protected abstract Complex[] Held(double[] u);

    /// <summary>Adds the curve's own equations to the steady ones.</summary>
    protected abstract void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual);

    /// <summary>The gradients of those equations.</summary>
    protected abstract double[][] Gradients(double[] u, CharacteristicMatrix delta);

    /// <summary>The same curve, set up for the step that leaves a node.</summary>
    protected abstract BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node);

    protected CharacteristicMatrix Delta(double[] u) => new(Model.At(ParametersOf(u)), u[..States]);

    protected double[] Join(double[] onSurface, params double[] own) =>
        [.. onSurface.AsSpan(0, States), .. own, .. onSurface.AsSpan(States)];

    protected Equilibrium Examined(Node node) => (Equilibrium)node.Solution.Examined(Options);

    /// <summary>The point of a double root 0, which rounding splits into two and which calls for no remark.</summary>
    protected BogdanovTakensPoint BogdanovTakens(Node node, int criticalRoots)
    {
        var (a, b) = NormalForms.BogdanovTakens(Delta(node.U), Algebra);
        var examined = Examined(node);
        var split = examined.Spectrum.AsOrdinary().Marking(Role.Critical, 0, 0);
        var roots = Vectors.Tabulate(split.Values.Length, k => split.Roles[k] == Role.None ? split.Values[k] : 0);
        var exact = Spectrum.OfRoots(roots, split.Errors)
            .Marking(Role.Held, new Complex[Held(node.U).Length]).Marking(Role.Critical, new Complex[criticalRoots]);
        return new(Kind, examined.With(exact with { Doubts = split.Doubts }).WithCoefficient("a", a).WithCoefficient("b", b));
    }

    /// <summary>
    /// The derivatives by x and the parameters of some sums over the equations, given how each term changes when the point
    /// moves. Differences of first order serve, since only the speed of Newton's method depends on them.
    /// </summary>
    protected Complex[][] Differences(double[] u, CharacteristicMatrix delta, Func<CharacteristicMatrix, Complex[][]> change)
    {
        Complex[][]? gradients = null;
        double step = Math.Max(Difference, Math.Sqrt(Rounding.Unit * Surface.Stiffness));

        // Unknowns that move together act on rows of their own. One that moves alone may act on any.
        void Move(List<int> unknowns, List<int>[]? rowsOf)
        {
            double[] moved = [.. u];
            foreach (int i in unknowns)
                moved[i] += (i < States ? 1 : Ranges[i - Slot(0)].Inward(u[i]))
                    * Math.Max(step * Units[i], LeastDifference * Math.Abs(u[i]));
            var changes = change(Delta(moved));
            gradients ??= Array.ConvertAll(changes, _ => new Complex[Size]);
            for (int k = 0; k < changes.Length; k++)
                foreach (int i in unknowns)
                {
                    for (int r = 0; r < (rowsOf?[i].Count ?? States); r++)
                        gradients[k][i] += changes[k][rowsOf?[i][r] ?? r];
                    gradients[k][i] /= moved[i] - u[i];
                }
        }

        // A state that sets a lag acts on rows in which the pattern does not show it.
        if (delta.Pattern.IsSparse && Model.Equations.MovingLags.Count == 0
            && delta.Pattern.Groups is { HasWideRows: false } apart)
            apart.Groups.ForEach(group => Move(group, apart.RowsOf));
        else
            for (int i = 0; i < States; i++)
                Move([i], null);
        for (int i = Slot(0); i < Size; i++)
            Move([i], null);
        return gradients!;
    }

    /// <summary>
    /// The change of −pᵀΔ(λ)q, row by row. Each entry is differenced before the sum, so that large constant ones cancel exactly.
    /// </summary>
    protected static Complex[] Change(
        CharacteristicMatrix from, CharacteristicMatrix to, Complex lambda, Complex[] p, Complex[] q)
    {
        Complex[] before = Array.ConvertAll(from.Delays, delay => delay.Transform(lambda)), after = [.. before];
        for (int d = 0; d < after.Length; d++)
            if (!ReferenceEquals(from.Delays[d], to.Delays[d]))
                after[d] = to.Delays[d].Transform(lambda);
        var sums = new Complex[p.Length];
        for (int e = 0; e < from.Couplings.Length; e++)
        {
            var (row, column, delay, value) = from.Couplings[e];
            double moved = to.Couplings[e].Value;
            sums[row] += p[row] * q[column] * (delay < 0 ? moved - value : after[delay] * moved - before[delay] * value);
        }
        return sums;
    }

    protected static double[] Real(Complex[] v) => Array.ConvertAll(v, entry => entry.Real);

    private Complex Root(double[] u) => Held(u)[0];

    private double[] OnSurface(double[] u) => [.. u.AsSpan(0, States), .. u.AsSpan(Slot(0))];
}
