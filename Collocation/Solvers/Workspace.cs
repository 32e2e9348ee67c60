using System.Buffers;

namespace ContinuationKit;

/// <summary>Large arrays that one branch uses again and again. What a slot held is lost when it is asked for again.</summary>
internal sealed class Workspace(LinearAlgebra algebra, CancellationToken cancellation = default)
{
    /// <summary>The entries of the largest dense system: 100 MB.</summary>
    public const int LongestArray = 3600 * 3600;

    // Arrays of up to 8 MB are borrowed, since each new one of such a size brings a full collection nearer.
    private const int LongestBorrowed = 1 << 20;

    private readonly double[]?[] slots = new double[]?[(int)Slot.Fronts + 1];
    private TileElimination? tiles;
    private SparseTiles? sparseTiles;

    public enum Slot { Dense, Factors, Matrices, Responses, Transfers, LocalColumns, LocalRows, Inside, Fronts }

    public LinearAlgebra Algebra => algebra;

    /// <summary>The most entries that the factors of a large system's intervals may have, by a generous estimate.</summary>
    public long MostFactorEntries { get; init; } = ContinuationKit.SparseTiles.MostEntries / 2;

    /// <summary>The system whose factors the slots hold now, if any.</summary>
    public NewtonSystem? Owner { get; set; }

    /// <summary>How many steps Arnoldi's method took last time.</summary>
    public int ArnoldiSteps { get; set; }

    /// <summary>The elimination for a pattern of tiles, which seldom changes along a branch.</summary>
    public TileElimination Tiles(TileKind[] kinds, int n) => tiles?.Fits(kinds) == true ? tiles : tiles = new(kinds, n);

    /// <summary>The same for a large system.</summary>
    public SparseTiles SparseTiles(List<TilePlace> places, int n) =>
        sparseTiles?.Fits(places) == true ? sparseTiles : sparseTiles = new(places, n);

    /// <summary>Throws <see cref="ObstacleException"/> if the run has been cancelled.</summary>
    public void Heed()
    {
        if (cancellation.IsCancellationRequested)
            throw new ObstacleException(new(BranchEnd.Cancelled, "the run was cancelled."));
    }

    /// <summary>An array that begins with this many zeros.</summary>
    public double[] Zeros(Slot slot, long length)
    {
        double[] array = Room(slot, length);
        array.AsSpan(0, (int)length).Clear();
        return array;
    }

    /// <summary>An array of at least this length, with any contents.</summary>
    public double[] Room(Slot slot, long length)
    {
        if (length > LongestArray)
            throw new ObstacleException(new(BranchEnd.MeshLimit, "the orbit's linear system would need more than 100 MB."));
        if (slots[(int)slot] is { } array && array.Length >= length)
            return array;
        return slots[(int)slot] =
            length <= LongestBorrowed ? ArrayPool<double>.Shared.Rent((int)length) : new double[length + length / 4];
    }

    /// <summary>Hands the arrays on to later workspaces. Nothing that was made in this one may be used again.</summary>
    public void Release()
    {
        foreach (double[]? array in slots)
            if (array?.Length <= LongestBorrowed)
                ArrayPool<double>.Shared.Return(array);
        Array.Clear(slots);
    }
}
