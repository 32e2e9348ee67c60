using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>
/// On the back end that CKIT_LINEAR_ALGEBRA names. Determinants come from MathNet's dense code, or closed forms.
/// </summary>
[Category("LinearAlgebra")]
public class SparseTests
{
    [Test]
    public void Random_bordered_matrices_have_the_solutions_and_the_determinant_of_the_dense_ones(
        [Values(0, 0.01, 5)] double diagonal, [Values(0, 2)] int borders)
    {
        var random = new Random(borders + (int)(100 * diagonal));
        for (int trial = 0; trial < 30; trial++)
        {
            // A shuffled cycle keeps the matrix regular where its diagonal is 0. The last trials have a hub.
            int n = trial < 28 ? 1 + random.Next(70) : 130;
            int[] cycle = [.. Enumerable.Range(0, n).OrderBy(_ => random.Next())];
            List<(int, int)> places = [.. cycle.Select((i, k) => (i, cycle[(k + 1) % n]))];
            places.AddRange(Enumerable.Range(0, random.Next(3 * n)).Select(_ => (random.Next(n), random.Next(n))));
            places.AddRange(Enumerable.Range(0, trial < 28 ? 0 : n).Select(i => (7, i)));
            Check(Pattern(n, places), diagonal, borders, random);
        }
    }

    [Test]
    public void The_Laplacian_on_a_square_has_the_determinant_of_its_sine_modes_and_sparse_factors(
        [Values(-30.0, 900)] double shift)
    {
        const int Side = 60;
        var (pattern, values) = Laplacian(Side, Side);
        var lu = new SparseLu(pattern, LinearAlgebra.Default);
        Assert.That(
            lu.Factor(new() { Values = values, Diagonal = [.. Enumerable.Repeat(shift / 1000 - 4, Side * Side)] }), Is.True);

        double[] modes = [.. Enumerable.Range(1, Side).Select(k => 2 * Math.Cos(k * Math.PI / (Side + 1)) - 2)];
        double[] roots = [.. modes.SelectMany(a => modes.Select(b => a + b + shift / 1000))];
        Assert.That(lu.LogDeterminant().Real, Is.EqualTo(roots.Sum(root => Math.Log(Math.Abs(root)))).Within(1e-8));
        Assert.That(Math.Cos(lu.LogDeterminant().Imaginary), Is.EqualTo(roots.Count(root => root < 0) % 2 == 0 ? 1 : -1));
        Assert.That(pattern.Fronts.Entries, Is.LessThan(Side * Side * Side), "a band would have twice as many");
    }

    [Test]
    public void A_border_makes_a_singular_chain_regular_though_its_halves_are_singular_too()
    {
        // The second sine mode has a node in the middle.
        const int N = 2001;
        var (pattern, values) = Laplacian(N, 1);
        double[] mode = [.. Enumerable.Range(1, N).Select(i => Math.Sin(Math.Tau * i / (N + 1)))], b = Vectors.Basis(N + 1, N);
        double[] diagonal = [.. Enumerable.Repeat(-2 * Math.Cos(Math.Tau / (N + 1)), N)];
        var lu = new SparseLu(pattern, LinearAlgebra.Default, borders: 1);
        Assert.That(lu.Factor(new() { Values = values, Diagonal = diagonal, Columns = mode, Rows = [.. mode, 0] }), Is.True);
        lu.Solve(b);
        Assert.That(b[..N].Select(entry => entry * (N + 1) / 2), Is.EqualTo(mode).Within(1e-9));
    }

    [Test]
    public void A_zero_column_or_an_entry_that_is_not_finite_is_singular(
        [Values(0, double.NaN, double.PositiveInfinity)] double fault)
    {
        var (pattern, values) = Laplacian(12, 12);
        double[] diagonal = [.. Enumerable.Range(0, 144).Select(i => i == 77 ? fault : -4)];
        values = [.. values.Select((value, e) => pattern.Columns[e] == 77 ? 0 : value)];
        Assert.That(
            new SparseLu(pattern, LinearAlgebra.Default).Factor(new() { Values = values, Diagonal = diagonal }), Is.False);
    }

    [Test]
    public void Large_fronts_reach_a_library_and_are_solved_to_rounding()
    {
        // Three cliques in a row, each joined to the next: the outer ones are fronts with all of the middle one left over.
        const int Part = LinearAlgebra.LibraryOrder + 2, N = 20 * Part;
        var places = from i in Enumerable.Range(0, 3 * Part)
                     from j in Enumerable.Range(0, 3 * Part)
                     where Math.Abs(i / Part - j / Part) < 2
                     select (i, j);
        var algebra = BackEndTests.Chosen();
        Check(Pattern(N, places), 40, 0, new Random(1), algebra);
        Assert.That(algebra.LibraryCalls > 0, Is.EqualTo(algebra.Name != "managed"));
    }

    [Test]
    [Category(Slow.Category)]
    public void A_matrix_whose_factors_would_be_too_full_is_refused()
    {
        const int N = 100_000;
        var random = new Random(1);
        var pattern = Pattern(N, Enumerable.Range(0, N).SelectMany(i => Enumerable.Range(0, 5).Select(_ => (i, random.Next(N)))));
        Assert.That(() => pattern.Fronts, Throws.TypeOf<InputException>().With.Message.Contains("too widely coupled"));
    }

    private static SparsePattern Pattern(int n, IEnumerable<(int Row, int Column)> places) =>
        places.ToArray() is var all ? new(n, [.. all.Select(place => place.Row)], [.. all.Select(place => place.Column)]) : null;

    private static (SparsePattern, double[]) Laplacian(int width, int height)
    {
        var edges = Enumerable.Range(0, width * height).SelectMany(i => new[] { (i, i + 1), (i, i + width) }
            .Where((edge, k) => k == 0 ? (i + 1) % width != 0 : edge.Item2 < width * height));
        var pattern = Pattern(width * height, edges.SelectMany(edge => new[] { edge, (edge.Item2, edge.Item1) }));
        return (pattern, [.. Enumerable.Repeat(1.0, pattern.Count)]);
    }

    private static void Check(SparsePattern pattern, double diagonal, int borders, Random random, LinearAlgebra algebra = null)
    {
        Complex[] Draw(int count, double size = 1) =>
            [.. Enumerable.Range(0, count).Select(_ => Complex.FromPolarCoordinates(size, 7 * random.NextDouble()))];

        int n = pattern.Order, order = n + borders;
        Complex[] values = Draw(pattern.Count), main = Draw(n, diagonal);
        Complex[] columns = Draw(n * borders), rows = Draw(order * borders);
        List<(int Row, int Column, Complex Value)> entries =
        [
            .. values.Select((value, e) => (pattern.Rows[e], pattern.Columns[e], value)),
            .. main.Select((value, i) => (i, i, value)),
            .. columns.Select((value, e) => (e % n, n + e / n, value)),
            .. rows.Select((value, e) => (n + e / order, e % order, value)),
        ];
        var lu = new ComplexSparseLu(pattern, algebra ?? LinearAlgebra.Default, borders);
        Assert.That(lu.Factor(new() { Values = values, Diagonal = main, Columns = columns, Rows = rows }), Is.True);

        Complex[] b = Draw(order), x = [.. b], y = [.. b], residual = [.. b], transposed = [.. b];
        lu.Solve(x);
        lu.SolveTransposed(y);
        foreach (var (row, column, value) in entries)
            (residual[row], transposed[column]) = (residual[row] - value * x[column], transposed[column] - value * y[row]);
        Assert.That(residual.Max(r => r.Magnitude), Is.LessThan(1e-11 * x.Max(entry => entry.Magnitude)));
        Assert.That(transposed.Max(r => r.Magnitude), Is.LessThan(1e-11 * y.Max(entry => entry.Magnitude)));
        if (algebra is not null)
            return;
        var dense = Matrix<Complex>.Build.Dense(order, order);
        entries.ForEach(entry => dense[entry.Row, entry.Column] += entry.Value);
        Assert.That((Complex.Exp(lu.LogDeterminant()) / dense.Determinant() - 1).Magnitude, Is.LessThan(1e-8));
    }
}
