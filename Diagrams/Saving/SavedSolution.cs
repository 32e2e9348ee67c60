namespace ContinuationKit;

/// <summary>An equilibrium or an orbit in a saved run. Reading one evaluates nothing.</summary>
internal static class SavedSolution
{
    private const int MostCoefficients = 100;

    // No orbit with more can have been computed: its dense matrix would pass the largest array.
    private const int MostFourierPoints = 46_341;

    // As a computation lists them, so that the columns of a table stay in their places.
    private static readonly string[] CoefficientOrder =
    [
        "omega", "l1", "l2", "omega2", "l1_omega2", "a", "b", "c", "s", "theta", "delta", "simple", "n", "direction",
        "angle", "cubic", "turns", "order", "fold",
    ];

    public static void Write(JsonWriter json, Solution solution) => json.Object(() =>
    {
        json.Name("parameters").Value(solution.Model.P);
        if (solution is Orbit orbit)
            WriteOrbit(json, orbit);
        else
            WriteEquilibrium(json, (Equilibrium)solution);
        json.Name("scales").Value(solution.Scales);
        if (solution.Coefficients.Count > 0)
            json.Name("coefficients").Value(solution.Coefficients);
        SavedSpectrum.Write(json.Name("spectrum"), solution.Spectrum);
    });

    public static Solution Read(JsonItem item, Model model)
    {
        model = RunFile.ModelAt(item["parameters"], model);
        double[] scales = item["scales"].FiniteNumbers(model.Equations.Size);
        if (Array.Exists(scales, scale => scale < 0))
            throw item["scales"].Fault("cannot be negative");
        if (item.Optional("advance") is { } advance)
            model = model.Advancing(ReadAdvance(advance, model));
        var saddles = item.Optional("saddles") is { } list ? ReadSaddles(list, model) : [];
        if (model.IsMap && (item.Optional("period") is null || saddles.Length > 0))
            throw item.Fault("must be a cycle, since the model is a map");
        bool hasRoots = item.Optional("period") is null || saddles.Length > 0;
        var spectrum = SavedSpectrum.Read(item, hasRoots ? SpectrumKind.Roots : SpectrumKind.Multipliers);
        Solution solution = item.Optional("period") is null
            ? new Equilibrium(model, item["unknowns"].FiniteNumbers(scales.Length), scales, () => spectrum)
            {
                State = new(model.Variables, item["state"].Numbers(model.Variables.Count)),
            }
            : new Orbit(model, ReadOrbit(item, model), scales, () => spectrum, ReadSummary(item, model.Variables.Count))
            {
                Saddles = saddles,
            };
        if (item.Optional("coefficients") is not { } coefficients)
            return solution;
        if (coefficients.Members.Count > MostCoefficients)
            throw coefficients.Fault($"cannot be more than {MostCoefficients}");
        foreach (var (name, value) in coefficients.NamedNumbersLike(CoefficientOrder))
            solution = solution.With(name, value);
        return solution;
    }

    private static void WriteEquilibrium(JsonWriter json, Equilibrium equilibrium)
    {
        json.Name("state").Value(equilibrium.State.Select(pair => pair.Value).ToArray());
        json.Name("unknowns").Value(equilibrium.X);
    }

    private static void WriteOrbit(JsonWriter json, Orbit orbit)
    {
        json.Name("period").Value(orbit.Period);
        json.Name("min").Value(orbit.Summary.Min);
        json.Name("max").Value(orbit.Summary.Max);
        json.Name("mean").Value(orbit.Summary.Mean);
        json.Name("norm").Value(orbit.Summary.Norm);
        if (orbit.Data.Mesh is { } mesh)
            json.Name("mesh").Value(mesh);
        json.Name("unknowns").Value(orbit.Data.Values);
        if (orbit.Advance is { } advance)
            json.Name("advance").Value(advance);
        if (orbit.IsLoop)
            json.Name("saddles").List(orbit.Saddles, saddle => Write(json, saddle));
    }

    private static Equilibrium[] ReadSaddles(JsonItem list, Model model) => list.Items.Length > Proximity.MostSaddles
        ? throw list.Fault($"cannot be more than {Proximity.MostSaddles}")
        : Array.ConvertAll(list.Items, item => (item.Optional("period") ?? item.Optional("saddles")) is null
            ? (Equilibrium)Read(item, model)
            : throw item.Fault("must be an equilibrium"));

    private static double[] ReadAdvance(JsonItem item, Model model)
    {
        // No mesh could resolve more turns than the first number. The second is far above the rounding of a written advance.
        const double MostTurns = 1e6, Whole = 1e-6;

        var unknowns = model.Equations.Unknowns;
        double[] advance = item.FiniteNumbers(unknowns.Length);
        bool Fits(Unknown unknown, double amount) => unknown.State.IsAngle
            ? amount / unknown.State.Modulus is > -MostTurns and < MostTurns and var turns
                && Math.Abs(turns - Math.Round(turns)) < Whole
            : amount == 0 || unknown.RepeatsPast && model.Definition.Periodicity is not null;
        return unknowns.Zip(advance, Fits).All(fits => fits) ? advance : throw item.Fault("must be whole turns of the angles");
    }

    private static OrbitData ReadOrbit(JsonItem item, Model model)
    {
        double period = item["period"].Finite > 0 ? item["period"].Finite : throw item["period"].Fault("must be positive");
        double[] values = item["unknowns"].FiniteNumbers();
        double[]? mesh = item.Optional("mesh")?.Rising();
        if (mesh is not (null or [_, .., 1]) || mesh?.Distinct().Count() < mesh?.Length)
            throw item["mesh"].Fault("must rise from 0 to 1");
        var (points, rest) = Math.DivRem(values.Length, model.Equations.Size);
        bool fits = model.IsMap ? mesh is null && points == period
            : mesh is null ? points % 2 == 1 && points is > 1 and < MostFourierPoints
            : points == (mesh.Length - 1) * MeshElement.Order;
        if (!fits || rest != 0)
            throw item["unknowns"].Fault("does not fit the model and the mesh");
        return new(period, mesh, values);
    }

    private static OrbitSummary ReadSummary(JsonItem item, int variables) =>
        new(item["min"].Numbers(variables), item["max"].Numbers(variables), item["mean"].Numbers(variables), item["norm"].Number);
}
