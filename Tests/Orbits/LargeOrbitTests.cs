using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>
/// The uniform orbit of a field is that of one cell. A mode with the damping d perturbs it as the difference of two cells does,
/// if they are coupled by d/2. So two cells, which the dense methods solve, give its period and the multipliers of any mode.
/// </summary>
public class LargeOrbitTests
{
    private const int Cells = 160;

    private static readonly DiagramOptions OneBranch = new() { Connected = true, MaxBranches = 2, At = [new("p", 1)] };

    [TestCase("1.75*p*#*(1 - delay(#, 1))", OrbitMethod.Automatic)]
    [TestCase("1.75*p*#*(1 - delay(#, 1))", OrbitMethod.Mesh)]
    [TestCase("2.05*p*#*(1 - conv(gamma(8, 0.125), #))", OrbitMethod.Automatic)]
    [TestCase("1.7*p*#*(1 - delay(#, 0.8 + 0.2*#))", OrbitMethod.Automatic)]
    [Category(Slow.Category)]
    public void The_first_mode_on_a_ring_has_the_multiplier_of_two_cells_twice(string reaction, OrbitMethod method)
    {
        const double Damping = 0.3;
        double coupling = Damping / (2 - (2 * Math.Cos(Math.Tau / Cells)));
        var ring = OrbitOf($"u0=u{Cells}; u{Cells + 1}=u1; init u[1..{Cells}]=1; "
            + Invariant($"u[1..{Cells}]'={coupling}*(u[j-1]-2*u[j]+u[j+1])+{reaction.Replace("#", "u[j]")}"), method);
        var pair = OrbitOf(Invariant($"init x=1, y=1; x'={Damping / 2}*(y-x)+{reaction.Replace("#", "x")}; ")
            + Invariant($"y'={Damping / 2}*(x-y)+{reaction.Replace("#", "y")}"), OrbitMethod.Automatic);

        Assert.That(ring.Warnings, Is.Empty);
        Assert.That(ring.Period, Is.EqualTo(pair.Period).Within(1e-7));
        Assert.That(ring.Multipliers.Count(mu => (mu - pair.Multipliers[0]).Magnitude < 1e-6), Is.EqualTo(2));
    }

    // r′ = r(p − 0.99 − r²) turns once in 2π. The oscillator beside it has the multipliers exp(2π(0.01 ± 15.25i)).
    [Test]
    public void A_fast_oscillator_beside_a_field_is_not_damped_by_the_mesh()
    {
        var model = Model($"par p=0.85; u0=0; u{Cells + 1}=0; u[1..{Cells}]'=1e4*(u[j-1]-2*u[j]+u[j+1])+x; "
            + "x'=(p-0.99-x^2-y^2)*x-y; y'=(p-0.99-x^2-y^2)*y+x; a'=0.01*a-15.25*b; b'=15.25*a+0.01*b");
        var orbit = AtOne(model.Diagram(new("p", 0.85, 1.001), OneBranch));
        Assert.That(orbit.UnstableCount, Is.EqualTo(2));
        Assert.That((orbit.Multipliers[0] - new Complex(0, Math.Exp(0.01 * Math.Tau))).Magnitude, Is.LessThan(1e-6));
    }

    [Test]
    public void Iterating_with_averaged_intervals_gives_the_multipliers_that_their_factors_give()
    {
        var orbit = OrbitOf($"u0=u1; u{Cells + 1}=u{Cells}; init u[1..{Cells}]=1; "
            + $"u[1..{Cells}]'=900*(u[j-1]-2*u[j]+u[j+1])+1.62*p*u[j]*(1-delay(u[j], 1))", OrbitMethod.Automatic);
        Spectrum With(Workspace workspace) =>
            new Floquet(WorkingOrbit.Of(orbit), new(), workspace).Tracked();
        var iterated = With(new(LinearAlgebra.Default) { MostFactorEntries = 0 });
        Assert.That(iterated.IsKnown);
        Assert.That((iterated.Values[0] - With(new(LinearAlgebra.Default)).Values[0]).Magnitude, Is.LessThan(1e-9));
    }

    private static Orbit OrbitOf(string text, OrbitMethod method) =>
        AtOne(Model($"par p=0.85; {text}").Diagram(new("p", 0.85, 1.001), OneBranch with { Method = method }));

    private static Orbit AtOne(Diagram diagram) => diagram.SpecialPoints
        .Where(point => point.Type == PointType.At).Select(point => point.Solution).OfType<Orbit>().Single();
}
