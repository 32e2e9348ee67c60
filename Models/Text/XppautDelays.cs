namespace ContinuationKit;

/// <summary>Notes the delays that XPPAUT does not compute as they are written, though it runs the file.</summary>
internal static class XppautDelays
{
    /// <param name="definition">The model that a text for XPPAUT gave.</param>
    /// <param name="longest">The option 'delay', which is how much of the past XPPAUT keeps; null if it is not given.</param>
    /// <param name="ambiguities">Gets the notes.</param>
    public static void Note(ModelDefinition definition, double? longest, Ambiguities ambiguities)
    {
        foreach (var node in Graph.PostOrder(definition.Expressions().Where(formula => formula.Holds(Uses.Memory))))
        {
            if (node is not { Op: Op.Delay, Place: { } place, Operands: [var input, var lag] })
                continue;
            if (longest is null)
            {
                ambiguities.Note(place, "delays count here. Without '@ delay=…', XPPAUT takes the present value for each.");
                return;
            }
            if (input.Op != Op.State)
                ambiguities.Note(place, "this is the past value of a formula. XPPAUT can delay only a state.");
            else if (IsPlain(lag) && lag.Evaluate(definition.ParameterValues) > longest)
                ambiguities.Note(place,
                    $"this delay counts in full. XPPAUT takes 0 for what lies beyond '@ delay={longest.Value.Show()}'.");
        }
    }

    // C# code may be missing when a text is read.
    private static bool IsPlain(Expr lag) =>
        !lag.Holds(~Uses.Parameter) && (lag.Operands.Length == 0 || !Graph.PostOrder([lag]).Exists(node => node.Op == Op.Call));
}
