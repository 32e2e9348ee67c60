namespace ContinuationKit;

/// <summary>Checks what a series rests on. A failure throws, and a near miss is a warning.</summary>
/// <param name="subject">Names the series in messages.</param>
/// <param name="place">The parameters of its origin.</param>
/// <param name="tolerance">The error beyond which there is a warning.</param>
internal sealed class SeriesHypotheses(string subject, NamedValues place, double tolerance)
{
    // Each nesting of differences costs about two digits, and twenty times the work.
    private const int MostDifferences = 4;

    // In units of ω: a root this near to a harmonic is on it, within its error; and one within the second is worth a warning.
    private const double Resonant = 1e-7, NearlyResonant = 1e-4;

    // The rounding of a harmonic, as a part of its term.
    private const double Rounded = 1e-14;

    public List<Doubt> Doubts { get; } = [];

    public ComputationException Failure(string cause) => new($"there is no series {subject}: {cause}");

    public void Warn(DoubtKind kind, string doubt) => Doubts.Add(new(kind, $"in the series {subject}, {doubt}", place));

    /// <summary>A function of C# code has its higher derivatives only from differences.</summary>
    public void RequireDerivatives(Equations equations, int degree)
    {
        var formulas =
            new[] { equations.Right, equations.Inputs, equations.MovingLags, equations.Outputs }.SelectMany(f => f.Components);
        foreach (var function in Graph.PostOrder(formulas).Select(node => node.Payload).OfType<OpaqueFunction>().Distinct())
        {
            int differences =
                Enumerable.Range(0, degree).Aggregate(function, (derivative, _) => derivative.Partial(0)).Differences;
            if (differences > MostDifferences)
                throw Failure($"it needs {degree} derivatives of the C# function '{function.Name}', and differences give only "
                    + $"{degree - differences + MostDifferences}. Lower the order, or write the function as a formula.");
            if (differences > 1)
                Warn(DoubtKind.Inaccurate,
                    $"the C# function '{function.Name}' is differenced, so the last terms have few digits.");
        }
    }

    /// <summary>H1: no harmonic but the critical one is a characteristic root.</summary>
    public void RequireNoResonance(SeriesOrigin origin, Splitting splitting, int harmonics)
    {
        if (new CharacteristicMatrix(origin.Model, origin.X).Couplings.Any(coupling => !double.IsFinite(coupling.Value)))
            throw NotSmooth();
        var (j, detuning) =
            Enumerable.Range(0, harmonics + 1).Select(j => (j, splitting.Detuning(j, origin.Scales))).MinBy(each => each.Item2);
        string root = j switch { 0 => "0", 1 => "iω", _ => $"{j}iω" };
        if (detuning < Resonant)
            throw Failure($"{root} is a {(j == 1 && splitting.Y.Length > 0 ? "multiple " : "")}characteristic root, with "
                + $"ω = {(2 * Math.PI / origin.Period).Show()}. That resonance breaks hypothesis H1 of Theorem A.");
        if (detuning < NearlyResonant && !Doubts.Exists(doubt => doubt.Kind == DoubtKind.Degenerate))
            Warn(DoubtKind.Degenerate, $"a characteristic root lies within {detuning.Show(1)} ω of {root}. "
                + "So near a resonance, the series holds only for a tiny ε.");
    }

    /// <summary>H3: the equations are smooth at the origin. Gives the ε at which the solution meets a kink.</summary>
    public double RequireSmooth(SeriesOrigin origin, SeriesSizes sizes)
    {
        if (!sizes.IsFinite)
            throw NotSmooth();
        var (kink, epsilon) = new SeriesKinks(origin.Model, sizes).First(origin.Model.Equations.Right.Components);
        return epsilon > 0
            ? epsilon
            : throw Failure(
                $"the equilibrium lies on a kink or a jump, where {kink} = 0. That breaks hypothesis H3 of Theorem A.");
    }

    public ComputationException NotSmooth() =>
        Failure("the equations lack the derivatives that it needs at the equilibrium. That breaks hypothesis H3 of Theorem A.");

    /// <summary>
    /// The series with its states and aux quantities. One that is not smooth at the origin gets NaN from order 1 on.
    /// </summary>
    public SeriesTerms WithVariables(SeriesOrigin origin, SeriesTerms terms, SeriesSizes sizes)
    {
        var (model, states) = (origin.Model, origin.Model.Definition.States.Length);
        Expr[] aux = model.Equations.Outputs.Components[states..];
        var values = aux.Length == 0
            ? SeriesTerms.Zeros(terms.Count, terms.Harmonics, 0)
            : new SeriesSample(model, terms, model.Equations.Memory.Length).Harmonics(aux);
        var kinks = new SeriesKinks(model, sizes);
        for (int i = 0; i < aux.Length; i++)
        {
            bool exists = kinks.First([aux[i]]).Epsilon > 0 && (model.IsForced || !aux[i].Holds(Uses.Time))
                && double.IsFinite(Enumerable.Range(0, terms.Count).Sum(k => SeriesTerms.Size(values, i, k)));
            if (!exists)
                Warn(DoubtKind.NotSmooth, $"'{model.Variables[states + i]}' has no coefficients, "
                    + "since it is not smooth at the equilibrium, or uses t.");
            for (int k = 1; k < terms.Count; k++)
                for (int j = 0; j <= terms.Harmonics; j++)
                    values[k][j][i] = !exists ? double.NaN : model.IsForced || (k - j) % 2 == 0 ? values[k][j][i] : 0;
        }
        Complex[][] Joined(Complex[][] term, int k) =>
            [.. term.Select((harmonic, j) => (Complex[])[.. harmonic[..states], .. values[k][j]])];
        Complex[][][] variables = [.. terms.Unknowns.Select(Joined)];

        // A mean that is no more than the rounding error of its oscillating term is 0.
        for (int k = 1; k < terms.Count; k++)
            for (int i = 0; i < model.Variables.Count; i++)
                if (variables[k][0][i].Magnitude < Rounded * SeriesTerms.Size(variables, i, k))
                    variables[k][0][i] = 0;
        return terms with { Variables = variables };
    }

    /// <summary>Warns if a second computation disagrees, and names the likely cause.</summary>
    public void Compare(Model model, SeriesSizes sizes, SeriesTerms second, string cause)
    {
        var errors = model.Variables.Select((name, i) => (Name: $"'{name}'", Error: sizes.VariableError(second, i)));
        var (name, error) = errors.Prepend(("the parameters", sizes.ParameterError(second))).MaxBy(each => each.Item2);
        if (error > tolerance)
            Warn(DoubtKind.Inaccurate,
                $"the coefficients of {name} are good only to about {error.Show(1)} of their size, {cause}.");
    }
}
