namespace ContinuationKit;

/// <summary>Reads the second half of a simulation: its range, its mean, and whether it repeats.</summary>
internal sealed class Recurrence
{
    private const int Phases = 16, MostForcingPeriods = 32, MostCrossings = 256;

    // An angle rotates if it gains so many turns in the half.
    private const int LeastTurns = 2;

    // At rest, each unknown stays within this part of its peak. An orbit swings by at least the second part of a size.
    private const double Resting = 1e-5, LeastSwing = 1e-4;

    // An unknown that hardly swings is measured against this part of what the liveliest does. Under a forcing, that one counts
    // as swinging by at least the same part.
    private const double Faint = 1e-2;

    // An orbit changes by less than this part of its amplitude over the whole half.
    private const double Lasting = 0.1;

    // A shorter period is still settling if its gap has fallen to this part of what it was. It is taken at once if that is
    // within so many times the closeness.
    private const double Closing = 0.98, Nearly = 10;

    private readonly DenseOutput output;
    private readonly Equations equations;
    private readonly double[] peaks, lows, highs;
    private readonly int n, first;

    public Recurrence(DenseOutput output, Equations equations, double[] peaks)
    {
        (this.output, this.equations, n, this.peaks) = (output, equations, equations.Size, peaks);
        first = DenseOutput.StepAt(output.Times, End / 2);
        Last = State(End);
        (lows, highs) = ([.. Last], [.. Last]);
        for (int s = first; s < output.Values.Count; s++)
            for (int i = 0; i < n; i++)
            {
                var (low, high) = (lows[i], highs[i]);
                foreach (double value in Values(s, i))
                    (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
                (lows[i], highs[i]) = (low, high);
            }
    }

    public double[] Last { get; }

    private double End => output.Times[^1];

    public bool IsAtRest() => Enumerable.Range(0, n).All(i => highs[i] - lows[i] <= Resting * peaks[i]);

    /// <summary>How many times the fastest of the lively unknowns has risen through its middle.</summary>
    public int Swings()
    {
        // An unknown is lively if it swings by this part of what the liveliest does.
        const double Lively = 0.2;

        var (most, widest) = (0, Vectors.MaxNorm(Vectors.Tabulate(n, Swing)));
        for (int i = 0; i < n; i++)
            if (Swing(i) >= Lively * widest)
                most = Math.Max(most, Rises(i, (lows[i] + highs[i]) / 2));
        return most;
    }

    /// <summary>
    /// Whether the returns spread over a set that keeps its size, as on a torus. Those of a slow approach to an orbit draw
    /// together, or stay in a few clusters.
    /// </summary>
    public bool KeepsSpreading(double? forcing)
    {
        // Clusters are sought up to this number. They are narrower than the second part of the whole, whose two halves in time
        // differ by less than the third.
        const int MostClusters = 16, LeastReturns = 20;
        const double Narrow = 0.4, Steady = 0.1, Phase = 0.37;

        var returns = forcing is { } period ? Multiples(period) : Crossings(Enumerable.Range(0, n).MaxBy(Swing));
        // Every step of a map is a return, even while it only drifts.
        bool Drifts(int i) => !equations.Unknowns[i].State.IsHidden && IsDrifting(i) && !StillSwings(i);
        if (returns.Count < LeastReturns || output.IsDiscrete && Enumerable.Range(0, n).Any(Drifts))
            return false;
        double lag = Phase * (returns[^1] - returns[0]) / returns.Count;
        double[][] states = [.. returns.Select(time => State(time - lag))];
        double Variance(IEnumerable<double[]> some) => Enumerable.Range(0, n).Sum(i =>
        {
            double Of(Func<double[], double> value) =>
                some.Average(value) is var mean ? some.Average(x => Math.Pow(value(x) - mean, 2)) : 0;
            return !IsAngle(i) ? Of(x => x[i] / Size(i))
                : (Of(x => double.CosPi(x[i] / Size(i))) + Of(x => double.SinPi(x[i] / Size(i)))) / (Math.PI * Math.PI);
        });
        double Within(int k) => Enumerable.Range(0, k).Average(r => Variance(states.Where((_, j) => j % k == r)));

        int half = states.Length / 2;
        double whole = Variance(states), trend = Math.Sqrt(Variance(states[half..]) / Variance(states[..half]));
        return Math.Abs(trend - 1) < Steady
            && Enumerable.Range(2, Math.Min(MostClusters, states.Length / 3) - 1).All(k => Within(k) > Narrow * Narrow * whole);
    }

    /// <summary>How far the solution strays from a state, in these scales.</summary>
    public double Straying(double[] x, double[] scales)
    {
        x = Beside(x, Last);
        return Vectors.MaxNorm(Vectors.Tabulate(n, i => Math.Max(highs[i] - x[i], x[i] - lows[i])), scales);
    }

    /// <summary>Whether some unknown has left all the sizes of the first steps behind by this factor, and still grows.</summary>
    public bool HasOutgrown(double factor)
    {
        const int EarlySteps = 20;
        double early = output.Values.Take(EarlySteps).Max(values => Vectors.MaxNorm(values.AsSpan(0, n * output.Nodes)));
        return Enumerable.Range(0, n).Any(i => Size(i) > factor * early && Swing(i) > 0.1 && IsDrifting(i));
    }

    public double[] Mean()
    {
        if (End == 0)
            return Last;
        var rule = Legendre.Gauss(Radau.Nodes);
        var (mean, weights) = (new double[n], default(NodeValues));
        for (int q = 0; q < rule.Nodes.Length; q++)
            weights += rule.Weights[q] / 2 * Radau.Basis((1 + rule.Nodes[q]) / 2);
        for (int s = first; s < output.Values.Count; s++)
        {
            double share = (output.Times[s + 1] - output.Times[s]) / (End - output.Times[first]);
            for (int i = 0; i < n; i++)
                mean[i] += share * NodeValues.Of(Values(s, i)).At(weights);
        }
        return mean;
    }

    /// <summary>The shortest stretch that repeats to this share of the amplitude, if there is one.</summary>
    public Attractor.Periodic? Orbit(double? forcing, double closeness, bool isLastChance)
    {
        int liveliest = Enumerable.Range(0, n).MaxBy(i => isLastChance && Rises(i, Level(i)) < 3 ? 0 : Swing(i));
        double swing = forcing is null ? Math.Min(Swing(liveliest), 1) : Math.Max(Swing(liveliest), Faint);
        if (swing < LeastSwing)
            return null;
        var returns = forcing is { } period ? Multiples(period) : Crossings(liveliest);
        double[] units = Vectors.Tabulate(n, i => Range(i) + Faint * swing * Size(i));

        // A state that only follows the liveliest may still be drifting when the effort is spent. Newton's method will place it.
        bool[] acts = isLastChance ? Drivers.Of(equations, liveliest) : [];
        for (int i = 0; i < acts.Length; i++)
            units[i] = acts[i] || !IsDrifting(i) || StillSwings(i) ? units[i] : double.PositiveInfinity;
        int last = returns.Count - 1;
        for (int k = 1; 2 * k < last && k <= (forcing is null ? MostCrossings : MostForcingPeriods); k++)
        {
            if (!(Gap(returns, last, k, units, closeness) <= closeness))
                continue;

            if (HasEscaped(returns[last] - returns[last - k], units))
                return null;

            // A spiral that has lost much of its amplitude within the half is no orbit, however like its last turns are.
            if (forcing is null && Gap(returns, last, (last - k) / k * k, units, Lasting, k) > Lasting)
                return null;

            // With a multiplier near −1, twice the period repeats long before the period does.
            for (int part = 1; part < k; part++)
                if (k % part == 0 && Gap(returns, last, part, units, 1) is var gap
                    && gap < Closing * Gap(returns, 2 * part, part, units, 1))
                    return isLastChance || gap < Nearly * closeness ? Cut(returns[last - part], returns[last]) : null;
            return Cut(returns[last - k], returns[last]);
        }
        return null;
    }

    /// <summary>
    /// The last turn of the fastest angle, if it is much like the one before. Under weak damping a rotation gathers speed for
    /// thousands of turns, yet any of them is a guess at it.
    /// </summary>
    public Attractor.Periodic? LastTurn()
    {
        const double Alike = 0.1;

        int fastest = Enumerable.Range(0, n).MaxBy(i => Math.Abs(Turns(i)));
        return Turns(fastest) != 0 && Crossings(fastest) is [_, _, .., var from, var to] returns
            && Gap(returns, returns.Count - 1, 1, Vectors.Tabulate(n, Size), Alike) <= Alike
                ? Cut(from, to)
                : null;
    }

    private ReadOnlySpan<double> Values(int step, int i) => output.Values[step].AsSpan(i * output.Nodes, output.Nodes);

    private double[] State(double time) => output.At(time)[..n];

    private bool IsAngle(int i) => equations.Unknowns[i].State.IsAngle;

    private double Turn(int i) => equations.Unknowns[i].State.Modulus;

    // The turns that an angle has gained in the half, if it rotates; else 0.
    private int Turns(int i) =>
        IsAngle(i) && (int)((Last[i] - output.At(output.Times[first], i)) / Turn(i)) is var turns && Math.Abs(turns) >= LeastTurns
            ? turns
            : 0;

    private double[] Beside(double[] x, double[] other) => equations.Angles?.Beside(x, other) ?? x;

    private double Range(int i) => IsAngle(i) ? Math.Min(highs[i] - lows[i], Turn(i)) : highs[i] - lows[i];

    private double Size(int i) =>
        IsAngle(i) ? Turn(i) / 2 : Math.Max(Math.Max(-lows[i], highs[i]), 1e-4 * peaks[i]) + StepAccuracy.Tiny;

    private double Swing(int i) => Range(i) / Size(i);

    // Most of its range is its change from the beginning of the half to the end.
    private bool IsDrifting(int i) =>
        !IsAngle(i) && Math.Abs(Last[i] - output.At(output.Times[first], i)) > 0.5 * (highs[i] - lows[i]);

    // It covers most of its range in the last quarter of the half, so that its two ends differ only by their phases.
    private bool StillSwings(int i)
    {
        var (low, high) = (Last[i], Last[i]);
        for (int s = (first + 3 * output.Values.Count) / 4; s < output.Values.Count; s++)
            foreach (double value in Values(s, i))
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        return high - low > 0.9 * (highs[i] - lows[i]);
    }

    // An escape since the last return widens the ranges, against which all before it then seems to repeat.
    private bool HasEscaped(double period, double[] units) =>
        Vectors.MaxNorm(Vectors.Combine(1, Last, -1, Beside(State(End - period), Last)), units) > 0.9;

    private List<double> Multiples(double period)
    {
        var times = new List<double>();
        for (double k = Math.Max(Math.Floor(End / period / 2), Math.Floor(End / period) - 1e5); k * period <= End; k++)
            times.Add(k * period);
        return times;
    }

    // Inside a component's range, and off the middle, where symmetric orbits linger.
    private double Level(int i) => lows[i] + 0.56 * (highs[i] - lows[i]);

    private int Rises(int i, double level)
    {
        if (Turns(i) is not 0 and var turns)
            return Math.Abs(turns);
        var (count, wasAbove) = (0, true);
        for (int s = first; s < output.Values.Count; s++)
            foreach (double value in Values(s, i)[1..])
                (count, wasAbove) = (count + (value > level && !wasAbove ? 1 : 0), value > level);
        return count;
    }

    // The times at which a component rises through its level. That of a rotating angle moves on by a turn each time.
    private List<double> Crossings(int i)
    {
        var times = new List<double>();
        double turn = Math.Sign(Turns(i)) * Turn(i), sense = turn < 0 ? -1 : 1, before = output.Times[first];
        double level = turn == 0 ? Level(i) : output.At(before, i) + turn;
        bool wasAbove = true;
        for (int s = first; s < output.Values.Count; s++)
            for (int j = 1; j < Radau.Nodes; j++)
            {
                double time = output.Times[s] + Radau.Theta[j] * (output.Times[s + 1] - output.Times[s]);
                if (sense * (Values(s, i)[j] - level) > 0 && (!wasAbove || turn != 0))
                {
                    times.Add(Bisection.First(t => sense * (output.At(t, i) - level) > 0, before, time));
                    level += turn;
                }
                (wasAbove, before) = (Values(s, i)[j] > level, time);
            }
        return times;
    }

    // How far the stretch that ends at a return is from that k returns before. With memory, one point would not be a state.
    private double Gap(List<double> returns, int end, int k, double[] units, double limit, int length = 0)
    {
        length = length == 0 ? k : length;
        double period = returns[end] - returns[end - length], earlier = returns[end - k] - returns[end - k - length];
        double gap = Math.Abs(period - earlier) / period;
        for (int j = 0; j < Phases && gap <= limit; j++)
        {
            double phase = (j + 0.37) / Phases;
            double[] x = State(returns[end] - phase * period), y = Beside(State(returns[end - k] - phase * earlier), x);
            for (int i = 0; i < n; i++)
                gap = Math.Max(gap, Math.Abs(x[i] - y[i]) / units[i]);
        }
        return gap;
    }

    private Attractor.Periodic Cut(double from, double to)
    {
        double margin = 1e-9 * (to - from);
        var inner = output.Times.Where(time => time > from + margin && time < to - margin).Select(time => time - from);
        return new(to - from, time => State(Math.Clamp(from + time, from, to)), [0, .. inner, to - from])
        {
            Variables = (model, time) => output.Variables(model, Math.Clamp(from + time, from, to)),
        };
    }
}
