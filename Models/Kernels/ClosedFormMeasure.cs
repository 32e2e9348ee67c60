namespace ContinuationKit;

/// <summary>
/// A measure whose transform is a formula in λ and its arguments. That formula, on series, gives every derivative.
/// </summary>
internal abstract class ClosedFormMeasure(Binding arguments) : Measure
{
    public override Complex TransformByParameter(Complex lambda, int j)
    {
        double[][] slopes = arguments.Slopes(j);
        return Array.TrueForAll(slopes, Taylor.IsConstant)
            ? 0
            : Series([lambda, 0], Array.ConvertAll(slopes, Taylor.ToComplex))[1];
    }

    public sealed override Complex[] TransformSeries(Complex[] lambda, double[]?[] p) =>
        Series(lambda, Array.ConvertAll(arguments.Series(p, lambda.Length), Taylor.ToComplex));

    /// <summary>The transform, given the series of λ and of each argument.</summary>
    protected abstract Complex[] Series(Complex[] lambda, Complex[][] arguments);
}
