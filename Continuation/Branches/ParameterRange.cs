namespace ContinuationKit;

/// <summary>A parameter to vary, and its limits: two different finite numbers, in either order.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="From">One limit.</param>
/// <param name="To">The other.</param>
public sealed record ParameterRange(string Name, double From, double To)
{
    // Near 0 the scale is the range over one of these. A range that ends near 0 often spans decades, and gets the finer scale.
    private const double PartsAcrossZero = 4, PartsBesideZero = 20;

    // A start may lie this far outside, in its scale, since a located point on a limit has an error of its own.
    private const double Slack = 1e-9;

    internal double Low => Math.Min(From, To);
    internal double High => Math.Max(From, To);

    internal bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The size of a large change near a value: the whole range, or less where the value is small beside it.</summary>
    internal double ScaleAt(double value) =>
        Math.Min(High - Low, 2 * Math.Abs(value) + (High - Low) / (Low * High < 0 ? PartsAcrossZero : PartsBesideZero));

    /// <summary>The ranges with the model's own spelling of their names, or the error that they deserve.</summary>
    internal static ParameterRange[] Check(Model model, params ParameterRange[] ranges)
    {
        var named = Array.ConvertAll(
            ranges, range => range with { Name = model.Parameters.Names[model.ParameterIndex(range.Name)] });
        foreach (var (name, from, to) in named)
        {
            if (!double.IsFinite(to - from) || from == to)
                throw new InputException(
                    $"the range of '{name}', {from.Show()} to {to.Show()}, is empty or not finite. Give two different limits.");
            if (named.Count(range => range.Name == name) > 1)
                throw new InputException($"'{name}' is varied twice. Name two different parameters.");
            model.Definition.Periodicity?.RequireFree(model.ParameterIndex(name));
        }
        return named;
    }

    /// <summary>The same, for ranges that must hold the solution from which a branch starts.</summary>
    internal static ParameterRange[] Around(Solution start, params ParameterRange[] ranges)
    {
        ranges = Check(start.Model, ranges);
        foreach (var range in ranges)
            if (start.Parameters[range.Name] is var value
                && Math.Abs(value - Math.Clamp(value, range.Low, range.High)) > Slack * range.ScaleAt(value))
                throw new InputException(
                    $"the branch starts at {range.Name} = {value.Show()}, " +
                    $"outside its range {range.Low.Show()} to {range.High.Show()}.");
        return ranges;
    }

    /// <summary>
    /// The sign of a step towards the middle. Differences go that way, since a limit may be one of the model itself, such as a
    /// delay of 0.
    /// </summary>
    internal int Inward(double value) => 2 * value > Low + High ? -1 : 1;

    /// <summary>The model with this parameter moved to the nearer limit, if it lies outside.</summary>
    internal Model Clamp(Model model) => model.With(Name, Math.Clamp(model.Parameters[Name], Low, High));
}

/// <summary>Values of a parameter at which every solution is solved for and reported.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Values">Its values.</param>
public sealed record ParameterValues(string Name, params IReadOnlyList<double> Values);
