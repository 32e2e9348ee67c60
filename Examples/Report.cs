using System.Globalization;
using System.Text;

namespace ContinuationKit.Examples;

/// <summary>Where an example puts what it finds. In a script of your own, use Console.WriteLine and figure.Save.</summary>
/// <param name="folder">Where files go.</param>
/// <param name="formats">The extensions in which each figure is saved.</param>
internal sealed class Report(string folder, IReadOnlyList<string> formats)
{
    private readonly StringBuilder text = new();

    /// <summary>The numbers that were reported, by name.</summary>
    public Dictionary<string, double> Values { get; } = [];

    /// <summary>The warnings of every result that was reported.</summary>
    public List<string> Warnings { get; } = [];

    public void Print(object result) => text.AppendLine(result.ToString());

    /// <summary>Lists the special points, and keeps the values of the varied parameters there, as in "H1 r".</summary>
    public void Print(Diagram diagram, string prefix = "")
    {
        foreach (var point in diagram.SpecialPoints)
        {
            Print(prefix + point);
            foreach (var range in diagram.Ranges)
                Values[$"{prefix}{point.Label} {range.Name}"] = point.Parameters[range.Name];
        }
        Warn(diagram.Warnings);
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warnings.Add(warning);
            Print("warning: " + warning);
        }
    }

    /// <summary>A number, and what the paper prints for it.</summary>
    public void Value(string name, double value, string? paper = null)
    {
        Values[name] = value;
        Print($"{name}: {value.ToString("G10", CultureInfo.InvariantCulture)}{(paper is null ? "" : $"   (paper: {paper})")}");
    }

    public void Save(Figure figure, string name)
    {
        foreach (string format in formats)
            figure.Save(PathOf($"{name}.{format}"));
    }

    /// <summary>The path for a file that the example is about to write.</summary>
    public string PathOf(string file)
    {
        string path = Path.Combine(folder, file);
        Print("→ " + path);
        return path;
    }

    public override string ToString() => text.ToString();
}
