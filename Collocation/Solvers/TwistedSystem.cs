namespace ContinuationKit;

/// <summary>
/// L h + Σ g_k b_k = r and ⟨d_k, h⟩ + Σ e_kl g_l = last_k, for the operator L of a march under a twist and complex borders. The
/// product is the mean over the period, and conjugates nothing. Under a real twist the borders are real.
/// </summary>
internal sealed class TwistedSystem
{
    // The residual of each solve, well below the error of a mesh.
    private const double Residual = 1e-10;

    private readonly ShootingSolver solver;
    private readonly double[] columnUnits, rowUnits;
    private readonly int parts, values;

    /// <param name="march">L, which is not singular.</param>
    /// <param name="twist">Of h.</param>
    /// <param name="columns">Each b.</param>
    /// <param name="rows">Each d.</param>
    /// <param name="corner">e_kl, or null if all are 0.</param>
    public TwistedSystem(
        MeshMarch march, Twist twist, Complex[][] columns, Complex[][] rows, Func<int, int, double>? corner = null)
    {
        double[] weights = march.Mesh.Weights;
        (parts, values) = (twist.Parts, march.Variation.Scales.Length * weights.Length);
        (columnUnits, rowUnits) = (Array.ConvertAll(columns, b => 1 / Largest(b)), Array.ConvertAll(rows, d => 1 / Largest(d)));
        int borders = parts * columns.Length;
        Complex Unit(int border) => border % parts == 0 ? 1 : Complex.ImaginaryOne;
        double[] Column(int s) =>
            Twist.Split(ComplexVectors.Times(Unit(s) * columnUnits[s / parts], columns[s / parts]), parts, borders);
        double[] Row(int s)
        {
            var (k, factor) = (s / parts, Unit(s) * rowUnits[s / parts]);
            var d = Vectors.Tabulate(values, e => factor * weights[e % weights.Length] * Complex.Conjugate(rows[k][e]));
            double[] row = Twist.Split(d, parts, borders);
            for (int l = 0; l < columns.Length && corner is not null; l++)
                row[parts * (values + l) + s % parts] = corner(k, l) * rowUnits[k] * columnUnits[l];
            return row;
        }

        solver = ShootingSolver.Twisted(
            march, Vectors.Tabulate(borders, Column), Vectors.Tabulate(borders, Row), twist, Residual);
    }

    /// <summary>A parabola for each unknown. It has all harmonics, and shares no symmetry with any model.</summary>
    public static Complex[] Parabolas(MeshGrid mesh, int unknowns, int member) => Vectors.Tabulate(unknowns * mesh.Count, e =>
    {
        var (i, s) = (e / mesh.Count, mesh.Points[e % mesh.Count]);
        double Term(int power) => Irregular.At(3 * i + power, member);
        return (Complex)(Term(0) + s * (Term(1) + s * Term(2)));
    });

    /// <summary>The largest modulus.</summary>
    public static double Largest(Complex[] h)
    {
        double square = 0;
        foreach (var entry in h)
            square = Math.Max(square, entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        return Math.Sqrt(square);
    }

    /// <summary>h, and the first g if there is one. Under a real twist only the real parts count.</summary>
    /// <param name="r">The right side.</param>
    /// <param name="last">That of one row, while the others have 0.</param>
    /// <param name="row">Which row that is.</param>
    public (Complex[] H, Complex G) Solve(Complex[] r, double last = 0, int row = 0)
    {
        double[] x = Twist.Split(r, parts, parts * rowUnits.Length);
        if (last != 0)
            x[parts * (values + row)] = last * rowUnits[row];
        solver.Solve(x);
        Complex Entry(int first, int stride) => new(x[first], parts > 1 ? x[first + stride] : 0);
        var g = columnUnits.Length > 0 ? columnUnits[0] * Entry(parts * values, 1) : 0;
        return (Vectors.Tabulate(values, e => Entry(e, values)), g);
    }
}
