namespace ContinuationKit.Tests;

/// <summary>Models whose curves are known in closed form or from the literature.</summary>
internal static class ChartModels
{
    /// <summary>Folds on a = b²/4, Hopf points on a = 0 for b &lt; 0 with ω² = −b, and a Bogdanov-Takens point at 0.</summary>
    public static Model BogdanovTakens => Model.Parse("par a=-0.1, b=-1\ninit x=-1\nx' = y\ny' = a + b*x + x^2 - x*y");

    /// <summary>Folds of orbits on p = −q²/4, for q &gt; 0, with the radius² q/2.</summary>
    public static Model Bautin => Model.Parse("par p=-1, q=1\ng = p + q*(x^2 + y^2) - (x^2 + y^2)^2\nx' = g*x - y\ny' = g*y + x");

    /// <summary>A double Hopf point at 0, and torus points on q = p/2.</summary>
    public static Model TwoOscillators => Model.Parse("""
        par p=-0.5, q=0.2
        r = x^2 + y^2
        g = q - 0.5*r - u^2 - v^2
        x' = (p - r)*x - y
        y' = (p - r)*y + x
        u' = g*u - sqrt(2)*v
        v' = g*v + sqrt(2)*u
        """);

    /// <summary>Folds on p = 0, and Hopf points on p = −q².</summary>
    public static Model ZeroHopf =>
        Model.Parse("par p=-1, q=0.5\ninit z=-1\nz' = p + z^2 + x^2 + y^2\nx' = (q + z)*x - 2*y\ny' = (q + z)*y + 2*x");

    /// <summary>Shayer and Campbell's two neurons.</summary>
    public static Model Neurons => Model.Parse("""
        par a21=0.1, taus=1.5
        x1' = -0.5*x1 - tanh(delay(x1, taus)) + tanh(delay(x2, 0.2))
        x2' = -0.5*x2 - tanh(delay(x2, taus)) + a21*tanh(delay(x1, 0.2))
        """);

    /// <summary>Bykov's CO oxidation.</summary>
    public static Model Oxidation => Model.Parse("""
        par q2=1.4707, k=0.4
        init x=0.003, y=0.76, s=0.17
        z = 1 - x - y - s
        x' = 5*z^2 - 2*x^2 - 10*x*y
        y' = q2*z - 0.1*y - 10*x*y
        s' = 0.0675*(z - k*s)
        """);

    public static Model MackeyGlass =>
        Model.Parse("par tau=0.1, n=10\ninit x=0.95\nx' = 2*delay(x, tau)/(1 + delay(x, tau)^n) - x");

    /// <summary>
    /// The subharmonic tongue of Cushing 1979, Theorem 6, whose tip lies on the Hopf point b = 31/8 of frequency 1/2.
    /// </summary>
    public static Model Subharmonic => Model.Parse("""
        par b=3.5, eps=0.1
        init P=0.9
        forcing 2*pi
        P' = -0.375*P + (b + eps*cos(t))*conv(gamma(2, 4), pos(1 - P)*P)
        """);

    public static Model Hutchinson => Model.Parse("par r=1, tau=1\ninit x=1\nx' = r*x*(1 - delay(x, tau))");

    public static DiagramOptions NoOrbits => new() { Orbits = false };

    public static List<Branch> Curves(this Diagram chart, BranchKind kind) =>
        [.. chart.Branches.Where(branch => branch.Kind == kind)];
}
