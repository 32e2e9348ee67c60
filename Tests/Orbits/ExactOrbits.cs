namespace ContinuationKit.Tests;

/// <summary>Models whose orbits and multipliers are known in closed form.</summary>
internal static class ExactOrbits
{
    /// <summary>r′ = r (p − r²) and θ′ = 1: a circle of radius √p and period 2π, which drives whatever else is given.</summary>
    public static Model Circle(string more = "") =>
        Model.Parse($"par p=-0.5\nx' = (p - x^2 - y^2)*x - y\ny' = (p - x^2 - y^2)*y + x\n{more}");

    /// <summary>θ′ = a − cos θ on the unit circle: the period is 2π/√(a² − 1).</summary>
    public static Model Uneven { get; } =
        Model.Parse("par a=2\ninit x=1\nq = 1 - x^2 - y^2\nx' = q*x - y*(a - x)\ny' = q*y + x*(a - x)");

    /// <summary>
    /// The orbits are the level curves H = p of a Hamiltonian, from a centre at p = −1/6 to a saddle's loop at p = 0.
    /// </summary>
    public static Model Loop { get; } =
        Model.Parse("par p=-0.3\ninit x=1\nH = y^2/2 - x^2/2 + x^3/3\nx' = y\ny' = x - x^2 - y*(H - p)");

    /// <summary>
    /// A band that makes half a turn round the circle, so that its multipliers are −e^(2π rate) and −e^(−2π). It saturates
    /// at u² + v² = rate. The rate may use p.
    /// </summary>
    public static Model Twisted(string rate) => Circle($"""
        c = x/sqrt(x^2 + y^2 + 1e-30)
        s = y/sqrt(x^2 + y^2 + 1e-30)
        m = ({rate} - 1)/2 - u^2 - v^2
        d = ({rate} + 1)/2
        u' = m*u + d*(c*u + s*v) - v/2
        v' = m*v + d*(s*u - c*v) + u/2
        """).With("p", 0.2).WithInitial("x", 0.4);

    public static OrbitBranch Orbits(this Model model, string parameter, double from, double to, DiagramOptions options = null) =>
        model.Diagram(parameter, from, to, options).OrbitBranches[0];

    /// <summary>The integral of a function over one period, by Gauss's rule between the orbit's own points.</summary>
    public static double Integral(this Orbit orbit, Func<NamedValues, double> f)
    {
        double[] times = [0, .. orbit.Times, orbit.Period];
        return Enumerable.Range(1, times.Length - 1).Where(k => times[k] > times[k - 1])
            .Sum(k => MathNet.Numerics.Integrate.GaussLegendre(t => f(orbit.At(t)), times[k - 1], times[k], 32));
    }
}
