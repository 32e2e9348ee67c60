using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>
/// A model in the parameter p that is put together from normal forms, so that its bifurcations are known exactly. The program
/// sees it in coordinates that mix all the blocks, with an offset and a unit of their own.
/// </summary>
internal sealed class PlantedModel(Random random)
{
    private readonly List<string> rates = [];
    private readonly List<double> start = [];
    private readonly List<string> transverse = [];

    /// <summary>The bifurcations of the branch on which all transverse blocks are at rest.</summary>
    public List<(PointType Type, BranchKind On, double P)> Expected { get; } = [];

    /// <summary>A speed of either sign.</summary>
    public double Speed() => (random.Next(2) * 2 - 1) * random.Between(0.3, 3);

    /// <summary>A value between 10^exponent and 0.2 away from another, on either side.</summary>
    public double Beside(double value, double exponent) =>
        value + (random.Next(2) * 2 - 1) * Math.Pow(10, random.Between(exponent, -0.7));

    /// <summary>A new coordinate. Its rate is to be added next.</summary>
    public string Coordinate(double initial = 0, bool isTransverse = true)
    {
        start.Add(initial);
        string name = $"c{start.Count - 1}";
        if (isTransverse)
            transverse.Add(name);
        return name;
    }

    public void Rates(params FormattableString[] formulas) => rates.AddRange(formulas.Select(Invariant));

    /// <summary>A block with one real root, equal to the growth.</summary>
    public void Pitchfork(FormattableString growth)
    {
        string u = Coordinate();
        Rates($"({Invariant(growth)} - {u}^2)*{u}");
    }

    /// <summary>A block with the roots growth ± iω.</summary>
    public void Oscillator(FormattableString growth, double omega)
    {
        var (u, v) = (Coordinate(), Coordinate());
        string net = $"({Invariant(growth)} - {u}^2 - {v}^2)";
        Rates($"{net}*{u} - {omega}*{v}", $"{omega}*{u} + {net}*{v}");
    }

    /// <summary>The model, with the aux quantity "away", which is 0 on the main branch.</summary>
    public Model Hidden()
    {
        // The reflection I − 2wwᵀ is its own inverse.
        int n = rates.Count;
        double[] w = [.. start.Select(_ => random.Between(0.3, 1))], offset = [.. start.Select(_ => random.Between(-3, 3))];
        double[] unit = [.. start.Select(_ => Math.Pow(10, random.Next(-3, 4)))];
        double Mix(int i, int j) => (i == j ? 1 : 0) - 2 * w[i] * w[j] / w.Sum(entry => entry * entry);
        string Sum(Func<int, FormattableString> term) =>
            string.Join(" + ", Enumerable.Range(0, n).Select(j => Invariant(term(j))));

        string away = string.Join(" + ", transverse.Select(name => name + "^2").Append("0"));
        var lines = new List<string> { "par p=-1", $"aux away={away}" };
        for (int i = 0; i < n; i++)
        {
            int row = i;
            lines.Add($"c{i} = {Sum(j => $"({Mix(row, j)})*(x{j}/{unit[j]} - ({offset[j]}))")}");
            lines.Add($"rate{i} = {rates[i]}");
            lines.Add(Invariant($"x{i}' = {unit[i]}*({Sum(j => $"({Mix(row, j)})*rate{j}")})"));
            lines.Add(Invariant($"init x{i}={unit[i] * (offset[i] + start.Select((value, j) => Mix(row, j) * value).Sum())}"));
        }
        return ContinuationKit.Model.Parse(string.Join('\n', lines));
    }
}
