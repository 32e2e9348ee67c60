using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// A mesh in the phase 1 − s. An adjoint looks ahead, and so there it looks back, like any memory: that of a density is the same
/// density's, and a Floquet solution's adjoint has the same twist.
/// </summary>
internal sealed class Mirror
{
    // A lag that moves is taken to rise or fall throughout each of so many parts of an interval.
    private const int Parts = 8;

    // Steps of the false position, on a function that is nearly linear.
    private const int Secants = 4;

    private readonly MeshGrid mesh;

    public Mirror(MeshGrid mesh) =>
        (this.mesh, Mesh) = (mesh, new(Vectors.Tabulate(mesh.Breaks.Length, l => 1 - mesh.Breaks[mesh.Intervals - l])));

    public MeshGrid Mesh { get; }

    /// <summary>Takes functions from either mesh to the other.</summary>
    public Complex[] Flip(Complex[] functions)
    {
        Complex[] flipped = [.. functions];
        for (int first = 0; first < flipped.Length; first += mesh.Count)
            Array.Reverse(flipped, first, mesh.Count);
        return flipped;
    }

    /// <summary>
    /// The adjoint of g ↦ g(s − τ(s)), by its definition: the weight of a point is ∫ h(s) φ(s − τ(s)) ds, for that point's basis
    /// function φ. So h may jump anywhere, and s − τ(s) may turn back.
    /// </summary>
    /// <param name="lags">τ at the points of the mesh, in periods.</param>
    public Stencil OfLag(double[] lags)
    {
        int intervals = mesh.Intervals, parts = lags.AsSpan().ContainsAnyExcept(lags[0]) ? Parts : 1;
        var tiles = Vectors.Tabulate(intervals, _ => new Dictionary<int, double[]>());
        double[] source = new double[Order], target = new double[Order];
        for (int l = 0; l < intervals; l++)
        {
            double Read(double xi)
            {
                Basis(xi, source);
                return mesh.Breaks[l] + xi * mesh.Width(l) - (parts == 1 ? lags[0] : Math.Max(0, Dot(lags, l, source)));
            }

            var cuts = Cuts(Read, parts);
            for (int c = 1; c < cuts.Count; c++)
            {
                double length = cuts[c] - cuts[c - 1];
                int read = Math.Min(l, mesh.Find(Read(cuts[c - 1] + length / 2))), m = Within(read);
                if (!tiles[m].TryGetValue(l - read, out double[]? tile))
                    tiles[m][l - read] = tile = new double[Order * Order];
                for (int g = 0; g < Order; g++)
                {
                    Basis((Read(cuts[c - 1] + length * Nodes[g]) - mesh.Break(read)) / mesh.Width(m), target);
                    for (int i = 0; i < Order; i++)
                        Blas.Axpy(Weights[g] * length * mesh.Width(l) * target[i] / mesh.Weights[m * Order + i], source,
                            tile.AsSpan(i * Order, Order));
                }
            }
        }
        return Assemble(tiles);
    }

    // The places in an interval, from 0 to 1, between which what is read lies in one interval too.
    private List<double> Cuts(Func<double, double> read, int parts)
    {
        List<double> cuts = [0];
        for (int part = 0; part < parts; part++)
        {
            double from = (double)part / parts, to = (part + 1.0) / parts;
            int first = mesh.Find(read(from)), last = mesh.Find(read(to));
            for (int l = Math.Min(first, last) + 1; l <= Math.Max(first, last); l++)
                cuts.Add(Zero(xi => read(xi) - mesh.Break(l), from, to));
            cuts.Add(to);
        }
        cuts.Sort();
        return cuts;
    }

    private static double Zero(Func<double, double> f, double from, double to)
    {
        var (a, fa, b, fb) = (from, f(from), to, f(to));
        for (int step = 0; step < Secants && fa != fb; step++)
        {
            double next = Math.Clamp(b - fb * (b - a) / (fb - fa), from, to);
            (a, fa, b, fb) = (b, fb, next, f(next));
        }
        return b;
    }

    // tiles[m][d] takes the interval that lies d after m to m, by rows. On the mirror, that is d before, with all points
    // reversed.
    private Stencil Assemble(Dictionary<int, double[]>[] tiles)
    {
        int[] starts = new int[mesh.Count], lengths = new int[mesh.Count], offsets = new int[mesh.Count];
        var weights = new List<double>();
        for (int j = 0; j < mesh.Count; j++)
        {
            int point = mesh.Count - 1 - j, nearest = int.MaxValue, furthest = 0;
            var own = tiles[point / Order];
            foreach (int distance in own.Keys)
                (nearest, furthest) = (Math.Min(nearest, distance), Math.Max(furthest, distance));
            (starts[j], offsets[j]) = ((j / Order - furthest) * Order, weights.Count);
            for (int distance = furthest; distance >= Math.Min(nearest, furthest); distance--)
            {
                double[]? tile = own.GetValueOrDefault(distance);
                for (int k = Order - 1; k >= 0; k--)
                    weights.Add(tile?[point % Order * Order + k] ?? 0);
            }
            lengths[j] = weights.Count - offsets[j];
        }
        return new(starts, lengths, offsets, [.. weights]);
    }

    private int Within(int l) => (l % mesh.Intervals + mesh.Intervals) % mesh.Intervals;
}
