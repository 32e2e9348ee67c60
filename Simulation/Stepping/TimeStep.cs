using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// The step in hand. Component i of each quantity, at point j of <see cref="Radau"/>, stands at [i * Points + j].
/// </summary>
internal sealed class TimeStep(Equations equations, LockedEquations locked, StepMemory memory)
{
    private static readonly NodeValues ToProbe = Basis(Theta[Probe]);

    public Equations Equations => equations;
    public LockedEquations Locked => locked;
    public StepMemory Memory => memory;

    public bool[] IsDifferential { get; } = Array.ConvertAll(equations.Unknowns, unknown => unknown.IsDifferential);
    public int Size => IsDifferential.Length;

    /// <summary>Cuts short what takes long in a large system. The step then fails.</summary>
    public CancellationToken Cancellation { get; set; }

    public double Start { get; private set; }
    public double End { get; private set; }
    public double H => End - Start;

    public double[] T { get; } = new double[Points];
    public double[] X { get; } = new double[equations.Size * Points];
    public double[] G { get; } = new double[equations.Inputs.Count * Points];
    public double[] Z { get; } = new double[equations.Memory.Length * Points];
    public double[] F { get; } = new double[equations.Size * Points];

    /// <summary>How far a quantity in the middle of the step is from the polynomial through its nodes.</summary>
    public static double Misfit(ReadOnlySpan<double> values) =>
        Math.Abs(values[0] - values[Probe] + ToProbe.Dot(NodeValues.Of(values).Changes));

    public Span<double> State(int i) => X.AsSpan(i * Points, Points);

    public void Place(double start, double end)
    {
        (Start, End) = (start, end);
        for (int j = 0; j < Points; j++)
            T[j] = j == Stages ? end : start + Theta[j] * H;
        memory.Prepare(start, H);
    }

    /// <summary>Holds the state at these values throughout.</summary>
    public void Fill(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < Size; i++)
            State(i).Fill(x[i]);
    }

    /// <summary>Finds g, z and f from x at the stages. False if one of them has no finite value.</summary>
    public bool Evaluate()
    {
        for (int i = 0; i < Size; i++)
        {
            // An unknown with no derivative may jump between steps: its polynomial passes through the stages alone.
            var x = State(i);
            if (!IsDifferential[i])
                x[0] = Radau.Start(x);
            x[Probe] = NodeValues.Of(x).At(ToProbe);
        }
        locked.Evaluate(locked.Inputs.Values, this, G);
        memory.Evaluate(this);
        locked.Evaluate(locked.Right.Values, this, F);
        return Blas.IsFinite(F) && Blas.IsFinite(G) && Blas.IsFinite(Z);
    }

    /// <summary>f − M x′ at some points in turn, for each row.</summary>
    public void Defects(int firstPoint, int count, Span<double> defects)
    {
        double[] f = F;
        double rate = 1 / H;
        for (int i = 0, n = Size; i < n; i++)
        {
            var x = IsDifferential[i] ? NodeValues.Of(State(i)) : default;
            for (int j = 0; j < count; j++)
                defects[j * n + i] = f[i * Points + firstPoint + j] - SlopeAt(x, firstPoint + j) * rate;
        }
    }

    /// <summary>x and z at the nodes, as <see cref="DenseOutput"/> keeps them.</summary>
    public double[] Record()
    {
        var record = GC.AllocateUninitializedArray<double>((X.Length + Z.Length) / Points * Nodes);
        for (int i = 0; i < record.Length / Nodes; i++)
            NodeValues.Of(i < Size ? State(i) : Z.AsSpan((i - Size) * Points)).CopyTo(record.AsSpan(i * Nodes));
        return record;
    }
}
