namespace ContinuationKit;

/// <summary>
/// Makes algebraic equations 0 = g look like the other rows without a derivative, 0 = value − y, which are in the units of their
/// unknown and fall as it rises. Each g goes to the row of an unknown that it holds, and is divided by about −∂g/∂y. Neither
/// changes a solution, a root or a multiplier.
/// </summary>
internal sealed class AlgebraicForm
{
    private readonly Equations equations;
    private readonly SparseJacobian jacobian;
    private readonly int[] rows;
    private readonly double[] slopes;

    // For each unknown, the entry of the Jacobian by which an equation has been given to it, or −1.
    private readonly int[] given;

    private AlgebraicForm(Equations equations)
    {
        (this.equations, jacobian) = (equations, equations.Right.Jacobian);
        rows = [.. Enumerable.Range(0, equations.Size).Where(IsAlgebraic)];
        given = Vectors.Tabulate(equations.Size, _ => -1);
        slopes = Slopes();
    }

    /// <summary>The right sides of the equations, with the algebraic ones in this form.</summary>
    public static Expr[] Of(Equations equations) => new AlgebraicForm(equations).Arrange();

    private Expr[] Arrange()
    {
        foreach (int row in rows)
            Match(row);
        Expr[] written = equations.Right.Components, right = [.. written];
        foreach (int i in rows)
        {
            if (given[i] < 0)
                throw Undetermined(equations.Unknowns[i].State);

            // A power of 2 adds no rounding.
            double slope = slopes[given[i]];
            right[i] = written[jacobian.Rows[given[i]]] * (slope == 0 ? -1 : Math.ScaleB(-Math.Sign(slope), -Math.ILogB(slope)));
        }
        return right;
    }

    private bool IsAlgebraic(int i) => i < equations.Size && equations.Unknowns[i].State.Kind == StateKind.Algebraic;

    // Gives an equation an unknown, along a shortest chain of equations that each give up theirs for another that they hold.
    private void Match(int equation)
    {
        var reachedBy = new Dictionary<int, int>();
        var heldBy = new Dictionary<int, int> { [equation] = -1 };
        var queue = new Queue<int>([equation]);
        while (queue.TryDequeue(out int row))
            foreach (int entry in EntriesOf(row))
            {
                int unknown = jacobian.Columns[entry];
                if (!reachedBy.TryAdd(unknown, entry))
                    continue;
                if (given[unknown] < 0)
                {
                    for (; unknown >= 0; unknown = heldBy[jacobian.Rows[given[unknown]]])
                        given[unknown] = reachedBy[unknown];
                    return;
                }
                heldBy[jacobian.Rows[given[unknown]]] = unknown;
                queue.Enqueue(jacobian.Rows[given[unknown]]);
            }
    }

    // The steepest first, as a pivot is chosen.
    private IEnumerable<int> EntriesOf(int row) =>
        Enumerable.Range(jacobian.RowStart(row), jacobian.RowStart(row + 1) - jacobian.RowStart(row))
            .Where(entry => IsAlgebraic(jacobian.Columns[entry])).OrderByDescending(entry => Math.Abs(slopes[entry]));

    // At the initial values, with the past like the present. A slope that cannot be had is 0.
    private double[] Slopes()
    {
        double[] p = equations.Definition.ParameterValues, found = new double[jacobian.Count];
        try
        {
            foreach (double[] x in Guesses.Around(equations.InitialValues(p)))
            {
                double[] inputs = equations.Inputs.Values.Evaluate(x, [], p, 0);
                double[] values = jacobian.Values.Evaluate(x, Array.ConvertAll(equations.Memory, z => inputs[z.Input]), p, 0);
                for (int e = 0; e < found.Length; e++)
                    found[e] = found[e] == 0 && double.IsNormal(values[e]) ? values[e] : found[e];
            }
        }
        catch (InputException)
        {
            // A saved run must open without the C# code that its model calls. It then computes nothing.
        }
        return found;
    }

    private static InputException Undetermined(StateDefinition state) => new(state.Place,
        $"the algebraic equations do not determine '{state.Name}': no equation is left that holds its present value. "
        + "A constraint on the other states alone (an index above 1) must be differentiated until it holds an unknown.");
}
