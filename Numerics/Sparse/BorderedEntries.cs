using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>A sparse matrix with dense borders, as its factorisation reads it.</summary>
internal readonly ref struct BorderedEntries<T> where T : unmanaged
{
    /// <summary>One for each place of the pattern.</summary>
    public required ReadOnlySpan<T> Values { get; init; }

    /// <summary>Added to the diagonal. It may be empty.</summary>
    public ReadOnlySpan<T> Diagonal { get; init; }

    /// <summary>The columns beside the matrix, one after the other, each as long as it is.</summary>
    public ReadOnlySpan<T> Columns { get; init; }

    /// <summary>The rows below, each as long as the whole.</summary>
    public ReadOnlySpan<T> Rows { get; init; }

    /// <summary>The scale of each unknown of the whole. If it is empty, all are 1.</summary>
    public ReadOnlySpan<double> Scales { get; init; }

    /// <summary>The same memory, as entries of another type of the same layout.</summary>
    public BorderedEntries<TOther> As<TOther>() where TOther : unmanaged => new()
    {
        Values = MemoryMarshal.Cast<T, TOther>(Values),
        Diagonal = MemoryMarshal.Cast<T, TOther>(Diagonal),
        Columns = MemoryMarshal.Cast<T, TOther>(Columns),
        Rows = MemoryMarshal.Cast<T, TOther>(Rows),
        Scales = Scales,
    };
}
