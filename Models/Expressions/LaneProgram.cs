using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// A <see cref="Tape"/> for many points at once, in vector registers. A value gives up its register at its last use, and an
/// output is stored as soon as it is known. So the registers of a model of any size stay in the cache.
/// </summary>
internal sealed unsafe class LaneProgram
{
    /// <summary>The most points in a register: a multiple of every vector width, and the bits of a uint.</summary>
    public const int MostLanes = 32;

    // No tape holds this kind of node, so it can mark the step that copies register A to output C.
    private const Op Store = Op.Total;

    private readonly Tape tape;
    private readonly Step[] steps;
    private readonly int[] registerOf;
    private readonly int registers;

    public LaneProgram(Tape tape)
    {
        this.tape = tape;
        var code = tape.Code;
        int[] lastUse = new int[code.Length], firstOutput = new int[code.Length], nextOutput = new int[tape.Count];
        Span<int> buffer = stackalloc int[3];
        for (int i = 0; i < code.Length; i++)
            foreach (int operand in tape.OperandsOf(i, buffer))
                lastUse[operand] = i;
        for (int k = 0; k < tape.Count; k++)
            (nextOutput[k], firstOutput[tape.Outputs[k]]) = (firstOutput[tape.Outputs[k]], k + 1);

        // What is the same at every point keeps its register, since it is filled only once.
        var free = new List<int>();
        (registerOf, steps, registers) = (new int[code.Length], new Step[code.Length - tape.Uniform + tape.Count], tape.Uniform);
        for (int i = 0, count = 0; i < code.Length; i++)
        {
            var (op, a, b, c, _) = code[i];
            registerOf[i] = i < tape.Uniform ? i : free.Count > 0 ? free[^1] : registers++;
            if (i >= tape.Uniform)
            {
                if (free.Count > 0)
                    free.RemoveAt(free.Count - 1);
                steps[count++] = new(op, registerOf[i], registerOf[a], registerOf[b], op == Op.Switch ? registerOf[c] : c, i);
                foreach (int operand in tape.OperandsOf(i, buffer))
                    if (operand >= tape.Uniform && lastUse[operand] == i)
                    {
                        free.Add(registerOf[operand]);
                        lastUse[operand] = -1;
                    }
                if (lastUse[i] == 0)
                    free.Add(registerOf[i]);
            }
            for (int k = firstOutput[i]; k > 0; k = nextOutput[k - 1])
                steps[count++] = new(Store, 0, registerOf[i], 0, k - 1, i);
        }
    }

    /// <summary>Component i at point j stands at [i * points + j], in x, z and the result.</summary>
    [SkipLocalsInit]
    public void Evaluate(
        int points, ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, ReadOnlySpan<double> t,
        Span<double> result)
    {
        const int OnStack = 2048, Line = 64;
        int width = Vector<double>.Count, lanes = Math.Min(MostLanes, (points + width - 1) / width * width);
        int size = registers * Math.Max(lanes, 1) + Line / sizeof(double);
        double[]? rented = size > OnStack ? ArrayPool<double>.Shared.Rent(size) : null;
        fixed (double* memory = rented is null ? stackalloc double[OnStack] : rented.AsSpan())
        {
            var r = (double*)(((nuint)memory + Line - 1) & ~(nuint)(Line - 1));
            uint everywhere = tape.Run(tape.Uniform, new(r, tape.Uniform), [], [], p, 0) ? uint.MaxValue : 0;
            for (int i = tape.Uniform - 1; i >= 0; i--)
            {
                var value = new Vector<double>(r[i]);
                for (int k = 0; k < lanes; k += width)
                    value.Store(r + i * lanes + k);
            }
            for (int first = 0; first < points; first += lanes)
            {
                int used = Math.Min(lanes, points - first);
                uint inDoubt = everywhere | Run(r, lanes, used, points, first, x, z, t, result);
                for (int k = 0, j = first; inDoubt != 0 && k < used; k++, j++)
                    if ((inDoubt >> k & 1) != 0)
                        tape.Careful.Mend(new(x, z, p, j < t.Length ? t[j] : 0, points, j), result);
            }
        }
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
    }

    // Gives a bit for each lane in which some value was extreme, or some output is not finite.
    private uint Run(double* r, nint lanes, int used, int points, int first,
        ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> t, Span<double> result)
    {
        uint inDoubt = 0;
        nint count = (used + Vector<double>.Count - 1) / Vector<double>.Count;
        foreach (ref readonly var step in steps.AsSpan())
        {
            Vector<double>* a = (Vector<double>*)(r + step.A * lanes), b = (Vector<double>*)(r + step.B * lanes);
            var to = (Vector<double>*)(r + step.To * lanes);
            switch (step.Op)
            {
                case <= Op.Lag:
                    Load(step.Op > Op.Memory ? t.Slice(first, used)
                        : (step.Op == Op.State ? x : z).Slice(step.C * points + first, used), (double*)to);
                    break;
                case Op.Add:
                    for (nint k = 0; k < count; k++)
                        to[k] = a[k] + b[k];
                    break;
                case Op.Subtract:
                    for (nint k = 0; k < count; k++)
                        to[k] = a[k] - b[k];
                    break;
                case Op.Multiply:
                    for (nint k = 0; k < count; k++)
                        to[k] = a[k] * b[k];
                    break;
                case Op.Divide:
                    for (nint k = 0; k < count; k++)
                        to[k] = a[k] / b[k];
                    break;
                case Op.Share:
                    for (nint k = 0; k < count; k++)
                        to[k] = a[k] / (a[k] + b[k]);
                    break;
                case Op.Switch:
                    var otherwise = (Vector<double>*)(r + step.C * lanes);
                    for (nint k = 0; k < count; k++)
                        to[k] = Choose(a[k], b[k], otherwise[k]);
                    break;
                case Op.Negate:
                    for (nint k = 0; k < count; k++)
                        to[k] = -a[k];
                    break;
                case Store:
                    inDoubt |= Save((double*)a, result.Slice(step.C * points + first, used));
                    break;
                default:
                    inDoubt |= RunEachLane(step, r, lanes, used);
                    break;
            }
        }
        return inDoubt;
    }

    // Spare lanes repeat a real point: left over, they could hold subnormals, which are slow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(ReadOnlySpan<double> source, double* register)
    {
        int k = 0;
        for (; k <= source.Length - Vector<double>.Count; k += Vector<double>.Count)
            Vector.LoadUnsafe(in source[k]).Store(register + k);
        if (k < source.Length)
            new Vector<double>(source[k]).Store(register + k);
        for (k++; k < source.Length; k++)
            register[k] = source[k];
    }

    // Gives a bit for each lane that is not finite, in which v − v is not 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Save(double* register, Span<double> target)
    {
        var sum = Vector<double>.Zero;
        uint lanes = 0;
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            var value = Vector.Load(register + k);
            value.StoreUnsafe(ref target[k]);
            sum += value - value;
        }
        for (k = sum == Vector<double>.Zero ? k : 0; k < target.Length; k++)
            lanes |= double.IsFinite(target[k] = register[k]) ? 0 : 1u << k;
        return lanes;
    }

    private uint RunEachLane(Step step, double* r, nint lanes, int used)
    {
        double* a = r + step.A * lanes, b = r + step.B * lanes, to = r + step.To * lanes;
        uint inDoubt = 0;
        for (int k = 0; k < used; k++)
        {
            bool extreme = false;
            to[k] = step.Op == Op.Call ? Call(step.C, r + k, lanes) : tape.Apply(step.Source, a[k], b[k], ref extreme);
            inDoubt |= extreme ? 1u << k : 0;
        }
        for (int k = used; k % Vector<double>.Count != 0; k++)
            to[k] = 1;
        return inDoubt;
    }

    private double Call(int call, double* lane, nint lanes)
    {
        var (function, operands) = tape.Calls[call];
        var arguments = new double[operands.Length];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = lane[registerOf[operands[i]] * lanes];
        return function.Evaluate(arguments);
    }

    private static Vector<double> Choose(Vector<double> u, Vector<double> positive, Vector<double> otherwise) =>
        Vector.ConditionalSelect(
            Vector.GreaterThan(u, Vector<double>.Zero), positive, Vector.ConditionalSelect(Vector.IsNaN(u), u, otherwise));

    /// <summary>An instruction of the tape, whose number is the source, with the registers that it has here.</summary>
    private readonly record struct Step(Op Op, int To, int A, int B, int C, int Source);
}
