using System.Runtime.ExceptionServices;

namespace ContinuationKit;

/// <summary>
/// Reads model text in two passes: the <see cref="Outline"/> finds what each line declares, and the <see cref="Translation"/>
/// reads the formulas.
/// </summary>
internal static class TextModel
{
    // Room for Limits.Depth levels of recursive descent. Only what is used is committed.
    private const int StackBytes = 64 << 20;

    public static Model Read(TextFile text, string file, string name, TextSource source) =>
        Read(text, file, name, source, Model.Checked);

    /// <summary>Reads the text of a saved run. The program wrote that, so only the doubts that it records count.</summary>
    public static Model ReadSaved(TextFile text, string name, Catalog? catalog) => Read(text, name, name, Saved(catalog),
        definition => new Model(Ambiguities.WithComments(definition, text), definition.ParameterValues));

    /// <summary>Throws if the text of a saved run is past a limit. It evaluates nothing, and so needs no catalog.</summary>
    public static void CheckSaved(string text, string name) =>
        Read(new(text), name, name, Saved(catalog: null), definition => definition);

    private static TextSource Saved(Catalog? catalog) => new(catalog, folder: null) { ToleratesMissingCode = true };

    /// <summary>Reads on a thread of its own, so that deep brackets do not depend on the caller's stack.</summary>
    private static T Read<T>(TextFile text, string file, string name, TextSource source, Func<ModelDefinition, T> finish)
    {
        if (text.Text.Length > Limits.FileBytes)
            throw new InputException($"{file}: the text is larger than the limit of {Limits.FileBytes / 1_000_000} MB.");
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() =>
        {
            try
            {
                var ambiguities = new Ambiguities();
                var outline = new Outline(text, file, ambiguities);
                var scope = new Scope(source, ambiguities) { Statements = outline.Statements };
                result = finish(new Translation(outline, scope).Build(file, name));
            }
            catch (Exception fault)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }
        }, StackBytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result!;
    }
}
