using System.Text;

namespace ContinuationKit;

/// <summary>
/// Adds the answers of the adjoint to every point of a summary. A point that has none gets a note that says why.
/// </summary>
public static class AnswerSummary
{
    // The tables show this many of an equilibrium's variables, and of an orbit's states. The JSON has all.
    private const int MostShown = 8;

    private const int Digits = 7;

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
    /// <param name="count">At how many equal steps, from the largest value of the first state.</param>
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

    internal static void Write(JsonWriter json, ListedPoint point)
    {
        void Write(NamedValues derivatives) => json.Object(() =>
        {
            foreach (var (name, value) in derivatives)
                if (double.IsNaN(value))
                    json.Name(name).Null();
                else
                    json.Name(name).Value(value);
        });
        void Each(string field, IReadOnlyList<string> names, Action<int> write) => json.Name(field).Object(() =>
        {
            for (int i = 0; i < names.Count; i++)
            {
                json.Name(names[i]);
                write(i);
            }
        });

        if (point.Sensitivities is { } found)
        {
            Each("sensitivities", found.Values.Names, i => Write(found.Derivatives(i)));
            Each("elasticities", found.Values.Names, i => Write(found.Elasticities(i)));
        }
        if (point.Response is var (response, samples))
            Each("phase_response", response.States, i => json.Value(samples[i]));
    }

    internal static void AppendTo(StringBuilder text, Summary summary)
    {
        var table = Sensitivities.Table();
        foreach (var point in summary.Points)
            if (point.Sensitivities is { } found)
            {
                found.AddTo(table, MostShown);
                if (found.Values.Count > MostShown)
                    table.Add("", $"and {found.Values.Count - MostShown} more in the JSON", "", "", "");
            }
        table.AppendTo(text);
        foreach (var point in summary.Points)
            if (point.Response is var (response, samples))
                Responses(point.Label, response, samples).AppendTo(text);
    }

    private static TextTable Responses(string label, PhaseResponse response, double[][] samples)
    {
        int shown = Math.Min(MostShown, samples.Length), count = samples[0].Length;
        string rest = samples.Length > shown ? $"and {samples.Length - shown} more in the JSON" : "";
        var table = new TextTable(
        [
            "label", $"time from the peak of {response.Reference}",
            .. response.States.Take(shown).Select(state => $" advance by a kick to {state}"), "",
        ]);
        for (int k = 0; k < count; k++)
            table.Add(
            [
                k == 0 ? label : "", (k * response.Orbit.Period / count).Show(Digits),
                .. samples.Take(shown).Select(values => Sensitivities.Cell(values[k])), k == 0 ? rest : "",
            ]);
        return table;
    }

    // A reason that several points share is given once.
    private static Summary Answer(
        Summary summary, ContinuationOptions? options, string what, Predicate<ListedPoint> applies,
        Func<ListedPoint, ContinuationOptions, Outcome> answer)
    {
        options ??= summary.Options with { Cancellation = default };
        var outcomes = Array.ConvertAll(summary.Points, point => new Outcome(point, [], []));
        var work = new OrderedWork<Outcome>((options as DiagramOptions)?.Threads ?? 1, options.Cancellation);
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

    private static Outcome Attempt(
        ListedPoint point, string what, ContinuationOptions options, Func<ListedPoint, ContinuationOptions, Outcome> answer)
    {
        Outcome Failed(DoubtKind kind, string cause) =>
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

    private sealed record Outcome(ListedPoint Point, IReadOnlyList<string> Notes, IReadOnlyList<Doubt> Doubts);
}

/// <summary>A phase response as a summary lists it: the values of each state at equal steps.</summary>
internal sealed record ListedResponse(PhaseResponse Response, double[][] Samples);
