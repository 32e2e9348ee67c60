using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>How near an orbit comes to an equilibrium, in the scales, and for how long.</summary>
internal sealed class Proximity
{
    /// <summary>The most saddles of a heteroclinic cycle.</summary>
    public const int MostSaddles = 12;

    // With memory, one state may pass through its value at rest. So a distance is the largest of this many points on each side.
    private const int Beside = 2;

    // Beyond this part of its size, an orbit has left a saddle.
    private const double Away = 0.1;

    // A further saddle belongs to a cycle if the orbit comes within this part of its size.
    private const double Passed = 2e-3;

    // A state below this part of its scale is 0 but for rounding.
    private const double Absent = 1e-13;

    private readonly Orbit orbit;

    public Proximity(Orbit orbit, Equilibrium saddle)
    {
        (this.orbit, Saddle) = (orbit, saddle);
        double[] own = new double[orbit.Grid.Count], values = CopiesBeside(orbit, saddle);
        for (int i = 0; i < saddle.X.Length; i++)
        {
            var x = orbit.Grid.Part(values, i);

            // A state that is solved by its logarithm must come near to the saddle's in ratio, however small that is.
            bool isRelative = orbit.Shape.Logarithms[i] && !IsAbsent(orbit, saddle, i);
            for (int j = 0; j < own.Length; j++)
                own[j] = Math.Max(own[j], Math.Abs(x[j] - saddle.X[i]) / (isRelative ? x[j] + saddle.X[i] : orbit.Scales[i]));
        }
        Distances = new double[own.Length];
        for (int j = 0; j < own.Length; j++)
            for (int k = -Beside; k <= Beside; k++)
                Distances[j] = Math.Max(Distances[j], own[(j + k + own.Length) % own.Length]);
        (Closest, Size) = (Vectors.Min(Distances), Vectors.MaxNorm(Distances));
    }

    public Equilibrium Saddle { get; }

    /// <summary>At each collocation point.</summary>
    public double[] Distances { get; }

    public double Closest { get; }

    /// <summary>The largest distance.</summary>
    public double Size { get; }

    /// <summary>
    /// To the equilibria beside which an orbit is slowest, the slowest first: so many, or with no count given, all that it passes
    /// closely. Fewer if Newton's method finds no more.
    /// </summary>
    public static List<Proximity> Of(Orbit orbit, LinearAlgebra algebra, int? count = null, Solution? neighbour = null)
    {
        var (found, speeds) = (new List<Proximity>(), Speeds(orbit));
        while (found.Count < (count ?? MostSaddles) && Vectors.Min(speeds) is < double.PositiveInfinity and var least)
        {
            int slowest = Array.IndexOf(speeds, least);
            double[] guess = Vectors.Tabulate(orbit.Scales.Length, i => orbit.Grid.Part(orbit.Data.Values, i)[slowest]);
            if (new SteadySolver(orbit.Model, orbit.Scales, algebra).Solve(guess) is not { } x)
                break;
            var next = new Proximity(orbit, SaddleRoots.Saddle(orbit.Model, x, orbit.Scales, algebra, neighbour));
            if (found.Count > 0 && !(next.Distances[slowest] < (count is null ? Passed : Away) * next.Size))
                break;
            found.Add(next);
            for (int j = 0; j < speeds.Length; j++)
                speeds[j] = next.Distances[j] < Away * next.Size ? double.PositiveInfinity : speeds[j];
        }
        return found;
    }

    /// <summary>To each saddle of a loop.</summary>
    public static Proximity[] To(Orbit loop) => [.. loop.Saddles.Select(saddle => new Proximity(loop, saddle))];

    /// <summary>Whether a state that keeps its sign is 0 at the saddle, and not on the orbit.</summary>
    public static bool IsOnEdge(Orbit orbit, Equilibrium saddle) =>
        Enumerable.Range(0, saddle.X.Length).Any(i => orbit.Shape.Logarithms[i] && IsAbsent(orbit, saddle, i));

    /// <summary>The time for which the orbit is nearer than this.</summary>
    public double TimeWithin(double distance) => TimeWhere(j => Distances[j] < distance);

    /// <summary>The time that the collocation points with some property stand for.</summary>
    public double TimeWhere(Func<int, bool> holds)
    {
        double sum = 0;
        for (int j = 0; j < Distances.Length; j++)
            sum += holds(j) ? orbit.Grid.Weights[j] : 0;
        return sum * orbit.Period;
    }

    /// <summary>The largest distance in an interval of the mesh.</summary>
    public double InInterval(int l) => Vectors.MaxNorm(Distances.AsSpan(l * Order, Order));

    /// <summary>For each stay beside the saddle, in order, the point at which the orbit is closest.</summary>
    public List<int> Visits()
    {
        var (visits, first, closest) = (new List<int>(), Array.IndexOf(Distances, Size), -1);
        for (int k = 1; k <= Distances.Length; k++)
        {
            int j = (first + k) % Distances.Length;
            if (Distances[j] < Away * Size)
                closest = closest < 0 || Distances[j] < Distances[closest] ? j : closest;
            else if (closest >= 0)
            {
                visits.Add(closest);
                closest = -1;
            }
        }
        visits.Sort();
        return visits;
    }

    // The values of an orbit, each point in the copy that is nearest to the saddle: a loop may end a turn further on.
    private static double[] CopiesBeside(Orbit orbit, Equilibrium saddle)
    {
        if (orbit.Model.Equations.Angles is not { } angles)
            return orbit.Data.Values;
        var (count, values) = (orbit.Grid.Count, orbit.Data.Values);
        var points = Vectors.Tabulate(count, j =>
            angles.Beside(Vectors.Tabulate(saddle.X.Length, i => values[i * count + j]), saddle.X));
        return Vectors.Tabulate(values.Length, e => points[e % count][e / count]);
    }

    private static bool IsAbsent(Orbit orbit, Equilibrium saddle, int i) => saddle.X[i] < Absent * orbit.Scales[i];

    // At each point, the mean speed over its neighbours.
    private static double[] Speeds(Orbit orbit)
    {
        var (grid, count) = (orbit.Grid, orbit.Grid.Count);
        double[] ways = new double[count], speeds = new double[count];
        for (int i = 0; i < orbit.Scales.Length; i++)
        {
            var x = grid.Part(orbit.Data.Values, i);
            double again = x[0] + (orbit.Advance?[i] ?? 0);
            for (int j = 0; j < count; j++)
                ways[j] = Math.Max(ways[j], Math.Abs((j + 1 < count ? x[j + 1] : again) - x[j]) / orbit.Scales[i]);
        }
        for (int j = 0; j < count; j++)
        {
            double span = grid.Points[(j + Beside) % count] - grid.Points[(j - Beside + count) % count];
            for (int k = -Beside; k < Beside; k++)
                speeds[j] += ways[(j + k + count) % count] / (span < 0 ? span + 1 : span);
        }
        return speeds;
    }
}
