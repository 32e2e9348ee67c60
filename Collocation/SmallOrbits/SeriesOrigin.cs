namespace ContinuationKit;

/// <summary>The equilibrium and the period about which a series is taken.</summary>
/// <param name="Model">The model, at the parameter values of ε = 0.</param>
/// <param name="X">Its unknowns there.</param>
/// <param name="Period">The period there.</param>
/// <param name="Scales">The size of each unknown.</param>
/// <param name="ParameterScales">The size of a large change of each parameter.</param>
/// <param name="Algebra">The back end.</param>
internal sealed record SeriesOrigin(
    Model Model, double[] X, double Period, double[] Scales, double[] ParameterScales, LinearAlgebra Algebra)
{
    // A parameter below this size is 0, and has no scale of its own.
    private const double Vanished = 1e-14;

    // A step above the first is long. After one below the second, the next would be lost in rounding; a few get there.
    private const double LongStep = 1e-2, LastStep = 1e-9;
    private const int MostSteps = 5;

    public static SeriesOrigin Of(
        Equilibrium equilibrium, double period, IReadOnlyList<ParameterRange> ranges, LinearAlgebra algebra)
    {
        double Scale(KeyValuePair<string, double> parameter) =>
            ranges.FirstOrDefault(range => range.Name == parameter.Key)?.ScaleAt(parameter.Value)
            ?? (Math.Abs(parameter.Value) is > Vanished and var size ? size : 1);
        return new(
            equilibrium.Model, equilibrium.X, period, equilibrium.Scales, [.. equilibrium.Parameters.Select(Scale)], algebra);
    }

    public Splitting Split(int harmonics, Func<Complex[], int>? gauge) =>
        new(new(Model, X), 2 * Math.PI / Period, harmonics, gauge, Algebra);

    public SeriesTerms AtRest(int count, int harmonics) => SeriesTerms.AtRest(Model.P, Period, X, count, harmonics);

    public Complex[][][] Defect(SeriesTerms terms) => new SeriesSample(Model, terms, Model.Equations.DynamicTerms).Defect();

    /// <summary>The largest entry of a change of the unknowns, in units of their scales.</summary>
    public double Length(Complex[] change) => ComplexVectors.Extent(change, Scales);

    /// <summary>The origin that is the term of order 0 of a series.</summary>
    public SeriesOrigin At(SeriesTerms terms) => this with
    {
        Model = Model.At(Array.ConvertAll(terms.Parameters, series => series[0])),
        X = Array.ConvertAll(terms.Unknowns[0][0], entry => entry.Real),
        Period = terms.Period[0],
    };

    /// <summary>A guess at the same origin with finer elements in age. Null if the model has none.</summary>
    public SeriesOrigin? Refined() => Model.Refined() is { } finer && FinerModel.Profile(Model, X, finer) is { } x
        ? this with { Model = finer, X = x, Scales = AgeTransfer.Scales(Model, finer, Scales) }
        : null;

    /// <summary>
    /// The origin after Newton's steps down to rounding. A long step, which would lead to another one, is not taken;
    /// nor is one below rounding, which would only leave a trace in a state that is 0.
    /// </summary>
    public SeriesOrigin Polished(Func<SeriesOrigin, (SeriesOrigin Origin, double Step)> improve)
    {
        var best = this;
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            var (next, step) = improve(best);
            best = step is > Rounding.Unit and < LongStep ? next : best;
            if (step is not (> LastStep and < LongStep))
                break;
        }
        return best;
    }
}
