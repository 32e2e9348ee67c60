namespace ContinuationKit;

/// <summary>Where the tiles of a matrix are stored.</summary>
internal interface ITileLayout
{
    /// <summary>How many numbers a matrix takes.</summary>
    int Length { get; }

    /// <summary>Where a tile begins in the storage. A full one is stored by columns.</summary>
    int Offset(int row, int column);

    /// <summary>How far apart the entries of a tile's diagonal lie.</summary>
    int DiagonalStride(int row, int column);
}
