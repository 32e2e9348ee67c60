namespace ContinuationKit;

/// <summary>
/// Derivatives by all parameters at once, those of kernels and delays among them. Where there are none, as at a degenerate point,
/// a <see cref="ComputationException"/> says why.
/// </summary>
public static class SensitivityStudy
{
    private const string Lack = "there are no sensitivities";

    // A value, or a derivative times its parameter, below this part of the quantity's size is rounding.
    private const double Rounded = 1e-14;

    // An elasticity below the first hardly matters. The bound on an error is some hundred times the usual one, so a derivative is
    // trusted until the bound is the second part of it.
    private const double Negligible = 1e-4, Trusted = 0.01;

    /// <summary>
    /// How a special point moves with each parameter. At a bifurcation, these are the derivatives of the value of the varied
    /// parameter at which it occurs (in a chart, the first), and of its frequency, period or angle. At a turn of a curve, they
    /// are those of its extreme. At any other point, they are those of its solution.
    /// </summary>
    /// <exception cref="ComputationException">The point has none, as one of codimension two.</exception>
    public static Sensitivities Sensitivities(this SpecialPoint point, ContinuationOptions? options = null) =>
        Unanswered.Explaining(Lack, () => Of(point, options ?? new()));

    /// <summary>The derivatives by each parameter of every variable of an equilibrium, or of the period of an orbit.</summary>
    /// <exception cref="ComputationException">The solution has none.</exception>
    public static Sensitivities Sensitivities(this Solution solution, ContinuationOptions? options = null) =>
        Unanswered.Explaining(Lack, () => Of(solution, "", options ?? new()));

    internal static Sensitivities Of(SpecialPoint point, ContinuationOptions options)
    {
        var (solution, type) = (point.Solution, Bifurcation(point));
        if (type is null)
            return Of(solution, point.Label, options);
        if (point.Ranges.Count == 0)
            throw new ComputationException("no parameter was varied to find the point.");
        var range = point.Ranges.First(each => point is not TurnPoint extreme || each.Name == extreme.Parameter);
        int varied = solution.Model.ParameterIndex(range.Name);
        double value = solution.Model.P[varied], unit = range.ScaleAt(value);
        var (slopes, doubt) = solution is Orbit { Model.IsMap: false } orbit
            ? OrbitSlopes.Of(type.Value, orbit, varied, unit, options)
            : (EquilibriumSlopes.Of(type.Value, Rest(solution, type, options), varied, unit, options), null);

        List<Row> rows = [];
        string turn = solution is Orbit ? "angle" : "omega", name = solution.Parameters.Names[varied];

        // A turn also slides along its curve. To first order that leaves the extreme as it is, but not the frequency or period.
        if (slopes.Period is { } period && point is not TurnPoint)
            rows.Add(new("period", solution.Duration, solution.Duration, period, slopes.Noise));
        if (slopes.Turn is { } turning && point is not TurnPoint)
            rows.Add(new(turn, solution.Coefficients[turn], solution.Coefficients[turn], turning, slopes.Noise));
        rows.Insert(
            0, new(rows.Exists(row => row.Name == name) ? name + "_" : name, value, unit, slopes.Parameter, slopes.Noise));
        return Gather(solution, point.Label, rows, varied, doubt,
            slopes.WhyNoPeriod is { } cause ? [$"the period has no sensitivities: {cause}."] : [],
            (slopes.Breaking, "the branches no longer cross"),
            (slopes.Splitting, type == PointType.Homoclinic ? "the connections of the cycle part"
                : $"the multiple {(solution is Orbit ? "multiplier" : "root")} splits"));
    }

    private static Sensitivities Of(Solution solution, string label, ContinuationOptions options)
    {
        if (solution is Equilibrium || solution.Model.IsMap)
        {
            var point = Rest(solution, null, options);
            double[][] slopes = EquilibriumSlopes.OfState(point.CopyAt(point.Model.Wrapped(point.X)), options);
            double Size(int i) => i < point.Model.Definition.States.Length ? point.Scales[i] : Math.Abs(point.State[i]);
            double[] exact = new double[point.Model.P.Length];
            return Gather(solution, label,
                [.. slopes.Select((row, i) => new Row(point.State.Names[i], point.State[i], Size(i), new(row, exact), 0))]);
        }
        var (period, noise, doubt) = OrbitSlopes.OfPeriod((Orbit)solution, options);
        return Gather(solution, label, [new("period", solution.Duration, solution.Duration, period, noise)], -1, doubt);
    }

    // A fixed point is a zero of F − x, and its multiplier 1 is a root 0 of that.
    private static Equilibrium Rest(Solution solution, PointType? type, ContinuationOptions options)
    {
        if (solution is not Orbit cycle)
            return (Equilibrium)solution;
        if (!cycle.IsFixedPoint || type is not (null or PointType.Fold or PointType.Branch))
            throw new ComputationException("in a map they are given only for fixed points, their folds and branch points.");
        var rest = Equilibrium.Of(cycle.Model, cycle.Data.Values, cycle.Scales, options.LinearAlgebra);
        var critical = cycle.Spectrum.Where(k => cycle.Spectrum.RoleOf(k) != Role.None);
        return (Equilibrium)rest.WithCritical(Array.ConvertAll(critical.Values, mu => mu - 1));
    }

    // The bifurcation of codimension one that a point is, also as one of a curve of them. Null at an ordinary solution.
    private static PointType? Bifurcation(SpecialPoint point) => (point.IsBifurcation, point.On) switch
    {
        (false, BranchKind.FoldCurve or BranchKind.OrbitFoldCurve) => PointType.Fold,
        (false, BranchKind.BranchCurve or BranchKind.OrbitBranchCurve) => PointType.Branch,
        (false, BranchKind.HopfCurve) => PointType.Hopf,
        (false, BranchKind.PeriodDoublingCurve) => PointType.PeriodDoubling,
        (false, BranchKind.TorusCurve) => PointType.Torus,
        (false, BranchKind.HomoclinicCurve) => PointType.Homoclinic,
        (false, _) => null,
        _ => point.Type is PointType.Fold or PointType.Branch or PointType.Hopf or PointType.PeriodDoubling or PointType.Torus
            or PointType.Homoclinic
                ? point.Type
                : throw new ComputationException("the point has codimension two, and one parameter cannot keep it."),
    };

    // Leaves out the varied parameter, and puts NaN, with a note, for each one that has no derivative.
    private static Sensitivities Gather(
        Solution solution, string label, List<Row> rows, int varied = -1, string? doubt = null, List<string>? notes = null,
        params (int[] Parameters, string Cause)[] lacking)
    {
        var (all, missing) = (solution.Parameters, new HashSet<int> { varied });
        int[] others = Array.FindAll(Vectors.Tabulate(all.Count, j => j), j => j != varied);
        string Names(int[] parameters) => string.Join(" or ", Array.ConvertAll(parameters, j => all.Names[j]));

        notes ??= [];
        lacking =
        [
            (ParameterUse.OnKinks(solution.Model), "a formula passes a kink or a jump"),
            (solution.Model.Definition.Periodicity?.Pinned ?? [], "the equations cease to be periodic in their angles"),
            .. lacking,
        ];
        foreach (var (parameters, cause) in lacking)
            if (Array.FindAll(parameters, missing.Add) is [_, ..] fresh)
                notes.Add($"there is no sensitivity to {Names(fresh)}: {cause} as that parameter moves.");
        int[] infinite = Array.FindAll(others, j => !missing.Contains(j) && rows.Exists(row => !double.IsFinite(row.Slopes[j])));
        if (infinite.Length > 0)
            notes.Add($"a sensitivity to {Names(infinite)} is missing: the formulas have no finite derivative here.");

        double Derivative(Row row, int j) => missing.Contains(j) || !double.IsFinite(row.Slopes[j]) ? double.NaN
            : row.IsZero(j, all[j]) ? 0
            : row.Slopes[j];
        List<string> doubts = doubt is null ? [] : [$"the sensitivities are {doubt}."];
        foreach (var row in rows)
        {
            int[] uncertain = Array.FindAll(
                others, j => Trusted * Math.Abs(Derivative(row, j)) < row.Error(j) && !row.IsNegligible(j, all[j]));
            if (uncertain.Length > 0)
                doubts.Add($"the sensitivity of {row.Name} to {Names(uncertain)} may be inaccurate, as it is what is left when " +
                    "far larger terms cancel. Compare it with that at a smaller tolerance.");
        }
        double[] values = Vectors.Tabulate(rows.Count, i =>
            Math.Abs(rows[i].Value) <= Rounded * rows[i].Size ? 0 : rows[i].Value);
        return new(solution, new(rows.ConvertAll(row => row.Name), values),
            new(Array.ConvertAll(others, j => all.Names[j]), Array.ConvertAll(others, j => all[j])),
            Vectors.Tabulate(rows.Count, i => Array.ConvertAll(others, j => Derivative(rows[i], j))))
        {
            Label = label,
            Notes = notes,
            Doubts = doubts.ConvertAll(message => new Doubt(DoubtKind.Inaccurate, message, all)),
        };
    }

    private sealed record Row(string Name, double Value, double Size, Slopes Slopes, double Noise)
    {
        public double Error(int j) => Noise * Slopes.Bulk[j];

        // Whether the error does not matter. A parameter that is 0 has no size, and is measured against 1.
        public bool IsNegligible(int j, double parameter) =>
            Error(j) * (parameter == 0 ? 1 : Math.Abs(parameter)) <= Negligible * Size;

        public bool IsZero(int j, double parameter) =>
            Math.Abs(Slopes[j]) * Math.Max(1, Math.Abs(parameter)) <= Rounded * Size
            || Math.Abs(Slopes[j]) <= Error(j) && IsNegligible(j, parameter);
    }
}
