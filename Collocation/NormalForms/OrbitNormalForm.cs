using static ContinuationKit.OrbitManifold;

namespace ContinuationKit;

/// <summary>
/// v′ = cv|v|² on an <see cref="OrbitManifold"/>, as one mesh gives it. With L the variational operator under each twist, L′ its
/// derivative by the Floquet exponent, and r the terms of the defect, it solves in turn
///     L q = 0,    L h₀ + a L′ẋ₀ = r₀,    L h₂ = r₂,    L h₃ + c L′q = r₃.
/// All of these share one march. Functions are in the scales, and q has the largest entry 1 there.
/// </summary>
internal sealed class OrbitNormalForm
{
    // The residual of each solve, well below the error of a mesh.
    private const double Residual = 1e-10;

    private readonly Variation variation;
    private readonly OrbitSample at;
    private readonly MeshMarch march;
    private readonly MeshGrid mesh;

    public OrbitNormalForm(Variation variation, double angle, Workspace workspace)
    {
        (this.variation, at, march) = (variation, variation.At, new(variation, workspace));
        mesh = march.IsSingular
            ? throw new ComputationException("the variational equation does not determine its solution.")
            : march.Mesh;
        var manifold = new OrbitManifold(at, angle);
        var twist = manifold.Twists[Linear];

        // Under any border b, the g of L h + g b = r is a multiple of the left null vector's product with r. So none is needed.
        var critical = new Problem(this, twist, Ramp(0), Ramp(1));
        var (rough, miss) = critical.Solve(new Complex[at.X.Length], 1);
        var (generalised, unit) = critical.Solve(ByExponent(twist, rough));

        // The multiplier misses the circle by the errors of the point and the mesh. One step of Newton's method makes up for it.
        var exponent = miss / unit;
        var q = Vectors.Tabulate(rough.Length, e => rough[e] - exponent * generalised[e]);
        double size = Largest(q);
        (Mode, Miss) = (ComplexVectors.Times(1 / size, q), exponent.Magnitude * at.Period);
        manifold.H[Linear] = Unscaled(Mode);

        var defect = manifold.Defect();
        double quadratic = Largest(RemoveMean(manifold, Scaled(defect[Mean])));
        if (manifold.Twists.Length > Second)
        {
            var h = new Problem(this, manifold.Twists[Second]).Solve(Scaled(defect[Second])).H;
            (manifold.H[Second], quadratic) = (Unscaled(h), quadratic + Largest(h));
        }

        (Complex C, double Bulk) Resonant(Complex[] term)
        {
            var (h, g) = critical.Solve(Scaled(term));
            var rest = Vectors.Tabulate(h.Length, e => h[e] - g / unit * generalised[e]);
            var along = ComplexVectors.Dot(ComplexVectors.Dual(Mode), rest);
            var c = g / unit * size;
            return (c, c.Magnitude + Largest(Vectors.Tabulate(h.Length, e => rest[e] - along * Mode[e])) / at.Period);
        }

        (Coefficient, Bulk) = Resonant(manifold.Defect()[Cubic]);
        Bulk += Resonant(defect[Cubic]).Bulk + Math.Min(quadratic, quadratic * quadratic) / at.Period;
    }

    /// <summary>q, at the points of the mesh.</summary>
    public Complex[] Mode { get; }

    /// <summary>c.</summary>
    public Complex Coefficient { get; }

    /// <summary>The size of what c is summed from, before anything cancels.</summary>
    public double Bulk { get; }

    /// <summary>How far the multiplier on this mesh is from e^(iθ).</summary>
    public double Miss { get; }

    private static double Largest(Complex[] h)
    {
        double square = 0;
        foreach (var entry in h)
            square = Math.Max(square, entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        return Math.Sqrt(square);
    }

    // In an autonomous model L has the null vector ẋ₀ among the periodic functions, and a takes up what L cannot.
    private Complex[] RemoveMean(OrbitManifold manifold, Complex[] term)
    {
        var flow = Vectors.Tabulate(term.Length, e => (Complex)(at.Velocity[e] / (at.Period * variation.Scales[e / mesh.Count])));
        var problem = at.Model.IsForced ? new Problem(this, Twist.None) : new(this, Twist.None, ByExponent(Twist.None, flow), flow);
        var (h, a) = problem.Solve(term);
        (manifold.H[Mean], manifold.Haste) = (Unscaled(h), a.Real);
        return h;
    }

    // L′h = M h + B ∫ σ (C h)(t − σ) dh(σ).
    private Complex[] ByExponent(Twist twist, Complex[] h)
    {
        var (equations, count) = (at.Equations, mesh.Count);
        void Add(List<VaryingEntry> matrix, Complex[] x, Complex[] sum)
        {
            foreach (var (row, column, values) in matrix)
                for (int j = 0; j < count; j++)
                    sum[row * count + j] += values[j] * x[column * count + j];
        }

        Complex[] inputs = new Complex[equations.Inputs.Count * count], moments = new Complex[equations.DynamicTerms * count];
        Add(variation.C, h, inputs);
        for (int k = 0; k < equations.DynamicTerms; k++)
            twist.Moment(mesh, at.Operators[k], inputs.AsSpan(equations.Memory[k].Input * count, count)).CopyTo(moments, k * count);
        var slope = Vectors.Tabulate(h.Length, e => equations.Unknowns[e / count].IsDifferential ? h[e] : 0);
        Add(variation.B, moments, slope);
        return ComplexVectors.Times(at.Period, slope);
    }

    // A parabola for each unknown. It has all harmonics, and shares no symmetry with any model.
    private Complex[] Ramp(int member) => Vectors.Tabulate(at.X.Length, e =>
    {
        var (i, s) = (e / mesh.Count, mesh.Points[e % mesh.Count]);
        return (Complex)(Irregular.At(3 * i, member) + s * (Irregular.At(3 * i + 1, member) + s * Irregular.At(3 * i + 2, member)));
    });

    private Complex[] Unscaled(Complex[] h) => Vectors.Tabulate(h.Length, e => variation.Scales[e / mesh.Count] * h[e]);

    private Complex[] Scaled(Complex[] defect) =>
        Vectors.Tabulate(defect.Length, e => Variation.RowScale(at, variation.Scales, e / mesh.Count) * defect[e]);

    // L h + g b = r and ∫ d·h = last, for real b and d if the twist is complex; or L h = r alone.
    private sealed class Problem
    {
        private readonly ShootingSolver solver;
        private readonly int parts, borders;
        private readonly double unit;

        public Problem(OrbitNormalForm form, Twist twist, Complex[]? b = null, Complex[]? d = null)
        {
            (parts, borders, unit) = (twist.Parts, b is null ? 0 : twist.Parts, b is null ? 1 : 1 / Largest(b));
            double[] weights = form.mesh.Weights;
            double rowUnit = d is null ? 1 : 1 / Largest(d);
            var row = d is null ? [] : Vectors.Tabulate(d.Length, e => rowUnit * weights[e % weights.Length] * d[e]);
            double[][] Turned(Complex[]? v, double factor) => Vectors.Tabulate(borders, part =>
                Twist.Split(ComplexVectors.Times(part == 0 ? factor : new Complex(0, factor), v!), parts, borders));
            solver = ShootingSolver.Twisted(form.march, Turned(b, unit), Turned(row, 1), twist, Residual);
        }

        public (Complex[] H, Complex G) Solve(Complex[] r, double last = 0)
        {
            double[] x = Twist.Split(r, parts, borders);
            if (borders > 0)
                x[^borders] = last;
            solver.Solve(x);
            Complex Entry(int first, int stride) => new(x[first], parts > 1 ? x[first + stride] : 0);
            return (Vectors.Tabulate(r.Length, e => Entry(e, r.Length)), borders > 0 ? unit * Entry(parts * r.Length, 1) : 0);
        }
    }
}
