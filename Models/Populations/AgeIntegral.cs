namespace ContinuationKit;

/// <summary>
/// ∫ f between two ages, computed numerically, as a function of (low, high, the parameters of f). Its partial derivatives
/// are exact: the integrand at a limit, or the integral of the integrand's derivative.
/// </summary>
internal sealed class AgeIntegral
{
    private const int MostPieces = 4000;

    private readonly Expr integrand;
    private readonly Expr[] parameters;
    private readonly Tape tape;
    private readonly bool isHazard;
    private readonly List<Running> recent = [];

    private AgeIntegral(Expr integrand, Expr[] parameters, bool isHazard) =>
        (this.integrand, this.parameters, this.isHazard, tape) = (integrand, parameters, isHazard, new([integrand]));

    /// <summary>The integral of a death rate. It is infinite beyond an age that nobody reaches.</summary>
    public static Expr Of(Expr death, Expr low, Expr high)
    {
        Expr[] parameters = [.. Graph.PostOrder([death]).Where(node => node.Op == Op.Parameter)];
        return new AgeIntegral(death, parameters, true).Integral().Of([low, high, .. parameters]);
    }

    private OpaqueFunction Integral() => new(
        "integral", 2 + parameters.Length, integrand.Fingerprint, Integrate,
        i => i < 2 ? With(i == 0 ? -integrand : integrand).AtLimit(i) : With(integrand.Derivative(parameters[i - 2])).Integral());

    private OpaqueFunction AtLimit(int limit) => new(
        "integrand", 2 + parameters.Length, integrand.Fingerprint.With((ulong)limit),
        arguments => tape.Evaluate([], [], Values(arguments), arguments[limit])[0],
        i => With(i >= 2 ? integrand.Derivative(parameters[i - 2]) : i == limit ? integrand.Derivative(Terms.Age) : 0)
            .AtLimit(limit));

    private AgeIntegral With(Expr other) => new(other, parameters, false);

    private double[] Values(double[] arguments)
    {
        var p = new double[parameters.Length == 0 ? 0 : parameters.Max(parameter => parameter.Index) + 1];
        for (int i = 0; i < parameters.Length; i++)
            p[parameters[i].Index] = arguments[2 + i];
        return p;
    }

    private double Integrate(double[] arguments)
    {
        double low = arguments[0], high = arguments[1];
        if (!(high > low && double.IsFinite(high)))
            return high <= low ? 0 : double.NaN;
        lock (recent)
        {
            var running =
                recent.Find(known => known.Arguments[0] == low && known.Arguments.AsSpan(2).SequenceEqual(arguments.AsSpan(2)));
            if (running is null)
            {
                if (recent.Count == 8)
                    recent.RemoveAt(0);
                recent.Add(running = new([.. arguments], Values(arguments)));
            }
            while (running.Ends[^1] < high && running.Step > 0)
                Extend(running);
            if (running.Ends[^1] < high)
                return isHazard && running.Sums[^1] > 20 ? double.PositiveInfinity : double.NaN;
            int found = running.Ends.BinarySearch(high);
            if (found >= 0)
                return running.Sums[found];
            var piece = running.Pieces[~found - 1];
            Span<double> part = [running.Sums[~found - 1]];
            Legendre.AddMoments(piece.Moments, -1, Legendre.Local(high, piece.From, piece.To), -1, 1, part);
            return part[0];
        }
    }

    // By octaves, so that a rate that grows fast is still accurate where it is small. Steps halve before an obstacle.
    private void Extend(Running running)
    {
        double start = running.Ends[^1];
        void Sample(double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise)
        {
            for (int n = 0; n < offsets.Length; n++)
                noise[n] = anchor + offsets[n];
            tape.Evaluate(offsets.Length, [], [], running.P, noise, values);
            DensityFit.RoundingOfLags(anchor, offsets, values, noise);
        }

        try
        {
            double floor = isHazard ? 1e-17 : 1e-17 * Math.Abs(running.Sums[^1]);
            foreach (var cell in DensityFit.Between(
                Sample, [start, start + running.Step], Math.Max(floor, 1e-40), 0, cause => new(cause)))
            {
                running.Pieces.Add(cell.Piece);
                running.Ends.Add(cell.Piece.To);
                running.Sums.Add(running.Sums[^1] + cell.Piece.Moments[0]);
            }
            running.Step *= running.IsBlocked ? 1 : 2;
        }
        catch (InputException)
        {
            (running.Step, running.IsBlocked) = (running.Step / 2, true);
        }
        if (running.Step < 1e-12 * Math.Max(start, 1e-6) || running.Pieces.Count > MostPieces
            || isHazard && running.Sums[^1] > 2000)
            running.Step = 0;
    }

    /// <summary>The integral from one lower limit, as far as it has been asked for.</summary>
    private sealed record Running(double[] Arguments, double[] P)
    {
        public List<Piece> Pieces { get; } = [];
        public List<double> Ends { get; } = [Arguments[0]];
        public List<double> Sums { get; } = [0];
        public double Step { get; set; } = Math.Max(1e-9, Arguments[0] / 16);
        public bool IsBlocked { get; set; }
    }
}
