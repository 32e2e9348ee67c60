namespace ContinuationKit;

/// <summary>Declarations by name. A name is matched exactly first, else without regard to case if only one fits.</summary>
internal sealed class Names
{
    private readonly Dictionary<string, Statement> exact = [];

    // The first and the second of the names that differ only in case.
    private readonly Dictionary<string, Statement> loose = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Statement> rivals = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Candidates for a mistyped name: no more than can be compared quickly.</summary>
    public IEnumerable<string> All => exact.Keys.Take(10_000);

    /// <summary>Whether two of the names differ only in case.</summary>
    public bool HasCasePair => loose.Count < exact.Count;

    public void Add(Statement statement)
    {
        var name = statement.Name;
        if (!exact.TryAdd(name.Text, statement))
            throw name.Error($"{name} is declared twice: first in line {exact[name.Text].Name.Place.Line}.");
        if (!loose.TryAdd(name.Text, statement))
            rivals.TryAdd(name.Text, statement);
    }

    public Statement? Exactly(string name) => exact.TryGetValue(name, out var statement) ? statement : null;

    public Statement? Find(string name) =>
        Exactly(name) ?? (loose.TryGetValue(name, out var only) && !rivals.ContainsKey(name) ? only : null);

    /// <summary>Like <see cref="Find"/>, but a name that fits several is a mistake.</summary>
    public Statement? Resolve(Token name) => Find(name.Text) ?? (rivals.TryGetValue(name.Text, out var rival)
        ? throw name.Error($"{name} could be {loose[name.Text].Name} or {rival.Name}. Write it as it was declared.")
        : null);
}
