using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// Hopf points: Re g(iω) = 0 and Im g(iω)/ω = 0. Both are smooth in the curve's own unknown κ = ω², so a Bogdanov-Takens point
/// is a simple zero of κ. The equations are continued a little beyond it by reflection, so that it can be bracketed.
/// </summary>
internal sealed class HopfCurve(EquilibriumProblem surface, Borders borders, double kappaScale)
    : BifurcationCurve(surface, borders, kappaScale)
{
    // The first Lyapunov coefficient is not sampled beyond an end, nor trusted across a pole, so steps there are this short.
    private const double Short = 2e-3;

    // A step towards ω = 0 goes this part of the way, so that only a short one passes it.
    private const double Approach = 0.8;

    // Parts of the scale of κ. Below the first it is 0 but for Newton's error. The gradients divide by it, and are taken at no
    // less than the second; the equations divide by ω only, and go down to the third.
    private const double ZeroKappa = 1e-9, LeastInGradient = 1e-8, LeastKappa = 1e-13;

    // The scale of κ starts at no less than the first part of its largest value, so that it stays useful near ω = 0. In a step it
    // changes by factors between the other two.
    private const double LeastScale = 0.01, Decline = 0.7, Rise = 1e6;

    // Parts of ω within which another root is the same one, or is 0: about the errors of a multiple root and of a located one.
    private const double SameRoot = 1e-6, ZeroRoot = 1e-8;

    // A frequency that has grown by this factor grows without bound.
    private const double Boundless = 1e6;

    // Against its size at the ends of a step, l₁ is on the way to a pole above the first, and at a true zero below the second.
    private const double Pole = 10, Vanished = 1e-4;

    public override BranchKind Kind => BranchKind.HopfCurve;

    /// <summary>
    /// The curve near an equilibrium with roots near ±iω. The scale of ω² is its value, unless a larger one is given.
    /// </summary>
    public static HopfCurve Near(
        Equilibrium point, double omega, ParameterRange[] ranges, ContinuationOptions options, double scale = 0)
    {
        var delta = point.Matrix;
        var bordered = BorderedMatrix.Around(delta.At(new(0, omega)), options.LinearAlgebra);
        return new(
            EquilibriumProblem.Near(point, ranges, options), Borders.For(bordered, point.Scales), Math.Max(omega * omega, scale));
    }

    /// <summary>The curve near one of its points, whose neighbours give ω² its scale.</summary>
    public static HopfCurve Near(
        Equilibrium point, IReadOnlyList<Equilibrium> points, ParameterRange[] ranges, ContinuationOptions options)
    {
        double omega = point.Coefficients["omega"], highest = points.Max(other => other.Coefficients["omega"]);
        return Near(point, omega, ranges, options, LeastScale * highest * highest);
    }

    public override double[] Pack(Solution solution) => Join(Surface.Pack(solution), Math.Pow(solution.Coefficients["omega"], 2));

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        double omega = u[States] > ZeroKappa * kappaScale ? Math.Sqrt(u[States]) : 0;
        var solution = (Equilibrium)base.Describe(u, neighbour);

        // A pair that a symmetry makes multiple has no first Lyapunov coefficient.
        bool isSimple = omega > 0
            && solution.LeadingRoots.Count(root => (root - new Complex(0, omega)).Magnitude < SameRoot * omega) < 2;
        double l1 = isSimple ? NormalForms.FirstLyapunov(solution.Matrix, omega, Scales, Algebra) : 0;

        // A curve passes the poles of l₁ by right, and its figure shows where the criticality is not known.
        return solution.With("omega", omega).With("l1", double.IsNaN(l1) ? 0 : l1);
    }

    public override double StepLimit(Node node)
    {
        double distance = -node.U[States] / node.Tangent[States];
        return Math.Min(
            base.StepLimit(node), distance > Short / 2 ? Approach * distance : distance > 0 ? Short : double.PositiveInfinity);
    }

    // l₁ has a pole where a real root passes 0, which could hide a zero beside it.
    public override bool IsClear(Node a, Node b)
    {
        bool pole = a.Watched is { } before && b.Watched is { } after && (before.Unstable - after.Unstable) % 2 != 0;
        return !pole && b.U[States] > 0 || new Arc(a, b).Length < 2 * Short;
    }

    public override Finding? Name(Passage passage) => new(
        Omega(passage.Node) == 0 ? null
        : passage.Value.Imaginary == 0 ? ZeroHopfPoint.At(Kind, passage.Node.Solution.With("l1", 0), Algebra)
        : DoubleHopfPoint.At(Kind, passage.Node.Solution.With("omega2", passage.Value.Imaginary), Algebra));

    public override IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        // Where a symmetry mirrors the curve at its end, ω² only touches 0.
        if (a.U[States] > 0 && b.U[States] <= 0)
            yield return new(node => node.U[States], End) { IsSingular = true };
        else if (a.Tangent[States] < 0 && b.Tangent[States] > 0 && a.U[States] < -a.Tangent[States] * new Arc(a, b).Length)
            yield return new(node => node.Tangent[States], node => Omega(node) == 0 ? End(node) : null) { IsSingular = true };

        double before = Lyapunov(a), after = Lyapunov(b), size = Math.Max(Math.Abs(before), Math.Abs(after));
        if (before * after < 0 || before > 0 != after > 0 && ChangesSignAt(before == 0 ? a : b))
            yield return new(node => Bounded(node, size), node => Bautin(node, size));
    }

    public override Visit? Finish(IReadOnlyList<Node> path) =>
        Omega(path[^1]) > Boundless * Omega(path[0]) && Omega(path[0]) > 0
            ? new(path[^1], new Finding(null, new(BranchEnd.Unbounded, "the frequency grows without bound.")))
            : base.Finish(path);

    protected override Complex[] Held(double[] u) => [new(0, Frequency(u[States])), new(0, -Frequency(u[States]))];

    protected override void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual)
    {
        Complex Test(double omega) => Parts(Borders.Around(delta.At(new(0, omega)), Algebra).Test, omega);

        double kappa = u[States];
        var test = kappa >= 0 ? Test(Frequency(kappa)) : 2 * Test(Frequency(0)) - Test(Frequency(kappa));
        (residual[States], residual[States + 1]) = (test.Real, test.Imaginary);
    }

    protected override double[][] Gradients(double[] u, CharacteristicMatrix delta)
    {
        double omega = Frequency(Math.Max(Math.Abs(u[States]), LeastInGradient * kappaScale));
        var lambda = new Complex(0, omega);
        var bordered = Borders.Around(delta.At(lambda), Algebra);
        var gradient = Differences(u, delta, moved => [Change(delta, moved, lambda, bordered.Left, bordered.Right)])[0];
        double[][] gradients = [Real(gradient), Array.ConvertAll(gradient, entry => Parts(entry, omega).Imaginary)];
        var byOmega = -Complex.ImaginaryOne * Dot(bordered.Left, delta.Slope(lambda).Times(bordered.Right));
        gradients[0][States] = byOmega.Real / (2 * omega);
        gradients[1][States] = (byOmega.Imaginary - bordered.Test.Imaginary / omega) / (2 * omega * omega);
        return gradients;
    }

    // ω² is measured against itself, until that would make it count for more than all the rest: it must be able to reach 0.
    protected override BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node)
    {
        double[] rest = [.. node.Tangent];
        rest[States] = 0;
        double pace = Math.Min(Math.Abs(node.Tangent[States]) / Norm(rest), Rise * kappaScale);
        return new HopfCurve(surface, borders, Math.Max(Math.Max(2 * node.U[States], pace), Decline * kappaScale));
    }

    private static Complex Parts(Complex g, double omega) => new(g.Real, g.Imaginary / omega);

    private static double Omega(Node node) => node.Solution.Coefficients["omega"];

    private static double Lyapunov(Node node) => node.Solution.Coefficients["l1"];

    private double Frequency(double kappa) => Math.Sqrt(Math.Max(Math.Abs(kappa), LeastKappa * kappaScale));

    // Whether an l₁ of 0 is a zero that the step has hit, rather than a stretch where it vanishes.
    private static bool ChangesSignAt(Node node)
    {
        double Beside(double step) =>
            node.Curve.Describe(Vectors.Combine(1, node.U, step, node.Tangent), node.Solution).Coefficients["l1"];

        return Omega(node) > 0 && Beside(-node.Curve.Resolution) * Beside(node.Curve.Resolution) < 0;
    }

    // l₁ with its poles turned into zeros, and with the digits that it has near 0.
    private double Bounded(Node node, double size)
    {
        double l1 = Lyapunov(node);
        if (l1 == 0 && Omega(node) > 0)
            l1 = new HopfNormalForm(Delta(node.U), Omega(node), Scales, Algebra).First.Real / Omega(node);
        return double.IsNaN(l1) ? 0 : l1 / (1 + Math.Pow(l1 / (Pole * size), 2));
    }

    private Finding? Bautin(Node node, double size)
    {
        bool atZeroRoot = node.Watched?.Gap(0) < ZeroRoot * Omega(node);
        if (atZeroRoot || Omega(node) == 0 || Math.Abs(Lyapunov(node)) > Vanished * size)
            return null;
        double l2 = NormalForms.SecondLyapunov(Delta(node.U), Omega(node), Scales, Algebra);
        return new(new BautinPoint(Kind, Examined(node).With("l1", 0).WithCoefficient("l2", l2)));
    }

    private Finding End(Node node) => new(
        BogdanovTakens(node with { Solution = node.Solution.With("omega", 0).With("l1", 0) }, criticalRoots: 0),
        new(BranchEnd.Bifurcation, "the frequency falls to 0 at a Bogdanov-Takens point."));
}
