using static ContinuationKit.OrbitJets;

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

    // The shift in time is taken out of q if less than this part of it is then left.
    private const double MostlyShift = 0.3;

    private readonly Variation variation;
    private readonly OrbitSample at;
    private readonly MeshMarch march;
    private readonly MeshGrid mesh;
    private readonly OrbitJets jets;
    private readonly OrbitManifold manifold;

    public OrbitNormalForm(Variation variation, double angle, Workspace workspace)
    {
        (this.variation, at, march, jets) = (variation, variation.At, new(variation, workspace), new(variation.At, angle));
        (manifold, mesh) = march.IsSingular
            ? throw new ComputationException("the variational equation does not determine its solution.")
            : (new OrbitManifold(at, jets), march.Mesh);
        var (twist, none) = (jets.Twists[Linear], new Complex[at.X.Length]);

        // Under any border b, the g of L h + g b = r is a multiple of the left null vector's product with r. So none is needed.
        var critical = new Problem(this, twist, Ramp(0), Ramp(1));
        var (rough, miss) = critical.Solve(none, 1);
        var (generalised, unit) = critical.Solve(ByExponent(twist, rough));

        // The multiplier misses the circle by the errors of the point and the mesh. One step of Newton's method makes up for it.
        var q = Less(rough, miss / unit, generalised);
        double size = Largest(q);
        (Mode, Miss) = (ComplexVectors.Times(1 / size, q), miss / unit * at.Period);

        var periodic = Periodic();
        var flow = at.Model.IsForced || jets.IsReal ? null : Flow(periodic.Solve(none, 1).H);
        flow = flow is not null && Largest(Across(Mode, Shift(Linear, flow)).Left) < MostlyShift ? flow : null;
        Set(Linear, Mode, flow);

        var defect = manifold.Defect();
        var (mean, a) = periodic.Solve(Scaled(defect[Mean]));
        manifold.Hasten(a.Real);
        double quadratic = Set(Mean, mean, null)
            + (jets.IsReal ? 0 : Set(Second, new Problem(this, jets.Twists[Second]).Solve(Scaled(defect[Second])).H, flow));

        (Complex C, double Bulk) Resonant(Complex[] term)
        {
            var (h, g) = critical.Solve(Scaled(term));
            var c = g / unit * size;
            return (c, c.Magnitude + Largest(Across(Less(h, g / unit, generalised), Mode).Left) / at.Period);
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

    /// <summary>The logarithm of the multiplier on this mesh, less iθ.</summary>
    public Complex Miss { get; }

    private static double Largest(Complex[] h)
    {
        double square = 0;
        foreach (var entry in h)
            square = Math.Max(square, entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        return Math.Sqrt(square);
    }

    private static Complex[] Less(Complex[] h, Complex factor, Complex[] d) =>
        Vectors.Tabulate(h.Length, e => h[e] - factor * d[e]);

    // h = along × d + left, by least squares.
    private static (Complex Along, Complex[] Left) Across(Complex[] h, Complex[] d)
    {
        var along = ComplexVectors.Dot(ComplexVectors.Dual(d), h);
        return (along, Less(h, along, d));
    }

    // In an autonomous model L has the null vector ẋ₀ among the periodic functions, and a takes up what L cannot.
    private Problem Periodic()
    {
        var velocity = Velocity();
        return at.Model.IsForced ? new(this, Twist.None) : new(this, Twist.None, ByExponent(Twist.None, velocity), velocity);
    }

    private Complex[] Velocity() =>
        Vectors.Tabulate(at.X.Length, e => (Complex)(at.Velocity[e] / (at.Period * variation.Scales[e / mesh.Count])));

    // ẋ₀ as the null vector of this mesh, so that it has the same errors as the q from which it is taken away.
    private Complex[] Flow(Complex[] nullVector) => ComplexVectors.Times(Across(Velocity(), nullVector).Along, nullVector);

    // What a lead of 1 in a term adds to x.
    private Complex[] Shift(int term, Complex[] flow)
    {
        var one = jets.One(term);
        return Vectors.Tabulate(flow.Length, e => one[e % one.Length] * flow[e]);
    }

    // Gives the manifold a term, of which the lead takes the part along the flow if that is given. Returns the size of the rest.
    private double Set(int term, Complex[] h, Complex[]? flow)
    {
        if (flow is not null)
        {
            (var along, h) = Across(h, Shift(term, flow));
            manifold.Lead(term, along);
        }
        manifold.H[term] = Vectors.Tabulate(h.Length, e => variation.Scales[e / mesh.Count] * h[e]);
        return Largest(h);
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
            twist.Moment(mesh, at.Operators[k], inputs.AsSpan(equations.Memory[k].Input * count, count))
                .CopyTo(moments, k * count);
        var slope = Vectors.Tabulate(h.Length, e => equations.Unknowns[e / count].IsDifferential ? h[e] : 0);
        Add(variation.B, moments, slope);
        return ComplexVectors.Times(at.Period, slope);
    }

    // A parabola for each unknown. It has all harmonics, and shares no symmetry with any model.
    private Complex[] Ramp(int member) => Vectors.Tabulate(at.X.Length, e =>
    {
        var (i, s) = (e / mesh.Count, mesh.Points[e % mesh.Count]);
        double Term(int power) => Irregular.At(3 * i + power, member);
        return (Complex)(Term(0) + s * (Term(1) + s * Term(2)));
    });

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
