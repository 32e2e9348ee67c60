namespace ContinuationKit.Tests;

/// <summary>A model with its range, and a value at which it has a stable orbit.</summary>
internal sealed record Studied(string Text, ParameterRange Range, double? At = null)
{
    public static readonly Dictionary<string, Studied> All = new()
    {
        ["an ODE"] = new("""
            par K=0.2, h=0.8, m=0.4, e=1.1
            init x=0.2
            nonnegative x, y
            x' = x*(1 - x/K) - x*y/(h + x)
            y' = e*x*y/(h + x) - m*y
            aux both = x + h*y
            """, new("K", 0.2, 2.6), 2.5),
        ["a kernel"] = new("""
            par r=1, k=2.6, T=1, mu=0.05, a=0.3, b=1.1
            init P=1
            P' = P*(r - mu*P - conv(gamma(k, T/k), P) - 0.3*conv(uniform(a, b), P))
            """, new("r", 1, 4.2), 4),
        ["a population"] = new("""
            par K=0.05, mu=0.5, tau=0.8, e=2
            population rho
            init R=0.05
            nonnegative rho, R
            death(rho) = mu
            births(rho) = e*R/(1 + R)*total(rho, heav(age - tau))
            R' = R*(1 - R/K) - R/(1 + R)*total(rho, 1)
            """, new("K", 0.05, 3.6), 3.5),
        ["age elements"] = new("""
            par K=3.5, mu=0.5, c=0.03, e=2
            population rho
            init R=0.6, rho=0.6
            nonnegative rho, R
            death(rho) = mu + c*exp(-age)*total(rho, 1)
            births(rho) = e*R/(1 + R)*total(rho, 1 - exp(-age))
            R' = R*(1 - R/K) - R/(1 + R)*total(rho, 1)
            """, new("K", 2, 4.1), 4),
        ["a fold of orbits"] = new("""
            par m=0.3, a=1, w=2, b=0.7, e=0.2, tau=0.5
            s = x^2 + y^2
            x' = (m + a*s - s^2)*x - (w - b*s)*y + e*delay(x, tau)^2
            y' = (m + a*s - s^2)*y + (w - b*s)*x
            """, new("m", -0.6, 0.3)),
        ["a moving lag"] = new("""
            par tau=0.3, n=9.65, c=0.1, e=0.05
            init x=1
            f(u) = 2*u/(1 + u^n)
            x' = -x + f(delay(x, tau + c*x + e*conv(gamma(2, 0.3), x)))
            """, new("tau", 0.3, 1.3), 1),
        ["a doubling with densities"] = new("""
            par T=0.3, k=40.5, n=10, w=0.1
            init x=1
            x' = -x + 1.8*conv(gamma(k, T/k), x/(1 + x^n)) + 0.2*conv(uniform(T - w, T + w), x/(1 + x^n))
            """, new("T", 0.3, 1.7)),
        ["a torus"] = new("""
            par k=4, l=2.3, g=4.75, c=1
            x' = -g*x - k*delay(x, 1.3 + c*x) - l*delay(x, 6 + c*x)
            """, new("k", 4, 5.6)),
        ["a broken symmetry"] = new("""
            par F=1, d=0.3, a=1, w=1
            forcing 2*pi/w
            x' = y
            y' = -d*y - 0.2*x - a*x^3 + F*cos(w*t)
            """, new("F", 1, 3.5)),
        ["seasons"] = new("""
            par eps=0.01, R0=17, len=0.7, P=1
            forcing P
            init S=0.06, I=0.0007
            b = 28*R0*(1 + eps*(2*heav(len - mod(t/P + 0.1, 1)) - 1))
            S' = 0.02 - b*S*I - 0.02*S
            I' = b*S*I - 28.02*I
            """, new("eps", 0.01, 0.1)),
        ["kinks"] = new("""
            par tau=1.2, a=2, b=3.1, c=0.19
            init x=0.5
            x' = -x + delay(max(min(a*x, 0.8*a - b*(x - 0.8)), c), tau) + 0.1*sin(x)
            """, new("tau", 1.1, 1.5), 1.2) { Start = StartFrom.Orbit },
        ["a homoclinic end"] = new("""
            par rho=20, s=10, b=2.6
            init x=7, y=7, z=19
            x' = s*(y - x)
            y' = rho*x - y - x*z
            z' = x*y - b*z
            """, new("rho", 10, 30)),
    };

    public StartFrom Start { get; init; }

    public Model Model => field ??= Model.Parse(Text);

    public Diagram Run(Model model, double tolerance = 1e-7, double shift = 0) => model.Diagram(Range, new()
    {
        Tolerance = tolerance,
        Connected = true,
        Doublings = 0,
        Threads = 1,
        Start = Start,
        At = At is { } value ? [new(Range.Name, value + shift)] : [],
    });

    public Orbit Orbit() => Run(Model).SpecialPoints.Where(point => point.Type == PointType.At)
        .Select(point => point.Solution).OfType<Orbit>().Single();
}
