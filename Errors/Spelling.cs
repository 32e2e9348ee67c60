namespace ContinuationKit;

/// <summary>Finds names as XPPAUT does, and guesses at mistyped ones.</summary>
internal static class Spelling
{
    /// <summary>The exact match, else the only match without regard to case and to lookalikes (β₁, β1), else −1.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        int loose = -1, looseMatches = 0;
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
                return i;
            if (string.Equals(Characters.Fold(names[i]), Characters.Fold(name), StringComparison.OrdinalIgnoreCase))
                (loose, looseMatches) = (i, looseMatches + 1);
        }
        return looseMatches == 1 ? loose : -1;
    }

    /// <summary>The index of a name, or an error that lists the names of this kind.</summary>
    public static int Require(IReadOnlyList<string> names, string name, string kind)
    {
        int index = IndexOf(names, name);
        if (index >= 0)
            return index;
        string known = names.Count == 0 ? "none" : string.Join(", ", names.Take(20)) + (names.Count > 20 ? ", …" : "");
        throw new InputException($"unknown {kind} '{name}'.{Suggest(name, names)} The model has: {known}.");
    }

    /// <summary>" Did you mean 'rate'?", or nothing if no name is close.</summary>
    public static string Suggest(string name, IEnumerable<string> names)
    {
        string? best = null;
        string look = Lookalikes.Look(name);
        if (names.FirstOrDefault(other => other != name && Lookalikes.Look(other) == look) is { } twin)
            return $" It only looks like '{twin}': {Lookalikes.Difference(name, twin)}";
        int least = Math.Min(name.Length, Math.Min(4, 2 + name.Length / 4));
        foreach (string other in names.Where(other => Math.Abs(other.Length - name.Length) < 4 && other.Length <= 64))
        {
            int distance = EditDistance(name.ToUpperInvariant(), other.ToUpperInvariant());
            if (distance < least)
                (best, least) = (other, distance);
        }
        return best is null ? "" : $" Did you mean '{best}'?";
    }

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int EditDistance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        return d[a.Length, b.Length];
    }
}
