namespace ContinuationKit;

/// <summary>The limits of one state, between which a search looks.</summary>
/// <param name="Name">The state.</param>
/// <param name="From">The lower limit.</param>
/// <param name="To">The upper limit.</param>
public sealed record StateRange(string Name, double From, double To);

/// <summary>The states from which a search starts: those that the user gives, or some scales round what is known.</summary>
internal sealed class SearchBox
{
    // The box reaches this many scales beyond the initial values and the known solutions.
    private const double Margin = 3;

    // Every other start is drawn by its logarithm, over this many decades, since much lies near 0.
    private const double Decades = 3;

    // A line of a note has room for so many states.
    private const int MostShown = 6;

    private readonly double[] lows, highs;
    private readonly bool[] isGiven;
    private readonly string[] names;

    /// <summary>A habitat, if there is one, cuts off what is negative.</summary>
    public SearchBox(Model model, IReadOnlyList<Branch> branches, IReadOnlyList<StateRange> given, Habitat? habitat)
    {
        double[] initial = model.InitialState();
        names = [.. model.Definition.States.Select(state => state.Name)];
        (lows, highs, isGiven) = (new double[names.Length], new double[names.Length], new bool[names.Length]);
        Scales = [.. branches[0].Typical().Scales];

        // A branch that escapes to infinity would leave no start near anything else.
        var known = branches.SelectMany(branch => branch.HasEnd(BranchEnd.Unbounded)
            ? branch.SpecialPoints.Select(point => point.Solution).Append(branch.Points.MinBy(point => point.Norm)!)
            : branch.Points).ToList();
        for (int i = 0; i < names.Length; i++)
        {
            double low = Math.Min(initial[i], known.Min(point => point.Min[i]));
            double high = Math.Max(initial[i], known.Max(point => point.Max[i]));
            Scales[i] = Math.Max(Math.Max(-low, high), known.Min(point => point.Scales[i]));
            (lows[i], highs[i]) = (low - Margin * Scales[i], high + Margin * Scales[i]);
            if (model.Definition.States[i].IsNonnegative || habitat?.Bounds(i) == true)
                lows[i] = 0;
        }
        foreach (var revolution in model.Equations.Angles?.Basis ?? [])
            if (revolution.Leader is var i)
                (lows[i], highs[i]) = (initial[i] - revolution.Step / 2, initial[i] + revolution.Step / 2);
        foreach (var (name, from, to) in given)
        {
            int i = Spelling.Require(names, name, "state");
            (lows[i], highs[i], isGiven[i]) = (model.Definition.States[i].IsNonnegative ? Math.Max(from, 0) : from, to, true);
            Scales[i] = Math.Max(-from, to);
        }
    }

    /// <summary>The size of each unknown.</summary>
    public double[] Scales { get; }

    /// <summary>Throws the error that a box deserves.</summary>
    public static void Check(Model model, IReadOnlyList<StateRange> box)
    {
        var (states, seen) = (model.Definition.States, new HashSet<int>());
        string[] names = [.. states.Select(state => state.Name)];
        foreach (var (name, from, to) in box)
        {
            if (Spelling.IndexOf(names, name) < 0
                && (model.Parameters.Contains(name) || Spelling.IndexOf(model.Variables, name) >= 0))
                throw new InputException($"the box limits '{name}', which is no state. Give limits for states alone.");
            int i = Spelling.Require(names, name, "state in the box");
            if (!seen.Add(i))
                throw new InputException($"the box limits '{name}' twice.");
            if (!(from < to && double.IsFinite(to - from)))
                throw new InputException(
                    $"the box's range of '{name}', {from.Show()} to {to.Show()}, is empty or not finite. " +
                    "Give the lower limit first.");
            if (states[i].IsNonnegative && to <= 0)
                throw new InputException($"the box has no positive value of '{name}', which is nonnegative.");
        }
    }

    /// <summary>Whether an equilibrium is within the limits that the user gave.</summary>
    public bool Allows(Equilibrium point)
    {
        // One on a face of the box is inside, whatever its rounding.
        const double Slack = 1e-9;
        double[] x = point.Model.Equations.Angles?.Beside(
            point.X, Vectors.Tabulate(point.X.Length, i => i < names.Length ? (lows[i] + highs[i]) / 2 : 0)) ?? point.X;
        return Enumerable.Range(0, names.Length).All(i =>
            !isGiven[i] || x[i] >= lows[i] - Slack * Scales[i] && x[i] <= highs[i] + Slack * Scales[i]);
    }

    /// <summary>The initial values, and then endless others, the same for one seed on every machine.</summary>
    public IEnumerable<double[]> Starts(Model model, int seed)
    {
        var random = new Random(seed);
        double[] initial = model.InitialState();
        yield return initial;
        for (int k = 0; ; k++)
        {
            // Many states mostly move together, so every third start has one share for all of them.
            double common = random.NextDouble();
            double[] x = [.. initial];
            for (int i = 0; i < names.Length; i++)
                x[i] = Value(i, k % 3 == 2 ? common : random.NextDouble(), byLogarithm: k % 2 == 1);

            // The hidden stages of a population keep their shape in age, and its individuals their traits.
            double factor = Math.Pow(10, Decades * (common - 0.6));
            for (int i = names.Length; i < x.Length; i++)
                if (model.Equations.Unknowns[i].State.Field == Fields.Density)
                    x[i] = factor * (initial[i] != 0 ? initial[i] : Scales[i]);
            yield return model.Reduction?.OnLevel(model, x) ?? x;
        }
    }

    /// <summary>"x from 0 to 5, y from -1 to 1".</summary>
    public override string ToString() =>
        string.Join(", ", names.Take(MostShown).Select((name, i) => $"{name} from {lows[i].Show(3)} to {highs[i].Show(3)}"))
        + (names.Length > MostShown ? ", and so on" : "");

    // By the logarithm of its distance from the value that is nearest to 0.
    private double Value(int i, double share, bool byLogarithm)
    {
        double even = double.Lerp(lows[i], highs[i], share), centre = Math.Clamp(0, lows[i], highs[i]);
        double reach = (even < centre ? lows[i] : highs[i]) - centre;
        return byLogarithm ? centre + reach * Math.Pow(10, Decades * ((even - centre) / reach - 1)) : even;
    }
}
