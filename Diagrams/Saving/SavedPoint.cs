namespace ContinuationKit;

/// <summary>
/// A special point in a saved run. Its class follows from its type and its solution, never from a name in the file.
/// </summary>
internal static class SavedPoint
{
    // Version 0.1.0 saved no errors. It interpolated singular points to about this accuracy.
    private const double OldBlur = 3e-6, OldOrbitBlur = 3e-4;

    /// <summary>Writes the point, and its solution unless that is the one at its index among these.</summary>
    public static void Write(JsonWriter json, SpecialPoint point, IReadOnlyList<Solution>? onBranch) => json.Object(() =>
    {
        json.Name("label").Value(point.Label);
        json.Name("type").Value(point.Type.Word());
        json.Name("on").Value(point.On.Word());
        json.Name("index").Value(point.Index);
        SavedSettings.Write(json.Name("ranges"), point.Ranges);
        if (point.Error.Count > 0)
        {
            json.Name("error").Value(point.Error);
            json.Name("blur").Value(point.Blur);
        }
        if (point is TurnPoint turn)
            WriteExtreme(json, turn);
        if (point.Direction is { } direction)
            json.Name("direction").Value(direction);
        if (onBranch?[point.Index] != point.Solution)
            SavedSolution.Write(json.Name("solution"), point.Solution);
    });

    /// <summary>What a turn adds to a point, here and in a summary.</summary>
    public static void WriteExtreme(JsonWriter json, TurnPoint turn)
    {
        json.Name("parameter").Value(turn.Parameter);
        json.Name("maximum").Value(turn.IsMaximum);
    }

    public static SpecialPoint Read(JsonItem item, Model model, Solution[]? onBranch)
    {
        int index = item["index"].Integer(0, onBranch?.Length - 1 ?? int.MaxValue);
        var solution = onBranch is null || item.Optional("solution") is not null
            ? SavedSolution.Read(item["solution"], model)
            : onBranch[index];
        var on = item["on"].Member<BranchKind>();
        double[]? direction = item.Optional("direction")?.FiniteNumbers();

        Solution Having(params string[] coefficients) =>
            Array.Find(coefficients, name => !solution.Coefficients.Contains(name)) is { } missing
                ? throw item.Fault($"holds a point that lacks the coefficient '{missing}'")
                : solution;

        var ranges = SavedSettings.ReadRanges(item["ranges"], model);
        string Varied(JsonItem name) =>
            Array.Exists(ranges, range => range.Name == name.Text) ? name.Text : throw name.Fault("is not varied");

        var type = item["type"].Member<PointType>();
        var point = (type, solution) switch
        {
            (PointType.At, _) => new SpecialPoint(PointType.At, on, solution),
            (PointType.User, _) => new SpecialPoint(PointType.User, on, solution),
            (PointType.Turn, _) => new TurnPoint(on, solution, Varied(item["parameter"]), item["maximum"].Truth),
            (PointType.Fold, Equilibrium) => new FoldPoint(on, solution),
            (PointType.Branch, Equilibrium) => new BranchPoint(on, solution) { Direction = direction },
            (PointType.Hopf, Equilibrium) => new HopfPoint(on, Having("omega", "l1")),
            (PointType.Cusp, Equilibrium) => new CuspPoint(on, Having("c")),
            (PointType.BogdanovTakens, Equilibrium) => new BogdanovTakensPoint(on, Having("a", "b")),
            (PointType.Bautin, Equilibrium) => new BautinPoint(on, Having("omega", "l2")),
            (PointType.ZeroHopf, Equilibrium) => new ZeroHopfPoint(on, Having("omega")),
            (PointType.DoubleHopf, Equilibrium) => new DoubleHopfPoint(on, Having("omega", "omega2")),
            (PointType.Fold, Orbit) => new OrbitFoldPoint(on, solution),
            (PointType.Branch, Orbit) => new OrbitBranchPoint(on, solution) { Direction = direction },
            (PointType.PeriodDoubling, Orbit) => new PeriodDoublingPoint(on, solution),
            (PointType.Torus, Orbit) => new TorusPoint(on, Having("angle")),
            (PointType.Homoclinic, Orbit) => new HomoclinicPoint(on, Having("fold")),
            (PointType.Cusp, Orbit) => new OrbitCuspPoint(on, solution),
            (PointType.DegenerateDoubling, Orbit) => new DegenerateDoublingPoint(on, solution),
            (PointType.FoldFlip, Orbit) => new FoldFlipPoint(on, solution),
            (PointType.Resonance, Orbit) => new ResonancePoint(on, Having("turns", "order")),
            (PointType.NeutralSaddle or PointType.Belyakov or PointType.SaddleNodeLoop, Orbit) =>
                new LoopPoint(type, on, solution),
            _ => throw item["type"].Fault("does not fit the point's solution"),
        };
        double oldBlur = point switch { OrbitBranchPoint or HomoclinicPoint => OldOrbitBlur, BranchPoint => OldBlur, _ => 0 };
        point = item.Optional("error") is { } error
            ? point.Within(error.NamedNumbersLike(ranges.Select(range => range.Name)), item["blur"].Finite)
            : point.Within(new([], []), oldBlur);
        return point.Placed(item["label"].Text, index, ranges);
    }
}
