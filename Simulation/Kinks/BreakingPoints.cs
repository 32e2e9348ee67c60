namespace ContinuationKit;

/// <summary>A time at which an input's derivative of this order may jump.</summary>
internal readonly record struct BreakingPoint(double Time, int Order);

/// <summary>
/// The times at which the solution is not smooth. A lag carries each one forward as it is, while a density's break or a
/// differential equation smooths it by one order, until the method no longer feels it.
/// </summary>
internal sealed class BreakingPoints
{
    private const int Smooth = Smoothing.Smooth;

    // With many lags the points multiply. Past this many, the milder ones are left to the error control.
    private const int Crowd = 300;

    // A step on each corner of a longer table would cost more than the error control does.
    private const int MostCorners = 1000;

    private readonly Equations equations;
    private readonly Past past;
    private readonly StepAccuracy accuracy;
    private readonly PriorityQueue<Echo, double> pending = new();
    private readonly Smoothing smoothing;

    public BreakingPoints(Equations equations, Past past, StepAccuracy accuracy)
    {
        (this.equations, this.past, this.accuracy) = (equations, past, accuracy);
        smoothing = new(equations, past.Measures);
        Marks = Array.ConvertAll(equations.Memory, term => term.Kernel < 0 ? new List<BreakingPoint>() : null!);
    }

    /// <summary>For each term with a moving lag, the breaking points of its input, rising.</summary>
    public List<BreakingPoint>[] Marks { get; }

    /// <summary>The next breaking point that is known beforehand.</summary>
    public double Next => pending.TryPeek(out _, out double time) ? time : double.PositiveInfinity;

    /// <summary>Notes the corners of the history, and t = 0 itself, given the lags at the start.</summary>
    public void Begin(StepMemory memory)
    {
        // A lag that moves may come to reach further back, so corners are sought within this many times its first length.
        const int Lengthening = 4;

        double depth = past.LastBreak;
        for (int k = 0; k < equations.Memory.Length; k++)
            if (equations.Memory[k].Kernel < 0)
                depth = Math.Max(depth, Lengthening * memory.Lag(k)[0]);

        // An impulse is one order rougher than a jump.
        int roughest = past.History.Impulses.Count > 0 ? -1 : 0;
        foreach (double corner in past.History.Corners(depth))
            Jump(corner, roughest);

        // A state whose history is its initial value starts with a kink, and not with a jump.
        bool isContinuous = Array.TrueForAll(equations.Unknowns, one => one is { IsDifferential: true, State.History: null })
            && !past.History.IsInherited && !Array.Exists(equations.Inputs.Components, input => input.Holds(Uses.Time));
        Jump(0, isContinuous ? 1 : roughest);
    }

    /// <summary>Notes that any input's derivative of this order may jump at this time.</summary>
    public void Jump(double time, int order = 0)
    {
        smoothing.Reset(order);
        Spread(time);
    }

    /// <summary>Notes that the moving lag of a term meets one of its marks at this time.</summary>
    public void Arrive(double time, int term, BreakingPoint mark)
    {
        // In a neutral equation the order never rises, so the points would multiply for ever if they did not fade.
        if (equations.IsNeutral && past.IsSmoothAt(term, mark.Time, accuracy))
            return;
        smoothing.Feel(term, mark.Order);
        Spread(time);
    }

    /// <summary>Passes on the points that are due at this time, and gives the lowest order among them.</summary>
    public int Reach(double time)
    {
        int lowest = int.MaxValue, youngest = int.MaxValue;
        while (Next <= time * (1 + StepAccuracy.SameTime))
        {
            var (kernel, orders, gain, source, generation, isFaint) = pending.Dequeue();
            for (int i = 0; i < orders.Length; i++)
            {
                // A lag in a renewal equation never smooths a jump, but as a rule it shrinks it.
                int term = past.TermsOf[kernel][i], order = orders[i] + gain;
                if (order >= Smooth || generation > Smooth && past.IsSmoothAt(term, source, accuracy))
                    continue;
                lowest = Math.Min(lowest, order);
                if (isFaint)
                    continue;
                youngest = Math.Min(youngest, generation);
                smoothing.Feel(term, order);
            }
        }
        if (youngest < int.MaxValue)
            Spread(time, youngest + 1);
        return lowest;
    }

    private void Spread(double time, int generation = 0)
    {
        for (int k = 0; k < Marks.Length; k++)
        {
            if (equations.Memory[k].Kernel >= 0 || smoothing.OfInput(equations.Memory[k].Input) is not (< Smooth and var order))
                continue;
            if (Marks[k] is [.., var last] && last.Time == time)
                Marks[k][^1] = new(time, Math.Min(order, last.Order));
            else if (order <= 3 || Marks[k].Count < Crowd)
                Marks[k].Add(new(time, order));
        }
        for (int kernel = 0; kernel < past.Measures.Length; kernel++)
            Send(kernel, time, generation);
        smoothing.Reset();
    }

    private void Send(int kernel, double time, int generation)
    {
        var (measure, terms, lowest) = (past.Measures[kernel], past.TermsOf[kernel], Smooth);
        foreach (int k in terms)
            lowest = Math.Min(lowest, smoothing.OfInput(equations.Memory[k].Input));
        if (lowest >= Smooth)
            return;
        int[] orders = Array.ConvertAll(terms, k => smoothing.OfInput(equations.Memory[k].Input));
        var breaks = measure.Breaks;

        // The corners of a long table are each so slight that only a jump is felt through them, and only once. Else the points
        // would be as many as the square of the rows.
        bool isLong = breaks.Count > BreakCells.FewBreaks, skipsCorners = isLong && (lowest > 0 || breaks.Count > MostCorners);
        for (int b = 0; b < breaks.Count; b += skipsCorners ? breaks.Count - 1 : 1)
        {
            // Between its ends, a kernel with many breaks is a table, whose corners smooth by one order more.
            bool isCorner = breaks.Count > 4 && b > 0 && b < breaks.Count - 1;
            int gain = (measure.Atom is null ? 1 : 0) + (isCorner ? 1 : 0);
            if (time + breaks[b] > Math.Max(time, 0) * (1 + StepAccuracy.SameTime)
                && lowest + gain < (pending.Count < (isLong ? MostCorners : Crowd) ? Smooth : 2))
                pending.Enqueue(new(kernel, orders, gain, time, generation, IsFaint: isCorner && isLong), time + breaks[b]);
        }
    }

    /// <summary>A breaking point on its way through the terms of a kernel.</summary>
    /// <param name="Kernel">The kernel.</param>
    /// <param name="Orders">For each of its terms, the order that its input had.</param>
    /// <param name="Gain">What the kernel adds to those.</param>
    /// <param name="Source">Where it started.</param>
    /// <param name="Generation">How many lags it had passed before.</param>
    /// <param name="IsFaint">Whether it ends on arrival.</param>
    private sealed record Echo(int Kernel, int[] Orders, int Gain, double Source, int Generation, bool IsFaint);
}
