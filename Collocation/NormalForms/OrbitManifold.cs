using static ContinuationKit.OrbitJets;

namespace ContinuationKit;

/// <summary>
/// A trial manifold x = H(τ, v) through an orbit, on which |v| is constant and τ = (1 + a|v|²)t + φ(v). As on a
/// <see cref="CentreManifold"/>, a normal form makes <see cref="Defect"/> vanish order by order.
/// The lead φ is a free choice. A pair that turns slowly, as in a model with a slow variable, mostly shifts the orbit in time. As
/// a part of H that shift would bring terms up to 1e9 times the cubic coefficient, all of which cancel. As φ it brings none.
/// </summary>
internal sealed class OrbitManifold
{
    private readonly OrbitSample at;
    private readonly OrbitJets jets;

    // φ, and dτ/dt − 1.
    private readonly Complex[][] lead, pace;
    private bool hasLead;
    private double haste;

    /// <summary>The orbit alone.</summary>
    public OrbitManifold(OrbitSample at, OrbitJets jets)
    {
        (this.at, this.jets, H, lead, pace) = (at, jets, jets.Zeros(at.Equations.Size), jets.Zeros(1), jets.Zeros(1));
        H[Base] = Taylor.ToComplex(at.X);
    }

    public Complex[][] H { get; }

    /// <summary>Sets a.</summary>
    public void Hasten(double a) => Array.Fill(pace[Mean], haste = a);

    /// <summary>Sets the coefficient of v or v² in φ.</summary>
    public void Lead(int term, Complex coefficient)
    {
        lead[term] = ComplexVectors.Times(coefficient, jets.One(term));
        (pace[term], hasLead) = (ComplexVectors.Times(jets.Rate(term), lead[term]), true);
    }

    /// <summary>f(H, z) − M dH/dt, in the terms that H still lacks.</summary>
    public Complex[][] Defect()
    {
        var (equations, count) = (at.Equations, at.Grid.Count);
        var (g, z) = (jets.Evaluate(equations.Inputs, H, jets.Zeros(0)), jets.Zeros(equations.Memory.Length));
        for (int k = 0; k < equations.DynamicTerms; k++)
        {
            var (input, kernel, lag, _) = equations.Memory[k];
            var (own, advance) = (jets.Part(g, input), at.Ramps?.OfInputs[input] ?? 0);
            var term = kernel >= 0
                ? Remember(at.Operators[k], own, advance)
                : Delay(at.Operators[k], own, advance, jets.Part(jets.Evaluate(equations.MovingLags, H, z), lag));

            // A ramp's own memory enters no other term, and the sample has it.
            if (advance != 0)
                term[Base] = Taylor.ToComplex([.. at.Grid.Part(at.Z, k)]);
            for (int t = 0; t < z.Length; t++)
                term[t].CopyTo(z[t], k * count);
        }
        var defect = jets.Evaluate(equations.Right, H, z);
        for (int i = 0; i < equations.Size && (hasLead || haste != 0); i++)
            if (equations.Unknowns[i] is { IsDifferential: true } x && Derivative(jets.Part(H, i), x.Advance) is var rate)
                for (int t = 0; t < defect.Length; t++)
                    Add(-1, rate[t], defect[t].AsSpan(i * count));
        return defect;
    }

    // Only g itself may advance: its derivatives are periodic.
    private static Complex[][][] Iterates(Complex[][] g, double advance, Func<Complex[][], double, Complex[][]> derivative) =>
        Vectors.Tabulate(CubicSeries.Length, n => g = n == 0 ? g : derivative(g, n == 1 ? advance : 0));

    // d/dt.
    private Complex[][] Derivative(Complex[][] g, double advance)
    {
        var partial = jets.Partial(g, advance);
        var rate = jets.PlusProduct(partial, 1, pace, partial);
        for (int t = 0; t < g.Length; t++)
            Add(jets.Rate(t), g[t], rate[t]);
        return rate;
    }

    // g(t − τ₀ − δ), where the operator holds the lag τ₀ of the orbit itself.
    private Complex[][] Delay(IMemoryOperator memory, Complex[][] g, double advance, Complex[][] lag) => jets.Shifted(-1, lag,
        [.. Iterates(g, advance, Derivative).Select((derivative, n) => Remember(memory, derivative, n == 0 ? advance : 0))]);

    // A time σ ago, τ was less by σ + σa|v|² + φ(t) − φ(t − σ).
    private Complex[][] Remember(IMemoryOperator memory, Complex[][] g, double advance)
    {
        var z = Led(g, advance, (t, term) => jets.Twists[t].Remember(memory, term));
        if (haste == 0)
            return z;
        var moment = Led(jets.Partial(g, advance), 0, (t, term) =>
            t <= Linear ? jets.Twists[t].Moment((MeshGrid)at.Grid, memory, term) : new Complex[term.Length]);
        return jets.PlusProduct(z, -at.Period, [pace[Base], pace[Base], pace[Mean], pace[Base], pace[Base]], moment);
    }

    // The integral of g(τ − σ + φ(t − σ) − φ(t)), given that of each term of g(τ − σ).
    private Complex[][] Led(Complex[][] g, double advance, Func<int, Complex[], Complex[]> integral)
    {
        Complex[][] Integrate(Complex[][] jet) => Vectors.Tabulate(jet.Length, t => integral(t, jet[t]));

        if (!hasLead)
            return Integrate(g);
        var partials = Iterates(g, advance, jets.Partial);
        var integrals = Vectors.Tabulate(partials.Length, n => Integrate(jets.Shifted(1, lead, partials.AsSpan(n))));
        return jets.Shifted(-1, lead, integrals);
    }
}
