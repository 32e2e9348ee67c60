using System.Text;

namespace ContinuationKit;

/// <summary>The eigenvectors of an equilibrium, as a summary lists them.</summary>
internal static class ModeSummary
{
    // Each costs a factorisation, and holds two numbers for every state.
    public const int MostModes = 100;

    // More states than this would not fit on a page.
    private const int MostRows = 40;

    // An eigenvector has about the digits of its root. A part of an entry below this share of the largest entry is rounding.
    private const double Noise = 1e-12;

    /// <summary>The modes of so many leading roots, one of each pair, and a doubt for each root that has none.</summary>
    public static (List<Eigenmode> Modes, List<Doubt> Doubts) Leading(Equilibrium equilibrium, int count)
    {
        if (count is < 0 or > MostModes)
            throw new InputException($"the eigenvectors of up to {MostModes} roots can be listed, not of {count}.");
        var (modes, doubts) = (new List<Eigenmode>(), new List<Doubt>());
        foreach (var root in equilibrium.LeadingRoots.Where(root => root.Imaginary >= 0).Take(count))
        {
            try
            {
                modes.Add(equilibrium.Mode(root));
            }
            catch (ComputationException fault)
            {
                doubts.Add(new(DoubtKind.Degenerate, fault.Message, equilibrium.Parameters));
            }
        }
        return (modes, doubts);
    }

    public static void Write(JsonWriter json, IReadOnlyList<Eigenmode> modes)
    {
        void Entry(string name, Complex value) => json.Name(name).Value(new[] { value.Real, value.Imaginary });
        void Vector(string name, Eigenmode mode, IReadOnlyList<Complex> entries) => json.Name(name).Object(() =>
        {
            for (int i = 0; i < entries.Count; i++)
                Entry(mode.States[i], entries[i]);
        });

        if (modes.Count > 0)
            json.Name("eigenvectors").List(modes, mode => json.Object(() =>
            {
                Entry("root", mode.Root);
                Vector("right", mode, mode.Right);
                Vector("left", mode, mode.Left);
            }), lines: true);
    }

    public static void AppendTo(StringBuilder text, IReadOnlyList<Eigenmode> modes)
    {
        foreach (var mode in modes)
        {
            string root = Shown(mode.Root, mode.Root.Magnitude);
            var table = new TextTable($"λ = {root}", "right eigenvector", "left eigenvector");
            double largest = mode.Left.Max(entry => entry.Magnitude);
            for (int i = 0; i < Math.Min(mode.States.Count, MostRows); i++)
                table.Add(mode.States[i], Shown(mode.Right[i], 1), Shown(mode.Left[i], largest));
            table.AppendTo(text);
            if (mode.States.Count > MostRows)
                text.Append("and ").Append(mode.States.Count - MostRows).Append(" more states, which the JSON summary has\n");
        }
    }

    private static string Shown(Complex value, double size) => Linearisation.Show(
        new(NoiseFloor.Cut(value.Real, Noise * size), NoiseFloor.Cut(value.Imaginary, Noise * size)), digits: 7);
}
