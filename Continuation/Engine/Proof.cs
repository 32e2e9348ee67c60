namespace ContinuationKit;

/// <summary>The last check of a located point, on its examined spectrum, and the estimate of its error.</summary>
internal static class Proof
{
    /// <summary>A parameter or a multiplier that may be off by this many tolerances is worth a warning.</summary>
    public const double Inaccurate = 1000;

    /// <summary>The points that a curve makes of these passages, at one node. Null if it disowns any of them.</summary>
    public static Visit? Of(Zero zero, List<Passage> passages, Complex[] critical)
    {
        var curve = zero.Node.Curve;
        var solution = zero.Node.Solution.WithCritical(critical);

        // A multiplier that was never caught on the circle would not be on any finer mesh.
        bool IsMissed(Spectrum spectrum, double miss) =>
            spectrum.Kind == SpectrumKind.Multipliers && miss > Inaccurate * curve.Options.Tolerance;
        if (zero.Slope > 0 || !IsMissed(solution.Spectrum, Miss(solution.Spectrum, critical)))
            solution = curve.Examine(solution);

        // The examined spectrum is the better one, so what it leaves of a critical margin shows how far off the zero is.
        var spectrum = solution.Spectrum;
        double miss = Miss(spectrum, critical);
        if (zero.Slope > 0 && !passages[0].Touches)
            zero = zero with { Blur = Math.Max(zero.Blur, miss / zero.Slope) };
        if (IsMissed(spectrum, miss))
            solution = solution.With((spectrum with { Doubts = spectrum.AsOrdinary().Doubts }).With(DoubtKind.Inaccurate,
                "a multiplier moves so fast here that the point's parameters are accurate, but its multipliers are not."));

        var node = zero.Node with { Solution = solution };
        var findings = new List<Finding>();
        foreach (var passage in passages)
        {
            if (curve.Name(passage with { Node = node, Blur = zero.Blur }) is not { } finding)
                return null;
            findings.AddRange(Estimated(finding, zero));
        }
        return new(zero.Host is { } host ? host with { Solution = host.Solution.WithCritical(critical) } : node, findings);
    }

    /// <summary>A finding whose point carries its error, unless it brought its own, and a doubt if that is large.</summary>
    public static Finding[] Estimated(Finding finding, Zero zero)
    {
        if (finding.Point is not { Error.Count: 0 } point)
            return [finding];
        var curve = zero.Node.Curve;
        double[] errors = new double[curve.Ranges.Length];
        bool isInaccurate = false;
        for (int j = 0; j < errors.Length; j++)
        {
            // The slope itself may be that far off, which matters at a fold. The curve turns by about a radian in its unit.
            double scale = curve.Ranges[j].ScaleAt(zero.Node.Parameter(j));
            double relative = zero.Blur * (Math.Abs(zero.Node.Slope(j)) + zero.Blur) + curve.Accuracy;
            errors[j] = relative * scale;
            isInaccurate |= relative > Inaccurate * curve.Options.Tolerance;
        }

        // A mesh breaks an orbit's symmetries, and a singular point of it is no sharper than that allows.
        bool isOrbitBranching = point.Type == PointType.Branch && point.Solution is not Equilibrium;
        point = curve.Within(point, errors, zero.Blur + (isOrbitBranching ? curve.Resolution : 0));
        return !isInaccurate ? [finding with { Point = point }] :
        [
            finding with { Point = point },
            new(null, null, curve.Doubt(DoubtKind.Inaccurate, point.Solution,
                $"the point at {curve.Place(point.Solution)} is placed only to about {Vectors.MaxNorm(errors).Show(1)}, " +
                "since its condition changes so slowly along the branch. A smaller tolerance may place it better.")),
        ];
    }

    // The largest margin of a value that should be on the boundary.
    private static double Miss(Spectrum spectrum, Complex[] critical)
    {
        double miss = spectrum.IsKnown && spectrum.CountOf(Role.Critical) < critical.Length ? 1 : 0;
        for (int k = 0; k < spectrum.Values.Length; k++)
            miss = Math.Max(miss, spectrum.RoleOf(k) == Role.Critical ? Math.Abs(spectrum.Margins[k]) : 0);
        return miss;
    }
}
