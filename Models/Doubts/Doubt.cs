namespace ContinuationKit;

/// <summary>Something that is uncertain in a result, or missing from it. Immutable.</summary>
public sealed class Doubt
{
    internal Doubt(DoubtKind kind, string message, NamedValues? parameters = null) =>
        (Kind, Message, Parameters) = (kind, message, parameters ?? new([], []));

    /// <summary>What is in doubt.</summary>
    public DoubtKind Kind { get; }

    /// <summary>The warning for a reader: what is missing, why, and what to try.</summary>
    public string Message { get; }

    /// <summary>Where it arose: the varied parameters, or in a simulation the time t. Empty if it has no one place.</summary>
    public NamedValues Parameters { get; }

    /// <summary>
    /// The relative change under finer age elements, if a study should be repeated on them. Else 0. It is not saved.
    /// </summary>
    internal double AgeError { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Message;

    /// <summary>The messages of some doubts, which are the warnings of their result.</summary>
    internal static string[] Messages(IReadOnlyList<Doubt> doubts)
    {
        string[] messages = new string[doubts.Count];
        for (int i = 0; i < messages.Length; i++)
            messages[i] = doubts[i].Message;
        return messages;
    }

    /// <summary>The doubts in their order, without those that repeat a message.</summary>
    internal static Doubt[] Distinct(IEnumerable<Doubt> doubts)
    {
        var (seen, kept) = (new HashSet<string>(), new List<Doubt>());
        foreach (var doubt in doubts)
            if (seen.Add(doubt.Message))
                kept.Add(doubt);
        return [.. kept];
    }
}
