using MathNet.Numerics.RootFinding;

namespace ContinuationKit;

/// <summary>The zeros of a real function that is known on a grid, also two that lie between the same neighbours.</summary>
internal static class SampledZeros
{
    // Either search is down to rounding within so many steps.
    private const int MostBrentSteps = 60, MostSections = 50;

    // The smaller part of a golden section. A minimum has settled once its bracket's values agree to the second part.
    private const double Golden = 0.382, Settled = 1e-3;

    /// <summary>A zero, and the sign of the slope there.</summary>
    public sealed record Zero(double X, int Slope);

    /// <summary>In order, each to a given share of its cell.</summary>
    public static List<Zero> Of(Func<double, double> f, List<double> grid, List<double> values, double accuracy)
    {
        var zeros = new List<Zero>();
        void Bracket(double a, double b, double atA, double atB)
        {
            double Scaled(double t) => t <= 0 ? atA : t >= 1 ? atB : f(a + t * (b - a));

            if (atA > 0 == atB > 0 || double.IsNaN(atA + atB))
                return;
            _ = Brent.TryFindRoot(Scaled, 0, 1, accuracy, MostBrentSteps, out double t);
            if (t is >= 0 and <= 1)
                zeros.Add(new(a + t * (b - a), atB > 0 ? 1 : -1));
        }

        for (int i = 1; i < grid.Count; i++)
        {
            Bracket(grid[i - 1], grid[i], values[i - 1], values[i]);

            // A sample that is nearer to 0 than its neighbours may stand beside a dip through it.
            double sign = values[i] > 0 ? 1 : -1;
            Point Sample(int k) => new(grid[k], sign * values[k]);
            if (i + 1 < grid.Count && sign * values[i] < sign * values[i - 1] && sign * values[i] <= sign * values[i + 1]
                && Dip(x => sign * f(x), Sample(i - 1), Sample(i), Sample(i + 1)) is var (x, least))
            {
                Bracket(grid[i - 1], x, values[i - 1], sign * least);
                Bracket(x, grid[i + 1], sign * least, values[i + 1]);
            }
        }
        return zeros;
    }

    // Golden section between a and c from b, until f is negative or its minimum has settled far from 0.
    private static Point? Dip(Func<double, double> f, Point a, Point b, Point c)
    {
        for (int i = 0; i < MostSections && Math.Max(a.Value, c.Value) - b.Value > Settled * b.Value; i++)
        {
            bool right = c.X - b.X > b.X - a.X;
            double x = b.X + Golden * ((right ? c : a).X - b.X);
            var trial = new Point(x, f(x));
            if (trial.Value < 0)
                return trial;
            if (trial.Value < b.Value)
                (a, b, c) = right ? (b, trial, c) : (a, trial, b);
            else
                (a, c) = right ? (a, trial) : (trial, c);
        }
        return null;
    }

    private sealed record Point(double X, double Value);
}
