namespace ContinuationKit;

/// <summary>The zero of a test function between two nodes.</summary>
/// <param name="Node">The node there.</param>
/// <param name="S">Its place between the two, from 0 to 1.</param>
/// <param name="Blur">How far along the curve the true zero may be.</param>
/// <param name="Left">The nearest solved node before it.</param>
/// <param name="Right">The nearest solved node after it.</param>
internal sealed record Zero(Node Node, double S, double Blur, Node Left, Node Right)
{
    /// <summary>How fast the function changes there, along the curve. 0 if that is not known.</summary>
    public double Slope { get; init; }

    /// <summary>The solved node that Left or Right replaced last, and whether it lies before them.</summary>
    public (Node Node, bool IsBefore)? Outside { get; init; }

    /// <summary>The node of the branch that stands for it, if it lies just outside the stretch in which it was sought.</summary>
    public Node? Host { get; init; }

    /// <summary>The point at a small distance along its tangent.</summary>
    public Node Beside(double distance)
    {
        double[] u = Vectors.Combine(1, Node.U, distance, Node.Tangent);
        return Node with { U = u, Solution = Node.Curve.Describe(u, Node.Solution) };
    }
}

/// <summary>Finds the zero of a test function between two neighbouring nodes, by inverse interpolation and bisection.</summary>
internal sealed class Locator
{
    // Every third pass halves the bracket at the least, from a whole step down to rounding.
    private const int MostPasses = 120;

    // A difference of two values gives a slope only if it is this many times their noise.
    private const double Clear = 100;

    // At its zero, the function has fallen below this part of its values at both ends.
    private const double Fallen = 0.01;

    // Off centre, since zeros often lie at round numbers, and may be singular.
    private const double Middle = 0.47;

    // The search ends within this many precisions of the zero, since Newton's error would decide any finer. On the cubic, which
    // has no such error, it goes the second factor further.
    private const double Precisions = 10, FinerOnCubic = 100;

    // A singular zero is straddled at a resolution on each side, so a bracket of this many resolutions is as tight as it gets.
    private const double Tightest = 3;

    // The trials of a straddle lie 1/StraddleParts of the bracket from the estimate: enough to enclose the zero as a rule. One
    // that is within 1/EndParts of that gap from an end of the bracket would gain too little.
    private const double StraddleParts = 40, EndParts = 4;

    // With a parameter held, Newton's method may stray by this part of the way to the nearer node. Further off, it may be past a
    // fold.
    private const double HeldReach = 0.2;

    // At a distance d from the nearer end of a bracket of width h, both as parts of the whole way, the cubic's tangent is off by
    // d h²/12 times the cube of the way's turn, and its point by less. Below this d h², both are within Newton's own error.
    private const double OnCubic = 4e-6;

    private readonly Func<Node, double> test;
    private readonly double length, noise, coarse;
    private Sample left, right;
    private Sample? outside;
    private double slope, fine;

    // Once a singular or a costly zero is closed in, the rest of the search is on the cubic between these two.
    private (Sample From, Sample To, Arc Arc)? cubic;

    private Locator(Node a, Node b, Func<Node, double> test, double noise)
    {
        (this.test, this.noise, length) = (test, noise, new Arc(a, b).Length);
        (fine, coarse) = (Precisions * b.Curve.Precision / length, b.Curve.Resolution / length);
        (left, right) = (new(a, 0, test(a)), new(b, 1, test(b)));
        slope = Math.Abs(right.Value - left.Value);
    }

    private sealed record Sample(Node Node, double S, double Value);

    private double Width => right.S - left.S;

    /// <summary>
    /// Null if the curve cannot be followed between the nodes, which means that the step jumped a gap. With no change of sign,
    /// the end that is nearer to 0.
    /// </summary>
    public static Zero? Locate(Node a, Node b, Func<Node, double> test, bool singular = false, double noise = 0) =>
        new Locator(a, b, test, noise).Search(singular);

    /// <summary>The node between two others at which the j-th varied parameter has exactly this value.</summary>
    public static Node? AtParameter(Node a, Node b, int j, double value)
    {
        var arc = new Arc(a, b);
        double s = Bisection.First(at => arc.Parameter(j, at) < value != a.Parameter(j) < value, 0, 1);

        // Holding the parameter fails near a fold, or falls to its other side. The general search is safe there.
        double[] guess = arc.Point(s);
        guess[arc.Curve.Slot(j)] = value;
        double reach = HeldReach * arc.Length * Math.Min(s, 1 - s);
        if (Corrector.Correct(arc.Curve, guess, arc.Direction(s), arc.Neighbour(s), reach, j) is { } direct)
            return direct.Node;
        if (Locate(a, b, node => node.Parameter(j) - value)?.Node is not { } near)
            return null;
        double[] u = [.. near.U];
        u[near.Curve.Slot(j)] = value;
        return near with { U = u, Solution = near.Curve.Describe(u, near.Solution) };
    }

    private Zero? Search(bool singular)
    {
        if (!(left.Value * right.Value < 0))
            return Found(Math.Abs(left.Value) < Math.Abs(right.Value) ? left : right);

        // Wider than twice the whole bracket, so that the first check does not bisect.
        const double Unchecked = 4;

        double widthBefore = Unchecked, least = Math.Min(Math.Abs(left.Value), Math.Abs(right.Value));
        for (int pass = 0; pass < MostPasses; pass++)
        {
            if (singular && Width <= Tightest * coarse)
                (cubic, singular, outside, fine) = ((left, right, new(left.Node, right.Node)), false, null, fine / FinerOnCubic);
            double s = Estimate();
            var nearer = s - left.S < right.S - s ? left : right;
            bool isStill = Math.Abs(s - nearer.S) <= fine;

            // Only a neighbour on its own side shows the function's slope at a sample: the far side may be far steeper.
            bool isBorneOut = outside is null || outside.S < left.S == (nearer == left) || nearer.Value == 0;
            bool hasConverged = isStill && isBorneOut && Math.Abs(nearer.Value) <= Fallen * least;
            if (!singular && (Width <= 2 * fine || hasConverged))
                return Found(nearer);

            // An estimate also stands still where the function is far from linear. A small step tells which it is.
            if (!singular && isStill)
                s = pass % 2 == 0 ? nearer.S + (nearer == left ? fine : -fine) : left.S + Middle * Width;

            // Bisect whenever three interpolations have not halved the bracket, as at a jump or a multiple zero.
            if (pass % 3 == 2)
                (s, widthBefore) = (Width > widthBefore / 2 ? left.S + Middle * Width : s, Width);
            if (!singular && cubic is null && IsCubicEnough(s))
                cubic = (left, right, new(left.Node, right.Node));
            if (singular ? !Straddle(s) : !Narrow(s))
            {
                // A failure on the very zero shows that it is singular after all.
                if (singular || cubic is not null)
                    return null;
                singular = true;
            }
        }
        return null;
    }

    // A node from another setting may lie on another mesh, and so beside this curve.
    private bool IsCubicEnough(double s) => left.Node.Curve is { SparesFactors: true } curve && curve == right.Node.Curve
        && (Math.Min(s - left.S, right.S - s) * Width * Width < OnCubic
            || coarse > 1 && (left.Node.IsInterpolated || right.Node.IsInterpolated));

    // Closes in on a singular point from both sides, and never lands on it.
    private bool Straddle(double s)
    {
        double gap = Math.Max(coarse, Width / StraddleParts);
        foreach (double trial in (ReadOnlySpan<double>)[s - gap, s + gap])
            if (trial > left.S + gap / EndParts && trial < right.S - gap / EndParts && !Narrow(trial))
                return false;
        return true;
    }

    private bool Narrow(double s)
    {
        var node = cubic is var (from, to, arc)
            ? arc.Interpolate((s - from.S) / (to.S - from.S))
            : new Arc(left.Node, right.Node).Solve((s - left.S) / Width);
        if (node is null || test(node) is var value && double.IsNaN(value))
            return false;
        if (value * left.Value > 0)
            (outside, left) = (left, new(node, s, value));
        else
            (outside, right) = (right, new(node, s, value));
        if (Math.Abs(value - outside.Value) > Clear * noise && Math.Abs(s - outside.S) > Clear * fine)
            slope = Math.Abs((value - outside.Value) / (s - outside.S)) is > 0 and var secant ? secant : slope;
        return true;
    }

    private Zero Found(Sample at)
    {
        double blur = slope > 0 ? Math.Min(Math.Abs(at.Value) / slope, Width) + noise / slope : 0;
        return new(at.Node, at.S, length * Math.Min(blur, 1), left.Node, right.Node)
        {
            Slope = slope / length,
            Outside = outside is null ? null : (outside.Node, outside.S < left.S),
        };
    }

    // The zero of the inverse parabola through three samples, if it lies in the bracket, else that of the chord.
    private double Estimate()
    {
        double inverse = Width / (right.Value - left.Value), chord = left.S - left.Value * inverse;
        if (outside is null)
            return chord;
        double bend = ((outside.S - right.S) / (outside.Value - right.Value) - inverse) / (outside.Value - left.Value);
        double parabola = chord + bend * left.Value * right.Value;
        return parabola >= left.S && parabola <= right.S ? parabola : chord;
    }
}
