namespace ContinuationKit;

/// <summary>
/// The costly operations, on pinned column-major matrices whose sizes have been checked. Every back end lays out
/// LU factors and their 0-based pivots alike, so one may solve with the factors of another.
/// </summary>
internal unsafe interface IBackEnd
{
    string Name { get; }

    string Description { get; }

    /// <summary>PA = LU in place. A zero pivot is left on the diagonal.</summary>
    void Factor(double* a, int n, int* pivots);

    void Factor(Complex* a, int n, int* pivots);

    void Solve(double* lu, int n, int* pivots, double* b, int columns);

    void Solve(Complex* lu, int n, int* pivots, Complex* b, int columns);

    /// <summary>C ← C + α A B.</summary>
    void AddProduct(int rows, int columns, int inner, double alpha, double* a, double* b, double* c);

    /// <summary>C ← C − A B, for real or complex blocks of one matrix. False if it has no routine for that.</summary>
    bool TrySubtractProduct(bool isComplex, int rows, int columns, int inner, void* a, void* b, void* c, nint stride) => false;

    /// <summary>Puts the eigenvalues of a balanced matrix in the first n values, or returns false.</summary>
    bool Eigenvalues(double* a, int n, Complex[] values);

    /// <summary>A description, and what was wrong with the libraries that were found before this one.</summary>
    static string Describe(string description, string[] faults) =>
        string.Join(". Passed over: ", [description, .. faults.Distinct().Select(fault => fault.TrimEnd('.'))]);
}
