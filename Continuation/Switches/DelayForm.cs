namespace ContinuationKit;

/// <summary>
/// How a parameter enters the exponents of Δ. The transform of each delay is split as A(λ) + B(λ) E, with E = e^(−λL) for
/// the one lag L that moves. Then P is det Δ at E = 0, and P + Q at E = 1.
/// </summary>
internal sealed class DelayForm
{
    // Two lags move together if their changes agree to this part.
    private const double Together = 1e-9;

    private readonly Motion[] motions;
    private readonly Func<Equilibrium, double> lag;

    private DelayForm(Motion[] motions, Func<Equilibrium, double> lag) => (this.motions, this.lag) = (motions, lag);

    // Which ends of a kernel's support move.
    private enum Motion { None, Whole, Start, End }

    /// <summary>Null unless some lags move, all by the same amount, and the transforms split at them.</summary>
    public static DelayForm? Of(BranchPath path)
    {
        // Three places along the branch, none of them round.
        Equilibrium[] samples = [path.At(0.23 * path.End), path.At(0.54 * path.End), path.At(0.87 * path.End)];
        var motions = new Motion[samples[0].Matrix.Delays.Length];
        Func<Equilibrium, double>? lag = null;
        bool Follows(Func<Equilibrium, double> one, Func<Equilibrium, double> other) => Array.TrueForAll(samples, sample =>
            Math.Abs(one(sample) - one(samples[0]) - other(sample) + other(samples[0])) <= Together * Math.Abs(one(sample)));

        for (int d = 0; d < motions.Length; d++)
        {
            int delay = d, count = samples[0].Matrix.Delays[d].Breaks.Count;
            if (!Array.Exists(samples, sample => Array.Exists(sample.Matrix.Couplings, c => c.Delay == delay && c.Value != 0)))
                continue;
            if (Array.Exists(samples, sample => sample.Matrix.Delays[delay].Breaks.Count != count))
                return null;
            Func<Equilibrium, double> Break(int i) => point =>
            {
                // The two ends of a support are one break where they meet.
                var breaks = point.Matrix.Delays[delay].Breaks;
                return breaks[Math.Min(i, breaks.Count - 1)];
            };
            var moving = Enumerable.Range(0, count).Where(i => !Follows(Break(i), _ => 0)).ToList();
            if (moving.Count == 0)
                continue;
            lag ??= Break(moving[0]);
            bool splits = count == 2 && samples[0].Matrix.Delays[d].EndTerm(Complex.ImaginaryOne) is not null;
            if (!moving.TrueForAll(i => Follows(Break(i), lag)) || moving.Count < count && !splits)
                return null;
            motions[d] = moving.Count == count ? Motion.Whole : moving[0] == 0 ? Motion.Start : Motion.End;
        }

        // Of a lag τ + σ, the part σ belongs to Q.
        return lag is null ? null : new(motions, path.Range.Low >= 0 && Follows(lag, path.Parameter) ? path.Parameter : lag);
    }

    /// <summary>L.</summary>
    public double Lag(Equilibrium point) => lag(point);

    /// <summary>The longest lag that is left in P and Q, which makes them oscillate with ω.</summary>
    public double OtherLag(Equilibrium point)
    {
        double longest = 0;
        for (int d = 0; d < motions.Length; d++)
        {
            var delay = point.Matrix.Delays[d];
            double reach = motions[d] == Motion.End ? delay.Breaks[0] : delay.Reach(0, TimeScales.Tail);
            longest = Math.Max(longest, motions[d] == Motion.Whole ? Math.Abs(reach - lag(point)) : reach);
        }
        return longest;
    }

    /// <summary>Writes A and B of each delay, given L.</summary>
    public void Split(Measure[] delays, Complex lambda, double moving, Complex[] a, Complex[] b)
    {
        for (int d = 0; d < delays.Length; d++)
        {
            var whole = delays[d].Transform(lambda);
            var end = motions[d] is Motion.Start or Motion.End
                ? (delays[d].EndTerm(lambda) ?? double.NaN) * Exponentials.Lag(lambda, delays[d].Breaks[^1])
                : 0;
            a[d] = motions[d] switch { Motion.None => whole, Motion.Whole => 0, Motion.Start => end, _ => whole - end };
            b[d] = motions[d] == Motion.None ? 0 : (whole - a[d]) * Exponentials.Lag(lambda, -moving);
        }
    }
}
