using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// A kernel's exact filter of ODEs on a mesh. In each interval it is one matrix, which takes the input at the points and
/// the stages at the left end to the memory term at the points and the stages at the right end.
/// </summary>
internal sealed class MeshFilter : IMemoryOperator
{
    private readonly MeshGrid mesh;
    private readonly double[] blocks;
    private readonly int size;

    public MeshFilter(MeshGrid mesh, IReadOnlyList<FilterChain> chains, double period)
    {
        (this.mesh, Stages) = (mesh, chains.Sum(chain => chain.Weights.Length));
        size = Order + Stages;
        blocks = new double[mesh.Intervals * size * size];
        Span<double> stage = stackalloc double[Order * Order], y = stackalloc double[Order * size];
        Span<int> pivots = stackalloc int[Order];
        for (int l = 0; l < mesh.Intervals; l++)
        {
            var block = blocks.AsSpan(l * size * size, size * size);
            int index = Order;
            foreach (var (rate, weights) in chains)
            {
                // (Upwind + ah) y_j = ah y_(j−1) + Lift · (y_j at the left end), for each column of the block at once.
                double decay = rate * period * mesh.Width(l);
                y.Clear();
                for (int e = 0; e < stage.Length; e++)
                    stage[e] = Upwind[e % Order * Order + e / Order];
                for (int k = 0; k < Order; k++)
                    (stage[k * Order + k], y[k * Order + k]) = (stage[k * Order + k] + decay, 1);
                LinearAlgebra.Managed.Factor(stage, Order, pivots);
                foreach (double weight in weights)
                {
                    Blas.Scale(decay, y);
                    Lift.CopyTo(y[(index * Order)..]);
                    LinearAlgebra.Managed.Solve(stage, Order, pivots, y, index + 1);
                    for (int c = 0; c <= index; c++)
                    {
                        Blas.Axpy(weight, y.Slice(c * Order, Order), block.Slice(c * size, Order));
                        block[index + c * size] = Dot(Right, 0, y[(c * Order)..]);
                    }
                    index++;
                }
            }
        }
    }

    public int Stages { get; }

    /// <summary>An entry of an interval's matrix. In both rows and columns the points come first, then the stages.</summary>
    public double this[int interval, int row, int column] => blocks[(interval * size + column) * size + row];

    public void Apply(ReadOnlySpan<double> g, Span<double> z) => Sweep(g, PeriodicStages(g), z, []);

    /// <summary>The stages at the left end of each interval, for a periodic input.</summary>
    public double[] StagesAlong(ReadOnlySpan<double> g)
    {
        double[] along = new double[mesh.Intervals * Stages];
        Sweep(g, PeriodicStages(g), new double[g.Length], along);
        return along;
    }

    /// <summary>The part of the memory term in an interval that the stages at its left end give.</summary>
    public Octet FromStages(int l, ReadOnlySpan<double> stages)
    {
        Octet sum = default;
        for (int s = 0; s < Stages; s++)
            sum = sum.Plus(stages[s], Octet.At(blocks, (l * size + Order + s) * size));
        return sum;
    }

    /// <summary>Takes the stages from the left end of an interval to the right. Each depends only on those before it.</summary>
    public void AdvanceStages(int l, ReadOnlySpan<double> input, Span<double> stages)
    {
        for (int s = Stages - 1; s >= 0; s--)
        {
            double sum = 0;
            for (int c = 0; c <= Order + s; c++)
                sum += this[l, Order + s, c] * (c < Order ? input[c] : stages[c - Order]);
            stages[s] = sum;
        }
    }

    /// <summary>What is left of one stage after a period with no input, in itself and in those after it.</summary>
    public double[] Decay(int stage)
    {
        double[] column = Vectors.Basis(Stages, stage);
        for (int l = 0; l < mesh.Intervals; l++)
            for (int i = Stages - 1; i >= stage; i--)
            {
                double sum = 0;
                for (int k = stage; k <= i; k++)
                    sum += this[l, Order + i, Order + k] * column[k];
                column[i] = sum;
            }
        return column;
    }

    /// <summary>Takes the stages w through a period, and writes the memory, and the stages on the way if asked.</summary>
    public void Sweep(ReadOnlySpan<double> g, Span<double> w, Span<double> z, Span<double> along)
    {
        Span<double> result = stackalloc double[size];
        for (int l = 0; l < mesh.Intervals; l++)
        {
            if (!along.IsEmpty)
                w.CopyTo(along[(l * Stages)..]);
            result.Clear();
            for (int c = 0; c < size; c++)
                Blas.Axpy(c < Order ? g[l * Order + c] : w[c - Order], blocks.AsSpan((l * size + c) * size, size), result);
            result[..Order].CopyTo(z[(l * Order)..]);
            result[Order..].CopyTo(w);
        }
    }

    // w = E w + (the sweep from 0), where E is the decay over one period. It is lower triangular.
    private double[] PeriodicStages(ReadOnlySpan<double> g)
    {
        double[] w = new double[Stages];
        Sweep(g, w, new double[g.Length], []);
        for (int c = 0; c < Stages; c++)
        {
            double[] column = Decay(c);
            w[c] /= 1 - column[c];
            for (int i = c + 1; i < Stages; i++)
                w[i] += column[i] * w[c];
        }
        return w;
    }
}
