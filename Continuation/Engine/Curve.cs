using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// A problem F(u) = 0 for the engine, as it is set up for one neighbourhood: with its scales, its mesh, its phase
/// reference. The varied parameters are the last entries of u, and there is one equation fewer than unknowns, or two fewer
/// in a surface that a condition is to cut. An instance is used by one thread at a time, so it may keep buffers.
/// </summary>
internal abstract class Curve(Model model, ParameterRange[] ranges, ContinuationOptions options)
{
    // Newton's error is kept far below the tolerance, as test functions magnify it, yet no lower than a formula's rounding.
    private const double PrecisionPerTolerance = 1e-4, CoarsestPrecision = 1e-9;

    // The condition number that the noise allows for: a regular node may lose three digits.
    private const double UsualCondition = 1000;

    // A difference over this length has about equal room above rounding and below the curvature of a moving mesh.
    private const double ImportStep = 1e-6;

    /// <summary>The model, with the values of the parameters that are not varied.</summary>
    public Model Model => model;

    public ParameterRange[] Ranges => ranges;

    public ContinuationOptions Options => options;

    /// <summary>The model's index of each varied parameter.</summary>
    public int[] Varied { get; } = Array.ConvertAll(ranges, range => model.ParameterIndex(range.Name));

    public abstract BranchKind Kind { get; }

    /// <summary>
    /// The diagonal of the inner product, in which a change of every quantity by its own scale has about length 1.
    /// </summary>
    public abstract double[] Weights { get; }

    public int Size => Weights.Length;

    /// <summary>The length of a Newton correction that counts as nothing.</summary>
    public virtual double Precision =>
        Math.Clamp(PrecisionPerTolerance * options.Tolerance, Rounding.OfFormula, CoarsestPrecision);

    /// <summary>Whether factorisations cost much, and none need be made for digits beyond the precision.</summary>
    public virtual bool SparesFactors => false;

    /// <summary>How far rounding, magnified by the condition, may leave a node from the curve.</summary>
    public virtual double Noise => UsualCondition * Precision;

    /// <summary>The length at which Newton's corrections may stall: a third of the noise, to leave the node within it.</summary>
    public double Stall => Noise / 3;

    /// <summary>How far a regular node is from the true curve, as a rule.</summary>
    public virtual double Accuracy => Precision;

    /// <summary>How near to a singular point a node is solved for. Its tangent there has the error rounding/distance².</summary>
    public virtual double Resolution => 1e-5;

    /// <summary>A slope of the parameter below this is noise: it is about the precision at the default tolerance.</summary>
    public virtual double Vertical => 1e-11;

    /// <summary>The angle by which the tangent should turn in one step: some forty steps to a full circle.</summary>
    public virtual double Turn => 0.15;

    /// <summary>
    /// Writes F(u). May throw <see cref="ObstacleException"/>, or <see cref="InputException"/> for a kernel out of range.
    /// </summary>
    public abstract void Residual(double[] u, Span<double> residual);

    /// <summary>Factorises F′(u) with these rows below it. Null if that is singular.</summary>
    public abstract IBorderedSolver? Linearise(double[] u, double[][] rows);

    /// <summary>The solution that u stands for. A neighbour, if there is one, has roots or multipliers to start from.</summary>
    public abstract Solution Describe(double[] u, Solution? neighbour);

    /// <summary>A solution of the curve with the fuller spectrum that a listed point carries.</summary>
    public virtual Solution Examine(Solution solution) => solution.Examined(options);

    /// <summary>The inverse of <see cref="Describe"/>, for a solution in this neighbourhood.</summary>
    public abstract double[] Pack(Solution solution);

    /// <summary>The curve, set up for the step that leaves this node.</summary>
    public abstract Curve Anchor(Node node);

    /// <summary>The curve on a better mesh, if u is not resolved to the tolerance on this one.</summary>
    public virtual Curve? Refine(double[] u) => null;

    /// <summary>A point of another setting of this curve, in this one's layout; the very same array if the layouts are.</summary>
    public virtual double[] Import(Curve from, double[] u) => u;

    /// <summary>
    /// A direction at a point of another setting, in this one's layout. Importing is not linear where the mesh moves.
    /// </summary>
    public virtual double[] Import(Curve from, double[] u, double[] direction, double[]? imported = null)
    {
        if ((imported ??= Import(from, u)) == u)
            return direction;
        double step = ImportStep / from.Norm(direction);
        return Vectors.Combine(1 / step, Import(from, Vectors.Combine(1, u, step, direction)), -1 / step, imported);
    }

    /// <summary>The root or multiplier that is nearest to a guess, if that costs less than all of them. Else null.</summary>
    public virtual Complex? Polish(Node node, Complex guess) => null;

    /// <summary>
    /// The special point at which a root or multiplier is on the boundary; a finding with no point, if it is not of a listed
    /// type. Null if it fails the curve's own test.
    /// </summary>
    public virtual Finding? Name(Passage passage) => new(null);

    /// <summary>
    /// Values outside the spectrum that foretell a sudden change of it. Steps shorten as they near the boundary too.
    /// </summary>
    public virtual Spectrum? Precursors(Node node) => null;

    /// <summary>False if the step is too long for a reason of the curve's own. It is then shortened.</summary>
    public virtual bool IsClear(Node a, Node b) => true;

    /// <summary>
    /// The special points between two regular nodes that have test functions of their own. The books find the rest.
    /// </summary>
    public virtual IEnumerable<Crossing> Crossings(Node a, Node b) => [];

    /// <summary>The least value of each nonnegative state, in units of its scale.</summary>
    public abstract double[] Lowest(Node node);

    /// <summary>The longest step that may leave this node.</summary>
    public virtual double StepLimit(Node node) => options.MaxStep;

    /// <summary>
    /// Ends the branch for a reason of the curve's own, given its ordinary steps so far. The node is the last of them, or a
    /// singular one just beyond.
    /// </summary>
    public virtual Visit? Finish(IReadOnlyList<Node> path) => null;

    /// <summary>Where the j-th varied parameter stands in u.</summary>
    public int Slot(int j) => Size - ranges.Length + j;

    /// <summary>All of the model's parameters.</summary>
    public double[] ParametersOf(double[] u)
    {
        double[] p = [.. model.P];
        for (int j = 0; j < ranges.Length; j++)
            p[Varied[j]] = u[Slot(j)];
        return p;
    }

    /// <summary>Whether every varied parameter lies in its range.</summary>
    public bool IsInside(double[] u)
    {
        for (int j = 0; j < ranges.Length; j++)
            if (u[Slot(j)] < ranges[j].Low || u[Slot(j)] > ranges[j].High)
                return false;
        return true;
    }

    public double Inner(double[] a, double[] b)
    {
        double[] weights = Weights;
        var lanes = Vector<double>.Zero;
        int i = 0;
        for (; i <= weights.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes += new Vector<double>(weights, i) * new Vector<double>(a, i) * new Vector<double>(b, i);
        double sum = Vector.Sum(lanes);
        for (; i < weights.Length; i++)
            sum += weights[i] * a[i] * b[i];
        return sum;
    }

    public double Norm(double[] v) => Math.Sqrt(Inner(v, v));

    /// <summary>The norm of a − b.</summary>
    public double Distance(double[] a, double[] b)
    {
        double[] weights = Weights;
        var lanes = Vector<double>.Zero;
        int i = 0;
        for (; i <= weights.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var difference = new Vector<double>(a, i) - new Vector<double>(b, i);
            lanes += new Vector<double>(weights, i) * difference * difference;
        }
        double sum = Vector.Sum(lanes);
        for (; i < weights.Length; i++)
            sum += weights[i] * (a[i] - b[i]) * (a[i] - b[i]);
        return Math.Sqrt(sum);
    }

    public double[] Unit(double[] v) => Vectors.Times(1 / Norm(v), v);

    /// <summary>The row r with r · u = ⟨v, u⟩.</summary>
    public double[] Row(double[] v)
    {
        double[] row = [.. Weights];
        Blas.Multiply(v.AsSpan(0, row.Length), row);
        return row;
    }

    /// <summary>"r = 2.5", for messages.</summary>
    public string Place(Solution solution) => solution.Where(ranges);

    public Doubt Doubt(DoubtKind kind, Solution place, string message) => new(kind, message, place.Place(ranges));

    /// <summary>A point with the errors of the varied parameters, and the blur of its solution.</summary>
    public SpecialPoint Within(SpecialPoint point, double[] errors, double blur) =>
        point.Within(new(Array.ConvertAll(ranges, range => range.Name), errors), blur);

    /// <summary>A point whose varied parameters have this error, each in units of its scale.</summary>
    public SpecialPoint Within(SpecialPoint point, double error, double blur) =>
        Within(point, Array.ConvertAll(ranges, range => error * range.ScaleAt(point.Parameters[range.Name])), blur);
}
