namespace ContinuationKit;

/// <summary>The end of a branch on which the parameters all but stop, while the equilibrium grows without bound.</summary>
internal static class Escape
{
    // The parameters have all but stopped at the first pace. At the second, their motion is about to be lost in rounding.
    private const double Slow = 1e-4, Lost = 1e-8;

    // The pace and the size are compared with those this far back along the branch: about ten ordinary steps.
    // An unknown that has gained the second factor since then is growing.
    private const double Recent = 1, Growing = 1.2;

    // How far an unknown must have outgrown its first scale. One that grows like a logarithm is still small at the end.
    private const double Grown = 1e3, GrownSlowly = 3;

    // The pace is being lost if it has fallen to this part of the earlier one.
    private const double Fading = 0.1;

    // The ordinary steps in a recent stretch.
    private const double RecentSteps = 10;

    public static Visit? Finish(IReadOnlyList<Node> path, int unknowns)
    {
        var last = path[^1];
        if (!(last.Pace < Slow) || Earlier(path) is not { } earlier || last.Pace > earlier.Pace + Rounding.OfFormula)
            return null;

        // On a vertical branch nothing slows down. Its end is only where every unknown that grows has left its scale far behind.
        bool isVertical = earlier.Pace < Rounding.OfFormula;
        double growth = !isVertical && last.Pace < Lost && last.Pace < Fading * earlier.Pace ? GrownSlowly : Grown;
        int escaping = -1;
        for (int i = 0; i < unknowns; i++)
        {
            double size = Math.Abs(last.U[i]), scale = path[0].Solution.Scales[i];
            if (!(size > Growing * Math.Abs(earlier.U[i])))
                continue;
            if (size > growth * scale && escaping < 0 && GoesOn(last, i))
                escaping = i;
            else if (isVertical && size <= growth * scale && size > Slow * scale)
                return null;
        }
        if (escaping < 0)
            return null;
        return new(last, new Finding(null, new(BranchEnd.Unbounded, "the equilibrium grows without bound.")));
    }

    private static Node? Earlier(IReadOnlyList<Node> path)
    {
        // Steps that the curve itself keeps short count as ordinary ones. Those that the user does, do not.
        double distance = 0, mostSteps = Math.Max(RecentSteps, Recent / path[0].Curve.Options.MaxStep);
        for (int k = path.Count - 2; k >= 0; k--)
        {
            distance += path[k + 1].Curve.Norm(Vectors.Combine(1, path[k + 1].U, -1, path[k].U));
            if (distance >= Recent || path.Count - k > mostSteps)
                return path[k];
        }
        return null;
    }

    // Long strides show whether it goes on for ten more decades, or as far as rounding allows. Near an imperfect bifurcation the
    // parameters only pause.
    private static bool GoesOn(Node node, int i)
    {
        // Each stride multiplies the unknown, so a few hundred span the decades. Failure at the shortest is rounding.
        const double Decades = 1e10, LongestStride = 0.6, ShortestStride = 0.05;
        const int MostStrides = 300;

        // The parameters move again once their pace has grown by this factor, and is near to one that is not lost.
        const double Revived = 10;

        double goal = Decades * Math.Abs(node.U[i]), size = Math.Abs(node.U[i]);
        var strides = node.Curve.Ranges.Length == 1 ? Strides.From(node, LongestStride, ShortestStride, LongestStride) : [];
        foreach (var next in strides.Take(MostStrides).TakeWhile(next => size < goal && next.Pace >= Rounding.OfFormula))
        {
            if (next.Pace > Revived * node.Pace + Lost / Revived || Math.Abs(next.U[i]) < size)
                return false;
            size = Math.Abs(next.U[i]);
        }
        return true;
    }
}
