using System.Text;

namespace ContinuationKit;

/// <summary>The derivatives of some quantities of one solution or bifurcation by the parameters. Immutable.</summary>
public sealed class Sensitivities
{
    /// <summary>In a table. More digits than these would not all be right on an orbit.</summary>
    internal const int Digits = 7;

    private readonly double[][] derivatives;

    internal Sensitivities(Solution solution, NamedValues values, NamedValues parameters, double[][] derivatives) =>
        (Solution, Values, Parameters, this.derivatives) = (solution, values, parameters, derivatives);

    /// <summary>Where they are taken.</summary>
    public Solution Solution { get; }

    /// <summary>The label of the special point, or else empty.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>
    /// The quantities and their values. At a bifurcation: the varied parameter, and <c>omega</c>, <c>period</c> or <c>angle</c>.
    /// Else the variables of an equilibrium, or the <c>period</c> of an orbit.
    /// </summary>
    public NamedValues Values { get; }

    /// <summary>The parameters by which they are differentiated: all, but for the varied one at a bifurcation.</summary>
    public NamedValues Parameters { get; }

    /// <summary>Why a derivative is NaN, or a quantity is missing.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>All that is uncertain.</summary>
    public IReadOnlyList<Doubt> Doubts { get; internal init; } = [];

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>
    /// The derivatives of one of the <see cref="Values"/> by each parameter. One that does not exist is NaN, and one within its
    /// error of 0 is 0.
    /// </summary>
    /// <exception cref="InputException">There is no such quantity.</exception>
    public NamedValues this[string quantity] => Derivatives(IndexOf(quantity));

    /// <summary>
    /// (p/q) dq/dp: by how many percent a quantity q grows if the parameter p grows by one percent. NaN if q is 0.
    /// </summary>
    public NamedValues Elasticities(string quantity) => Elasticities(IndexOf(quantity));

    /// <summary>A table of the derivatives and the elasticities, then the notes and the warnings.</summary>
    public override string ToString()
    {
        var (text, table) = (new StringBuilder(), Table());
        AddTo(table);
        table.AppendTo(text);
        foreach (string line in Notes.Select(note => $"note: {note}").Concat(Warnings.Select(warning => $"warning: {warning}")))
            text.Append(line).Append('\n');
        return text.ToString();
    }

    internal static TextTable Table() => new("label", "sensitivity of", "to", " derivative", " elasticity");

    /// <summary>A number in a table, with room for its sign.</summary>
    internal static string Cell(double value) => double.IsNaN(value) ? " none" : Decimals.Signed(value, Digits);

    internal NamedValues Derivatives(int quantity) => new(Parameters.Names, derivatives[quantity]);

    internal NamedValues Elasticities(int quantity) => new(Parameters.Names, Vectors.Tabulate(
        Parameters.Count, j =>
            Values[quantity] == 0 ? double.NaN : derivatives[quantity][j] * Parameters[j] / Values[quantity] + 0.0));

    /// <summary>Adds the rows of the first quantities.</summary>
    internal void AddTo(TextTable table, int most = int.MaxValue)
    {
        for (int i = 0; i < Math.Min(most, Values.Count); i++)
        {
            var elasticities = Elasticities(i);
            for (int j = 0; j < Parameters.Count; j++)
                table.Add(i + j == 0 ? Label : "", j == 0 ? $"{Values.Names[i]} = {Values[i].Show(Digits)}" : "",
                    Parameters.Names[j], Cell(derivatives[i][j]), Cell(elasticities[j]));
        }
    }

    internal int IndexOf(string quantity) => Spelling.Require(Values.Names, quantity, "quantity");
}
