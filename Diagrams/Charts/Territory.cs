namespace ContinuationKit;

/// <summary>
/// The solutions that count in a chart: those that are not negative in a state which the equations keep at or above 0 all over
/// the box, and their mirror images under a change of signs that the equations allow.
/// </summary>
internal sealed class Territory(Solution typical, IReadOnlyList<ParameterRange> box)
{
    // Rates that agree to this part are those of a symmetry.
    private const double Agreement = 1e-10;

    // A limit is often degenerate, so the corners of the box are tried at these parts of the ranges.
    private const double NearLow = 0.013, NearHigh = 0.987;

    // Whether the solutions count that are negative in just these states.
    private readonly Dictionary<string, bool> verdicts = [];

    private Habitat[] Habitats => field ??=
        [HabitatAt(NearLow, NearLow), HabitatAt(NearLow, NearHigh), HabitatAt(NearHigh, NearLow), HabitatAt(NearHigh, NearHigh)];

    /// <summary>Whether a state starts at or above 0, and is kept there.</summary>
    public bool Bounds(int state) => Array.TrueForAll(Habitats, habitat => habitat.Bounds(state));

    public bool Holds(Solution solution)
    {
        var (states, size) = (solution.Model.Definition.States.Length, solution.Scales.Length);

        // An orbit that passes through 0 shows that nothing keeps the state above it.
        int[] negative =
            [.. Enumerable.Range(0, states).Where(i => Habitat.IsNegative(solution, i) && solution.Max[i] <= 0 && Bounds(i))];
        string key = string.Join(' ', negative);
        if (negative.Length > 0 && !verdicts.ContainsKey(key))
            verdicts[key] = IsSymmetry(solution, negative) || IsSymmetry(solution, [.. Enumerable.Range(0, size)]);
        return negative.Length == 0 || verdicts[key];
    }

    private Habitat HabitatAt(double first, double second) => new(
        typical.Model.With(box[0].Name, double.Lerp(box[0].Low, box[0].High, first))
            .With(box[1].Name, double.Lerp(box[1].Low, box[1].High, second)),
        null, typical.Scales);

    // Whether f(Sx) = S f(x) at a point with no pattern, where S changes the signs of some unknowns.
    private static bool IsSymmetry(Solution near, int[] flipped)
    {
        double[] Flip(double[] values)
        {
            double[] image = [.. values];
            Array.ForEach(flipped, i => image[i] = -image[i]);
            return image;
        }

        double[] x = Vectors.Tabulate(near.Scales.Length, i => near.Scales[i] * (0.2 + Math.Abs(Vectors.Patternless(i, 0))) / 2);
        return Presence.Rates(near.Model, x) is { } rates && Presence.Rates(near.Model, Flip(x)) is { } mirrored
            && Vectors.MaxNorm(Vectors.Combine(1, mirrored, -1, Flip(rates))) <= Agreement * Vectors.MaxNorm(rates);
    }
}
