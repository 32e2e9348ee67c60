using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// Watches for the moments at which a step's equations change: a switch is thrown, or a moving lag meets a breaking point.
/// </summary>
internal sealed class StepEvents
{
    // A switch that is thrown back this often on the spot pushes the solution onto itself from both sides.
    private const int SlidingReversals = 3, MostReversals = 16;

    private readonly TimeStep step;
    private readonly BreakingPoints breaks;
    private readonly StepAccuracy accuracy;
    private readonly List<Guard> guards = [];
    private readonly NoiseBound noise;
    private readonly double[] arguments;
    private readonly int[] marksPassed;

    public StepEvents(TimeStep step, BreakingPoints breaks, StepAccuracy accuracy)
    {
        (this.step, this.breaks, this.accuracy) = (step, breaks, accuracy);
        var locked = step.Locked.Form;
        var terms = step.Equations.Memory;
        for (int i = 0; i < locked.Arguments.Count; i++)
            guards.Add(new(locked.IsFloor(i) ? GuardKind.Floor : GuardKind.Switch, i));
        for (int k = 0; k < terms.Length; k++)
            if (terms[k].Kernel < 0)
                guards.AddRange([new(GuardKind.LaggedTime, k), new(GuardKind.Lag, k)]);
        noise = new(locked.Guarded, step.Size, terms.Length);
        arguments = new double[locked.Arguments.Count * Points];
        marksPassed = new int[terms.Length];
    }

    /// <summary>When the solution first slid along a switch.</summary>
    public double? SlidesFrom { get; private set; }

    /// <summary>Sets every guard from the start of the step, which was evaluated with free switches.</summary>
    public void Lock()
    {
        Read();
        foreach (var guard in guards)
        {
            double value = guard.Values[0];
            if (guard.Kind == GuardKind.Switch)
                Throw(guard, value > 0 ? 1 : value == 0 ? 0 : -1);
            else if (guard.Kind == GuardKind.Floor)
                SetFloor(guard, Math.Floor(value));
            else if (guard.Kind == GuardKind.LaggedTime)
                marksPassed[guard.Index] = breaks.Marks[guard.Index].Count(mark => mark.Time < Math.Min(value, 0));
        }
        step.Locked.IsFree = false;
    }

    /// <summary>Holds each moving lag between the breaking points around it, of which there may be new ones.</summary>
    public void HoldLags()
    {
        foreach (var guard in guards)
        {
            if (guard.Kind != GuardKind.LaggedTime)
                continue;
            var marks = breaks.Marks[guard.Index];
            int passed = marksPassed[guard.Index];
            guard.Low = passed > 0 ? marks[passed - 1].Time : double.NegativeInfinity;
            guard.High = passed < marks.Count ? marks[passed].Time : double.PositiveInfinity;
            step.Memory.Windows[guard.Index] = (guard.Low, guard.High);
        }
    }

    /// <summary>
    /// Reads the guards on a solved step. Gives the error of their polynomials, in units of what would hide a crossing.
    /// </summary>
    public double Watch(ReadOnlySpan<double> stateErrors)
    {
        if (guards.Count == 0)
            return 0;
        Read();
        noise.Evaluate(step, stateErrors);
        double error = 0;
        foreach (var guard in guards)
        {
            if (guard.IsSliding)
            {
                // In so thin a layer only the stages, where the equations hold, say where the switch stands.
                guard.Values[0] = Start(guard.Values);
                guard.Values[Probe] = Interpolate(guard.Values, Theta[Probe]);
                guard.Slack = 1e-4 * (guard.High - guard.Low);
                continue;
            }
            bool isLag = guard.Kind is GuardKind.Lag or GuardKind.LaggedTime;
            double own =
                noise.Values[isLag ? arguments.Length / Points + step.Equations.Memory[guard.Index].MovingLag : guard.Index];
            double size = guard.Kind is GuardKind.Floor or GuardKind.LaggedTime
                ? guard.Range
                : Size(guard.Values);
            own += StepAccuracy.Rounding * (Size(guard.Values) + (isLag ? step.End : 0)) + StepAccuracy.Tiny;
            guard.Slack = 0.1 * accuracy.Tolerance * size + own;
            if (Blas.IsFinite(guard.Values))
                error = Math.Max(error, TimeStep.Misfit(guard.Values) / (1e-5 * size + 10 * guard.Slack));
        }
        return error;
    }

    /// <summary>The crossings in the step, the earliest first.</summary>
    public List<GuardCrossing> Crossings()
    {
        var crossings = new List<GuardCrossing>();
        foreach (var guard in guards)
            if (guard.Find() is { } crossing)
                crossings.Add(crossing);
        return crossings.Count > 1 ? [.. crossings.OrderBy(crossing => crossing.Theta)] : crossings;
    }

    public void Accept()
    {
        foreach (var guard in guards)
        {
            if (!Blas.IsFinite(guard.Values))
                continue;
            guard.Peak = Math.Max(guard.Peak, Size(guard.Values));
            if (guard.IsSliding && step.H > 1e-6 * step.End)
                SlidesFrom ??= step.Start;
            double middle = guard.Values[Probe];
            if (Math.Min(guard.Margin(middle, 1), guard.Margin(middle, -1)) > 10 * guard.Slack || guard.Low == guard.High)
                (guard.Reversals, guard.Grace) = (default, 0);
        }
    }

    /// <summary>
    /// Changes the equations for a crossing at the start or end of the step. Gives a reason if the solution ends there.
    /// </summary>
    public SimulationEnd? Cross(GuardCrossing crossing, int node)
    {
        var (guard, _, direction) = crossing;
        guard.Reversals = (guard.Reversals.Count + (guard.Reversals.Direction == direction ? 0 : 1), direction);
        if (guard.Reversals.Count > MostReversals)
            return SimulationEnd.Chattering;
        if (guard.Kind == GuardKind.Lag)
            return SimulationEnd.NegativeDelay;
        double value = guard.Values[node], shortfall = direction == 0 ? 0 : Math.Max(guard.Margin(value, direction), 0);
        bool isJump = guard.Kind == GuardKind.LaggedTime ? PassMark(guard, direction, node) : Switch(guard, direction, node);

        // Where both sides agree, only noise can throw a guard back, and more slack ends that.
        bool isNoise = !isJump && guard.Reversals.Count >= SlidingReversals;
        guard.Grace = guard.IsSliding ? 0 : Math.Max(2 * shortfall, isNoise ? 8 * (guard.Grace + guard.Slack) : 0);
        return null;
    }

    // This and the next are true if the equations may jump.
    private bool PassMark(Guard guard, int direction, int node)
    {
        var mark = breaks.Marks[guard.Index][marksPassed[guard.Index] - (direction > 0 ? 0 : 1)];
        marksPassed[guard.Index] += direction;
        breaks.Arrive(step.T[node], guard.Index, mark);
        return mark.Order == 0;
    }

    private bool Switch(Guard guard, int direction, int node)
    {
        bool isJump = guard.Kind == GuardKind.Floor || !step.Locked.Form.IsKink(guard.Index);
        double floor = Math.Floor(guard.Values[node]);
        if (guard.Kind == GuardKind.Floor)
            SetFloor(guard, direction > 0 ? Math.Max(guard.High, floor) : Math.Min(guard.Low - 1, floor));
        else if (isJump && direction != 0 && IsCaught(guard, node))
        {
            (guard.Low, guard.High) = (-HalfLayer(guard), HalfLayer(guard));
            step.Locked.Blend(guard.Index, 2 * guard.High);
        }
        else
            Throw(guard, direction);
        breaks.Jump(step.T[node], isJump ? 0 : 1);
        return isJump;
    }

    // A switch that only follows another is thrown back and forth too, but its argument is then far from 0.
    private bool IsCaught(Guard guard, int node) =>
        guard.Reversals.Count >= SlidingReversals && !guard.IsSliding && Math.Abs(guard.Values[node]) <= 10 * HalfLayer(guard);

    private double HalfLayer(Guard guard) => Math.Max(accuracy.Tolerance * guard.Peak / 2, 2 * guard.Slack);

    private void Throw(Guard guard, int side)
    {
        (guard.Low, guard.High) = (side < 0 ? double.NegativeInfinity : 0, side > 0 ? double.PositiveInfinity : 0);
        step.Locked.Hold(guard.Index, side);
    }

    private void SetFloor(Guard guard, double floor)
    {
        (guard.Low, guard.High) = (floor, floor + 1);
        step.Locked.Hold(guard.Index, floor);
    }

    private void Read()
    {
        step.Locked.Evaluate(step.Locked.Form.Arguments.Values, step, arguments);
        foreach (var guard in guards)
            for (int j = 0; j < Points; j++)
                guard.Values[j] = guard.Kind switch
                {
                    GuardKind.Lag => step.Memory.Lag(guard.Index)[j],
                    GuardKind.LaggedTime => step.T[j] - step.Memory.Lag(guard.Index)[j],
                    _ => arguments[guard.Index * Points + j],
                };
    }
}
