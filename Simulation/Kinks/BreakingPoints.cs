namespace ContinuationKit;

/// <summary>A time at which an input's derivative of this order may jump.</summary>
internal readonly record struct BreakingPoint(double Time, int Order);

/// <summary>
/// The times at which the solution is not smooth. A lag carries each one forward as it is, while a density's break or a
/// differential equation smooths it by one order, until the method no longer feels it.
/// </summary>
internal sealed class BreakingPoints
{
    private const int Smooth = Radau.Stages;

    // With many lags the points multiply. Past this many, the milder ones are left to the error control.
    private const int Crowd = 300;

    private readonly Equations equations;
    private readonly Past past;
    private readonly Measure[] measures;
    private readonly StepAccuracy accuracy;
    private readonly PriorityQueue<Echo, double> pending = new();
    private readonly int[]?[] smoothing;
    private readonly int[] orders;

    public BreakingPoints(Equations equations, Past past, StepAccuracy accuracy)
    {
        (this.equations, this.past, measures, this.accuracy) = (equations, past, past.Measures, accuracy);
        smoothing = new int[equations.Memory.Length][];
        orders = new int[equations.Inputs.Count];
        Array.Fill(orders, Smooth);
        Marks = Array.ConvertAll(equations.Memory, _ => new List<BreakingPoint>());
    }

    /// <summary>For each term with a moving lag, the breaking points of its input, rising.</summary>
    public List<BreakingPoint>[] Marks { get; }

    /// <summary>The next breaking point that is known beforehand.</summary>
    public double Next => pending.TryPeek(out _, out double time) ? time : double.PositiveInfinity;

    /// <summary>Notes that any input's derivative of this order may jump at this time.</summary>
    public void Jump(double time, int order = 0)
    {
        Array.Fill(orders, order);
        Spread(time);
    }

    /// <summary>Notes that a term's derivative of this order may jump at this time.</summary>
    public void Arrive(double time, int term, int order)
    {
        Feel(term, order);
        Spread(time);
    }

    /// <summary>Passes on the points that are due at this time, and gives the lowest order among them.</summary>
    public int Reach(double time)
    {
        int lowest = int.MaxValue, youngest = int.MaxValue;
        while (Next <= time * (1 + StepAccuracy.SameTime))
        {
            // A lag in a renewal equation never smooths a jump, but as a rule it shrinks it.
            var (term, order, source, generation) = pending.Dequeue();
            if (generation > Smooth && past.IsSmoothAt(equations.Memory[term].Input, source, accuracy))
                continue;
            youngest = Math.Min(youngest, generation);
            Feel(term, order);
            lowest = Math.Min(lowest, order);
        }
        if (lowest < int.MaxValue)
            Spread(time, youngest + 1);
        return lowest;
    }

    private void Feel(int term, int order)
    {
        int[] gains = smoothing[term] ??= Smoothing(term);
        for (int input = 0; input < orders.Length; input++)
            orders[input] = Math.Min(orders[input], order + gains[input]);
    }

    private void Spread(double time, int generation = 0)
    {
        for (int k = 0; k < Marks.Length; k++)
        {
            var (input, kernel, _, _) = equations.Memory[k];
            int order = orders[input];
            if (order >= Smooth)
                continue;
            if (kernel < 0)
            {
                if (Marks[k] is [.., var last] && last.Time == time)
                    Marks[k][^1] = new(time, Math.Min(order, last.Order));
                else if (order <= 3 || Marks[k].Count < Crowd)
                    Marks[k].Add(new(time, order));
                continue;
            }
            order += measures[kernel].Atom is null ? 1 : 0;
            var breaks = measures[kernel].Breaks;
            for (int b = 0; b < breaks.Count; b++)
            {
                // Between its ends, a kernel with many breaks is a table, whose corners smooth by one order more.
                int felt = order + (breaks.Count > 4 && b > 0 && b < breaks.Count - 1 ? 1 : 0);
                if (time + breaks[b] > Math.Max(time, 0) * (1 + StepAccuracy.SameTime)
                    && felt < (pending.Count < Crowd ? Smooth : 2))
                    pending.Enqueue(new(k, felt, time, generation), time + breaks[b]);
            }
        }
        Array.Fill(orders, Smooth);
    }

    // The fewest integrations on a path from a term to each input, with no lag on the way.
    private int[] Smoothing(int term)
    {
        int n = equations.Size;
        int[] gains = [.. Enumerable.Repeat(Smooth, n + Marks.Length)], inputs = [.. Enumerable.Repeat(Smooth, orders.Length)];
        gains[n + term] = 0;
        SparseJacobian f = equations.Right.Jacobian, g = equations.Inputs.Jacobian, lags = equations.MovingLags.Jacobian;
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int e = 0; e < f.Count; e++)
                Lower(ref gains[f.Rows[e]], gains[f.Columns[e]] + (equations.Unknowns[f.Rows[e]].IsDifferential ? 1 : 0));
            for (int e = 0; e < g.Count; e++)
                Lower(ref inputs[g.Rows[e]], gains[g.Columns[e]]);
            for (int k = 0; k < Marks.Length; k++)
            {
                var (input, kernel, lag, _) = equations.Memory[k];
                if (kernel >= 0 && measures[kernel].Breaks is [0, ..])
                    Lower(ref gains[n + k], inputs[input] + (measures[kernel].Atom is null ? 1 : 0));
                for (int e = 0; e < lags.Count; e++)
                    if (lags.Rows[e] == lag)
                        Lower(ref gains[n + k], gains[lags.Columns[e]]);
            }

            void Lower(ref int gain, int to)
            {
                changed |= to < gain;
                gain = Math.Min(gain, to);
            }
        }
        return inputs;
    }

    /// <summary>A breaking point on its way through a term: where it started, and how many lags it had passed before.</summary>
    private readonly record struct Echo(int Term, int Order, double Source, int Generation);
}
