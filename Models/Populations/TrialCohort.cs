using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit;

/// <summary>
/// A population with the solution frozen at some level. Its response to births e^(λt) is known, so it can test an element.
/// </summary>
internal sealed class TrialCohort
{
    private readonly StateDefinition population;
    private readonly double[] p;
    private readonly Expr hazard;
    private readonly Expr[] weights;
    private readonly Tape rates;
    private readonly double[] masses;

    /// <summary>Throws <see cref="InputException"/> if a total is infinite.</summary>
    public TrialCohort(StateDefinition population, Expr death, Expr[] weights, double[] p)
    {
        (this.population, this.weights, this.p) = (population, weights, p);
        hazard = Hazard.Of(death, population.Place);
        rates = new([death, .. weights]);
        Measures = Array.ConvertAll(weights, weight => Between(weight, 0, double.PositiveInfinity));
        masses = Array.ConvertAll(Measures, measure => Math.Max(measure.Bound(0, 0), 1e-300));
    }

    /// <summary>The levels at which the solution is frozen, in turn, until one gives a life that makes sense.</summary>
    public static ReadOnlySpan<double> Levels => [0, 1, 1e-3, 30];

    /// <summary>Each weight times the survival.</summary>
    public Measure[] Measures { get; }

    /// <summary>A function that gives the error of an element on these ages, relative to the totals, for births e^(λt).</summary>
    /// <param name="from">The element's first age.</param>
    /// <param name="to">Its last, or infinity if it stands for all later ones.</param>
    /// <param name="lambda">The exponent of the births.</param>
    public Func<AgeElement, double, double> Test(double from, double to, Complex lambda)
    {
        Complex Density(double age) =>
            Complex.Exp(-lambda * age - (age == 0 ? 0 : hazard.Substitute(Terms.Age, age).Evaluate(p)));
        var exact = weights.Select((weight, j) =>
            (from == 0 && !double.IsFinite(to) ? Measures[j] : Between(weight, from, to)).Transform(lambda)).ToArray();
        Complex inflow = Density(from), outflow = double.IsFinite(to) ? Density(to) : 0;

        // An error in the outflow counts by the share of the totals that lies beyond.
        double later = outflow == 0
            ? 0
            : weights.Select((weight, j) => Between(weight, to, double.PositiveInfinity).Bound(0, 0) / masses[j]).Max();
        return (element, length) =>
        {
            double[][] values = Array.ConvertAll(element.Ages, age => rates.Evaluate([], [], p, from + length * age));
            if (!Array.TrueForAll(values, row => Array.TrueForAll(row, double.IsFinite))
                || element.IsEndless && values[^1][0] * length > 1e7)
                return double.PositiveInfinity;
            var m = Matrix<Complex>.Build.Dense(
                element.Count, element.Count, (i, k) => (i == k ? lambda + values[i][0] : 0) - element.Transport[i, k] / length)
                .LU().Solve(Vector<Complex>.Build.Dense(element.Count, i => inflow * element.Inflow[i]));
            Complex Total(Func<int, double> weight) => m.Select((mass, i) => mass * weight(i)).Aggregate(Complex.Add);
            double error = later == 0 ? 0 : later * (Total(i => element.Outflow[i] / length) / outflow - 1).Magnitude;
            for (int j = 0; j < weights.Length; j++)
                error = Math.Max(error, (Total(i => values[i][j + 1]) - exact[j]).Magnitude / masses[j]);
            return double.IsNaN(error) ? double.PositiveInfinity : error;
        };
    }

    private Measure Between(Expr weight, double from, double to) =>
        new CohortKernel(population, weight * Terms.Exp(-hazard), from, to).Bind(p);
}
