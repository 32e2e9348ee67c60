namespace ContinuationKit;

/// <summary>A simulation that goes on until it is seen what it settles on.</summary>
internal interface ISettling
{
    /// <summary>The second half of the solution so far.</summary>
    Recurrence Tail { get; }

    double Time { get; }

    int Steps { get; }

    /// <summary>The cost of a step of the smallest model, over that of one of its own: below 1.</summary>
    double Cheapness { get; }

    static ISettling Of(Model model, RunPlan plan, LinearAlgebra algebra)
    {
        model.Equations.RequirePeriodIfTimed();
        return model.IsMap ? new MapSettling(model) : new Settling(model, plan, algebra);
    }

    /// <summary>Goes on until it has settled, or has taken so many steps in all. It may then be continued again.</summary>
    Attractor Continue(int mostSteps, CancellationToken cancellation);
}
