namespace ContinuationKit;

/// <summary>
/// Gives a saved model its code back. A model plugin may make kernels and functions in its Define, which no catalog lists.
/// Their names need not be unique, so they are not looked up: the plugin's model stands in if it has the very same text.
/// </summary>
internal static class PluginModel
{
    /// <summary>The plugin's model with the values of the saved one, or null if no plugin has code of its own to give.</summary>
    /// <exception cref="InputException">The saved model needs that code, and the plugin now defines other equations.</exception>
    public static Model? Restore(Model saved, Catalog? catalog)
    {
        if (catalog?.FindModel(saved.Name) is not { } plugin || CodeOf(saved.Definition) is not [_, ..] needed)
            return null;
        var builder = new ModelBuilder();
        plugin.Define(builder);
        var own = builder.Build(saved.Name);
        if (WithValuesOf(saved.Definition, own) is { } same && Text(same) == Text(saved.Definition))
            return new(same, same.ParameterValues);
        bool IsListed(string name) => catalog.FindKernel(name) is not null || catalog.FindFunction(name) is not null;
        return needed.Intersect(CodeOf(own)).FirstOrDefault(name => !IsListed(name)) is { } lost
            ? throw new InputException($"the plugin's model '{saved.Name}' has other equations than this run, so its '{lost}' "
                + "may differ too. Give the plugin that made the run, or none, which is enough to draw branches.")
            : null;
    }

    private static string Text(ModelDefinition definition) => ModelWriter.Write(definition, definition.ParameterValues);

    private static string[] CodeOf(ModelDefinition definition) =>
    [
        .. definition.Payloads().Select(payload => payload switch
        {
            CustomKernel kernel => kernel.Name,
            OpaqueFunction function when !Bessel.Holds(function) => function.Name,
            _ => null,
        }).OfType<string>(),
    ];

    // All that a model's With methods can change.
    private static ModelDefinition? WithValuesOf(ModelDefinition saved, ModelDefinition own) =>
        saved.ParameterNames.Length != own.ParameterNames.Length || saved.States.Length != own.States.Length ? null : own with
        {
            ParameterValues = saved.ParameterValues,
            AgeRefinement = saved.AgeRefinement,
            States =
            [
                .. own.States.Zip(saved.States, (state, given) => given.Initial is { IsConstant: true }
                    ? state with { Initial = given.Initial, History = given.History is null ? null : state.History }
                    : state),
            ],
        };
}
