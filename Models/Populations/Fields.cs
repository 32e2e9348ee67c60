namespace ContinuationKit;

/// <summary>The parts of populations in one field, such as the density or a trait, have one scale: some are tiny.</summary>
internal static class Fields
{
    /// <summary>The cohorts and densities of all populations. Any other field is a trait, or the length of a stage.</summary>
    public const int Density = 0;

    /// <summary>Gives the parts of populations the largest size of their field, in place. Other unknowns keep theirs.</summary>
    public static double[] Share(double[] sizes, Unknown[] unknowns) => Share(sizes, i => unknowns[i].SharedField);

    /// <summary>
    /// Gives each size that has a field the largest of that field, in place. A trait that is 0 throughout gets 1.
    /// </summary>
    public static double[] Share(double[] sizes, Func<int, int?> fieldOf)
    {
        Dictionary<int, double>? largest = null;
        for (int i = 0; i < sizes.Length; i++)
            if (fieldOf(i) is { } field)
                (largest ??= [])[field] = Math.Max(largest.TryGetValue(field, out double known) ? known : 0, sizes[i]);
        for (int i = 0; i < sizes.Length && largest is not null; i++)
            if (fieldOf(i) is { } field)
                sizes[i] = field == Density || largest[field] != 0 ? largest[field] : 1;
        return sizes;
    }
}
