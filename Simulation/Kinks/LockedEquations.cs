namespace ContinuationKit;

/// <summary>
/// The equations with every switch held on one side, and every floor at one value, so that a step sees smooth functions.
/// The positions are parameters after the model's own: first a flag that frees them all, then two for each switch.
/// </summary>
internal sealed class LockedEquations
{
    private readonly List<Expr> arguments = [];
    private readonly List<bool> floors = [], kinks = [];
    private readonly Dictionary<(Op, Expr), int> numbers = [];
    private readonly int flag;
    private double[] spare = [];

    public LockedEquations(Equations equations, double[] p)
    {
        flag = p.Length;
        Right = Lock(equations.Right, equations.Size);
        Inputs = Lock(equations.Inputs, equations.Size);
        Lags = Lock(equations.MovingLags, equations.Size);
        Arguments = new([.. arguments], equations.Size, 0);
        P = [.. p, 1, .. new double[2 * arguments.Count]];
    }

    public VectorFunction Right { get; }
    public VectorFunction Inputs { get; }
    public VectorFunction Lags { get; }

    /// <summary>The function u that each switch or floor looks at.</summary>
    public VectorFunction Arguments { get; }

    public double[] P { get; }

    /// <summary>Whether the switches follow their arguments, as they do until they are first set.</summary>
    public bool IsFree
    {
        get => P[flag] > 0;
        set => P[flag] = value ? 1 : 0;
    }

    public bool IsFloor(int number) => floors[number];

    /// <summary>Whether both sides of a switch agree where it is thrown, as in pos, abs, min and max.</summary>
    public bool IsKink(int number) => kinks[number];

    /// <summary>Holds a switch as if u had this sign, which may be 0, or a floor at this value.</summary>
    public void Hold(int number, double position) => (P[flag + 1 + 2 * number], P[flag + 2 + 2 * number]) = (position, 0);

    /// <summary>
    /// Lets a switch pass linearly from one side to the other while |u| ≤ width / 2: in the limit, a sliding motion.
    /// </summary>
    public void Blend(int number, double width) => P[flag + 2 + 2 * number] = 1 / width;

    /// <summary>
    /// Evaluates at a step's points. A side that has no value beyond its switch, such as a root, gives way to the other.
    /// </summary>
    public void Evaluate(Tape tape, TimeStep step, Span<double> result)
    {
        if (tape.Count == 0)
            return;
        tape.Evaluate(Radau.Points, step.X, step.Z, P, step.T, result);
        if (arguments.Count == 0 || IsFree || Blas.IsFinite(result))
            return;
        if (spare.Length < result.Length)
            spare = new double[result.Length];
        IsFree = true;
        tape.Evaluate(Radau.Points, step.X, step.Z, P, step.T, spare);
        IsFree = false;
        for (int i = 0; i < result.Length; i++)
            if (!double.IsFinite(result[i]))
                result[i] = spare[i];
    }

    private VectorFunction Lock(VectorFunction function, int states) =>
        Graph.SwitchingFunctions(function.Components, Uses.Solution | Uses.Time).Length == 0
            ? function
            : new(Graph.Rewrite(function.Components, Lock), states, 0);

    private Expr Lock(Expr node)
    {
        if (node.Op is not (Op.Switch or Op.Floor) || !node.Operands[0].Holds(Uses.Solution | Uses.Time))
            return node;
        var u = node.Operands[0];

        // u and −u are one switch, as in sign(u).
        var opposite = u is { Op: Op.Subtract, Operands: [var left, var right] } ? right - left : -u;
        int sign = node.Op == Op.Switch && numbers.ContainsKey((node.Op, opposite)) ? -1 : 1;
        if (!numbers.TryGetValue((node.Op, sign < 0 ? opposite : u), out int number))
        {
            numbers[(node.Op, u)] = number = arguments.Count;
            arguments.Add(u);
            floors.Add(node.Op == Op.Floor);
            kinks.Add(true);
        }
        Expr free = Parameter(flag), position = Parameter(flag + 1 + 2 * number), steepness = Parameter(flag + 2 + 2 * number);
        if (node.Op == Op.Floor)
            return Simplify.Switch(free, node, position);
        Expr a = node.Operands[1], b = node.Operands[2];
        kinks[number] &= a.Equals(u) && (b.Is(0) || b.Equals(-u)) || u.Equals(a - b) || u.Equals(b - a);
        var held = Simplify.Switch(steepness, b + (a - b) * (0.5 + steepness * u), Simplify.Switch(sign * position, a, b));
        return Simplify.Switch(free, node, held);
    }

    private static Expr Parameter(int index) => Expr.Symbol(Op.Parameter, "lock", index);
}
