using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Takes a model forward in time, step by step, at one local tolerance.</summary>
internal sealed class Integrator
{
    // A step this short, relative to t, is taken even if it misses the tolerance: it passes a jump or a singularity.
    private const double ShortestStep = 6e-14;
    private const int MostForcedSteps = 60, MostAttempts = 2000;

    // Past this size products overflow, and no shorter step will mend one that Newton's method cannot solve.
    private const double Overflowing = 1e154;

    // A run may store the first number of bytes; or more, up to the second, if it needs that for the ample number of steps.
    private const long LeastBytes = 400_000_000, MostBytes = 2_000_000_000;
    private const int AmpleSteps = 5000, MostSteps = 1_000_000, Overhead = 80;

    private readonly TimeStep step;
    private readonly Past past;
    private readonly BreakingPoints breaks;
    private readonly StepEvents events;
    private readonly StageSolver solver;
    private readonly RenewalStart renewal;
    private readonly InvariantStates invariants;
    private readonly Jitter jitter;
    private readonly RunPlan plan;
    private readonly List<double> times = [0];
    private readonly List<double[]> records = [];
    private readonly double[] x, initialRecord;
    private readonly double until, longestStep, leastFirstStep;
    private double h, pause = double.PositiveInfinity;
    private int forcedSteps, shakenOnsets;
    private bool hasJumped = true;

    /// <summary>With a start, the past is that one's, and the model is as that one has prepared it.</summary>
    public Integrator(Model model, double until, RunPlan plan, LinearAlgebra algebra, SimulationStart? start = null)
        : this(plan, Prepared(model, plan, algebra, start), until, algebra, start) { }

    private Integrator(RunPlan plan, Model model, double until, LinearAlgebra algebra, SimulationStart? start)
    {
        var equations = model.Equations;
        var accuracy = new StepAccuracy(plan.Tolerance);
        (this.until, this.plan) = (until, plan);
        past = new(equations, model.P, start);
        step = new(equations, new(equations.Locked, model.P), new(equations, past, accuracy));
        x = Array.ConvertAll(equations.Unknowns, unknown => unknown.State.InitialValue.Evaluate(model.P));
        var jacobian = new StepJacobian(step);
        Scale = new(step, accuracy, plan.Scale);
        solver = new(step, jacobian, Scale, algebra);
        renewal = new(step, jacobian, algebra);
        breaks = new(equations, past, accuracy);
        events = new(step, breaks, accuracy);

        // A term in t gives no warning of a short pulse, so steps must not stride over much of it.
        double period = Math.Abs(model.Definition.ForcingPeriod?.Evaluate(model.P) ?? 0);
        longestStep = !equations.UsesTime ? double.PositiveInfinity : period > 0 ? period / 4 : until / 64;
        h = until > 0 ? 1e-3 * Math.Min(until, 1) : 1e-3;
        leastFirstStep = 1e-25 * h;
        initialRecord = Begin();
        invariants = new(step, model.P);
        jitter = new(step, invariants);
        Growth = new(step, jacobian, invariants, algebra, until, plan);
    }

    public double Time => times[^1];

    public int Steps => records.Count;

    /// <summary>The solution so far. It grows with every step.</summary>
    public DenseOutput Output => new(times, records.Count > 0 ? records : [initialRecord]);

    public ErrorScale Scale { get; }

    public GrowthWatch Growth { get; }

    public Past Past => past;

    /// <summary>About what each step adds to the memory that the run holds.</summary>
    public long BytesPerStep => sizeof(double) * (initialRecord.Length + past.NumbersPerStep) + Overhead;

    /// <summary>How many steps a run may store, unless the user says otherwise.</summary>
    public int StorableSteps =>
        (int)Math.Clamp(Math.Clamp(AmpleSteps * BytesPerStep, LeastBytes, MostBytes) / BytesPerStep, 1, MostSteps);

    /// <inheritdoc cref="StepEvents.SlidesFrom"/>
    public double? SlidesFrom => events.SlidesFrom;

    /// <summary>Why no further step can be taken.</summary>
    public Halt? Halt { get; private set; }

    private double Shortest => Math.Max(ShortestStep * Time, leastFirstStep);

    /// <summary>Steps until the end, or until there are this many steps. False once there is an <see cref="Halt"/>.</summary>
    public bool Advance(int steps, CancellationToken cancellation)
    {
        step.Cancellation = cancellation;
        while (Halt is null && Steps < steps)
        {
            if (Time >= until)
                Halt = Halt.Completed(Time);
            else if (cancellation.IsCancellationRequested)
                Halt = Halt.Cancelled(Time);
            else
                TakeStep();
        }
        return Halt is null;
    }

    /// <summary>The same, but no further than a time, on which the last step ends.</summary>
    public bool AdvanceTo(double time, int steps, CancellationToken cancellation)
    {
        for (pause = time; Time < time && Steps < steps && Advance(Steps + 1, cancellation);)
            continue;
        pause = double.PositiveInfinity;
        return Halt is null && Time >= time;
    }

    /// <summary>
    /// Moves the state and its past towards those of another run at the same time, leaving this share of the gap.
    /// </summary>
    public void PullTowards(Integrator other, double share)
    {
        for (int i = 0; i < x.Length; i++)
            x[i] = other.x[i] + share * (x[i] - other.x[i]);
        past.Blend(share, 1 - share, other.past, Time);
        hasJumped = true;
    }

    /// <summary>Changes the state and its past by about this part of themselves, in a direction that has no symmetry.</summary>
    public void Disturb(double part)
    {
        for (int i = 0; i < x.Length; i++)
            x[i] *= 1 + part * Vectors.Patternless(i, 0);
        past.Blend(1 + part, 0, past, Time);
        breaks.Jump(Time);
        hasJumped = true;
    }

    private static Model Prepared(Model model, RunPlan plan, LinearAlgebra algebra, SimulationStart? start)
    {
        var settled = start is null ? AlgebraicPast.Settle(model, () => new Integrator(plan, model, 0, algebra, null).x) : model;
        return plan.IntegratesThresholds ? settled : ThresholdStart.Differentiate(settled, start);
    }

    private double[] Begin()
    {
        step.Place(0, h);
        step.Fill(x);
        step.Evaluate();
        if (!renewal.Solve(x) && Blas.IsFinite(step.Z) && Blas.IsFinite(x))
            throw Halt.Undetermined(step.Equations.Unknowns[renewal.Culprit].State, renewal.IsSingular);
        step.Fill(x);
        step.Evaluate();
        Halt.RequireValuesAtStart(step);
        Scale.Begin(x);

        double depth = past.LastBreak;
        for (int k = 0; k < step.Equations.Memory.Length; k++)
            if (step.Equations.Memory[k].Kernel < 0)
                depth = Math.Max(depth, 4 * step.Memory.Lag(k)[0]);

        // An impulse is one order rougher than a jump.
        int roughest = past.History.Impulses.Count > 0 ? -1 : 0;
        foreach (double corner in past.History.Corners(depth))
            breaks.Jump(corner, roughest);

        // A state whose history is its initial value starts with a kink, and not with a jump.
        bool isContinuous = Array.TrueForAll(step.Equations.Unknowns, one => one is { IsDifferential: true, State.History: null })
            && !past.History.IsInherited && !Array.Exists(step.Equations.Inputs.Components, input => input.Holds(Uses.Time));
        breaks.Jump(0, isContinuous ? 1 : roughest);
        events.Lock();
        double[] record = step.Record();
        for (int i = 0; i < record.Length; i++)
            record[i] = record[i - i % Nodes];
        return record;
    }

    private void TakeStep()
    {
        GuardCrossing? aim = null;
        double length = Math.Min(Math.Min(h, longestStep), Growth.Limit);
        bool isGuessed = false, mayExtrapolate = true, wasRejected = false;
        for (int attempt = 0; Halt is null; attempt++)
        {
            bool isShortest = length <= Shortest;
            Place(Math.Max(length, Shortest), aim is null, isGuessed, mayExtrapolate);
            isShortest |= step.H <= Shortest;
            isGuessed = solver.Solve();
            double error = isGuessed ? Math.Max(solver.Error(), events.Watch(Scale.Strict)) : double.PositiveInfinity;
            var crossings = isGuessed ? events.Crossings() : [];
            bool passes = error <= 1 || isShortest && isGuessed;
            double fitting = step.H * Math.Clamp(0.8 * Math.Pow(error, -1.0 / Nodes), 0.1, 6);
            if (step.Cancellation.IsCancellationRequested)
                Halt = Halt.Cancelled(Time);
            else if (attempt > MostAttempts || !isGuessed && Blas.LargestMagnitude(x) > Overflowing)
                Halt = Halt.Diagnose(step, x, Scale.Peaks);
            else if (!isGuessed && isShortest && !mayExtrapolate)
            {
                Creep();
                return;
            }
            else if (!isGuessed)
            {
                h = length = step.H / (mayExtrapolate ? 2 : 4);
                (aim, mayExtrapolate, wasRejected) = (null, false, true);
            }
            else if (passes && crossings is [var first, ..] && first.Theta * step.H < Shortest)
            {
                foreach (var crossing in crossings.FindAll(other => other.Theta * step.H < Shortest))
                    Cross(crossing, 0);
                (aim, isGuessed) = (null, false);
            }
            else if (!isShortest && crossings is [{ Theta: > 0 } next, ..] && (passes || next.Theta * step.H < fitting)
                && (1 - next.Theta) * step.H > Shortest)
                (aim, length) = (next, next.Theta * step.H);
            else if (!passes)
            {
                // A second failure means that the error does not fall at the method's order.
                h = length = wasRejected ? Math.Min(fitting, step.H / 3) : fitting;
                (aim, wasRejected) = (null, true);
            }
            else if (!FollowsGrowth() && !isShortest)
                (aim, length) = (null, Growth.Limit);
            else
            {
                if (error > 1 && IsSpoiled())
                    Halt = Halt.Diagnose(step, x, Scale.Peaks);
                else
                    Accept(isForced: error > 1, aim);
                Resize(wasRejected ? Math.Min(fitting, step.H) : fitting, error);
                Growth.Accept(wanted: fitting);
                return;
            }
        }
    }

    private bool FollowsGrowth()
    {
        invariants.Update(Scale.Loose);
        return Growth.Admits();
    }

    // Puts the step in place with a guess: from the last attempt, from the step before, or constant.
    private void Place(double length, bool mayStretch, bool isGuessed, bool mayExtrapolate)
    {
        double limit = Math.Min(until, pause), before = step.H;
        double stop = breaks.Next < limit * (1 - StepAccuracy.SameTime) ? breaks.Next : limit;
        double end = Time + length * (mayStretch ? 1.05 : 1) >= stop ? stop : Time + length;
        events.HoldLags();
        step.Place(Time, end);
        if (isGuessed)
            Guess(step.X, Points, 0, step.H / before);
        else if (!hasJumped && mayExtrapolate && step.H < 3 * (Time - times[^2]))
            Guess(records[^1], Nodes, 1, step.H / (Time - times[^2]));
        else
        {
            double[] start = [.. x];
            if (hasJumped)
                renewal.Solve(start);
            step.Fill(start);
        }
    }

    private void Guess(double[] source, int stride, double from, double ratio)
    {
        Span<NodeValues> bases = stackalloc NodeValues[Nodes];
        for (int j = 1; j <= Stages; j++)
            bases[j] = Basis(from + ratio * Theta[j]);
        for (int i = 0; i < x.Length; i++)
        {
            var values = NodeValues.Of(source.AsSpan(i * stride));
            for (int j = 0; j <= Stages; j++)
                step.X[i * Points + j] = j == 0 ? x[i] : values.At(bases[j]);
        }
    }

    private void Accept(bool isForced, GuardCrossing? aim)
    {
        if (Scale.IsNearPole && step.H < 30 * Shortest)
        {
            Halt = Halt.Pole(step, x);
            return;
        }
        forcedSteps = isForced ? forcedSteps + 1 : step.H > 1e3 * Shortest ? 0 : forcedSteps;
        if (forcedSteps > MostForcedSteps || Blas.LargestMagnitude(step.X) > 1e250)
        {
            Halt = Halt.Diagnose(step, x, Scale.Peaks);
            return;
        }
        times.Add(step.End);
        records.Add(step.Record());
        for (int i = 0; i < x.Length; i++)
            x[i] = step.State(i)[Stages];
        jitter.Shake(x, JitterOfStep(), Scale.Noise);
        past.Append(step.Start, step.End, step.G);
        Scale.Accept();
        events.Accept();
        hasJumped = breaks.Reach(Time) <= 1 || isForced;
        if (aim is { Guard: var guard } && Time < until && guard.Margin(guard.Values[Stages], aim.Direction) <= guard.Slack)
            Cross(aim, Stages);
    }

    private double JitterOfStep()
    {
        bool isOnset = Growth.Onsets.Count > shakenOnsets;
        shakenOnsets = Growth.Onsets.Count;
        return Math.Max(plan.Jitter, Math.Max(Growth.IsHolding ? Jitter.Light : 0, isOnset ? plan.JitterAtOnset : 0));
    }

    // Newton's method fails where a slope is infinite, as when a tank runs dry. Euler's step passes, if it changes next to
    // nothing.
    private void Creep()
    {
        double[] start = [.. x];
        bool passes = renewal.Solve(start);
        step.Fill(start);
        step.Evaluate();
        for (int i = 0; i < x.Length; i++)
        {
            double change = step.IsDifferential[i] ? step.H * step.F[i * Points] : 0;
            for (int j = 1; j < Nodes; j++)
                step.State(i)[j] += Theta[j] * change;
            passes &= Math.Abs(change) <= 1e-9 * Scale.Peaks[i] || x[i] == 0;
        }
        if (step.Evaluate() && passes)
            Accept(isForced: true, null);
        else
            Halt = Halt.Diagnose(step, x, Scale.Peaks);
        h = 4 * step.H;
    }

    // A forced step may blur a jump, but must not leave an error in what is integrated.
    private bool IsSpoiled()
    {
        for (int i = 0; i < x.Length; i++)
            if (step.IsDifferential[i] && x[i] != 0 && solver.Errors[i] > Math.Max(Scale.Loose[i], 1e-7 * Scale.Peaks[i]))
                return true;
        return false;
    }

    private void Resize(double fitting, double error)
    {
        // A step that was cut short says little against the length that was planned.
        if (step.H < 0.9 * h && error < 0.1)
            h = Math.Max(h, fitting);
        else
            h = solver.PrefersEqualSteps && fitting > 0.85 * step.H && fitting < 1.6 * step.H ? step.H : fitting;
    }

    private void Cross(GuardCrossing crossing, int node)
    {
        if (events.Cross(crossing, node) is { } end)
            Halt ??= Halt.AtGuard(end, crossing.Guard, step.Equations, Time);
        hasJumped = true;
        solver.Forget();
    }
}
