namespace ContinuationKit;

/// <summary>Regular nodes from which the curves through a bifurcation of an equilibrium are followed both ways.</summary>
internal static class CurveStarts
{
    // How far from a point of codimension two its curves are taken up.
    private const double Leap = 3e-3;

    // A trial point beside a branch point only lies on the right side, and may be many leaps from its Hopf curve.
    private const double TrialLeaps = 20;

    public static Node Hopf(Equilibrium point, double omega, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = HopfCurve.Near(point, omega, ranges, options);
        return Corrector.Start(curve, curve.Pack(point.With("omega", omega)));
    }

    public static Node ZeroRoot(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = ZeroRootCurve.Through(point, ranges, options);
        return Corrector.Start(curve, curve.Pack(point));
    }

    /// <summary>
    /// The Hopf curve of the second pair. It may be the first curve, crossing itself: a start there would look like a loop.
    /// </summary>
    public static Node OtherHopf(DoubleHopfPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var start = Hopf(point.Equilibrium, point.OtherOmega, ranges, options);
        return Beside(start).Select(Usable).FirstOrDefault(node => node is not null) ?? start;
    }

    /// <summary>
    /// Hopf points near a root 0 that is double (ω = 0) or has a pair ±iω beside it. At a fold there is one curve. At a branch
    /// point each sheet of equilibria may have its own, which is sought from several sides and so may come more than once.
    /// </summary>
    public static IEnumerable<Node> HopfBesideZeroRoot(
        Equilibrium point, double omega, ParameterRange[] ranges, ContinuationOptions options)
    {
        var zeroRoot = ZeroRootCurve.Through(point, ranges, options);
        bool isFold = zeroRoot.Kind == BranchKind.FoldCurve;
        foreach (var trial in zeroRoot.Surroundings(zeroRoot.Pack(point), Leap, point).Take(isFold ? 1 : int.MaxValue))
        {
            Node? node;
            try
            {
                double frequency = omega > 0 ? omega : SmallFrequency(trial);
                var curve = HopfCurve.Near(
                    isFold ? point : trial, frequency, ranges, options, omega > 0 ? 0 : frequency * frequency / Leap);
                double[] origin = curve.Pack(point.With("omega", omega));
                node = isFold ? AlongTangent(Corrector.Start(curve, origin)) : Towards(curve, origin, trial, omega, frequency);
            }
            catch (Exception fault) when (!isFold && fault.IsFailure())
            {
                continue;
            }
            if (node is not null)
                yield return node;
        }
    }

    // Null if the curve leaves the ranges, or the nonnegative states, at once.
    private static Node? AlongTangent(Node start)
    {
        var sides = Beside(start).Where(node => node is { IsSingular: false }).ToList();
        return sides.Count > 0
            ? sides.Find(node => Usable(node) is not null)
            : throw new ComputationException("Newton's method finds no Hopf point beside it. Try another tolerance.");
    }

    // A leap along the tangent and against it. Null where that fails, as past the range of a kernel's argument.
    private static IEnumerable<Node?> Beside(Node start)
    {
        foreach (var from in new[] { start, start.Reversed() })
        {
            Node? node;
            try
            {
                double[] guess = Vectors.Combine(1, from.U, Leap, from.Tangent);
                node = Corrector.Correct(from.Curve, guess, from.Tangent, from.Solution, Leap)?.Node;
            }
            catch (InputException)
            {
                node = null;
            }
            yield return node;
        }
    }

    private static Node? Towards(HopfCurve curve, double[] origin, Equilibrium trial, double omega, double frequency)
    {
        double[] direction = Vectors.Combine(1, curve.Pack(trial.With("omega", omega)), -1, origin);
        double[] guess = curve.Pack(trial.With("omega", frequency));
        return Usable(Corrector.Correct(curve, guess, direction, trial, TrialLeaps * Leap)?.Node);
    }

    private static Node? Usable(Node? node) =>
        node is { IsSingular: false } && node.Solution.Coefficients["omega"] > 0 && Landmarks.Exit(node) is null
            && !new Landmarks(node).IsNegative(node)
            ? node
            : null;

    // The two roots that a double root 0 has split into have the product ω² on the Hopf curve, and one of that size near it. The
    // stable one may lie beyond a kernel's abscissa, and is then about as large as the other.
    private static double SmallFrequency(Equilibrium trial)
    {
        double[] sizes = [.. trial.LeadingRoots.Select(root => root.Magnitude)];
        Array.Sort(sizes);
        return sizes is [> 0 and var least, ..]
            ? Math.Sqrt(least * sizes[Math.Min(1, sizes.Length - 1)])
            : throw new ComputationException("the double root 0 does not split, so no Hopf curve was found there.");
    }
}
