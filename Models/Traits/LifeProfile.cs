namespace ContinuationKit;

/// <summary>The density and the traits of a population at one moment, as functions of the age.</summary>
internal sealed class LifeProfile
{
    // Beyond every trait, and still finite in a sum.
    private const double Huge = 1e200;

    private readonly Stretch[] stretches;

    public LifeProfile(Life life, double[] x, double[] p)
    {
        double[] values = life.Values.Evaluate(x, [], p, 0);
        int next = 0;
        double[] Take(int count) => values[next..(next += count)];
        stretches = Array.ConvertAll(life.Cells, cell =>
            new Stretch(cell.Element, Take(1)[0], Take(1)[0], Array.ConvertAll(cell.Fields, field => Take(field.Length))));
    }

    /// <summary>The ages of the nodes of each element.</summary>
    public double[][] Ages => Array.ConvertAll(stretches, stretch => Array.ConvertAll(stretch.Element.Nodes, stretch.Age));

    /// <summary>The population that has a trait, and the trait's field in it. With no name, the model's only trait.</summary>
    public static (Life Life, int Field) Find(Model model, string? trait)
    {
        var all =
            model.Equations.Lives.SelectMany(life => life.Population.Traits.Select((own, i) => (own.Name, life, i))).ToList();
        string[] names = [.. all.Select(each => each.Name)];
        if (all.Count == 0 || trait is null && all.Count > 1)
            throw new InputException(
                all.Count == 0 ? $"'{model.Name}' has no trait." : $"name a trait: {string.Join(" or ", names)}.");
        var (_, owner, index) = all[trait is null ? 0 : Spelling.Require(names, trait, "trait")];
        return (owner, 1 + index);
    }

    /// <summary>A field at an age. Beyond the last element nobody lives, and the traits stay as they are.</summary>
    public double At(int field, double age)
    {
        if (!(age >= 0 && double.IsFinite(age)))
            return field == 0 && age < 0
                ? 0
                : throw new InputException($"an age must be finite and not negative, not {age.Show()}.");
        return Array.Find(stretches, stretch => age <= stretch.Start + stretch.Length) is { } own
            ? Blas.Dot(own.Element.Basis(2 * (age - own.Start) / own.Length - 1), own.Fields[field])
            : field == 0 ? 0 : stretches[^1].Fields[field][^1];
    }

    /// <summary>How many individuals have a trait above a value, and the density over the trait there: Σ ρ/|x_a|.</summary>
    public (double Number, double Density) Above(int field, double value)
    {
        if (double.IsNaN(value))
            throw new InputException("the value of a trait must be a number.");
        double number = 0, density = 0;
        foreach (var (element, _, length, fields) in stretches)
        {
            double[] u = Array.ConvertAll(fields[field], x => x - Math.Clamp(value, -Huge, Huge));
            bool isAbove = u[0] > 0;
            foreach (double xi in element.Crossings(u))
            {
                number += ((isAbove = !isAbove) ? -length : length) * Blas.Dot(element.SharesUpTo(xi), fields[0]);
                density += length / 2 * Blas.Dot(element.Basis(xi), fields[0]) / Math.Abs(element.Slope(u, xi));
            }
            number += isAbove ? length * Blas.Dot(element.Weights, fields[0]) : 0;
        }
        return (number, density);
    }

    /// <summary>The least and the largest value of a trait, among the ages that hold all but a part of the population.</summary>
    public (double Low, double High) Range(int field, double leftOut)
    {
        var nodes = stretches.SelectMany(stretch => stretch.Element.Weights.Select((weight, k) =>
            (Value: stretch.Fields[field][k], Number: weight * stretch.Length * Math.Abs(stretch.Fields[0][k])))).ToList();
        double all = nodes.Sum(node => node.Number), older = all;
        var values =
            nodes.TakeWhile(node => (older -= node.Number) + node.Number >= leftOut * all).Select(node => node.Value).ToList();
        return (values.Min(), values.Max());
    }

    private sealed record Stretch(RadauElement Element, double Start, double Length, double[][] Fields)
    {
        public double Age(double xi) => Start + Length * (1 + xi) / 2;
    }
}
