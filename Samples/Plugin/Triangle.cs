using ContinuationKit;

namespace SamplePlugin;

/// <summary>The kernel <c>triangle(mean, width)</c>: it peaks at the mean, and falls to 0 at that width on either side.</summary>
public sealed class Triangle : IKernelPlugin
{
    /// <inheritdoc/>
    public string Name => "triangle";

    /// <inheritdoc/>
    public int Arity => 2;

    /// <summary>The kernel, for models in C#.</summary>
    public Kernel Of(Expr mean, Expr width) => Kernel.Custom(Name, Create, mean, width);

    /// <inheritdoc/>
    public IKernel Create(double[] arguments) => arguments is [var mean, var width] && width > 0 && width <= mean
        ? new Shape(mean, width)
        : throw new InputException("the width of a triangle must be above 0, and at most its mean.");

    private sealed record Shape(double Mean, double Width) : IKernel
    {
        public double Abscissa => double.NegativeInfinity;

        public (double Start, double Finish) Support => (Mean - Width, Mean + Width);

        public double Density(double s) => (1 - Math.Abs(s - Mean) / Width) / Width;

        // A triangle is the convolution of two equal boxes, each of which has the transform e^(−λ mean/2) sinh(z)/z.
        public Complex Transform(Complex lambda)
        {
            var z = lambda * Width / 2;
            var box = z.Magnitude < 0.1
                ? Complex.Exp(-lambda * Mean / 2) * (1 + z * z / 6 * (1 + z * z / 20 * (1 + z * z / 42 * (1 + z * z / 72))))
                : (Complex.Exp(z - lambda * Mean / 2) - Complex.Exp(-z - lambda * Mean / 2)) / (2 * z);
            return box * box;
        }
    }
}
