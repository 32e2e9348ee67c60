namespace ContinuationKit;

/// <summary>
/// An entry of a real or a complex matrix, with the loops over columns that elimination is made of, so that it is written once.
/// These are our own types, not double and Complex, because ReadyToRun precompiles and inlines generic code only over those.
/// </summary>
internal unsafe interface IEntry<T> where T : unmanaged, IEntry<T>
{
    /// <summary>|Re| + |Im|, by which pivots are chosen.</summary>
    double Size { get; }

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    /// <summary>y ← y / x.</summary>
    static abstract void Divide(T* y, nint length, T x);

    /// <summary>y ← y − a x.</summary>
    static abstract void Subtract(T* y, nint length, T* a, T x);

    /// <summary>y ← y − A (x0, x1, x2, x3)ᵀ, where the four columns of A are a stride apart.</summary>
    static abstract void Subtract(T* y, nint length, T* a, nint stride, T x0, T x1, T x2, T x3);

    /// <summary>Σ x_i y_i, with nothing conjugated.</summary>
    static abstract T Dot(T* x, T* y, nint length);
}
