namespace ContinuationKit;

/// <summary>
/// Where the user's solutions live: at or above 0 in each state that is declared nonnegative, or that starts there and is kept
/// there by its equation; and within half a turn of its initial value in each state that only counts modulo 2π. A state
/// that is declared an angle is at home everywhere.
/// </summary>
internal sealed class Habitat(Model model, ParameterRange? range, double[] scales)
{
    // A state is negative below this part of its scale: well clear of its error.
    private const double Slack = 1e-6;

    // The boundary is tried at so many points, over this many decades each way from the scales.
    private const int Samples = 200;
    private const double Decades = 2;

    // Up to so many unknowns, each may be tried as an angle.
    private const int AllTried = 200;

    private readonly bool?[] isAngle = new bool?[scales.Length];

    /// <summary>For each unknown. It is found only if a negative value is met.</summary>
    private bool[] IsNonnegative => field ??= KeptNonnegative();

    // To try one state costs all the equations, so a large model tries only those that no rate holds outside a periodic function.
    private bool[] MayBeAngle => field ??= scales.Length > AllTried ? Enclosed() : Array.ConvertAll(scales, _ => true);

    private double[] Initial => field ??= model.InitialState();

    public static bool IsNegative(Solution solution, int state) => solution.Min[state] < -Slack * solution.Scales[state];

    public bool Holds(Solution solution)
    {
        for (int i = 0; i < model.Definition.States.Length; i++)
            if (IsNegative(solution, i) && IsNonnegative[i] || TurnsAway(solution, i) != 0)
                return false;
        return true;
    }

    /// <summary>The copy of an equilibrium whose angles are nearest to their initial values.</summary>
    public Equilibrium Unwound(Equilibrium point, LinearAlgebra algebra)
    {
        double[] x = [.. point.X];
        for (int i = 0; i < model.Definition.States.Length; i++)
            x[i] -= Math.Tau * TurnsAway(point, i);
        return x.SequenceEqual(point.X)
            ? point
            : Equilibrium.Of(point.Model, x, StateScales.Of(point.Model, x, Initial), algebra);
    }

    /// <summary>Whether an unknown must not be negative.</summary>
    public bool Bounds(int unknown) => unknown < model.Definition.States.Length && IsNonnegative[unknown];

    /// <summary>A start a little beside a solution, on either side of it, in a direction that has no symmetry.</summary>
    public double[] Beside(Solution solution, int side)
    {
        // Small enough to stay in a narrow basin, and large enough to leave soon.
        const double Distance = 0.02;

        double[] x = solution is Orbit orbit ? orbit.Shape.At(0).X : ((Equilibrium)solution).X;

        double Moved(int i)
        {
            double moved = x[i] + side * Distance * solution.Scales[i] * (0.3 + Vectors.Patternless(i, 1));
            return moved < 0 && Bounds(i) ? -moved : moved;
        }

        // Traits stay as they have grown: no life gives them a jagged profile.
        return Vectors.Tabulate(x.Length, i => model.Equations.Unknowns[i].State.Field == Fields.Density ? Moved(i) : x[i]);
    }

    // By how many whole turns an angle is off its initial value. 0 for any other state.
    private double TurnsAway(Solution solution, int i) =>
        Math.Round((solution.Mean[i] - Initial[i]) / Math.Tau) is var turns && turns != 0 && (isAngle[i] ??= IsAngle(i))
            ? turns
            : 0;

    // The rates are the same a whole turn further on, and not a part of a turn further on.
    private bool IsAngle(int i)
    {
        const double Agreement = 1e-9, Part = 0.37;

        if (model.Definition.States[i].IsAngle || !MayBeAngle[i])
            return false;
        double[] x = Vectors.Tabulate(Initial.Length, k =>
            Initial[k] + Part * Math.Min(scales[k], 1) * Math.Abs(Vectors.Patternless(k, 0)));
        double Change(double turns) => Ventures.Try(() => (double?)Vectors.MaxNorm(Vectors.Combine(
            1, SteadyEquations.Residual(model, Vectors.Combine(1, x, Math.Tau * turns, Vectors.Basis(x.Length, i))),
            -1, SteadyEquations.Residual(model, x)))) ?? double.NaN;
        return Change(1) < Agreement * Change(Part);
    }

    private bool[] Enclosed()
    {
        var order = new NodeOrder(model.Definition.States.Select(state => state.Right!));
        bool[] isBare = new bool[order.Count], isEnclosed = Array.ConvertAll(scales, _ => true);
        Array.ForEach(order.Roots, root => isBare[root] = true);

        // A floor can make anything periodic, as mod does.
        if (order.Nodes.Exists(node => node.Op == Op.Floor))
            return isEnclosed;
        for (int n = order.Count - 1; n >= 0; n--)
        {
            var node = order.Nodes[n];
            if (node.Op == Op.State && isBare[n])
                isEnclosed[node.Index] = false;
            foreach (int operand in order.OperandsOf(n))
                isBare[operand] |= isBare[n] && node.Op is not (Op.Sin or Op.Cos or Op.Tan or Op.Call);
        }
        return isEnclosed;
    }

    // The largest set of states whose rates are never negative where they are 0 and the others of the set are not negative,
    // now or in the past. A map may leap over 0, so its next values must not be negative wherever the set is not.
    private bool[] KeptNonnegative()
    {
        var (equations, random, initial) = (model.AsWritten.Equations, new Random(1), Initial);
        bool IsDeclared(int i) => equations.Unknowns[i].State.IsNonnegative;
        int own = model.IsMap ? initial.Length : model.Definition.States.Length;
        bool[] kept = Vectors.Tabulate(initial.Length, i =>
            IsDeclared(i) || initial[i] >= 0 && !equations.Unknowns[i].State.IsAngle || i >= own);
        double[] Draw() => Vectors.Tabulate(initial.Length, i =>
            (kept[i] || random.Next(2) == 0 ? 1 : -1) * scales[i] * Math.Pow(10, Decades * (2 * random.NextDouble() - 1)));

        for (int unchanged = 0; unchanged < Samples; unchanged++)
        {
            double[] x = Draw(), past = Draw();
            for (int i = 0; i < own; i++)
                x[i] = kept[i] && random.Next(2) == 0 ? 0 : x[i];
            var at = range is null ? model : model.With(range.Name, double.Lerp(range.Low, range.High, random.NextDouble()));
            double time = model.IsForced ? random.NextDouble() * at.ForcingPeriod : 0;
            time = model.IsMap ? Math.Floor(time) : time;
            double[]? rates = Ventures.Try(() => (equations.Next ?? equations.Right).Values.Evaluate(
                x, equations.SteadyMemory(past, at.P, equations.Bind(at.P), time), at.P, time));
            for (int i = 0; i < own; i++)
                if ((model.IsMap ? kept[i] : x[i] == 0) && rates?[i] < 0 && !IsDeclared(i))
                    (kept[i], unchanged) = (false, 0);
        }
        return kept;
    }
}
