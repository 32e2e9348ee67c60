namespace ContinuationKit;

/// <summary>
/// Finds the lattice of a model's angles, and so checks that they are angles. It must hold beside the given parameter values
/// too: a spring that is switched off still ties two pendulums. A parameter that cannot move without spoiling it, as n in
/// sin(nθ), is pinned. Nothing is evaluated until it is asked for, since a saved run may lack the code of its plugins.
/// </summary>
internal sealed class Periodicity
{
    // A parameter is moved by about this part of itself, or by this much if it is 0.
    private const double Nudge = 0.013;

    // Up to so many angles are tried one by one. More must all be free, as so many scattered shifts show, or all tied.
    private const int MostTried = 200, ScatteredShifts = 6;

    // In a shared revolution the leader makes at most so many turns.
    private const int MostTurns = 12;

    // Effects are dependent if this part of one is left, and a ratio of turns is whole if it is this near.
    private const double Dependent = 1e-7, Whole = 1e-5;

    private readonly ModelDefinition definition;
    private readonly int[] angles;
    private readonly Lazy<Equations> equations;
    private readonly Lazy<Verdict> verdict;

    public Periodicity(ModelDefinition definition)
    {
        this.definition = definition;
        angles = [.. Enumerable.Range(0, definition.States.Length).Where(i => definition.States[i].IsAngle)];
        (equations, verdict) = (new(() => Lowering.Lower(definition)), new(Judge));
    }

    /// <summary>The parameters that cannot be varied. Throws if the equations are not periodic at all.</summary>
    public int[] Pinned => verdict.Value.Pinned;

    /// <summary>For a form of the model's equations, with the unknowns that copy a remembered angle.</summary>
    public AngleLattice LatticeIn(Equations form)
    {
        if (!Array.Exists(form.Unknowns, unknown => unknown.RepeatsPast))
            return new(verdict.Value.Basis);
        var probe = new ShiftProbe(form, definition.ParameterValues);
        return new(Array.ConvertAll(verdict.Value.Basis, probe.WithCopies));
    }

    /// <summary>Throws unless the lattice holds at these values, of which the j-th is new.</summary>
    public void Require(double[] p, int j)
    {
        if (Pinned.Contains(j) && new ShiftProbe(equations.Value, p) is var probe && !verdict.Value.Basis.All(probe.Keeps))
            throw new InputException(
                $"with {definition.ParameterNames[j]} = {p[j].Show()} the equations are not periodic in their angles. " +
                "Keep that parameter as it is, or declare no angle.");
    }

    /// <summary>Throws if the j-th parameter is pinned.</summary>
    public void RequireFree(int j)
    {
        if (Pinned.Contains(j))
            throw new InputException(
                $"'{definition.ParameterNames[j]}' cannot be varied: the equations would not stay periodic in their angles. " +
                "Vary another parameter, or declare no angle.");
    }

    private Verdict Judge()
    {
        double[] p = [.. definition.ParameterValues];
        double Moved(int j) => p[j] + Nudge * (p[j] == 0 ? 1 : p[j]) * (1 + Vectors.Patternless(j, 0) / 2);
        if (ProbeAt(Vectors.Tabulate(p.Length, Moved)) is { } general && Search(general) is var usual && Unmoved(usual) < 0)
            return new(usual, []);

        var own = new ShiftProbe(equations.Value, p);
        var (basis, pinned) = (Search(own), new List<int>());
        if (Unmoved(basis) is >= 0 and var angle)
            throw NoAngle(angle, own);
        for (int j = 0; j < p.Length; j++)
        {
            double[] moved = [.. p];
            moved[j] = Moved(j);
            if (ProbeAt(moved) is not { } probe)
                continue;
            var kept = basis.All(probe.Keeps) ? basis : Search(probe);
            if (Unmoved(kept) < 0)
                (basis, p) = (kept, moved);
            else
                pinned.Add(j);
        }
        return new(basis, [.. pinned]);
    }

    // Null where a kernel's argument is out of range.
    private ShiftProbe? ProbeAt(double[] p)
    {
        try
        {
            return new(equations.Value, p);
        }
        catch (InputException)
        {
            return null;
        }
    }

    // The first angle that no revolution moves, or −1.
    private int Unmoved(Revolution[] basis) => angles.Except(basis.SelectMany(each => each.Unknowns)).FirstOrDefault(-1);

    private Revolution[] Search(ShiftProbe probe)
    {
        if (angles.Length <= MostTried)
            return [.. Relations(probe).Select(turns => Confirmed(turns, probe)).OfType<Revolution>()];
        bool KeepsScattered(int member) => probe.Keeps(
            Of(angles, Vectors.Tabulate(angles.Length, k => Math.Round(MostTurns * Vectors.Patternless(k, member)))));
        if (Enumerable.Range(0, ScatteredShifts).All(KeepsScattered))
            return Array.ConvertAll(angles, angle => Of([angle], [1]));
        return Confirmed(Array.ConvertAll(angles, _ => 1.0), probe) is { } common ? [common] : [];
    }

    // The combinations of turns whose effects cancel, by Gram and Schmidt. From the last angle back, so that the first leads.
    private IEnumerable<double[]> Relations(ShiftProbe probe)
    {
        var independent = new List<(double[] Effect, double[] Turns)>();
        for (int k = angles.Length - 1; k >= 0; k--)
        {
            double[] effect = probe.Effect(Of([angles[k]], [1])), turns = Vectors.Basis(angles.Length, k);
            double size = Blas.Norm(effect);
            foreach (var other in size > 0 ? independent : [])
            {
                double share = Blas.Dot(other.Effect, effect);
                Blas.Axpy(-share, other.Effect, effect);
                Blas.Axpy(-share, other.Turns, turns);
            }
            if (Blas.Norm(effect) is var left && left > Dependent * size)
                independent.Add((Vectors.Times(1 / left, effect), Vectors.Times(1 / left, turns)));
            else
                yield return turns;
        }
    }

    // The least whole multiple of a relation, if it holds. Where the sense of a turn makes no difference, all go forwards.
    private Revolution? Confirmed(double[] relation, ShiftProbe probe)
    {
        int[] moved = [.. Enumerable.Range(0, angles.Length).Where(k => Math.Abs(relation[k]) > Whole)];
        for (int times = 1; times <= MostTurns; times++)
        {
            double[] turns = Array.ConvertAll(moved, k => times * relation[k]), whole = Array.ConvertAll(turns, Math.Round);
            if (Vectors.MaxNorm(Vectors.Combine(1, turns, -1, whole)) > Whole)
                continue;
            int[] states = Array.ConvertAll(moved, k => angles[k]);
            return Array.Find([Of(states, Array.ConvertAll(whole, Math.Abs)), Of(states, whole)], probe.Keeps);
        }
        return null;
    }

    private Revolution Of(int[] states, double[] turns) =>
        new(states, Vectors.Tabulate(states.Length, k => turns[k] * definition.States[states[k]].Modulus));

    private InputException NoAngle(int angle, ShiftProbe probe)
    {
        var state = definition.States[angle];
        var (place, culprit) = probe.Culprit(Of([angle], [1]));
        return new(place ?? state.Place,
            $"'{state.Name}' is no angle: {culprit} is not periodic in it, with the turn {state.Modulus.Show()}" +
            (angles.Length > 1 ? ", even if other angles turn with it" : "") +
            $". Correct the turn, declare no angle, or write mod({state.Name}, …) there.");
    }

    private sealed record Verdict(Revolution[] Basis, int[] Pinned);
}
