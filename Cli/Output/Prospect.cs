namespace ContinuationKit;

/// <summary>What is known of a result before it is computed.</summary>
/// <param name="Type">Its class.</param>
/// <param name="Model">Its model.</param>
/// <param name="Ranges">The parameters that it varies.</param>
internal sealed record Prospect(Type Type, Model Model, List<ParameterRange> Ranges)
{
    public bool MayHaveOrbits { get; init; }

    /// <summary>Whether --at asks for points.</summary>
    public bool HasAt { get; init; }

    public static Prospect Of(Type type, Model model, List<ParameterRange> ranges, Arguments arguments) =>
        new(type, model, ranges)
        {
            MayHaveOrbits = type != typeof(StabilitySwitches)
                && (!arguments.Has(Flag.NoOrbits) || model.IsForced || model.IsMap || arguments.Has(Flag.Start)),
            HasAt = arguments.Has(Flag.At),
        };

    /// <summary>The quantity of a formula, unless it names something that the result cannot have.</summary>
    public Quantity Checked(string formula)
    {
        var quantity = new Quantity(formula);
        quantity.Check(Model, Ranges.Count, MayHaveOrbits);
        return quantity;
    }

    /// <summary>The classes of solution that the point of this label may hold.</summary>
    /// <exception cref="InputException">No point of the result can have the label.</exception>
    public Type[] SolutionsAt(string label)
    {
        Type[] InChart(params Type[] types) =>
            Ranges.Count > 1 ? types : throw new InputException($"{label} would be a point of a chart, in two parameters.");

        Type equilibrium = typeof(Equilibrium), orbit = typeof(Orbit);
        string stem = label.TrimEnd("0123456789".ToCharArray());
        Type[] types = (stem == label || label[stem.Length] == '0' ? "" : stem.ToUpperInvariant()) switch
        {
            "A" when !HasAt => throw new InputException($"{label} would be a point of --at, which is not given."),
            "A" or "F" or "B" => [equilibrium, orbit],
            "H" => [equilibrium],
            "PD" or "T" or "HC" => [orbit],
            "CP" or "TP" => InChart(equilibrium, orbit),
            "BT" or "GH" or "ZH" or "HH" => InChart(equilibrium),
            "NS" or "BY" or "SL" or "GPD" or "FF" or "R" => InChart(orbit),
            _ => throw new InputException($"'{label}' is neither a label, such as H1, nor the number of a branch."),
        };
        return Array.FindAll(types, type => MayHaveOrbits || type != orbit) is [_, ..] possible
            ? possible
            : throw new InputException($"{label} would be an orbit, and this run follows none.");
    }
}
