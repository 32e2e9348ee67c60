using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The map over one period of a model with remote memory. Its state is the carry, then the past of each input that remote
/// terms read. Each value of the past is weighted by how much can still be read of it, so that an exponential tail, however
/// long, gives a map of modest norm.
/// </summary>
internal sealed class Monodromy
{
    // The past counts in full while its weight is within this factor of the largest.
    private const double FullWeight = 30;

    // Floors that keep a weight a divisor, and an importance one whose square is still a normal number.
    private const double LeastWeight = 1e-300, LeastImportance = 1e-150;

    private readonly Condensation c;
    private readonly int count, past;
    private readonly double[] importance, entering, leaving, change;
    private readonly double[][] lines;

    // Where a term reads the interval that it stands in: the response of what leaves to those inputs, and its own factors.
    private readonly double[]?[] feedback;
    private readonly Lu?[] closure;

    public Monodromy(Condensation condensation, LinearAlgebra algebra)
    {
        (c, count) = (condensation, condensation.Mesh.Count);
        foreach (var term in c.Remote)
            foreach (int start in term.Stencil.Starts)
                past = Math.Max(past, -start);
        (entering, leaving, change) = (new double[c.Entering], new double[c.Leaving], new double[c.Leaving - c.Carry]);
        lines = Vectors.Tabulate(c.RemoteInputs.Count, _ => new double[past + count]);
        importance = Importance();
        (feedback, closure) = (new double[]?[c.Mesh.Intervals], new Lu?[c.Mesh.Intervals]);
        for (int l = 0; l < feedback.Length; l++)
            Close(l, algebra);
    }

    public int Size => c.Carry + lines.Length * past;

    /// <summary>About how many periods back the past has weight.</summary>
    public double Periods => Vectors.Sum(importance) / count;

    /// <summary>The state of the trivial solution.</summary>
    public double[] Flow()
    {
        double[] velocity = c.Variation.At.InputVelocity(), state = new double[Size];
        c.Flow(velocity)[0].CopyTo(state, 0);
        for (int source = 0; source < lines.Length; source++)
        {
            int input = c.RemoteInputs[source];
            for (int j = 0; j < past; j++)
                state[c.Carry + source * past + j] =
                    importance[j] * velocity[input * count + c.Remote[0].Stencil.Wrap(j - past)] / c.Variation.InputScales[input];
        }
        return state;
    }

    public void Apply(ReadOnlySpan<double> state, Span<double> image)
    {
        state[..c.Carry].CopyTo(leaving);
        for (int source = 0; source < lines.Length; source++)
        {
            for (int j = 0; j < past; j++)
                lines[source][j] = state[c.Carry + source * past + j] / importance[j];
            lines[source].AsSpan(past).Clear();
        }
        for (int l = 0; l < c.Mesh.Intervals; l++)
            Advance(l);
        leaving.AsSpan(0, c.Carry).CopyTo(image);
        for (int source = 0; source < lines.Length; source++)
            for (int j = 0; j < past; j++)
                image[c.Carry + source * past + j] = lines[source][count + j] * importance[j];
    }

    private void Advance(int l)
    {
        leaving.AsSpan(0, c.Carry).CopyTo(entering);
        for (int r = 0; r < c.Remote.Count; r++)
        {
            var (_, stencil, source) = c.Remote[r];
            for (int j = 0, point = l * Order; j < Order; j++, point++)
            {
                var window = lines[source].AsSpan(past + stencil.Starts[point], stencil.Lengths[point]);
                entering[c.Carry + r * Order + j] = Blas.Dot(stencil.Row(point), window);
            }
        }
        Array.Clear(leaving);
        AddProduct(c.Transfer(l), entering, leaving);
        if (closure[l] is { } lu)
        {
            leaving.AsSpan(c.Carry).CopyTo(change);
            lu.Solve(change);
            AddProduct(feedback[l], change, leaving);
        }
        for (int source = 0; source < lines.Length; source++)
            Array.Copy(leaving, c.Carry + source * Order, lines[source], past + l * Order, Order);
    }

    private static void AddProduct(ReadOnlySpan<double> matrix, double[] x, double[] sum)
    {
        for (int j = 0; j < x.Length; j++)
            Blas.Axpy(x[j], matrix.Slice(j * sum.Length, sum.Length), sum);
    }

    private void Close(int l, LinearAlgebra algebra)
    {
        int size = c.Leaving, own = change.Length;
        for (int r = 0; r < c.Remote.Count; r++)
            for (int j = 0, point = l * Order; j < Order; j++, point++)
            {
                var (_, stencil, source) = c.Remote[r];
                if (stencil.Starts[point] + stencil.Lengths[point] <= l * Order)
                    continue;
                double[] response = feedback[l] ??= new double[size * own];
                for (int k = 0; k < Order; k++)
                    Blas.Axpy(
                        stencil.Row(point)[^(Order - k)],
                        c.Transfer(l).Slice((c.Carry + r * Order + j) * size, size),
                        response.AsSpan((source * Order + k) * size, size));
            }
        if (feedback[l] is not { } loop)
            return;
        double[] matrix = new double[own * own];
        for (int e = 0; e < matrix.Length; e++)
            matrix[e] = (e % own == e / own ? 1 : 0) - loop[c.Carry + e % own + e / own * size];
        closure[l] = new Lu(algebra, matrix, own) is { IsSingular: false } lu
            ? lu
            : throw new ComputationException("the variational equation does not determine its solution.");
    }

    // For each point of the past, the largest weight that any term gives to its interval or an older one,
    // relative to that term's largest.
    private double[] Importance()
    {
        double[] weights = new double[past];
        foreach (var (_, stencil, _) in c.Remote)
        {
            double largest = Math.Max(Vectors.MaxNorm(stencil.Weights), LeastWeight);
            for (int point = 0; point < count; point++)
                for (int k = 0, j = past + stencil.Starts[point]; k < stencil.Lengths[point] && j < past; k += Order, j += Order)
                    weights[j] = Math.Max(weights[j], Vectors.MaxNorm(stencil.Row(point).Slice(k, Order)) / largest);
        }
        double running = LeastImportance;
        for (int j = 0; j < past; j++)
            weights[j] = running = Math.Max(running, Math.Min(1, FullWeight * weights[j]));
        return weights;
    }
}
