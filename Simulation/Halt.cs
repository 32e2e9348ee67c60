namespace ContinuationKit;

/// <summary>Why a simulation stops, and the words for it.</summary>
internal sealed record Halt(SimulationEnd End, string Message)
{
    /// <summary>Past this size the next step may well overflow, so that any failure is a blow-up.</summary>
    public const double Huge = 1e100;

    // A state blows up if its rate would change it by this many times its scale in the time so far.
    private const double Runaway = 1e4;

    public static Halt Completed(double time) => new(SimulationEnd.Completed, $"the simulation reached t = {time.Show()}.");

    public static Halt Cancelled(double time) =>
        new(SimulationEnd.Cancelled, $"the simulation was cancelled at t = {time.Show()}.");

    public static Halt Saved(double time) => new(SimulationEnd.Cancelled,
        $"the simulation was saved at t = {time.Show()}, before its end or before its accuracy was checked. It is unfinished.");

    public static Halt StepLimit(double time, int steps, long bytes) => new(SimulationEnd.StepLimit,
        $"the simulation stopped at t = {time.Show()}, at its limit of {steps} steps"
        + (bytes >= 1e8 ? $", which hold {(bytes / 1e9).Show(2)} GB" : "") + ". Raise MaxSteps, or loosen the tolerance.");

    public static Halt AtGuard(SimulationEnd end, Guard guard, Equations equations, double time)
    {
        bool isLag = guard.Kind is GuardKind.Lag or GuardKind.LaggedTime;
        string lag = isLag ? $"the delay {equations.MovingLags.Components[equations.Memory[guard.Index].MovingLag]}" : "";
        return new(end, end == SimulationEnd.NegativeDelay
            ? $"{lag} turns negative at t = {time.Show()}, so the model would need its own future."
            : isLag ? $"at t = {time.Show()} {lag} is caught on a jump of the past, and the solution has no continuation."
            : $"at t = {time.Show()} a switch or floor chatters: each side drives the solution to the other. Smooth it.");
    }

    public static Halt Pole(TimeStep step, double[] x)
    {
        int i = Enumerable.Range(0, x.Length).MaxBy(i => step.IsDifferential[i] ? -1 : Math.Abs(x[i]));
        string name = step.Equations.Unknowns[i].State.Name;
        return new(SimulationEnd.BlowUp, $"the solution blows up at t = {step.Start.Show()}: {name} has reached {x[i].Show(3)}.");
    }

    /// <summary>Names the cause when no step can be taken from the state x.</summary>
    public static Halt Diagnose(TimeStep step, double[] x, double[] scales)
    {
        double time = step.Start;
        string at = $"t = {time.Show()}";
        string Name(int i) => step.Equations.Unknowns[i].State.Name;
        int undefined = Array.FindIndex(step.F, f => double.IsNaN(f)) / Radau.Points;
        bool hasNoValue = Blas.IsFinite(step.X) && Array.Exists(step.F, double.IsNaN);
        step.Fill(x);
        step.Evaluate();

        // A state's pace is the change that its rate would make in the time so far, beside its scale.
        double Pace(int i) => Math.Abs(x[i]) > Huge ? double.PositiveInfinity
            : step.IsDifferential[i] ? Math.Abs(step.F[i * Radau.Points]) * time / (scales[i] + StepAccuracy.Tiny) : 0;
        int fastest = Enumerable.Range(0, x.Length).MaxBy(Pace);
        foreach (int i in step.Equations.Thresholds)
            if (hasNoValue && i == undefined || i == fastest && Pace(i) > Runaway)
                return new(SimulationEnd.Undefined, $"{Name(i)} has no value beyond {at}: its rate must stay positive.");
        if (Pace(fastest) > Runaway)
            return new(SimulationEnd.BlowUp, $"the solution blows up at {at}: {Name(fastest)} has reached {x[fastest].Show(3)}" +
                (step.IsDifferential[fastest] ? $", and its rate {step.F[fastest * Radau.Points].Show(3)}." : "."));
        if (hasNoValue)
            return new(SimulationEnd.Undefined, $"the equation of {Name(undefined)} has no value beyond {at}, where " +
                $"{Name(undefined)} = {x[undefined].Show(3)}. Look for a root, power or logarithm of a negative number.");
        if (Array.FindIndex(step.Equations.Unknowns, unknown => unknown.State.Kind == StateKind.Algebraic) is >= 0 and var solved)
            return new(SimulationEnd.NoConvergence,
                $"the algebraic equations cannot be solved beyond {at}, where {Name(solved)} = {x[solved].Show(3)}: " +
                "their solution turns back, blows up, or is no longer determined.");
        return Array.IndexOf(step.IsDifferential, false) is >= 0 and var renewal
            ? new(SimulationEnd.NoConvergence,
                $"the renewal equations cannot be solved beyond {at}, where {Name(renewal)} = {x[renewal].Show(3)}: " +
                "their solution blows up, turns back, or is no longer determined.")
            : new(SimulationEnd.NoConvergence, $"no step, however short, can be solved at {at}: the model is singular there.");
    }
}
