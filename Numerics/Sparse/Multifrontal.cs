using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ContinuationKit;

/// <summary>What a factorisation is for. Only the first keeps more than the pivots.</summary>
internal enum FactorUse
{
    Solutions,
    Determinant,

    /// <summary>The pivots stay on the diagonal, and must be positive.</summary>
    Definiteness,
}

/// <summary>
/// Factors sparse matrices of one pattern, front by front. Borders are part of every front and are eliminated in the last, with
/// the pivots that were put off. So the whole is factored stably also where the sparse part alone is singular, as at a fold.
/// An instance keeps its buffers from one matrix to the next, and serves one thread.
/// </summary>
internal sealed unsafe class Multifrontal<T>(SparsePattern pattern, int borders, LinearAlgebra algebra)
    where T : unmanaged, IEntry<T>
{
    private readonly FrontTree tree = pattern.Fronts;
    private readonly int n = pattern.Order;

    // The fronts that wait for their parents, and their Schur complements.
    private readonly int[] waiting = new int[pattern.Fronts.Fronts.Length];
    private T[] stack = [], front = [];
    private int[] map = [];
    private int depth, top;

    /// <summary>Of the latest matrix.</summary>
    public FrontalFactors<T> Factors { get; } = new(pattern.Fronts, pattern.Order + borders, borders);

    /// <summary>False if the matrix is singular, or not finite; or if it must be positive definite, and is not.</summary>
    public bool Factor(BorderedEntries<T> entries, FactorUse use = FactorUse.Solutions)
    {
        if (entries.Values.Length != pattern.Count || entries.Diagonal.Length is not 0 and var length && length != n
            || entries.Columns.Length != n * borders || entries.Rows.Length != (n + borders) * borders)
            throw new ArgumentException("The entries do not fit the pattern.", nameof(entries));
        Factors.Clear(keepEntries: use == FactorUse.Solutions);
        if (!Equilibrate(entries))
            return false;

        bool isSingular = false, isDefinite = use == FactorUse.Definiteness;
        (depth, top) = (0, 0);
        for (int f = 0; f < tree.Fronts.Length; f++)
        {
            var plan = tree.Fronts[f];
            int late = 0;
            for (int c = depth - plan.Children; c < depth; c++)
                late += PutOff(waiting[c]);
            int size = late + plan.Size + borders, complete = f == tree.Fronts.Length - 1 ? size : late + plan.Pivots;
            if ((long)size * size > 2 * MinimumDegree.MostEntries)
                throw new ComputationException(
                    $"a matrix of order {n} has too few stable pivots to be factored as a sparse one.");
            if (map.Length < size && Math.Max(size, tree.Largest + borders) is var room)
                (front, map) = (GC.AllocateUninitializedArray<T>(room * room), new int[room]);

            fixed (T* a = front)
            fixed (int* rows = Factors.Labels(size))
            {
                int* columns = rows + size;
                front.AsSpan(0, size * size).Clear();
                for (int k = late; k < size; k++)
                    rows[k] = columns[k] = k < size - borders ? tree.Unknowns[plan.Start + k - late] : n + k - (size - borders);
                AddEntries(entries, f, new Submatrix<T>(a, size).From(late, late), rows + late);
                for (int c = 0, slot = 0; c < plan.Children; c++)
                    slot += AddChild(a, size, late, slot, rows);
                if (isDefinite && !FrontElimination<T>.RunDefinite(a, size, complete))
                    return false;
                int pivots =
                    isDefinite ? complete : FrontElimination<T>.Run(a, size, complete, rows, columns, algebra, ref isSingular);
                Factors.Add(a, size, pivots);
                Push(f, a, size, pivots);
            }
        }
        return Factors.IsFinite && !isSingular;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(T* target, in T value, double factor)
    {
        if (sizeof(T) > sizeof(double))
            *(Vector128<double>*)target += factor * Unsafe.As<T, Vector128<double>>(ref Unsafe.AsRef(in value));
        else
            *(double*)target += factor * Unsafe.As<T, double>(ref Unsafe.AsRef(in value));
    }

    // Each row is brought to a sum of about 1, by a power of 2, so that pivoting does not depend on the units of the equations.
    // By its largest entry instead, a dense row would outweigh every pivot.
    private bool Equilibrate(BorderedEntries<T> entries)
    {
        double[] sums = Factors.RowFactors;
        int[] rows = pattern.Rows, columns = pattern.Columns;
        var scales = entries.Scales;
        bool isPlain = scales.IsEmpty;
        Array.Clear(sums);
        for (int e = 0; e < rows.Length; e++)
            sums[rows[e]] += entries.Values[e].Size * (isPlain ? 1 : scales[columns[e]]);
        for (int i = 0; i < entries.Diagonal.Length; i++)
            sums[i] += entries.Diagonal[i].Size * (isPlain ? 1 : scales[i]);
        for (int b = 0; b < borders; b++)
            for (int i = 0; i < n + borders; i++)
            {
                sums[n + b] += entries.Rows[b * (n + borders) + i].Size * (isPlain ? 1 : scales[i]);
                sums[i] += i < n ? entries.Columns[b * n + i].Size * (isPlain ? 1 : scales[n + b]) : 0;
            }
        if (!Blas.IsFinite(sums))
            return false;

        // Negating the exponent's bits gives the reciprocal of the power of 2.
        foreach (ref long bits in MemoryMarshal.Cast<double, long>(sums.AsSpan()))
            bits = (bits >> 52 is > 0 and < 2046 and var exponent ? 2046 - exponent : 1023) << 52;
        return true;
    }

    private void AddEntries(BorderedEntries<T> entries, int f, Submatrix<T> a, int* unknowns)
    {
        var (plan, factors) = (tree.Fronts[f], Factors.RowFactors);
        foreach (var place in tree.Placements.AsSpan(tree.EntryStarts[f]..tree.EntryStarts[f + 1]))
            AddTo(a.Column(place.Column) + place.Row, entries.Values[place.Entry], factors[unknowns[place.Row]]);
        for (int k = 0; k < plan.Pivots && !entries.Diagonal.IsEmpty; k++)
            AddTo(a.Column(k) + k, entries.Diagonal[unknowns[k]], factors[unknowns[k]]);
        for (int b = 0; b < borders; b++)
        {
            var row = entries.Rows[(b * (n + borders))..];
            for (int k = 0; k < plan.Pivots; k++)
            {
                AddTo(a.Column(plan.Size + b) + k, entries.Columns[b * n + unknowns[k]], factors[unknowns[k]]);
                AddTo(a.Column(k) + plan.Size + b, row[unknowns[k]], factors[n + b]);
            }
            for (int c = 0; c < borders && f == tree.Fronts.Length - 1; c++)
                AddTo(a.Column(plan.Size + c) + plan.Size + b, row[n + c], factors[n + b]);
        }
    }

    // How many pivots a front has handed on.
    private int PutOff(int f) => Factors.Remaining(f) - borders - (tree.Fronts[f].Size - tree.Fronts[f].Pivots);

    // Adds what the latest child has left. The pivots that it put off go to the places from a slot on; returns their number.
    private int AddChild(T* a, int size, int late, int slot, int* labels)
    {
        int f = waiting[--depth], own = PutOff(f), left = Factors.Remaining(f);
        var plan = tree.Fronts[f];
        for (int k = 0; k < own; k++)
        {
            map[k] = slot + k;
            (labels[slot + k], labels[size + slot + k]) = Factors.RemainingLabels(f, k);
        }
        for (int k = own; k < left; k++)
            map[k] = k < left - borders ? late + tree.InParent[plan.Start + plan.Pivots + k - own] : size - (left - k);

        top -= left * left;
        fixed (T* complement = stack.AsSpan(top))
        fixed (int* places = map)
            for (int j = 0; j < left; j++)
            {
                T* source = complement + (nint)j * left, target = a + (nint)places[j] * size;
                for (int i = 0; i < left; i++)
                    AddTo(target + places[i], source[i], 1);
            }
        return own;
    }

    private void Push(int f, T* a, int size, int pivots)
    {
        int left = size - pivots;
        if (stack.Length < top + left * left)
            Array.Resize(ref stack, Math.Max(2 * (top + left * left), front.Length));
        fixed (T* complement = stack)
            for (int j = pivots; j < size; j++, top += left)
                FrontalFactors<T>.Copy(a + (nint)j * size + pivots, complement + top, left);
        waiting[depth++] = f;
    }
}
