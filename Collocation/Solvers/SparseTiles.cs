namespace ContinuationKit;

/// <summary>A tile that is not 0. Unless it is full, it is diagonal.</summary>
internal readonly record struct TilePlace(int Row, int Column, bool IsFull);

/// <summary>The tiles of a large system, stored as the entries of one sparse matrix, so that it is factored as one.</summary>
internal sealed class SparseTiles : ITileLayout
{
    /// <summary>The sparse factors of an orbit may take 800 MB.</summary>
    public const long MostEntries = 100_000_000;

    // Widths whose logarithms differ by less share their averaged equations. Each step of the iteration then gains about a digit.
    private const double Alike = 0.15;

    private readonly List<TilePlace> given;
    private readonly Dictionary<long, int> offsets = [];
    private readonly HashSet<long> full = [];
    private readonly SparsePattern pattern;
    private readonly List<SparseLu> factors = [];

    /// <summary>A place may be given several times.</summary>
    public SparseTiles(List<TilePlace> places, int n)
    {
        given = places;
        foreach (var place in places)
            if (place.IsFull)
                full.Add(Key(place.Row, place.Column));
        List<int> rows = [], columns = [];
        foreach (var (row, column, _) in places)
        {
            if (!offsets.TryAdd(Key(row, column), rows.Count))
                continue;
            bool isFull = full.Contains(Key(row, column));
            for (int e = 0; e < (isFull ? Tile.Size : Tile.Order); e++)
            {
                rows.Add(row * Tile.Order + e % Tile.Order);
                columns.Add(column * Tile.Order + (isFull ? e / Tile.Order : e));
            }
        }
        pattern = new(n * Tile.Order, [.. rows], [.. columns]);
    }

    public int Length => pattern.Count;

    public bool Fits(List<TilePlace> places) => given.SequenceEqual(places);

    public int Offset(int row, int column) => offsets[Key(row, column)];

    public int DiagonalStride(int row, int column) => full.Contains(Key(row, column)) ? Tile.Order + 1 : 1;

    public static ObstacleException TooLarge() =>
        new(new(BranchEnd.MeshLimit, "the orbit's linear system would need more than 800 MB."));

    /// <summary>
    /// A solver for each interval's matrix, in place of those of the last call; null for one that is singular. They are factors
    /// if those have room, and else iterate.
    /// </summary>
    /// <param name="variation">The equations, on a mesh.</param>
    /// <param name="assemble">Adds the matrix of an interval to zeros.</param>
    /// <param name="workspace">For its back end, and its cancellation.</param>
    public IBorderedSolver?[] Solvers(Variation variation, Action<int, double[]> assemble, Workspace workspace)
    {
        var (mesh, averages) = ((MeshGrid)variation.Grid, new List<AveragedInterval>());
        long ofOnePoint = SteadyEquations.Pattern(variation.At.Model).Fronts.Entries;
        bool hasRoom = Tile.Size * ofOnePoint * mesh.Intervals <= workspace.MostFactorEntries;
        var instant = hasRoom ? null : variation.InstantPattern();
        double[] matrix = new double[Length];
        return Vectors.Tabulate<IBorderedSolver?>(mesh.Intervals, l =>
        {
            workspace.Heed();
            Array.Clear(matrix);
            assemble(l, matrix);
            if (instant is null)
            {
                if (factors.Count == l)
                    factors.Add(new(pattern, workspace.Algebra));
                return factors[l].Factor(new() { Values = matrix }) ? factors[l] : null;
            }

            factors.Clear();
            var near = averages.Find(other => Math.Abs(Math.Log(other.Width / mesh.Width(l))) < Alike);
            if ((long)Length * mesh.Intervals + Tile.Order * ofOnePoint * (averages.Count + (near is null ? 1 : 0)) > MostEntries)
                throw TooLarge();
            if (near is null)
                averages.Add(near = new(variation, instant, mesh.Width(l), workspace.Algebra));
            return near.For(new(pattern, [.. matrix]), workspace);
        });
    }

    private static long Key(int row, int column) => (long)row * (1 << 21) + column;
}
