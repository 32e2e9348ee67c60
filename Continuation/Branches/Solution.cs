namespace ContinuationKit;

/// <summary>An equilibrium or a periodic orbit, at given parameter values. Immutable.</summary>
public abstract class Solution
{
    private static readonly NamedValues None = new([], []);

    // Computed on demand, since most trial points of a search never need it.
    private Lazy<Spectrum> spectrum;

    private protected Solution(Model model, double[] scales, Func<Spectrum> spectrum) =>
        (Model, Scales, this.spectrum) = (model, scales, new(spectrum));

    /// <summary>The model, with the parameter values of this solution.</summary>
    public Model Model { get; }

    /// <summary>All of the model's parameters.</summary>
    public NamedValues Parameters => Model.Parameters;

    /// <summary>The least value of each state and aux quantity.</summary>
    public abstract NamedValues Min { get; }

    /// <summary>The largest value of each state and aux quantity.</summary>
    public abstract NamedValues Max { get; }

    /// <summary>The mean over time of each state and aux quantity.</summary>
    public abstract NamedValues Mean { get; }

    /// <summary>The root mean square over time of the Euclidean norm of the states.</summary>
    public abstract double Norm { get; }

    /// <summary>
    /// The roots with a positive real part, or the multipliers outside the unit circle, counted with multiplicity.
    /// </summary>
    public int Unstable => Spectrum.Unstable;

    /// <summary>Whether no root or multiplier is unstable.</summary>
    public bool IsStable => Unstable == 0;

    /// <summary>Whether <see cref="Unstable"/> can be trusted. If not, <see cref="Warnings"/> says why.</summary>
    public bool IsStabilityResolved => Spectrum.Doubt is null;

    /// <summary>What is uncertain about this solution.</summary>
    public IReadOnlyList<string> Warnings => [.. new[] { Spectrum.Doubt, Spectrum.Note, Caveat }.OfType<string>()];

    /// <summary>
    /// What a bifurcation adds to a solution: its frequency <c>omega</c>, normal form coefficients such as <c>l1</c>, and so on.
    /// </summary>
    public NamedValues Coefficients { get; private set; } = None;

    internal Spectrum Spectrum => spectrum.Value;

    /// <summary>The spectrum, if it has been computed.</summary>
    internal Spectrum? KnownSpectrum => spectrum.IsValueCreated ? spectrum.Value : null;

    /// <summary>The typical size of each unknown of the equations, against which errors and distances are measured.</summary>
    internal double[] Scales { get; }

    /// <summary>A warning about the solution itself, as against its spectrum.</summary>
    internal string? Caveat { get; private set; }

    /// <summary>
    /// Numbers that tell this solution from others, whatever its phase and mesh, each with its scale.
    /// Parameters are not among them.
    /// </summary>
    internal abstract (double[] Values, double[] Scales) Features { get; }

    /// <summary>The same solution with the fuller, verified spectrum that a listed point carries.</summary>
    internal abstract Solution Examined(ContinuationOptions options);

    /// <summary>
    /// The relative change of this solution under the same model with finer age elements. See <see cref="AgeCheck"/>.
    /// </summary>
    internal abstract double AgeError(Model refined, Curve curve);

    /// <summary>Whether the two are one solution, up to the accuracy with which singular points are located.</summary>
    internal bool Matches(Solution other, IReadOnlyList<ParameterRange> ranges, double tolerance = 1e-5)
    {
        bool Close(double a, double b, double scale) => Math.Abs(a - b) <= tolerance * scale;

        if (GetType() != other.GetType()
            || !ranges.All(r => Close(Parameters[r.Name], other.Parameters[r.Name], r.ScaleAt(Parameters[r.Name]))))
            return false;
        var (mine, theirs) = (Features, other.Features);
        for (int i = 0; i < mine.Values.Length; i++)
            if (!Close(mine.Values[i], theirs.Values[i], Math.Max(mine.Scales[i], theirs.Scales[i])))
                return false;
        return true;
    }

    /// <summary>
    /// The differences of the features, then of the varied parameters, each in units of its scale at the origin.
    /// </summary>
    internal double[] OffsetFrom(Solution origin, ParameterRange[] ranges)
    {
        var (values, scales) = origin.Features;
        double[] offset = [.. Features.Values, .. new double[ranges.Length]];
        for (int i = 0; i < values.Length; i++)
            offset[i] = (offset[i] - values[i]) / scales[i];
        for (int j = 0; j < ranges.Length; j++)
        {
            int k = Model.ParameterIndex(ranges[j].Name);
            offset[values.Length + j] = (Model.P[k] - origin.Model.P[k]) / ranges[j].ScaleAt(origin.Model.P[k]);
        }
        return offset;
    }

    internal Solution With(Spectrum known) => Changed(copy => copy.spectrum = new(known));

    internal Solution With(string coefficient, double value) => Changed(copy =>
    {
        string[] names = [.. Coefficients.Names.Where(name => name != coefficient), coefficient];
        copy.Coefficients = new(names, Array.ConvertAll(names, name => name == coefficient ? value : Coefficients[name]));
    });

    internal Solution WithCaveat(string? caveat) => Changed(copy => copy.Caveat = caveat);

    private Solution Changed(Action<Solution> change)
    {
        var copy = (Solution)MemberwiseClone();
        change(copy);
        return copy;
    }
}
