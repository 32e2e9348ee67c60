namespace ContinuationKit;

/// <summary>The automatic diagram.</summary>
public static class DiagramStudy
{
    /// <summary>The diagram of a model as one parameter goes from one value to another.</summary>
    public static Diagram Diagram(this Model model, string parameter, double from, double to, DiagramOptions? options = null) =>
        model.Diagram(new(parameter, from, to), options);

    /// <summary>
    /// Finds a first solution from the initial values and follows it both ways; then every branch that bifurcates from what has
    /// been found, each once; then those that come back from outside the range, and those on which a search finds an attractor.
    /// </summary>
    public static Diagram Diagram(this Model model, ParameterRange range, DiagramOptions? options = null)
    {
        (options ??= new()).CheckFor(model, range = ParameterRange.Check(model, range)[0]);
        model = range.Clamp(model);
        var (first, note) = FirstBranch.Of(model, range, options);
        var habitat = new Habitat(model, range, first.Points[first.Points.Count / 2].Scales);
        var builder = new DiagramBuilder(range, options, options.Search ? null : habitat);
        builder.Notes.AddRange(note is null ? [] : [note]);
        builder.Grow(first);
        if (!options.Connected)
            new Survey(model, range, options, builder, habitat).Run();
        var attractors = AttractorStudy.Across(model, range, options);
        if (options.Cancellation.IsCancellationRequested && (!options.Connected || attractors.Count < options.Attractors))
            builder.Doubts.Add(JobQueue.Cancelled(isChart: false));
        return new(builder.Branches, model, options, builder.Doubts) { Notes = [.. builder.Notes.Distinct()], Attractors = attractors };
    }
}
