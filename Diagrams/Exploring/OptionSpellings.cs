using static ContinuationKit.Spelled;

namespace ContinuationKit;

/// <summary>The flag and the property for each option of a study that bears on its result and is not at its default.</summary>
internal static class OptionSpellings
{
    public static List<Spelled> Of(DiagramOptions options)
    {
        var (usual, said) = (new DiagramOptions(), new List<Spelled>());
        void Value(string flag, string property, Func<DiagramOptions, double> of)
        {
            if (of(options) != of(usual))
                said.Add(Spelled.Of(flag, Number(of(options)), $"{property} = {Number(of(options))}"));
        }

        void Switch(string flag, string code, bool isGiven)
        {
            if (isGiven)
                said.Add(new(flag.Split(' '), code));
        }

        void Items(string flag, string property, IEnumerable<(string Word, string Code)> items)
        {
            if (items.ToList() is [_, ..] all)
                said.Add(Spelled.Of(flag, string.Join(',', all.Select(item => item.Word)),
                    $"{property} = [{string.Join(", ", all.Select(item => $"new({item.Code})"))}]"));
        }

        Value("--tolerance", nameof(options.Tolerance), each => each.Tolerance);
        Value("--max-step", nameof(options.MaxStep), each => each.MaxStep);

        // The usual number of points follows the step.
        usual = usual with { MaxStep = options.MaxStep };
        Value("--max-points", nameof(options.MaxPoints), each => each.MaxPoints);
        Value("--max-mesh", nameof(options.MaxMeshPoints), each => each.MaxMeshPoints);
        Value("--max-branches", nameof(options.MaxBranches), each => each.MaxBranches);
        Value("--doublings", nameof(options.Doublings), each => each.Doublings);
        Value("--attractors", nameof(options.Attractors), each => each.Attractors);
        Value("--tongues", nameof(options.Tongues), each => each.Tongues);
        Switch("--no-orbits", "Orbits = false", !options.Orbits);
        Switch("--connected", "Connected = true", options.Connected);
        Switch("--search", "Search = true", options.Search);
        Switch("--turns", "Turns = true", options.Turns);
        Switch("--fixed-period", "FixedPeriod = true", options.FixedPeriod);
        Switch("--start orbit", "Start = StartFrom.Orbit", options.Start == StartFrom.Orbit);
        Switch("--method fourier", "Method = OrbitMethod.Fourier", options.Method == OrbitMethod.Fourier);
        Switch("--method mesh", "Method = OrbitMethod.Mesh", options.Method == OrbitMethod.Mesh);
        Items("--at", nameof(options.At), options.At.Select(at => (
            $"{at.Name}={string.Join(',', at.Values.Select(Number))}",
            $"{Literal(at.Name)}, {string.Join(", ", at.Values.Select(Number))}")));
        Items("--box", nameof(options.Box), options.Box.Select(side => (
            $"{side.Name}={Number(side.From)}:{Number(side.To)}",
            $"{Literal(side.Name)}, {Number(side.From)}, {Number(side.To)}")));
        return said;
    }
}
