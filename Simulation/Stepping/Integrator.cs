using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Takes a model forward in time, step by step, at one local tolerance.</summary>
internal sealed class Integrator
{
    // A step this short, relative to t, is forced: it is taken even if it misses the tolerance, and so passes a jump or a
    // singularity. At t = 0 the shortest is the second part of the first step.
    private const double ShortestStep = 6e-14, ShortestAtStart = 1e-25;

    // So many forced steps end a run, unless one between them is the second number of shortest steps long. Steps that close in
    // on a pole end it at the third.
    private const int MostForcedSteps = 60, Recovered = 1000, AtPole = 30;

    // A forced step may leave this part of a state's peak as its error, and Euler's step may change it by the second.
    private const double ForcedError = 1e-7, CreepingChange = 1e-9;

    private const int MostAttempts = 2000;

    // Past the first size products overflow, and no shorter step will mend one that Newton's method cannot solve. Past the
    // second no step is taken.
    private const double Overflowing = 1e154, Largest = 1e250;

    // The first step is this long; in a span below 1, this part of it.
    private const double FirstStep = 1e-3;

    // A term in t gives no warning of a short pulse. So a period takes at least so many steps, or with none the span does.
    private const int StepsPerPeriod = 4, StepsPerSpan = 64;

    // The next step aims at this part of the length that the error allows, and lies between these multiples of the last.
    private const double Safety = 0.8, LeastRatio = 0.1, MostRatio = 6;

    // A step grows by this factor to land on a stop. The one before is extrapolated over less than so many of its lengths.
    private const double Stretch = 1.05, MostExtrapolation = 3;

    // Even a large model may store so many steps. Each takes the second number of bytes beside its numbers.
    private const int AmpleSteps = 5000, Overhead = 80;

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
        x = equations.InitialValues(model.P);
        var jacobian = new StepJacobian(step);
        Scale = new(step, accuracy, plan.Scale);
        solver = new(step, jacobian, Scale, algebra);
        renewal = new(step, jacobian, algebra);
        breaks = new(equations, past, accuracy);
        events = new(step, breaks, accuracy);
        double period = Math.Abs(model.Definition.ForcingPeriod?.Evaluate(model.P) ?? 0);
        longestStep = !equations.UsesTime ? double.PositiveInfinity : period > 0 ? period / StepsPerPeriod : until / StepsPerSpan;
        h = until > 0 ? FirstStep * Math.Min(until, 1) : FirstStep;
        leastFirstStep = ShortestAtStart * h;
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

    /// <inheritdoc cref="StepBudget"/>
    public int StorableSteps => StepBudget.Of(BytesPerStep, AmpleSteps);

    /// <inheritdoc cref="StepEvents.SlidesFrom"/>
    public double? SlidesFrom => events.SlidesFrom;

    /// <summary>Why no further step can be taken.</summary>
    public Halt? Halt { get; private set; }

    private double Shortest => Math.Max(ShortestStep * Time, leastFirstStep);

    /// <summary>Steps until the end, or until there are this many steps. False once there is a <see cref="Halt"/>.</summary>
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

    // Solves for the unknowns without a derivative at t = 0. Gives the record of a run that takes no step.
    private double[] Begin()
    {
        step.Place(0, h);
        step.Fill(x);
        step.Evaluate();
        if (!renewal.Solve(x) && Blas.IsFinite(step.Z) && Blas.IsFinite(x))
            throw StartFaults.Undetermined(step.Equations.Unknowns[renewal.Culprit].State, renewal.IsSingular);
        step.Fill(x);
        step.Evaluate();
        StartFaults.RequireValues(step);
        Scale.Begin(x);
        breaks.Begin(step.Memory);
        events.Lock();
        double[] record = step.Record();
        for (int i = 0; i < record.Length; i++)
            record[i] = record[i - i % Nodes];
        return record;
    }

    // Tries until a step is solved, is accurate, holds no crossing of a guard but at its end, and resolves what grows.
    private void TakeStep()
    {
        // The crossing on which the step is meant to end.
        GuardCrossing? aim = null;
        double length = Math.Min(Math.Min(h, longestStep), Growth.Limit);
        bool hasGuess = false, mayExtrapolate = true, wasRejected = false;
        for (int attempt = 0; Halt is null; attempt++)
        {
            Place(Math.Max(length, Shortest), mayStretch: aim is null, hasGuess, mayExtrapolate);
            bool isShortest = length <= Shortest || step.H <= Shortest;
            bool isSolved = hasGuess = solver.Solve();
            double error = isSolved ? Math.Max(solver.Error(), events.Watch(Scale.Strict)) : double.PositiveInfinity;
            bool passes = error <= 1 || isShortest && isSolved;
            double fitting = step.H * Math.Clamp(Safety * Math.Pow(error, -1.0 / Nodes), LeastRatio, MostRatio);

            var crossings = isSolved ? events.Crossings() : [];
            var first = crossings.Count > 0 ? crossings[0] : null;
            bool crossesAtStart = first is not null && IsAtStart(first);
            bool crossesInside = first is { Theta: > 0 } && (1 - first.Theta) * step.H > Shortest && !isShortest;

            if (step.Cancellation.IsCancellationRequested)
                Halt = Halt.Cancelled(Time);
            else if (attempt > MostAttempts || !isSolved && Blas.LargestMagnitude(x) > Overflowing)
                Halt = Halt.Diagnose(step, x, Scale.Peaks);
            else if (!isSolved && isShortest && !mayExtrapolate)
            {
                Creep();
                return;
            }
            else if (!isSolved)
            {
                h = length = step.H / (mayExtrapolate ? 2 : 4);
                (aim, mayExtrapolate, wasRejected) = (null, false, true);
            }
            else if (crossesAtStart && passes)
            {
                foreach (var crossing in crossings.FindAll(IsAtStart))
                    Cross(crossing, 0);
                (aim, hasGuess) = (null, false);
            }
            else if (crossesInside && (passes || first!.Theta * step.H < fitting))
                (aim, length) = (first, first!.Theta * step.H);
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

    private bool IsAtStart(GuardCrossing crossing) => crossing.Theta * step.H < Shortest;

    private bool FollowsGrowth()
    {
        invariants.Update(Scale.Loose);
        return Growth.Admits();
    }

    // Puts the step in place with a guess: from the last attempt, from the step before, or constant.
    private void Place(double length, bool mayStretch, bool hasGuess, bool mayExtrapolate)
    {
        double limit = Math.Min(until, pause), before = step.H;
        double stop = breaks.Next < limit * (1 - StepAccuracy.SameTime) ? breaks.Next : limit;
        double end = Time + length * (mayStretch ? Stretch : 1) >= stop ? stop : Time + length;
        events.HoldLags();
        step.Place(Time, end);
        if (hasGuess)
            Guess(step.X, Points, 0, step.H / before);
        else if (!hasJumped && mayExtrapolate && step.H < MostExtrapolation * (Time - times[^2]))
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
        if (Scale.IsNearPole && step.H < AtPole * Shortest)
        {
            Halt = Halt.Pole(step, x);
            return;
        }
        forcedSteps = isForced ? forcedSteps + 1 : step.H > Recovered * Shortest ? 0 : forcedSteps;
        if (forcedSteps > MostForcedSteps || Blas.LargestMagnitude(step.X) > Largest)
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
            passes &= Math.Abs(change) <= CreepingChange * Scale.Peaks[i] || x[i] == 0;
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
            if (step.IsDifferential[i] && x[i] != 0 && solver.Errors[i] > Math.Max(Scale.Loose[i], ForcedError * Scale.Peaks[i]))
                return true;
        return false;
    }

    private void Resize(double fitting, double error)
    {
        // A step that was cut short, and was easy, says little against the length that was planned.
        const double CutShort = 0.9, Easy = 0.1;

        // Between these multiples of the last length, costly factors are worth more than a better length.
        const double Shorter = 0.85, Longer = 1.6;

        if (step.H < CutShort * h && error < Easy)
            h = Math.Max(h, fitting);
        else
            h = solver.PrefersEqualSteps && fitting > Shorter * step.H && fitting < Longer * step.H ? step.H : fitting;
    }

    private void Cross(GuardCrossing crossing, int node)
    {
        if (events.Cross(crossing, node) is { } end)
            Halt ??= Halt.AtGuard(end, crossing.Guard, step.Equations, Time);
        hasJumped = true;
        solver.Forget();
    }
}
