using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>Equilibria with a root at 0, where g(0) = 0: folds or branch points.</summary>
internal abstract class ZeroRootCurve(EquilibriumProblem surface, Borders borders, params double[] ownScale)
    : BifurcationCurve(surface, borders, ownScale)
{
    // pᵀF_a vanishes below this part of the rate of g, which leaves room for the error of a located point.
    private const double Branching = 1e-6;

    // A test's noise, as a part of its terms; and the part of its change over a step that is left at a true zero.
    private const double TestNoise = 1e-9, Vanished = 1e-4;

    /// <summary>
    /// The curve through an equilibrium with a root at 0. It is one of branch points if neither parameter can unfold that
    /// root's equation. So a pitchfork whose symmetry the second parameter breaks lies on a curve of folds, at its cusp.
    /// </summary>
    public static ZeroRootCurve Through(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var folds = FoldCurve.Near(point, ranges, options);
        return folds.Borders.Completion.Length > 0 || folds.IsBranching(folds.Pack(point))
            ? BranchPointCurve.Near(point, ranges, options)
            : folds;
    }

    // The root is double where pᵀΔ′q = 0.
    public override IEnumerable<Crossing> Crossings(Node a, Node b) =>
        Zeros(a, b, (delta, q) => delta.Slope(0).Times(q), node => new(BogdanovTakens(node, criticalRoots: 1)));

    // A second root 0 with an eigenvector of its own is of no listed type.
    public sealed override Finding? Name(Passage passage) => new(!IsFreePair(passage)
        ? null
        : ZeroHopfPoint.At(Kind, passage.Node.Solution.With("omega", passage.Value.Imaginary), Algebra));

    /// <summary>
    /// Points at a distance from u: along the null vector, and along each parameter with the states following it, alone and
    /// with the null vector added. Both sheets of equilibria through a branch point pass between them.
    /// </summary>
    public IEnumerable<Equilibrium> Surroundings(double[] u, double distance, Solution neighbour)
    {
        double[] Direction(Complex[] x, int parameter)
        {
            double[] v = parameter < 0 ? new double[Size] : Vectors.Basis(Size, Slot(parameter));
            for (int i = 0; i < States; i++)
                v[i] = x[i].Real;
            return Unit(v);
        }

        var delta = Delta(u);
        var bordered = Bordered(delta);
        double[] q = Direction(bordered.Right, -1);
        List<double[]> directions = [q];
        for (int j = 0; j < 2; j++)
        {
            double[] along = Direction(bordered.Solve(ByParameter(delta, j)).H, j);
            directions.AddRange([along, Vectors.Combine(0.6, along, 0.8, q), Vectors.Combine(0.6, along, -0.8, q)]);
        }
        foreach (double[] direction in directions)
            foreach (double step in new[] { distance, -distance })
                if (Vectors.Combine(1, u, step, direction) is var v && (direction == q || IsInside(v)))
                    yield return Equilibrium.Of(Model.At(ParametersOf(v)), v[..States], Scales, Algebra, neighbour);
    }

    protected sealed override Complex[] Held(double[] u) => new Complex[1 + Borders.Completion.Length];

    protected BorderedMatrix Bordered(CharacteristicMatrix delta) => Borders.Around(delta.At(0), Algebra);

    /// <summary>The derivative of F by the j-th varied parameter.</summary>
    protected Complex[] ByParameter(CharacteristicMatrix delta, int j) =>
        Taylor.ToComplex(SteadyEquations.ByParameter(delta.Model, delta.X, Varied[j]));

    /// <summary>The gradient of g.</summary>
    protected double[] Gradient(double[] u, CharacteristicMatrix delta, BorderedMatrix bordered) =>
        Real(Differences(u, delta, moved => [Change(delta, moved, 0, bordered.Left, bordered.Right)])[0]);

    /// <summary>How much g changes, at most, when an unknown moves by its scale.</summary>
    protected internal double Rate(double[] u)
    {
        var delta = Delta(u);
        double[] gradient = Gradient(u, delta, Bordered(delta));
        for (int i = 0; i < Size; i++)
            gradient[i] *= Units[i];
        return Vectors.MaxNorm(gradient);
    }

    /// <summary>Whether pᵀF_a vanishes for both parameters a.</summary>
    protected bool IsBranching(double[] u) => Unfolding(u) <= Branching * Rate(u);

    /// <summary>The larger of the two pᵀF_a, each for a change of a by its scale.</summary>
    protected double Unfolding(double[] u)
    {
        var delta = Delta(u);
        Complex[] p = Bordered(delta).Left;
        double Of(int j) => Dot(p, ByParameter(delta, j)).Magnitude * Units[Slot(j)];
        return Math.Max(Of(0), Of(1));
    }

    /// <summary>The zero in a step, if it has one, of pᵀv for a vector v that depends on Δ and q.</summary>
    protected IEnumerable<Crossing> Zeros(
        Node a, Node b, Func<CharacteristicMatrix, Complex[], Complex[]> vector, Func<Node, Finding?> name)
    {
        (double Value, double Noise) Test(Node node)
        {
            var delta = Delta(node.U);
            var bordered = Bordered(delta);
            Complex[] v = vector(delta, bordered.Right);
            return (Dot(bordered.Left, v).Real, TestNoise * Extent(v, Scales) * Bulk(bordered.Left, Taylor.ToComplex(Scales)));
        }

        // A test that vanishes all along the curve marks nothing, nor does one that changes sign by a pole or a jump.
        var (before, after) = (Test(a), Test(b));
        double change = Math.Abs(after.Value - before.Value);
        if (before.Value > 0 != after.Value > 0 && change > before.Noise + after.Noise)
            yield return new(node => Test(node).Value,
                node => Math.Abs(Test(node).Value) < Vanished * change ? name(node) : null);
    }

    // At a Bogdanov–Takens point rounding may split the double root into a pair, of which the curve holds one.
    private static bool IsFreePair(Passage passage) => passage is { Value: var root, Node.Watched: { } free }
        && Math.Max(free.Gap(root), free.Gap(Complex.Conjugate(root))) < Math.Abs(root.Imaginary);
}
