namespace ContinuationKit;

/// <summary>A mistake in a model, a file or an argument. The message gives the place, the cause and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>A mistake with no place in a file.</summary>
    public InputException(string message) : base(message) { }

    /// <summary>A mistake that another exception revealed.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException) { }

    internal InputException(SourcePlace? place, string cause)
        : base(place is null ? cause : $"{place}: {cause}") => Cause = cause;

    /// <summary>The message without its place.</summary>
    internal string Cause { get => field ?? Message; }

    /// <summary>
    /// A name that is not among the known ones: <c>unknown option '--vray'. Did you mean '--vary'?</c>, then the remedy.
    /// </summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> known, string remedy) =>
        new($"unknown {kind} {Characters.Quote(name)}.{Spelling.Suggest(name, known)} {remedy}");
}
