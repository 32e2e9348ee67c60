using static ContinuationKit.OrbitJets;
using static ContinuationKit.TwistedSystem;

namespace ContinuationKit;

/// <summary>
/// v′ = cv|v|² on an <see cref="OrbitManifold"/>, as one mesh gives it. With L the variational operator under each twist, L′ its
/// derivative by the Floquet exponent, and r the terms of the defect, it solves in turn
///     L q = 0,    L h₀ + a L′ẋ₀ = r₀,    L h₂ = r₂,    L h₃ + c L′q = r₃.
/// All of these share one march. Functions are in the scales, and q has the largest entry 1 there.
/// </summary>
internal sealed class OrbitNormalForm
{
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
            ? throw Variation.Undetermined()
            : (new OrbitManifold(at, jets), march.Mesh);
        var (twist, none) = (jets.Twists[Linear], new Complex[at.X.Length]);

        // Under any border b, the g of L h + g b = r is a multiple of the left null vector's product with r. So none is needed.
        var critical = new TwistedSystem(march, twist, [Border(0)], [Border(1)]);
        var (rough, miss) = critical.Solve(none, 1);
        var (generalised, unit) = critical.Solve(variation.ByExponent(twist, rough));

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
        double quadratic = Set(Mean, mean, null);
        if (!jets.IsReal)
            quadratic += Set(Second, new TwistedSystem(march, jets.Twists[Second], [], []).Solve(Scaled(defect[Second])).H, flow);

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

    private static Complex[] Less(Complex[] h, Complex factor, Complex[] d) =>
        Vectors.Tabulate(h.Length, e => h[e] - factor * d[e]);

    // h = along × d + left, by least squares.
    private static (Complex Along, Complex[] Left) Across(Complex[] h, Complex[] d)
    {
        var along = ComplexVectors.Dot(ComplexVectors.Dual(d), h);
        return (along, Less(h, along, d));
    }

    // In an autonomous model L has the null vector ẋ₀ among the periodic functions, and a takes up what L cannot.
    private TwistedSystem Periodic()
    {
        var velocity = Velocity();
        return at.Model.IsForced
            ? new(march, Twist.None, [], [])
            : new(march, Twist.None, [variation.ByExponent(Twist.None, velocity)], [velocity]);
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

    private Complex[] Border(int member) => Parabolas(mesh, at.Equations.Size, member);

    private Complex[] Scaled(Complex[] defect) =>
        Vectors.Tabulate(defect.Length, e => Variation.RowScale(at, variation.Scales, e / mesh.Count) * defect[e]);
}
