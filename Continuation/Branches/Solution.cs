namespace ContinuationKit;

/// <summary>An equilibrium, a periodic orbit or a cycle of a map, at given parameter values. Immutable.</summary>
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
    /// How many characteristic roots have a positive real part, or how many multipliers lie outside the unit circle, counted with
    /// multiplicity. Null if that is not known, and then <see cref="Doubts"/> says why.
    /// </summary>
    public int? UnstableCount => Spectrum.IsKnown ? Spectrum.Unstable : null;

    /// <summary><see cref="UnstableCount"/>; or where that is not known, as many as were found.</summary>
    public int Unstable => Spectrum.Unstable;

    /// <summary>Whether it is known that no root or multiplier is unstable. False too if the stability is not known.</summary>
    public bool IsStable => Spectrum is { IsKnown: true, Unstable: 0 };

    /// <summary>Whether <see cref="Unstable"/> can be trusted. If not, <see cref="Doubts"/> says why.</summary>
    public bool IsStabilityResolved => Spectrum.IsKnown;

    /// <summary>What is uncertain about this solution. The place of each doubt is all of its parameters.</summary>
    public IReadOnlyList<Doubt> Doubts =>
        Array.ConvertAll(Spectrum.Doubts, doubt => new Doubt(doubt.Kind, doubt.Message, Parameters));

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Spectrum.Doubts);

    /// <summary>
    /// What a bifurcation adds to a solution, by name: its frequency <c>omega</c>, normal form coefficients such as <c>l1</c>,
    /// and so on. It is empty at an ordinary point.
    /// </summary>
    public NamedValues Coefficients { get; private set; } = None;

    internal Spectrum Spectrum => spectrum.Value;

    /// <summary>
    /// Whether it is known that no root or multiplier lies on the boundary, as one does in a family of solutions.
    /// </summary>
    internal bool IsHyperbolic => Spectrum.IsKnown && !Enumerable.Range(0, Spectrum.Values.Length).Any(Spectrum.IsFaint);

    /// <summary>The spectrum, if it has been computed.</summary>
    internal Spectrum? KnownSpectrum => spectrum.IsValueCreated ? spectrum.Value : null;

    /// <summary>The typical size of each unknown of the equations, against which errors and distances are measured.</summary>
    internal double[] Scales { get; }

    /// <summary>
    /// Numbers that tell this solution from others, whatever its phase and mesh, each with its scale.
    /// Parameters are not among them.
    /// </summary>
    internal abstract (double[] Values, double[] Scales) Features { get; }

    /// <summary>The period, or 0 at rest: the one feature that costs nothing to compare.</summary>
    internal virtual double Duration => 0;

    /// <summary>Whether it is an equilibrium, or a fixed point of a map.</summary>
    internal virtual bool IsSteady => true;

    /// <summary>The values of the features, of that copy of it whose angles are nearest to those of another solution.</summary>
    internal abstract double[] FeaturesBeside(Solution other);

    /// <summary>Whether they could lie on one branch: both at rest, or both orbits with one winding.</summary>
    internal virtual bool IsLike(Solution other) => GetType() == other.GetType();

    /// <summary>
    /// For a figure: its copy that reports the angles nearest to a neighbour's. This very one, unless they have wrapped between.
    /// </summary>
    internal abstract Solution ReportedBeside(Solution neighbour);

    /// <summary>The same solution with the fuller, verified spectrum that a listed point carries.</summary>
    internal Solution Examined(ContinuationOptions options) => With(FullSpectrum(options).MarkedAs(KnownSpectrum));

    /// <summary>The relative change of this point of a curve under a <see cref="FinerModel"/>.</summary>
    internal abstract double ChangeUnder(Model finer, Curve curve);

    /// <summary>Its unknowns and memory terms at enough times to stand for all.</summary>
    internal abstract IEnumerable<(double[] X, double[] Z, double Time)> Snapshots { get; }

    /// <summary>Whether at most so many roots or multipliers are found to be unstable.</summary>
    internal virtual bool HasAtMost(int unstable, LinearAlgebra algebra) => Unstable <= unstable;

    /// <summary>How far it is from a solution with the same features, by what those leave out.</summary>
    internal virtual double ProfileDistance(Solution other) => 0;

    /// <summary>The values of the varied parameters.</summary>
    internal NamedValues Place(ParameterRange[] ranges) =>
        new(Array.ConvertAll(ranges, range => range.Name), Array.ConvertAll(ranges, range => Parameters[range.Name]));

    /// <summary>"r = 2.5", for messages.</summary>
    internal string Where(ParameterRange[] ranges) =>
        string.Join(", ", Array.ConvertAll(ranges, range => $"{range.Name} = {Parameters[range.Name].Show(8)}"));

    /// <summary>
    /// The differences of the features, then of the varied parameters, each in units of its scale at the origin. Both are
    /// taken in their copies beside a third solution, if one is given.
    /// </summary>
    internal double[] OffsetFrom(Solution origin, ParameterRange[] ranges, Solution? beside = null)
    {
        var (values, scales) = (origin.FeaturesBeside(beside ?? origin), origin.Features.Scales);
        double[] offset = [.. FeaturesBeside(beside ?? origin), .. new double[ranges.Length]];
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

    /// <summary>With the values that are nearest to these targets named as its critical ones.</summary>
    internal Solution WithCritical(params Complex[] targets) => With(Spectrum.Marking(Role.Critical, targets));

    private protected abstract Spectrum FullSpectrum(ContinuationOptions options);

    private Solution Changed(Action<Solution> change)
    {
        var copy = (Solution)MemberwiseClone();
        change(copy);
        return copy;
    }
}
