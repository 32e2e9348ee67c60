namespace ContinuationKit;

/// <summary>The doubts of a simulation, and the words for them. Each has the time from which it holds.</summary>
internal static class TimeDoubts
{
    private const string InheritedFrom = "the simulation from which this one starts was in doubt: ";

    public static Doubt EarlyEnd(Halt halt, double time) => At(time, DoubtKind.Unfinished, halt.Message);

    public static Doubt Slide(double time) => At(time, DoubtKind.NotSmooth,
        $"from about t = {time.Show(4)} both sides of a switch drive the solution onto it. While they do, it slides along the " +
        "switch, with the blend of the two sides that keeps it there. If that is not meant, smooth the switch.");

    public static Doubt UnresolvedHistory() => At(0, DoubtKind.Inaccurate,
        "the history could not be resolved as far back as its kernel reaches: the tolerance may not be met. " +
        "Try a smoother history, or one that dies out in the past.");

    public static Doubt UnstableStart() => At(0, DoubtKind.Inaccurate,
        "the simulation starts on an unstable solution, with no kick, so that one's own small error decides whether it leaves, " +
        "when, and which way. Give it a kick.");

    public static Doubt Inherited(Doubt doubt) => At(0, doubt.Kind,
        doubt.Message.StartsWith(InheritedFrom, StringComparison.Ordinal) ? doubt.Message : InheritedFrom + doubt.Message);

    public static Doubt UncheckedAges(Halt finer, double time) => At(0, DoubtKind.Inaccurate,
        "the discretisation of the ages could not be checked: the tolerance may not be met. The run with finer ages ended at " +
        $"t = {time.Show(3)}" + (finer.End == SimulationEnd.Cancelled ? ", as it was cancelled." : ". Try a shorter span."));

    public static Doubt UnresolvedAges(double gap) => At(0, DoubtKind.Inaccurate,
        $"the ages are not resolved to the tolerance: the last refinement moved the result by {gap.Show(1)} of its scale. " +
        "An age density with a jump or a kink, as a transient has, converges slowly. Try a smoother initial density, or " +
        "accept that error as the tolerance.");

    public static Doubt BrokenStages(double time, string fault) =>
        At(time, DoubtKind.NotSmooth, $"from about t = {time.Show(3)}: {fault}");

    public static Doubt CancelledCheck() => At(0, DoubtKind.Inaccurate,
        "the check of the simulation's accuracy was cancelled, so the tolerance may not be met. Let it run to its end.");

    public static Doubt UncountedRoots(double time) => At(time, DoubtKind.UnknownStability,
        $"at t = {time.Show(3)} it could not be checked whether a fast disturbance grows, since too many roots lie near the " +
        "imaginary axis. From then on the solution may stay on a state that is unstable. Start a little beside it, and compare.");

    public static Doubt CheckEnded(double time) => Unsure(time, ": the run that checks it ended there. Try a tighter tolerance.");

    public static Doubt ErrorsAddUp(double time, double error) => Unsure(time,
        $", and reach {error.Show(1)} of a state's scale: the solution amplifies even the least errors, as beside an " +
        "unstable state. Shorten the span, or accept that error as the tolerance.");

    public static Doubt Sensitive(double time) => Unsure(time,
        ": the solution is so sensitive, as in chaos or beside an unstable state, that only its general course can be " +
        "trusted. Use averages over time, or shorten the span.");

    public static Doubt Departure(double time, double unstableFrom, bool endsEarly) => Unsure(time,
        $": the solution lies so near a state that is unstable, by about t = {unstableFrom.Show(3)}, that rounding and " +
        "the tolerance decide when it leaves, and which way. Only its general course can be trusted" +
        (endsEarly ? ", and not the time of its end" : "") +
        ". Write the model in the distance from that state, or add the small disturbance that the real system has.");

    public static Doubt UnsureEnd(double time) => Unsure(time,
        ", and the time of the end is unsure: a run with other steps and rounding ended elsewhere, as happens in chaos or " +
        "beside an unstable state. Try a tighter tolerance, and compare.");

    private static Doubt Unsure(double time, string cause) =>
        At(time, DoubtKind.Inaccurate, $"from about t = {time.Show(3)} the error may exceed the tolerance{cause}");

    private static Doubt At(double time, DoubtKind kind, string message) => new(kind, message, new(["t"], [time]));
}
