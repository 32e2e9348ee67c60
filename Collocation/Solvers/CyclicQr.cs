using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// The equations v_l − Φ_l v_(l−1) + Columns_l σ = b_l round a cycle, and the appended ones Σ Row_l v_(l−1) + Corner σ = β.
/// Matrices are stored by columns. There are so many blocks Φ_l of one size, and so many appended unknowns σ.
/// </summary>
internal sealed class CyclicSystem(int length, int size, int border, Func<int, ReadOnlySpan<double>> transfer)
{
    private readonly double[] columns = new double[length * size * border], rows = new double[length * size * border];

    public int Length => length;
    public int Size => size;
    public int Border => border;
    public double[] Corner { get; } = new double[border * border];

    public ReadOnlySpan<double> Transfer(int l) => transfer(l);

    public Span<double> AllColumns => columns;

    public Span<double> Columns(int l) => columns.AsSpan(l * size * border, size * border);

    public Span<double> Row(int l, int s) => rows.AsSpan((l * border + s) * size, size);
}

/// <summary>
/// Solves a <see cref="CyclicSystem"/> by reflections, one block at a time. Multiplying the Φ_l together, as shooting does,
/// would lose a strongly unstable orbit. The appended rows take part in every reflection without filling in, since their
/// part in the blocks still to come is carried as further unknowns φ.
/// </summary>
internal sealed unsafe class CyclicQr : IBorderedSolver
{
    private readonly CyclicSystem system;
    private readonly int r, border;

    // A front's rows are r + border pending ones, then the next block's. Its columns are v_k, v_(k+1), the last v, σ and φ. It is
    // stored by rows, and both its sizes are padded with zeros to fill whole registers.
    private readonly int rows, height, width;

    // Of each stage: r finished rows, with the reciprocals of their diagonal; r vectors w; and their factors β in I − β w wᵀ.
    private readonly double[] stages, front, work;
    private readonly int stageLength;
    private Lu? last;

    private CyclicQr(CyclicSystem system, Workspace workspace)
    {
        (this.system, r, border) = (system, system.Size, system.Border);
        (rows, height, width) = (2 * r + border, Padded(2 * r + border), Padded(3 * r + 2 * border));
        stageLength = r * (width + height + 1);
        stages = workspace.Room(Workspace.Slot.Fronts, (long)system.Length * stageLength);
        (front, work) = (new double[rows * width], new double[width]);
    }

    private int Stages => system.Length - 1;

    /// <summary>Null if the system is singular.</summary>
    public static CyclicQr? Factor(CyclicSystem system, Workspace workspace)
    {
        var qr = new CyclicQr(system, workspace);
        fixed (double* front = qr.front, stages = qr.stages)
        {
            qr.Begin(front);
            for (int k = 0; k < qr.Stages; k++)
                if (!qr.Eliminate(k, front, stages + k * qr.stageLength))
                    return null;
        }
        qr.last = qr.Close(workspace.Algebra);
        return qr.last.IsSingular ? null : qr;
    }

    public void Solve(Span<double> b)
    {
        Array.Clear(work);
        b[..r].CopyTo(work);
        b[^border..].CopyTo(work.AsSpan(r));
        fixed (double* v = b[..(system.Length * r)], first = stages, x = work)
        {
            for (int k = 0; k < Stages; k++)
                Forward(first + k * stageLength, v + k * r, x);
            var end = b.Slice(Stages * r, r + border);
            work.AsSpan(0, r + border).CopyTo(end);
            last!.Solve(end);

            // From here on, the work holds the values of a front's columns.
            Array.Clear(work);
            end.CopyTo(work.AsSpan(2 * r));
            for (int k = Stages - 1; k >= 0; k--)
                Backward(k, first + k * stageLength, v + k * r, x);
        }
    }

    private static int Padded(int length) => (length + Lanes.Count - 1) / Lanes.Count * Lanes.Count;

    private void Forward(double* stage, double* v, double* x)
    {
        int r = this.r, height = this.height, pending = r + border;
        for (int i = 0; i < r; i++)
            x[pending + i] = v[r + i];
        double* w = stage + r * width, betas = w + r * height;
        for (int j = 0; j < r; j++, w += height)
        {
            var sum = Vector<double>.Zero;
            for (int i = 0; i < height; i += Lanes.Count)
                sum = Lanes.MultiplyAdd(Lanes.At(w + i), Lanes.At(x + i), sum);
            var factor = new Vector<double>(-betas[j] * Vector.Sum(sum));
            for (int i = 0; i < height; i += Lanes.Count)
                Lanes.At(x + i) = Lanes.MultiplyAdd(Lanes.At(w + i), factor, Lanes.At(x + i));
        }
        for (int i = 0; i < r; i++)
            v[i] = x[i];
        for (int i = 0; i < pending; i++)
            x[i] = x[r + i];
    }

    private void Backward(int k, double* stage, double* v, double* known)
    {
        int r = this.r, width = this.width;
        for (int j = r - 1; j >= 0; j--)
        {
            // The unknowns of this block and the next follow each other in v. They were found last, so they are added last.
            double* row = stage + j * width;
            double rest = v[j] - RealEntry.Dot((RealEntry*)row + 2 * r, (RealEntry*)known + 2 * r, r + 2 * border).Value;
            for (int i = 2 * r - 1; i > j; i--)
                rest -= row[i] * v[i];
            v[j] = rest * row[j];
        }
        for (int s = 0; s < border && k + 1 < Stages; s++)
        {
            var row = system.Row(k + 2, s);
            double sum = 0;
            for (int j = 0; j < row.Length; j++)
                sum += row[j] * v[r + j];
            known[3 * r + border + s] += sum;
        }
    }

    private void Begin(double* front)
    {
        AddBlock(0, front, 2 * r, 0);
        for (int s = 0; s < border; s++)
        {
            double* row = front + (r + s) * width;
            for (int j = 0; j < r; j++)
                (row[j], row[2 * r + j]) = (Stages > 0 ? system.Row(1, s)[j] : 0, system.Row(0, s)[j]);
            for (int t = 0; t < border; t++)
                row[3 * r + t] = system.Corner[s + t * border];
            row[3 * r + border + s] = 1;
        }
    }

    private void AddBlock(int l, double* row, int previous, int current)
    {
        int r = this.r, width = this.width;
        ReadOnlySpan<double> transfer = system.Transfer(l), columns = system.Columns(l);
        for (int i = 0; i < r; i++, row += width)
        {
            for (int j = 0; j < width; j += Lanes.Count)
                Lanes.At(row + j) = Vector<double>.Zero;
            for (int j = 0; j < r; j++)
                row[previous + j] = -transfer[i + j * r];
            row[current + i] = 1;
            for (int s = 0; s < border; s++)
                row[3 * r + s] = columns[i + s * r];
        }
    }

    private bool Eliminate(int k, double* front, double* stage)
    {
        int r = this.r, width = this.width, pending = r + border;
        for (int s = 0; s < border && k + 1 < Stages; s++)
        {
            var part = system.Row(k + 2, s);
            for (double* row = front; row < front + pending * width; row += width)
                for (int j = 0; j < part.Length; j++)
                    row[r + j] += part[j] * row[3 * r + border + s];
        }
        AddBlock(k + 1, front + pending * width, 0, r);
        for (int j = 0; j < r; j++)
            if (!Reflect(j, front, stage))
                return false;

        // The rows that are left move up, and v_(k+1) takes the place of v_k.
        for (double* row = front; row < front + pending * width; row += width)
        {
            double* old = row + r * width;
            for (int j = 0; j < width; j += Lanes.Count)
                Lanes.At(row + j) = Lanes.At(old + j);
            for (int j = 0; j < r; j++)
                (row[j], row[r + j]) = (old[r + j], 0);
        }
        return true;
    }

    // Clears column j below its diagonal, and stores the finished row.
    private bool Reflect(int j, double* front, double* stage)
    {
        int rows = this.rows, width = this.width;
        double* w = stage + r * width + j * height, top = front + j * width, finished = stage + j * width;
        for (int i = 0; i < height; i += Lanes.Count)
            Lanes.At(w + i) = Vector<double>.Zero;
        double squares = 0, head = top[j];
        for (int i = j; i < rows; i++)
        {
            double entry = w[i] = front[i * width + j];
            squares += entry * entry;
        }
        double norm = Math.CopySign(Math.Sqrt(squares), head), beta = 1 / (squares + norm * head);
        if (!(beta is > 0 and < double.PositiveInfinity))
            return false;
        (w[j], stage[r * (width + height) + j]) = (head + norm, beta);
        for (int c = j / Lanes.Count * Lanes.Count; c < width; c += Lanes.Count)
        {
            var sum = Vector<double>.Zero;
            double* part = top + width + c;
            for (int i = j + 1; i < rows; i++, part += width)
                sum = Lanes.MultiplyAdd(new(w[i]), Lanes.At(part), sum);
            sum = -beta * Lanes.MultiplyAdd(new(w[j]), Lanes.At(top + c), sum);
            Lanes.At(finished + c) = Lanes.MultiplyAdd(new(w[j]), sum, Lanes.At(top + c));
            part = top + width + c;
            for (int i = j + 1; i < rows; i++, part += width)
                Lanes.At(part) = Lanes.MultiplyAdd(new(w[i]), sum, Lanes.At(part));
        }
        finished[j] = -1 / norm;
        return true;
    }

    // In the last front v_k is the last v.
    private Lu Close(LinearAlgebra algebra)
    {
        int order = r + border;
        double[] matrix = new double[order * order];
        for (int j = 0; j < order; j++)
            for (int i = 0; i < order; i++)
                matrix[i + j * order] = front[i * width + 2 * r + j] + (j < r ? front[i * width + j] : 0);
        return new(algebra, matrix, order);
    }
}
