using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// The memory terms at the points of one step. Each is a part from the past plus a weighted sum of its input at the step's
/// own nodes, so a lag shorter than the step, or a density down to lag 0, is solved for with the stages.
/// </summary>
internal sealed class StepMemory
{
    private readonly MemoryTerm[] terms;
    private readonly StepAccuracy accuracy;
    private readonly double[] known, lags, weightedStep;

    // For each group: its weights at each point, whether any is not 0, and the piece of the past that each point last looked at.
    private readonly double[] weights;
    private readonly bool[] overlaps;
    private readonly int[] lastPieces;

    // The terms in rounds: first those of kernels, then those whose lags use only terms of earlier rounds.
    private readonly List<List<int>> rounds = [[]];

    public StepMemory(Equations equations, Past past, StepAccuracy accuracy)
    {
        (terms, Past, this.accuracy) = (equations.Memory, past, accuracy);
        (Groups, GroupCount) = (new int[terms.Length], past.Measures.Length);
        var roundOf = new int[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            Groups[k] = terms[k].Kernel >= 0 ? terms[k].Kernel : GroupCount++;
            if (k < equations.DynamicTerms && (terms[k].Kernel < 0 || past.TermsOf[terms[k].Kernel][0] == k))
                Leaders.Add(k);
            if (terms[k].Kernel < 0)
                roundOf[k] = 1 + Graph.PostOrder([equations.MovingLags.Components[terms[k].MovingLag]])
                    .Max(node => node.Op == Op.Memory ? roundOf[node.Index] : 0);
            if (roundOf[k] == rounds.Count)
                rounds.Add([]);
            rounds[roundOf[k]].Add(k);
        }
        known = new double[terms.Length * Points];
        lags = new double[equations.MovingLags.Count * Points];
        (weights, weightedStep) = (new double[GroupCount * Points * Nodes], new double[GroupCount]);
        (overlaps, lastPieces) = (new bool[GroupCount], new int[GroupCount * Points]);
        Slopes = new double[lags.Length > 0 ? terms.Length * Points : 0];
        Noise = new double[terms.Length];
        Windows = Array.ConvertAll(terms, _ => (double.NegativeInfinity, 0.0));
    }

    public Past Past { get; }

    /// <summary>For each term, the number of its kernel; or, if its lag moves, a number of its own after those.</summary>
    public int[] Groups { get; }

    public int GroupCount { get; }

    /// <summary>The first term of each group that the dynamics need.</summary>
    public List<int> Leaders { get; } = [];

    /// <summary>For a moving lag, g′(t − τ) at each point.</summary>
    public double[] Slopes { get; }

    /// <summary>The error that each term inherits from the past, which no shorter step would cure.</summary>
    public double[] Noise { get; }

    /// <summary>
    /// For a moving lag, the breaking points between which t − τ is held. Beyond them the input follows its tangent.
    /// </summary>
    public (double From, double To)[] Windows { get; }

    public ReadOnlySpan<double> Lag(int k) => lags.AsSpan(terms[k].MovingLag * Points, Points);

    /// <summary>Whether a term depends on the step itself.</summary>
    public bool Overlaps(int k) => overlaps[Groups[k]];

    /// <summary>∂z_k at a point by its input at each node.</summary>
    public Span<double> Weights(int k, int point) => WeightsOf(Groups[k], point);

    /// <summary>Finds all that does not depend on the stages.</summary>
    public void Prepare(double start, double h)
    {
        Array.Clear(Noise);
        for (int kernel = 0; kernel < Past.Measures.Length; kernel++)
            if (Past.Convolutions[kernel] is { } convolution)
                PrepareDensity(kernel, convolution, start, h);
            else
                PrepareLag(kernel, start, h);
    }

    /// <summary>Sets the step's z from its inputs.</summary>
    public void Evaluate(TimeStep step)
    {
        for (int round = 0; round < rounds.Count; round++)
        {
            if (round > 0)
                step.Locked.Evaluate(step.Locked.Lags.Values, step, lags);
            foreach (int k in rounds[round])
            {
                var g = NodeValues.Of(step.G.AsSpan(terms[k].Input * Points));
                if (round > 0)
                    Move(k, step, g);
                Sum(k, g, step.Z.AsSpan(k * Points, Points));
            }
        }
    }

    private Span<double> WeightsOf(int group, int point) => weights.AsSpan((group * Points + point) * Nodes, Nodes);

    private void Sum(int k, NodeValues g, Span<double> z)
    {
        bool hasOwnPart = Overlaps(k);
        for (int j = 0; j < Points; j++)
            z[j] = known[k * Points + j] + (hasOwnPart ? NodeValues.Of(Weights(k, j)).Dot(g) : 0);
    }

    private void PrepareDensity(int kernel, DensityIntegral convolution, double start, double h)
    {
        int[] same = Past.TermsOf[kernel];
        for (int j = 0; j < Points; j++)
        {
            var sums = Past.Integrate(kernel, start, Theta[j] * h);
            for (int i = 0; i < same.Length; i++)
                (known[same[i] * Points + j], Noise[same[i]]) =
                    (sums[i].Value, Math.Max(Noise[same[i]], Past.Noise(same[i], sums[i])));
            if (weightedStep[kernel] != h)
                convolution.Weights(Theta[j] * h - h, Theta[j] * h).CopyTo(WeightsOf(kernel, j));
        }
        weightedStep[kernel] = h;

        // Beside a break, where a density may be infinite, the rounding of the lag itself is felt.
        double lastBreak = convolution.Measure.Breaks is [.., var last] ? Math.Min(last, start) : 0;
        foreach (int k in same)
            Noise[k] += StepAccuracy.SameTime * lastBreak * Math.Abs(known[k * Points + Stages] - known[k * Points]) / h;
        overlaps[kernel] = weights.AsSpan(kernel * Points * Nodes, Points * Nodes).ContainsAnyExcept(0.0);
    }

    private void PrepareLag(int kernel, double start, double h)
    {
        var (tau, mass) = Past.Measures[kernel].Atom!.Value;
        double nudge = Math.Min(2 * StepAccuracy.SameTime * Math.Max(start + h, tau), h / 2);
        Span<PastTime> times = stackalloc PastTime[Points];
        int inside = 0;
        for (int j = 0; j < Points; j++)
        {
            // The step's ends look inward, to stay on their side of a jump.
            double offset = Theta[j] * h - tau, inward = j == 0 ? nudge : j == Stages ? -nudge : 0;
            bool isInside = offset + inward >= 0;
            (isInside ? mass * Basis(Math.Max(offset / h, 0)) : default).CopyTo(WeightsOf(kernel, j));
            if (isInside)
                inside |= 1 << j;
            else
            {
                ref int piece = ref lastPieces[kernel * Points + j];
                piece = (times[j] = Past.Locate(start - tau + Theta[j] * h, inward, piece)).Piece;
            }
        }
        overlaps[kernel] = inside != 0;
        foreach (int k in Past.TermsOf[kernel])
            for (int j = 0; j < Points; j++)
            {
                var (value, slope, noise) = (inside >> j & 1) != 0 ? default : Past.Recall(k, times[j], accuracy);
                known[k * Points + j] = mass * value;
                Noise[k] = Math.Max(Noise[k], Math.Abs(mass) * (noise + nudge * Math.Abs(slope)));
            }
    }

    private void Move(int k, TimeStep step, NodeValues g)
    {
        var ((from, to), group) = (Windows[k], Groups[k]);
        (overlaps[group], Noise[k]) = (false, 0);
        var taus = Lag(k);
        for (int j = 0; j < Points; j++)
        {
            double tau = taus[j], offset = Theta[j] * step.H - tau, time = step.Start + offset;
            if (to > step.Start && (offset >= 0 || from >= step.Start))
            {
                double theta = Math.Clamp(offset / step.H, 0, 1);
                Basis(theta, out var slopes).CopyTo(WeightsOf(group, j));
                Slopes[k * Points + j] = slopes.Dot(g.Changes) / step.H;
                known[k * Points + j] = Slopes[k * Points + j] * (offset - theta * step.H);
                overlaps[group] = true;
                continue;
            }
            default(NodeValues).CopyTo(WeightsOf(group, j));
            double held = Math.Clamp(time, from, to), nudge = StepAccuracy.SameTime * Math.Abs(held) + double.Epsilon;
            var when = Past.Locate(held, held == to ? -nudge : held == from ? nudge : 0, lastPieces[group * Points + j]);
            var (value, slope, noise) = Past.Recall(k, when, accuracy);
            (lastPieces[group * Points + j], Slopes[k * Points + j]) = (when.Piece, slope);
            known[k * Points + j] = value + slope * (time - held);
            Noise[k] = Math.Max(Noise[k], noise + StepAccuracy.SameTime * (step.End + Math.Abs(tau)) * Math.Abs(slope));
        }
    }
}
