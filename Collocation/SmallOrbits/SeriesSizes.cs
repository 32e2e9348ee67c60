namespace ContinuationKit;

/// <summary>How large the terms of a series are beside the scales of its quantities, and so how far it holds.</summary>
internal sealed class SeriesSizes
{
    // A series that ends has no radius of its own, and gets this one.
    private const double LargestRadius = 1e100;

    // The size of the last terms at the reach, as a part of the scales.
    private const double AtReach = 0.01;

    // As parts of the scales: a motion of an unknown that is only its error, and the size of a variable that is only rounding.
    private const double Still = 1e-11, Vanished = 1e-13;

    // A term below this part of its series may be 0 in truth.
    private const double Slight = 1e-4;

    private readonly SeriesOrigin origin;
    private readonly SeriesTerms terms;
    private readonly double[] sizes;

    /// <summary>The parameters of these indices count, with the period and the unknowns.</summary>
    public SeriesSizes(SeriesOrigin origin, SeriesTerms terms, int[] varied)
    {
        (this.origin, this.terms) = (origin, terms);
        double Size(int k) => origin.Scales.Select((scale, i) => SeriesTerms.Size(terms.Unknowns, i, k) / scale)
            .Concat(varied.Select(j => Math.Abs(terms.Parameters[j][k]) / origin.ParameterScales[j]))
            .Append(Math.Abs(terms.Period[k]) / origin.Period)
            .Aggregate(Math.Max);
        sizes = [.. Enumerable.Range(0, terms.Count).Select(Size)];
        Radius = Math.Min(LargestRadius, Reaching(1, fromOrder: 1));
    }

    public bool IsFinite => Array.TrueForAll(sizes, double.IsFinite);

    /// <summary>The least ε at which some term is as large as its quantity's scale.</summary>
    public double Radius { get; }

    /// <summary>The ε up to which the last two terms, the first aside, stay below 1% of the scales.</summary>
    public double Reach => Math.Min(Radius, Reaching(AtReach, Math.Max(Math.Min(2, terms.Count - 1), terms.Count - 2)));

    /// <summary>The series, with unknowns that move only by rounding errors put at rest.</summary>
    public SeriesTerms WithoutNoise()
    {
        bool Moves(int i) => Largest(k => SeriesTerms.Size(terms.Unknowns, i, k), fromOrder: 1) > Still * origin.Scales[i];
        bool[] moves = [.. Enumerable.Range(0, origin.Scales.Length).Select(Moves)];
        Complex[] Kept(Complex[] harmonic) => [.. harmonic.Select((entry, i) => moves[i] ? entry : 0)];
        return terms with { Unknowns = [.. terms.Unknowns.Select((term, k) => k == 0 ? term : Array.ConvertAll(term, Kept))] };
    }

    /// <summary>The largest |c_k| ε^k from some order on, at the radius.</summary>
    public double Largest(Func<int, double> coefficient, int fromOrder) => Enumerable.Range(fromOrder, terms.Count - fromOrder)
        .Max(k => coefficient(k) is not 0 and var value ? Math.Abs(value) * Math.Pow(Radius, k) : 0);

    /// <summary>How far a second computation, with no fewer harmonics, differs in a parameter or the period.</summary>
    public double ParameterError(SeriesTerms other) => terms.Parameters
        .Select((series, j) => Largest(k => series[k] - other.Parameters[j][k], 0) / origin.ParameterScales[j])
        .Append(Largest(k => terms.Period[k] - other.Period[k], 0) / origin.Period)
        .Max();

    /// <summary>
    /// How far it differs in the terms of a state or an aux quantity, relative to their size. 0 if it has none.
    /// </summary>
    public double VariableError(SeriesTerms other, int i)
    {
        double Difference(int k) => other.Variables[k]
            .Select((harmonic, j) => (harmonic[i] - (j <= terms.Harmonics ? terms.Variables[k][j][i] : 0)).Magnitude).Max();

        // An aux quantity has no known scale, and may be 0 but for rounding.
        double size = Largest(k => SeriesTerms.Size(terms.Variables, i, k), 0);
        if (i < origin.Model.Definition.States.Length)
            size = Math.Max(size, origin.Scales[i]);

        // Each term is held to its own size, unless it is so small that it may be 0 in truth.
        double Share(int k) => size / Math.Max(Slight * size, SeriesTerms.Size(terms.Variables, i, k) * Math.Pow(Radius, k));
        double error = Largest(k => Difference(k) * Share(k), 0) / size;
        return size > Vanished * origin.Scales.Min() && error > 0 ? error : 0;
    }

    private double Reaching(double size, int fromOrder) =>
        Enumerable.Range(fromOrder, terms.Count - fromOrder).Min(k => Math.Pow(size / sizes[k], 1.0 / k));
}
