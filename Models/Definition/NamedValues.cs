using System.Collections;

namespace ContinuationKit;

/// <summary>Numbers by name, in the model's order. A name is matched exactly first, else without regard to case.</summary>
public sealed class NamedValues : IReadOnlyCollection<KeyValuePair<string, double>>
{
    private readonly double[] values;

    internal NamedValues(IReadOnlyList<string> names, double[] values) => (Names, this.values) = (names, values);

    /// <summary>The names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <inheritdoc/>
    public int Count => Names.Count;

    /// <summary>The value of a name. An unknown one is an <see cref="InputException"/>.</summary>
    public double this[string name] => values[Spelling.Require(Names, name, "name")];

    /// <summary>The value at a position of <see cref="Names"/>.</summary>
    public double this[int index] => values[index];

    /// <summary>Whether there is a value of this name.</summary>
    public bool Contains(string name) => Spelling.IndexOf(Names, name) >= 0;

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, double>> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return new(Names[i], values[i]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => string.Join("  ", Names.Select((name, i) => $"{name} = {values[i].Show()}"));
}
