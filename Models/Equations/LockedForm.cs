namespace ContinuationKit;

/// <summary>
/// The equations with every switch and floor at a position that can be held, so that a step in time sees smooth functions.
/// The positions are parameters after the model's own: first a flag that frees them all, then two for each switch.
/// </summary>
internal sealed class LockedForm
{
    private readonly List<Expr> arguments = [];
    private readonly List<bool> floors = [], kinks = [];
    private readonly Dictionary<(Op, Expr), int> numbers = [];
    private readonly int flag;

    public LockedForm(Equations equations)
    {
        flag = equations.Definition.ParameterNames.Length;
        Right = Lock(equations.Right, equations.Size);
        Inputs = Lock(equations.Inputs, equations.Size);
        Lags = Lock(equations.MovingLags, equations.Size);
        Arguments = new([.. arguments], equations.Size, 0);
    }

    public VectorFunction Right { get; }
    public VectorFunction Inputs { get; }
    public VectorFunction Lags { get; }

    /// <summary>The function u that each switch or floor looks at.</summary>
    public VectorFunction Arguments { get; }

    /// <summary>The functions u, and then the lags.</summary>
    public Tape Guarded => field ??= new([.. Arguments.Components, .. Lags.Components]);

    public bool IsFloor(int number) => floors[number];

    /// <summary>Whether both sides of a switch agree where it is thrown, as in pos, abs, min and max.</summary>
    public bool IsKink(int number) => kinks[number];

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
        kinks[number] &= !Graph.IsJump(node);
        var held = Simplify.Switch(steepness, b + (a - b) * (0.5 + steepness * u), Simplify.Switch(sign * position, a, b));
        return Simplify.Switch(free, node, held);
    }

    private static Expr Parameter(int index) => Expr.Symbol(Op.Parameter, "lock", index);
}
