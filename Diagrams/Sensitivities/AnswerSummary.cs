namespace ContinuationKit;

/// <summary>
/// Adds sensitivities or phase responses to every point of a summary. A point that has none gets a note that says why.
/// </summary>
public static class AnswerSummary
{
    /// <summary>The summary with the sensitivities of each point.</summary>
    /// <param name="summary">Of a diagram, a chart, stability switches or one solution.</param>
    /// <param name="options">By default, those of the run.</param>
    public static Summary WithSensitivities(this Summary summary, ContinuationOptions? options = null) =>
        Answer(summary, options, "sensitivities", _ => true, (point, settings) =>
        {
            var found = SensitivityStudy.Of(point.Special!.Placed(point.Label, 0, point.Special.Ranges), settings);
            return new(point with { Sensitivities = found }, found.Notes, found.Doubts);
        });

    /// <summary>The summary with the phase response of each orbit.</summary>
    /// <param name="summary">Of a diagram, a chart or one orbit.</param>
    /// <param name="count">At how many equal steps, up to 100,000, from the peak of the first state.</param>
    /// <param name="options">By default, those of the run.</param>
    public static Summary WithPhaseResponses(this Summary summary, int count, ContinuationOptions? options = null)
    {
        PhaseResponse.RequireCount(count);
        return Answer(summary, options, "phase response", point => point.Solution is Orbit, (point, settings) =>
        {
            var found = point.Type == PointType.Homoclinic
                ? throw new ComputationException("a homoclinic loop has no period.")
                : PhaseResponse.Of((Orbit)point.Solution!, settings);
            var samples = Vectors.Tabulate(found.States.Count, i => found.Sample(i, count));
            return new(point with { Response = new(found, samples) }, found.Notes, found.Doubts);
        });
    }

    // A reason that several points share is given once.
    private static Summary Answer(
        Summary summary, ContinuationOptions? options, string what, Predicate<ListedPoint> applies,
        Func<ListedPoint, ContinuationOptions, Answered> answer)
    {
        options ??= summary.Options with { Cancellation = default };
        var outcomes = Array.ConvertAll(summary.Points, point => new Answered(point, [], []));
        var work = new OrderedWork<Answered>((options as DiagramOptions)?.Threads ?? 1, options.Cancellation);
        int[] asked = Array.FindAll(
            Vectors.Tabulate(outcomes.Length, i => i), i => summary.Points[i] is { Special: not null } point && applies(point));
        foreach (int i in asked)
            work.Add(() => true, _ => Attempt(summary.Points[i], what, options, answer), outcome => outcomes[i] = outcome);
        work.Finish();

        var notes = outcomes.SelectMany(outcome => outcome.Notes.Select(note => (outcome.Point.Label, Note: note)))
            .GroupBy(each => each.Note, each => each.Label, (note, labels) => $"at {string.Join(", ", labels)}, {note}").ToList();
        var doubts = outcomes.SelectMany(outcome => outcome.Doubts.Select(doubt =>
            new Doubt(doubt.Kind, $"at {outcome.Point.Label}, {doubt.Message}", doubt.Parameters))).ToList();

        // Whoever asked, and gets nothing at all, must not miss that.
        if (doubts.Count == 0 && Array.TrueForAll(asked, i => ReferenceEquals(outcomes[i].Point, summary.Points[i])))
        {
            string none = $"no listed point can have the {what} asked for. List some with --at (in C#, At).";
            doubts.AddRange(notes.DefaultIfEmpty(none).Select(note => new Doubt(DoubtKind.NotLocated, note)));
            notes.Clear();
        }
        return summary.With(Array.ConvertAll(outcomes, outcome => outcome.Point), notes, doubts);
    }

    private static Answered Attempt(
        ListedPoint point, string what, ContinuationOptions options, Func<ListedPoint, ContinuationOptions, Answered> answer)
    {
        Answered Failed(DoubtKind kind, string cause) =>
            new(point, [], [new(kind, $"the {what} could not be computed: {cause}", point.Parameters)]);

        try
        {
            return options.Cancellation.IsCancellationRequested
                ? Failed(DoubtKind.Unfinished, "the run was cancelled.")
                : answer(point, options);
        }
        catch (ComputationException lack)
        {
            return new(point, [$"there {(what[^1] == 's' ? "are" : "is")} no {what}: {lack.Message}"], []);
        }
        catch (Exception fault)
        {
            // The model's own code may throw anything, and the other points are wanted all the same.
            return Failed(fault.IsFailure() ? DoubtKind.Inaccurate : DoubtKind.Failed, fault.Message);
        }
    }

    private sealed record Answered(ListedPoint Point, IReadOnlyList<string> Notes, IReadOnlyList<Doubt> Doubts);
}
