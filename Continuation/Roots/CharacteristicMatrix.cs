namespace ContinuationKit;

/// <summary>Δ(λ) = λM − f_x − Σ f_{z_k} K̂_k(λ) g_k′ at a constant x. Immutable.</summary>
internal sealed class CharacteristicMatrix
{
    // At a root, each inverse iteration gains nearly all the digits.
    private const int InversePasses = 3;

    private static readonly KernelArguments Frozen = new((Expr)0);

    /// <summary>
    /// The linearisation at x, for the model's parameter values. Throws <see cref="ObstacleException"/> if a lag that
    /// depends on the state is negative there.
    /// </summary>
    public CharacteristicMatrix(Model model, double[] x)
    {
        var (equations, p) = (model.Equations, model.P);
        (Model, X, Measures) = (model, x, equations.Bind(p));
        Z = equations.SteadyMemory(x, p, Measures);

        // The measure of each memory term, with a moving lag frozen.
        var terms = TermMeasures(equations);

        var (delays, numbers) = (new List<Measure>(), new Dictionary<Measure, int>());
        int[] delayOfTerm = new int[equations.DynamicTerms];
        for (int k = 0; k < delayOfTerm.Length; k++)
        {
            if (k > 0 && terms[k] == terms[k - 1])
                delayOfTerm[k] = delayOfTerm[k - 1];
            else if (!numbers.TryGetValue(terms[k], out delayOfTerm[k]))
            {
                delayOfTerm[k] = numbers[terms[k]] = delays.Count;
                delays.Add(terms[k]);
            }
        }
        Delays = [.. delays];
        Couplings = SteadyEquations.Couplings(model, x, Z, delayOfTerm);

        Abscissa = double.NegativeInfinity;
        foreach (var delay in Delays)
            Abscissa = Math.Max(Abscissa, delay.Abscissa);
        if (equations.Abscissae.Count > 0)
            foreach (double abscissa in equations.Abscissae.Values.Evaluate(x, Z, p, 0))
                Abscissa = Math.Max(Abscissa, abscissa);
    }

    public Model Model { get; }

    public double[] X { get; }

    public int Size => X.Length;

    /// <summary>The measure of each of <see cref="Equations.Kernels"/>.</summary>
    public Measure[] Measures { get; }

    /// <summary>The value of each memory term.</summary>
    public double[] Z { get; }

    /// <summary>Nothing left of this is a root.</summary>
    public double Abscissa { get; private set; }

    /// <summary>The distinct measures that the dynamics use, frozen lags included.</summary>
    public Measure[] Delays { get; private set; }

    /// <summary>The entries of λM − Δ(λ). Several may share a place, and some may be 0.</summary>
    public Coupling[] Couplings { get; private set; }

    /// <summary>The places of the couplings.</summary>
    public SparsePattern Pattern => SteadyEquations.Pattern(Model.Equations, Couplings);

    public bool IsDifferential(int row) => Model.Equations.Unknowns[row].IsDifferential;

    /// <summary>As much of a coupling as acts at once: all of it if it has no delay or a lag of 0, else nothing.</summary>
    public double InstantPart(Coupling coupling) =>
        coupling.Delay < 0 ? coupling.Value : Delays[coupling.Delay].Atom is (0, var weight) ? weight * coupling.Value : 0;

    /// <summary>Whether a coupling acts through the past.</summary>
    public bool IsDelayed(Coupling coupling) =>
        coupling.Value != 0 && coupling.Delay >= 0 && Delays[coupling.Delay].Atom is not (0, _);

    /// <summary>Whether a derivative of the equations jumps right here, as that of pos(x) does at 0.</summary>
    public bool IsOnKink(double[] scales)
    {
        // Two distances in the scales, both just clear of rounding. A jump keeps more than the given part of its size from the
        // far one to the near one, and exceeds the noise of the derivative.
        const double Near = 1e-12, Far = 1e-9, Kept = 0.5, Noise = 1e-9;

        var equations = Model.Equations;
        if (equations.Switches.Count == 0)
            return false;
        (double[] X, double[] Z) Moved(double distance)
        {
            double[] x = [.. X];
            for (int i = 0; i < x.Length; i++)
                x[i] += distance * scales[i] * (1 + 0.3 * Vectors.Patternless(i, 0));
            return (x, equations.SteadyMemory(x, Model.P, Measures));
        }

        double[] Switches(double distance) => Moved(distance) is var (x, z) ? equations.Switches.Evaluate(x, z, Model.P, 0) : [];
        Coupling[] Beside(double distance) => Moved(distance) is var (x, z) ? SteadyEquations.Couplings(Model, x, z, null) : [];

        double[] before = Switches(-Near), after = Switches(Near);
        bool isNear = false;
        for (int i = 0; i < before.Length; i++)
            isNear |= before[i] > 0 != after[i] > 0;
        if (!isNear)
            return false;

        // A jump, unlike a slope, is the same at two distances.
        Coupling[] above = Beside(Near), below = Beside(-Near), higher = Beside(Far), lower = Beside(-Far);
        for (int e = 0; e < above.Length; e++)
            if (Math.Abs(above[e].Value - below[e].Value) > Kept * Math.Abs(higher[e].Value - lower[e].Value)
                + Noise * Math.Abs(above[e].Value))
                return true;
        return false;
    }

    /// <summary>The matrix with some delays left out, and with no abscissa but that of the others.</summary>
    public CharacteristicMatrix Without(Predicate<Measure> isDropped)
    {
        var copy = (CharacteristicMatrix)MemberwiseClone();
        copy.Delays = Array.FindAll(Delays, delay => !isDropped(delay));
        copy.Couplings = [.. Couplings];
        for (int e = 0; e < Couplings.Length; e++)
            if (Couplings[e] is { Delay: >= 0 } coupling)
            {
                int kept = Array.IndexOf(copy.Delays, Delays[coupling.Delay]);
                copy.Couplings[e] = coupling with { Delay = kept, Value = kept < 0 ? 0 : coupling.Value };
            }
        copy.Abscissa = double.NegativeInfinity;
        foreach (var delay in copy.Delays)
            copy.Abscissa = Math.Max(copy.Abscissa, delay.Abscissa);
        return copy;
    }

    /// <summary>Δ(λ).</summary>
    public ComplexSparseMatrix At(Complex lambda) =>
        Assemble(lambda, 1, Array.ConvertAll(Delays, delay => delay.Transform(lambda)));

    /// <summary>Δ′(λ).</summary>
    public ComplexSparseMatrix Slope(Complex lambda) =>
        Assemble(1, 0, Array.ConvertAll(Delays, delay => delay.TransformAndSlope(lambda).Slope));

    /// <summary>
    /// At a root, q and p with Δq = 0 and pᵀΔ = 0; nothing is conjugated. q has length 1 and its largest entry is positive,
    /// so both are real at a real root. Where the root is simple, pᵀΔ′q = 1.
    /// </summary>
    public (Complex[] Right, Complex[] Left) NullVectors(Complex lambda, LinearAlgebra algebra)
    {
        int n = Size;
        var factors = new ComplexBorderedLu(algebra, At(lambda)).ForInverseIteration();
        var (slope, right) = (Slope(lambda), new Complex[n]);

        // Inverse iteration on Δ⁻¹Δ′, which the units of the states and equations do not affect.
        for (int i = 0; i < n; i++)
            right[i] = 1 + 0.7 * Vectors.Patternless(i, 0);
        Complex[] left = [.. right];
        for (int pass = 0; pass < InversePasses; pass++)
        {
            if (pass > 0)
                (right, left) = (OrElse(slope.Times(right), right), OrElse(slope.TransposeTimes(left), left));
            factors.Solve(right);
            factors.SolveTransposed(left);
            Normalise(right);
            Normalise(left);
        }

        var product = ComplexVectors.Dot(left, slope.Times(right));
        return (right, product == 0 ? left : Array.ConvertAll(left, entry => entry / product));
    }

    // diagonal · M − instant · f_x − Σ transforms[d] · (the couplings through delay d).
    private ComplexSparseMatrix Assemble(Complex diagonal, double instant, Complex[] transforms)
    {
        Complex[] main = new Complex[Size], values = new Complex[Couplings.Length];
        for (int i = 0; i < main.Length; i++)
            main[i] = IsDifferential(i) ? diagonal : 0;
        for (int e = 0; e < values.Length; e++)
            values[e] = -Couplings[e].Value * (Couplings[e].Delay < 0 ? instant : transforms[Couplings[e].Delay]);
        return new(Pattern, values, main);
    }

    // Where a product with v vanishes, v itself serves the iteration as well.
    private static Complex[] OrElse(Complex[] product, Complex[] v)
    {
        foreach (var entry in product)
            if (entry != 0)
                return product;
        return v;
    }

    private static void Normalise(Complex[] v)
    {
        Complex largest = 0;
        foreach (var entry in v)
            if (entry.Magnitude > largest.Magnitude)
                largest = entry;
        double squares = 0;
        for (int i = 0; i < v.Length; i++)
        {
            v[i] /= largest;
            squares += v[i].Real * v[i].Real + v[i].Imaginary * v[i].Imaginary;
        }
        for (int i = 0; i < v.Length; i++)
            v[i] /= Math.Sqrt(squares);
    }

    private Measure[] TermMeasures(Equations equations)
    {
        double[] lags = equations.MovingLags.Count > 0 ? equations.MovingLags.Values.Evaluate(X, Z, Model.P, 0) : [];
        var frozen = new Measure[lags.Length];
        for (int j = 0; j < lags.Length; j++)
        {
            if (lags[j] < 0)
                throw new ObstacleException(
                    new(BranchEnd.NegativeDelay, $"the delay {equations.MovingLags.Components[j]} is negative."));
            frozen[j] = new LagMeasure(new(Frozen, [], [lags[j]]));
        }
        return Array.ConvertAll(equations.Memory, term => term.Kernel < 0 ? frozen[term.MovingLag] : Measures[term.Kernel]);
    }
}
