namespace ContinuationKit;

/// <summary>A lag or an age at which a formula changes: a break, with the function that vanishes there, or a feature.</summary>
internal sealed record Landmark(double Lag, Expr? Switch);

/// <summary>
/// Finds where a formula in the lag or the age has its corners, and where it may have a peak too narrow for any grid: at a
/// zero or an extremum of the argument of one of its functions. Inner ones come first, and refine the grid for outer ones.
/// </summary>
internal sealed class FormulaLandmarks
{
    private const Uses Variable = Uses.Lag | Uses.Age;

    private readonly List<(Expr Function, Tape Tape, bool IsSwitch)> tests = [];

    public FormulaLandmarks(params Expr[] formulas)
    {
        var switches = Graph.SwitchingFunctions(formulas, Variable);
        List<Expr> functions = [];
        foreach (var node in Graph.PostOrder(formulas))
        {
            if (node.Op is < Op.Divide or Op.Negate or Op.Sin or Op.Cos or Op.Call)
                continue;
            var u = node.Op == Op.Floor ? Terms.Sin(Math.PI * node.Operands[0]) : node.Operands[node.Op == Op.Divide ? 1 : 0];
            if (u.Holds(Variable) && (u.Operands.Length > 0 || switches.Contains(u)))
                functions.AddRange(Derivatives.By([u], symbol => symbol.Holds(Variable))[0], u);
        }
        foreach (var function in functions.Distinct().Where(function => function.Holds(Variable)))
            tests.Add((function, new([function]), switches.Contains(function)));
        MayRecur = Array.Exists(switches, u => ExponentialPolynomial.Affine(u) is null);
    }

    /// <summary>Whether a switch may turn many times, so that only a fine grid finds every break.</summary>
    public bool MayRecur { get; }

    /// <summary>The landmarks between the points of a rising grid, in rising order.</summary>
    public List<Landmark> Find(List<double> grid, double[] p)
    {
        List<Landmark> found = [];
        foreach (var (function, tape, isSwitch) in tests)
        {
            double[] lags = [.. grid], values = new double[lags.Length];
            tape.Evaluate(lags.Length, [], [], p, lags, values);
            for (int i = 0, last = -1; i < lags.Length; i++)
            {
                // Only a switch changes at an exact 0. Elsewhere that is an underflow, as a rule.
                if (double.IsNaN(values[i]) || values[i] == 0 && !isSwitch)
                    continue;
                (int before, last) = (last, i);
                if (before < 0 || values[before] > 0 == values[i] > 0)
                    continue;
                double zero = Bisect(tape, p, lags[before], lags[i], values[i] > 0);
                int same = found.FindIndex(other => Math.Abs(other.Lag - zero) <= 4e-15 * zero);
                if (same < 0)
                    found.Add(new(zero, isSwitch ? function : null));
                else if (isSwitch && found[same].Switch is null)
                    found[same] = new(zero, function);
                grid.Add(zero);
            }
            if (grid.Count > lags.Length)
                grid.Sort();
        }
        found.Sort((a, b) => a.Lag.CompareTo(b.Lag));
        return found;
    }

    private static double Bisect(Tape tape, double[] p, double low, double high, bool rising)
    {
        double At(double s)
        {
            Span<double> value = stackalloc double[1];
            tape.Evaluate([], [], p, s, value);
            return value[0];
        }

        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
            (low, high) = At(middle) > 0 == rising ? (low, middle) : (middle, high);
        return Math.Abs(At(low)) <= Math.Abs(At(high)) ? low : high;
    }
}
