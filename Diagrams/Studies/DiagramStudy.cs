namespace ContinuationKit;

/// <summary>The automatic diagram.</summary>
public static class DiagramStudy
{
    /// <summary>The diagram of a model as one parameter goes from one value to another.</summary>
    public static Diagram Diagram(this Model model, string parameter, double from, double to, DiagramOptions? options = null) =>
        model.Diagram(new(parameter, from, to), options);

    /// <summary>
    /// Finds a first solution from the initial values and follows it both ways; then every branch that bifurcates from what
    /// has been found, each once.
    /// </summary>
    public static Diagram Diagram(this Model model, ParameterRange range, DiagramOptions? options = null)
    {
        (options ??= new()).CheckFor(model, range = ParameterRange.Check(model, range)[0]);
        model = range.Clamp(model);
        var builder = new DiagramBuilder(range, options);
        builder.Grow(DiagramBuilder.FirstBranch(model, range, options));
        return new(builder.Branches, model, options, builder.Doubts);
    }
}
