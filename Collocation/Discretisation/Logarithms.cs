namespace ContinuationKit;

/// <summary>
/// Which unknowns of an orbit are solved for by their logarithms. A population that crashes to 1e-50 recovers at a time that
/// depends on its relative error there, which no absolute tolerance can hold. Its logarithm is a tame function.
/// </summary>
internal sealed class Logarithms
{
    // An unknown crashes if it falls below the first part of its maximum, and is dying out if that is below the second part of
    // its scale.
    private const double Crash = 0.03, DyingOut = 1e-4;

    // A floor that keeps a logarithm finite.
    private const double Least = 1e-300;

    private readonly bool[] marked;

    private Logarithms(bool[] marked) => this.marked = marked;

    public bool this[int i] => marked[i];

    public bool AreNone => !marked.AsSpan().Contains(true);

    /// <summary>
    /// Those that keep their sign and fall far below their maximum; but not one that is dying out, which must be able to reach 0.
    /// </summary>
    public static Logarithms For(Equations equations, OrbitGrid grid, double[] x, double[] scales)
    {
        bool[] marked = new bool[scales.Length];
        for (int i = 0; i < marked.Length; i++)
        {
            double min = Vectors.Min(grid.Part(x, i)), max = Vectors.MaxNorm(grid.Part(x, i));
            marked[i] = min > 0 && min < Crash * max && max > DyingOut * scales[i] && !equations.Unknowns[i].State.IsAngle
                && grid is not CycleGrid && equations.Logarithmic.KeepsSign[i];
        }
        return new(marked);
    }

    /// <summary>This choice with the other's added; this very one if that adds nothing.</summary>
    public Logarithms With(Logarithms other)
    {
        var union = new Logarithms(Vectors.Tabulate(marked.Length, i => marked[i] || other[i]));
        return SameAs(union) ? this : union;
    }

    public bool SameAs(Logarithms other) => marked.AsSpan().SequenceEqual(other.marked);

    /// <summary>The model whose unknowns are these coordinates.</summary>
    public Model Working(Model model) => AreNone ? model : model.InLogarithms(marked);

    /// <summary>The values in these coordinates.</summary>
    public double[] Working(OrbitGrid grid, double[] x) =>
        Converted(grid, [.. x], i => marked[i], Log);

    /// <summary>The values of the unknowns themselves.</summary>
    public double[] Natural(OrbitGrid grid, double[] y) =>
        Converted(grid, y[..(marked.Length * grid.Count)], i => marked[i], Math.Exp);

    /// <summary>Rewrites values in another choice's coordinates into these.</summary>
    public void Adopt(Logarithms from, OrbitGrid grid, double[] values)
    {
        Converted(grid, values, i => from[i] && !marked[i], Math.Exp);
        Converted(grid, values, i => marked[i] && !from[i], Log);
    }

    /// <summary>
    /// The scale of each coordinate, given the unknowns themselves and their scales: for a logarithm, half its range.
    /// </summary>
    public double[] Scales(OrbitGrid grid, double[] x, double[] scales) => Vectors.Tabulate(scales.Length, i => marked[i]
        ? Math.Max(1, Math.Log(Vectors.MaxNorm(grid.Part(x, i)) / Math.Max(Vectors.Min(grid.Part(x, i)), Least)) / 2)
        : scales[i]);

    private static double Log(double value) => Math.Log(Math.Max(value, Least));

    private double[] Converted(OrbitGrid grid, double[] values, Func<int, bool> which, Func<double, double> convert)
    {
        for (int i = 0; i < marked.Length; i++)
            foreach (ref double value in which(i) ? grid.Part(values, i) : [])
                value = convert(value);
        return values;
    }
}
