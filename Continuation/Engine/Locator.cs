namespace ContinuationKit;

/// <summary>Finds the zero of a test function between two neighbouring nodes.</summary>
internal static class Locator
{
    /// <summary>A node, and its place between the ends of the step, from 0 to 1.</summary>
    public sealed record Zero(Node Node, double S);

    private sealed record Sample(Node Node, double S, double Value);

    /// <summary>Null if the curve cannot be followed between the nodes, which means that the step jumped a gap.</summary>
    public static Zero? Locate(Node a, Node b, Func<Node, double> test, bool singular = false)
    {
        double length = new Arc(a, b).Length;
        double fine = 10 * b.Curve.Precision / length, coarse = b.Curve.Resolution / length;
        Sample left = new(a, 0, test(a)), right = new(b, 1, test(b));
        Sample? outside = null;
        if (!(left.Value * right.Value < 0))
            return Math.Abs(left.Value) < Math.Abs(right.Value) ? new(a, 0) : new(b, 1);

        double Within(double s) => (s - left.S) / (right.S - left.S);
        bool Narrow(double s)
        {
            if (new Arc(left.Node, right.Node).Solve(Within(s)) is not { } node || test(node) is var value && double.IsNaN(value))
                return false;
            if (value * left.Value > 0)
                (outside, left) = (left, new(node, s, value));
            else
                (outside, right) = (right, new(node, s, value));
            return true;
        }

        double widthBefore = 4;
        for (int pass = 0; pass < 80; pass++)
        {
            double s = Estimate(left, right, outside), width = right.S - left.S;
            if (singular && width <= 3 * coarse)
                return new(new Arc(left.Node, right.Node).Interpolate(Within(s)), s);
            var nearer = s - left.S < right.S - s ? left : right;
            if (!singular && (width <= fine || Math.Abs(s - nearer.S) <= fine && (pass > 0 || nearer.Value == 0)))
                return new(nearer.Node, nearer.S);

            // Bisect whenever three interpolations have not halved the bracket, as at a jump or a multiple zero.
            if (pass % 3 == 2)
                (s, widthBefore) = (width > widthBefore / 2 ? left.S + 0.47 * width : s, width);
            if (!singular)
            {
                // A failure on the very zero shows that it is singular after all.
                singular = !Narrow(s);
                continue;
            }
            double gap = Math.Max(coarse, width / 40);
            foreach (double trial in (ReadOnlySpan<double>)[s - gap, s + gap])
                if (trial > left.S + gap / 4 && trial < right.S - gap / 4 && !Narrow(trial))
                    return null;
        }
        return null;
    }

    /// <summary>The node between two others at which the j-th varied parameter has exactly this value.</summary>
    public static Node? AtParameter(Node a, Node b, int j, double value)
    {
        var arc = new Arc(a, b);
        double low = 0, high = 1;
        while (high - low > 1e-12)
        {
            double middle = (low + high) / 2;
            (low, high) = arc.Parameter(j, middle) < value == a.Parameter(j) < value ? (middle, high) : (low, middle);
        }

        // Holding the parameter fails near a fold, or falls to its other side. The general search is safe there.
        double[] guess = arc.Point(low);
        guess[arc.Curve.Slot(j)] = value;
        double reach = 0.2 * arc.Length * Math.Min(low, 1 - low);
        if (Corrector.Correct(arc.Curve, guess, arc.Direction(low), arc.Neighbour(low), reach, j) is { } direct)
            return direct.Node;
        if (Locate(a, b, node => node.Parameter(j) - value)?.Node is not { } near)
            return null;
        double[] u = [.. near.U];
        u[near.Curve.Slot(j)] = value;
        return near with { U = u, Solution = near.Curve.Describe(u, near.Solution) };
    }

    // The zero of the inverse parabola through three samples, if it lies in the bracket, else that of the chord.
    private static double Estimate(Sample left, Sample right, Sample? outside)
    {
        double slope = (right.S - left.S) / (right.Value - left.Value), chord = left.S - left.Value * slope;
        if (outside is null)
            return chord;
        double bend = ((outside.S - right.S) / (outside.Value - right.Value) - slope) / (outside.Value - left.Value);
        double parabola = chord + bend * left.Value * right.Value;
        return parabola >= left.S && parabola <= right.S ? parabola : chord;
    }
}
