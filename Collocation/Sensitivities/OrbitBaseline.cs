using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>An orbit on a mesh, in the coordinates in which it was solved for. An instance serves one thread.</summary>
internal sealed class OrbitBaseline(OrbitSample sample, double[] scales, ContinuationOptions options, double sigma = 0)
    : Baseline(sample.Model, scales, options)
{
    // At a looser tolerance than this, too much would count as 0.
    private const double Coarsest = 1e-5;

    // A switching function vanishes at a mesh point if its zero is within the first part of the interval before. One whose slope
    // is below the second part of its size only touches 0. An input jumps if it does so by the third part of its size.
    private const double OnPoint = 0.01, Touch = 1e-4, Jump = 1e-3;

    // A multiplier whose angle is this near to 0 or π is real.
    private const double RealAngle = 1e-12;

    private readonly Dictionary<int, Stencil> lagAdjoints = [];
    private readonly List<Workspace> workspaces = [];

    public OrbitSample Sample => sample;

    public MeshGrid Mesh => (MeshGrid)sample.Grid;

    public Mirror Mirror => field ??= new(Mesh);

    public Variation Variation => field ??= new(sample, Scales);

    public MeshMarch Forward => field ??= March(Variation);

    /// <summary>The march of the adjoint, on the mirror.</summary>
    public MeshMarch Backward => field ??= March(Variation.Reversed(Mirror.Mesh, Adjoints));

    /// <summary>In each interval, the largest error of a function that was solved for, as a part of its size.</summary>
    public double[] Errors => field ??= new double[Mesh.Intervals];

    /// <summary>The largest error that no finer mesh removes: that of a sum over harmonics, or of a poor condition.</summary>
    public double OtherError { get; private set; }

    public override double[] Weights => Mesh.Weights;

    public override double[] Times => sample.Times;

    public override double[] X => sample.X;

    public override double[] Z => sample.Z;

    public override double Period => sample.Period;

    public override Complex[] Velocity => field ??= Taylor.ToComplex(Vectors.Times(1 / Period, sample.Velocity));

    public override double Accuracy => Math.Clamp(Options.Tolerance, 1e-9, Coarsest);

    // Errors inside the intervals mostly cancel in a mean.
    public override double Noise => Accuracy / 10;

    public override double[]? PeriodSlopes => Model.IsForced ? field ??= OrbitSlopes.OfForcedPeriod(Model, Period) : null;

    public override IReadOnlyList<Switching> Switchings => field ??= FindSwitchings();

    private double[] InputVelocity => field ??= Vectors.Times(1 / Period, sample.InputVelocity());

    private double[] MovingLags => field ??= Evaluate(Equations.MovingLags.Values);

    // W* of each memory term, on the mirror.
    private IMemoryOperator[] Adjoints => field ??= FindAdjoints();

    /// <summary>
    /// The adjoint ψ with ⟨ψ, F_T⟩ = 1: T times the advance for each unit of a kick. Beside a homoclinic orbit, a kick of a
    /// state's own size may advance it by κ ≫ 1 periods. What is taken from ψ then loses digits as κ², which is noted.
    /// </summary>
    public Complex[] OfPeriod(Inverse inverse)
    {
        // Where the period is known in closed form, the loss was up to 20 εκ².
        const double Loss = 30 * Rounding.Unit;

        var psi = inverse.Adjoint(new(this) { Period = 1 });
        double kappa = 0;
        for (int e = 0; e < psi.Length; e++)
            if (Equations.Unknowns[e / Mesh.Count].IsDifferential)
                kappa = Math.Max(kappa, psi[e].Magnitude * Scales[e / Mesh.Count] / (Period * Period));
        OtherError = Math.Max(OtherError, Loss * kappa * kappa);
        return psi;
    }

    public Twist TwistOf(Complex lambda)
    {
        var mu = Complex.Exp(lambda * Period);
        return new(Math.Abs(mu.Imaginary) > RealAngle * mu.Magnitude ? mu : mu.Real);
    }

    public override Complex[] Input(int term) => Taylor.ToComplex([.. Mesh.Part(sample.G, Equations.Memory[term].Input)]);

    public override Complex[] InputRate(int term) =>
        Taylor.ToComplex([.. Mesh.Part(InputVelocity, Equations.Memory[term].Input)]);

    public override Complex[] Rate(Complex[] g, Complex lambda) =>
        ComplexVectors.Times(1 / Period, TwistOf(lambda).Slope(Mesh, g));

    public override Complex[] Remember(int term, Complex[] g, Complex lambda) =>
        TwistOf(lambda).Remember(sample.Operators[term], g);

    public override Complex[] Anticipate(int term, Complex[] h, Complex lambda) => Anticipate(Adjoints[term], h, lambda);

    public override Complex[] AnticipateMoment(int term, Complex[] h, Complex lambda) => LagsOf(term) is { } lags
        ? Anticipate(term, Vectors.Tabulate(h.Length, j => lags[j] * h[j]), lambda)
        : ComplexVectors.Times(Period, Mirror.Flip(TwistOf(lambda).Moment(Mirror.Mesh, Adjoints[term], Mirror.Flip(h))));

    public override (Complex Value, double Bulk)[] ByKernel(int kernel, int[] parameters, KernelUse[] uses, Complex lambda)
    {
        var measure = sample.Measures[kernel];
        if (measure.Atom is not var (lag, _))
        {
            var (sums, rest) = DensitySlopes.ByParameters(Mesh, Period, measure, parameters, uses, lambda, Accuracy);
            OtherError = Math.Max(OtherError, rest);
            return sums;
        }

        // z = c g(t − τ), and K̂ = c e^(−λτ) tells how both c and τ move.
        var slopes = new (Complex Value, double Bulk)[parameters.Length];
        var probe = new Complex(0, 1 / Period);
        var moves = Array.ConvertAll(parameters, j => measure.TransformByParameter(probe, j) * Complex.Exp(probe * lag));
        foreach (var use in uses)
        {
            var ahead = Anticipate(LagAdjoint(use.Term), use.H, lambda);
            var (ofWeight, ofLag) = (Inner(ahead, use.G), Inner(ahead, use.Rate));
            for (int e = 0; e < slopes.Length; e++)
            {
                double byWeight = moves[e].Real, byLag = moves[e].Imaginary * Period;
                slopes[e].Value += byWeight * ofWeight.Value + byLag * ofLag.Value;
                slopes[e].Bulk += Math.Abs(byWeight) * ofWeight.Bulk + Math.Abs(byLag) * ofLag.Bulk;
            }
        }
        return slopes;
    }

    public override OrbitInverse Invert(Complex lambda, int nullity) => new(this, lambda, nullity);

    public override Baseline Moved(Direction direction, double step)
    {
        var model = MovedModel(direction, step);
        double period = model.IsForced ? Period * model.ForcingPeriod / Model.ForcingPeriod : Period + step * direction.Period;
        return new OrbitBaseline(new(model, Mesh, X, period), Scales, Options);
    }

    /// <summary>Notes how well the mesh resolves some functions, by the first term that their series leave out.</summary>
    public void Watch(Complex[] functions)
    {
        double size = TwistedSystem.Largest(functions);
        if (!double.IsFinite(size))
            throw new ObstacleException(new(BranchEnd.NoConvergence, "the adjoint equation could not be solved."));
        double[] split = Twist.Split(functions, 2);
        for (int first = 0; first < split.Length && size > 0; first += Order)
        {
            int l = first / Order % Mesh.Intervals;
            Errors[l] = Math.Max(Errors[l], Truncation.Tail(split.AsSpan(first, Order)) / size);
        }
    }

    /// <summary>Hands on the factors' memory. Nothing may be solved for afterwards.</summary>
    public void Release() => workspaces.ForEach(workspace => workspace.Release());

    private MeshMarch March(Variation variation)
    {
        workspaces.Add(new(Options.LinearAlgebra, Options.Cancellation));
        return new MeshMarch(variation, workspaces[^1]) is { IsSingular: false } march
            ? march
            : throw Variation.Undetermined();
    }

    private Complex[] Anticipate(IMemoryOperator adjoint, Complex[] h, Complex lambda) =>
        Mirror.Flip(TwistOf(lambda).Remember(adjoint, Mirror.Flip(h)));

    // τ at each point, or null for a density.
    private double[]? LagsOf(int term) => Equations.Memory[term] switch
    {
        { Kernel: < 0 } moving => [.. Mesh.Part(MovingLags, moving.MovingLag)],
        var fixedTerm => sample.Measures[fixedTerm.Kernel].Atom is var (lag, _) ? Vectors.Tabulate(Count, _ => lag) : null,
    };

    // Without the weight of its atom. Terms with the same kernel, or the same moving lag, share it.
    private Stencil LagAdjoint(int term)
    {
        int key = Equations.Memory[term] is { Kernel: < 0 } moving ? ~moving.MovingLag : Equations.Memory[term].Kernel;
        if (!lagAdjoints.TryGetValue(key, out var adjoint))
            lagAdjoints[key] = adjoint = Mirror.OfLag(Vectors.Times(1 / Period, LagsOf(term)));
        return adjoint;
    }

    private IMemoryOperator[] FindAdjoints()
    {
        var ofKernel = new IMemoryOperator?[sample.Measures.Length];
        IMemoryOperator OfKernel(int term, Measure measure) => measure.Atom is not var (_, weight)
            ? Mirror.Mesh.Memory(measure, Period, sigma)
            : LagAdjoint(term) with { Weights = Vectors.Times(weight, LagAdjoint(term).Weights) };

        return Vectors.Tabulate(Equations.DynamicTerms, k => Equations.Memory[k].Kernel is >= 0 and var kernel
            ? ofKernel[kernel] ??= OfKernel(k, sample.Measures[kernel])
            : LagAdjoint(k));
    }

    // Every kink has a mesh point. One function stands for all that vanish there.
    private List<Switching> FindSwitchings()
    {
        var found = new List<Switching>();
        double[] functions = Evaluate(Equations.Switches), slope = new double[Count];
        bool[] isTaken = new bool[Mesh.Intervals];
        for (int i = 0; i < Equations.Switches.Count; i++)
        {
            var u = Mesh.Part(functions, i);
            Mesh.Differentiate(u, continuous: false, slope);
            double least = Touch * Vectors.MaxNorm(u);
            for (int l = 0; l < Mesh.Intervals; l++)
            {
                double rate = MeshGrid.EndOf(slope, l);
                if (isTaken[l] || !(Math.Abs(rate) > least && Math.Abs(MeshGrid.EndOf(u, l) / rate) < OnPoint * Mesh.Width(l)))
                    continue;
                isTaken[l] = true;
                found.Add(new(i, rate, Delta(l, Right), Delta((l + 1) % Mesh.Intervals, Left)));
                RefuseJumpOfInput(found[^1]);
            }
        }
        return found;
    }

    private Complex[] Delta(int interval, double[] end) =>
        Vectors.Tabulate<Complex>(Count, j => j / Order == interval ? end[j % Order] / Weights[j] : 0);

    private void RefuseJumpOfInput(Switching switching)
    {
        for (int k = 0; k < Equations.DynamicTerms; k++)
            if (Input(k) is var g && (Inner(switching.Before, g).Value - Inner(switching.After, g).Value).Magnitude
                > Jump * TwistedSystem.Largest(g))
                throw new ComputationException(
                    "they are not computed where a remembered quantity jumps. Smooth the jump, for instance by tanh.");
    }
}
