namespace ContinuationKit;

/// <summary>Takes a finished or loaded branch up again, from its points alone.</summary>
internal static class Revisit
{
    // A value is sought within one or two stored steps, so a search that takes this many has lost its way.
    private const int MostPoints = 200;

    // A parabola through three points at equal steps can reach a value only if the outer offsets add up to many times the middle
    // one. This sum leaves room for unequal steps.
    private const double Bent = 3;

    // A search round a turn stops just beyond the further neighbour, so that its own start does not stop it.
    private const double Beyond = 1.01;

    // A tangent is probed over this length, which is clear of rounding. Below the cosine, it says too little of the way on.
    private const double Probe = 1e-6, Aligned = 0.3;

    public static Solution[] At(Branch branch, string parameter, double value)
    {
        var (points, data) = (branch.Points, branch.Data);
        int j = Spelling.Require([.. data.Ranges.Select(range => range.Name)], parameter, "varied parameter");
        var options = data.Options.Unobserved() with
        {
            At = [new(parameter, value)],
            Cancellation = default,
            MaxPoints = MostPoints,
        };
        double Offset(int i) => points[i].Parameters[data.Ranges[j].Name] - value;

        // With one parameter every turn is a stored fold.
        bool MayTurnPast(int i)
        {
            double before = Offset(i - 1) / Offset(i), after = Offset(i + 1) / Offset(i);
            return data.Ranges.Length > 1 && before > 1 && after >= 1 && before + after is > Bent and < double.PositiveInfinity;
        }

        var found = new List<Solution>();
        for (int i = 0; i < points.Count; i++)
        {
            if (Offset(i) == 0 && (i < points.Count - 1 || data.End.Reason != BranchEnd.ClosedLoop))
                found.Add(points[i].Examined(options));
            if (i > 0 && i < points.Count - 1 && MayTurnPast(i))
            {
                // The turn lies between stored points, and may reach the value unseen.
                double reach = Math.Max(Math.Abs(Offset(i - 1)), Math.Abs(Offset(i + 1)));
                var near = options with { StopWhen = point => Math.Abs(point.Parameters[parameter] - value) > Beyond * reach };
                var steps = Tracer.Follow(Towards(branch.CurveNear(points[i - 1], data.Ranges, near), points[i - 1], points[i]));
                found.AddRange(steps.SelectMany(step => step.SpecialPoints).Where(point => point.Type == PointType.At)
                    .Select(point => point.Solution).Take(2));
            }
            if (i == 0 || !(Offset(i - 1) * Offset(i) < 0))
                continue;

            // Set out from an ordinary point if there is one: a bifurcation, or the birth of a branch, may be singular.
            bool backwards = i == 1 || data.SpecialPoints.Any(point => point.Index == i - 1) && i < points.Count - 1;
            var (from, to) = backwards ? (i, i - 1) : (i - 1, i);
            var start = Towards(branch.CurveNear(points[from], data.Ranges, options), points[from], points[to]);
            var met = Tracer.Follow(start).SelectMany(step => step.SpecialPoints);
            found.Add(met.FirstOrDefault(point => point.Type == PointType.At)?.Solution
                ?? throw new ComputationException($"Newton's method does not converge at {parameter} = {value.Show()}."));
        }
        return [.. found];
    }

    public static BranchData Extend(Branch branch, ParameterRange wider, ContinuationOptions options)
    {
        var (points, data) = (branch.Points, branch.Data);
        wider = ParameterRange.Check(points[0].Model, wider)[0];
        var ranges = Array.ConvertAll(data.Ranges, range => range.Name == wider.Name ? wider : range);
        if (!ranges.Contains(wider))
            throw new InputException(
                $"the branch does not vary '{wider.Name}'. " +
                $"Give a range for {string.Join(" or ", ranges.Select(range => range.Name))}.");

        List<BranchStep> Onwards(Ending end, Solution last, Solution before, int sense)
        {
            if (end.Reason is not (BranchEnd.Range or BranchEnd.Stopped) && !end.IsPremature)
                return [new(last) { End = end }];
            var curve = branch.CurveNear(last, ranges, options);
            var start = points.Count > 1 ? Towards(curve, last, before).Reversed() : Corrector.Start(curve, curve.Pack(last));
            return [.. Tracer.Follow(points.Count == 1 && sense < 0 ? start.Reversed() : start)];
        }

        var behind = Onwards(data.Start, points[0], points[Math.Min(1, points.Count - 1)], -1);
        var ahead = Onwards(data.End, points[^1], points[Math.Max(0, points.Count - 2)], 1);
        var known = points.Select((point, i) => new BranchStep(point)
        {
            SpecialPoints = [.. data.SpecialPoints.Where(s => s.Index == i)],
            Node = i == points.Count - 1 ? ahead[0].Node : i == 0 ? behind[0].Reversed().Node : null,
        });
        List<BranchStep> steps = [.. BranchAssembly.Backwards(behind[1..]), .. known, .. ahead[1..]];
        steps[^1] = steps[^1] with { End = ahead[^1].End };

        // What was said of the old ends and points is said anew; what was said of the stretches between them still holds.
        var stale = BranchAssembly.Of(branch.CurveNear(points[^1], data.Ranges, options), data.Start,
            [.. points.Select(point => new BranchStep(point) { End = data.End })]).Doubts;
        steps[0] = steps[0] with
        {
            Doubts = [.. steps[0].Doubts, .. data.Doubts.ExceptBy(Doubt.Messages(stale), doubt => doubt.Message)],
        };
        var extended = BranchAssembly.Of(branch.CurveNear(points[^1], ranges, options), behind[^1].End!, steps);
        return extended with { Condition = data.Condition };
    }

    /// <summary>
    /// The node with the tangent that points to a neighbour; at a singular point, where there is none, the secant.
    /// </summary>
    public static Node Towards(Curve curve, Solution point, Solution neighbour)
    {
        double[] u = curve.Pack(point), secant = curve.Unit(Vectors.Combine(1, curve.Pack(neighbour), -1, u));
        if (Corrector.Tangent(curve, u, secant) is not { } tangent)
            return new(curve, u, secant, point);

        // Judged by what does not depend on the phases and the meshes of the two.
        var beside = curve.Describe(Vectors.Combine(1, u, Probe, tangent), null);
        double[] along = beside.OffsetFrom(curve.Describe(u, null), curve.Ranges);
        double[] across = neighbour.OffsetFrom(point, curve.Ranges);
        double cosine = Blas.Dot(along, across) / (Blas.Norm(along) * Blas.Norm(across));
        return new(curve, u, Math.Abs(cosine) > Aligned ? Vectors.Times(Math.Sign(cosine), tangent) : secant, point);
    }
}
