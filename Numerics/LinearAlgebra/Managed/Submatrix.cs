namespace ContinuationKit;

/// <summary>The corner of a block of a pinned column-major matrix, whose columns are a stride apart.</summary>
internal readonly unsafe struct Submatrix<T>(T* first, nint stride) where T : unmanaged
{
    public readonly T* First = first;
    public readonly nint Stride = stride;

    public T* Column(nint j) => First + j * Stride;

    /// <summary>The block whose corner is entry (i, j) of this one.</summary>
    public Submatrix<T> From(nint i, nint j) => new(First + i + j * Stride, Stride);
}
