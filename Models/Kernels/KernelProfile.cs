namespace ContinuationKit;

/// <summary>A kernel at given parameter values, as a distribution of lags. Immutable.</summary>
public sealed class KernelProfile
{
    // A mass below this part of ∫|K| is what rounding leaves of parts that cancel.
    private const double Cancelled = 1e-12;

    private readonly Kernel kernel;

    internal KernelProfile(Kernel kernel, Measure measure) =>
        (this.kernel, Measure, Mass) = (kernel, measure, measure.Transform(0).Real);

    /// <summary>The kernel as model text has it. A long one is cut short.</summary>
    public string Name => kernel.Abridged();

    /// <summary>∫ K. That of a survival is the mean duration.</summary>
    public double Mass { get; }

    /// <summary>∫ s K / ∫ K. It is ∞ for a tail that falls no faster than 1/s², and NaN where the mass is 0.</summary>
    public double Mean => Moment(1, 0);

    /// <summary>∫ (s − mean)² K / ∫ K. It is ∞ for a tail that falls no faster than 1/s³.</summary>
    public double Variance => Mean is var mean && double.IsFinite(mean) ? Moment(2, mean) : mean;

    /// <summary>The standard deviation over the mean.</summary>
    public double CoefficientOfVariation => Variance is not 0 and var variance ? Math.Sqrt(variance) / Mean : 0;

    /// <summary>Whether all of the mass lies at one lag, the <see cref="Mean"/>. There is then no density.</summary>
    public bool IsLag => Measure.Atom is not null;

    /// <summary>Where the file of a table could mean something else.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(kernel.Doubts);

    internal Measure Measure { get; }

    /// <summary>The density at a lag, and 0 outside the support.</summary>
    public double Density(double s) => Measure.Density(s);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name}: mass = {Mass.Show(10)}  mean = {Mean.Show(10)}  variance = {Variance.Show(10)}";

    private double Moment(int power, double centre) =>
        Measure.Atom is var (lag, _) ? Math.Pow(lag - centre, power)
        : Math.Abs(Mass) > Cancelled * Measure.Pieces.Mass ? Measure.PowerMoment(power, centre, kernel) / Mass
        : double.NaN;
}
