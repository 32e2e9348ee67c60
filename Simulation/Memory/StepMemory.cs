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
    private readonly double[] known, weights, lags, weightedStep;
    private readonly bool[] overlaps;
    private readonly int[] firstOfKernel;

    public StepMemory(Equations equations, Past past, StepAccuracy accuracy)
    {
        (terms, Past, this.accuracy) = (equations.Memory, past, accuracy);
        known = new double[terms.Length * Points];
        weights = new double[terms.Length * Points * Nodes];
        lags = new double[equations.MovingLags.Count * Points];
        weightedStep = new double[terms.Length];
        overlaps = new bool[terms.Length];
        firstOfKernel = Array.ConvertAll(terms, term => Array.FindIndex(terms, other => other.Kernel == term.Kernel));
        Slopes = new double[terms.Length * Points];
        Noise = new double[terms.Length];
        Windows = Array.ConvertAll(terms, _ => (double.NegativeInfinity, 0.0));
    }

    public Past Past { get; }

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
    public bool Overlaps(int k) => overlaps[k];

    /// <summary>∂z_k at a point by its input at each node.</summary>
    public Span<double> Weights(int k, int point) => weights.AsSpan((k * Points + point) * Nodes, Nodes);

    /// <summary>Finds all that does not depend on the stages.</summary>
    public void Prepare(double start, double h)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            if (terms[k].Kernel < 0)
                continue;
            Noise[k] = 0;
            if (Past.Convolutions[terms[k].Kernel] is { } convolution)
                PrepareDensity(k, convolution, start, h);
            else
                PrepareLag(k, start, h);
        }
    }

    /// <summary>Sets the step's z from its inputs.</summary>
    public void Evaluate(TimeStep step)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            ReadOnlySpan<double> g = step.G.AsSpan(terms[k].Input * Points, Nodes);
            if (terms[k].Kernel < 0)
                Move(k, step, g);
            for (int j = 0; j < Points; j++)
                step.Z[k * Points + j] = known[k * Points + j] + (overlaps[k] ? Blas.Dot(Weights(k, j), g) : 0);
        }
    }

    private void PrepareDensity(int k, DensityIntegral convolution, double start, double h)
    {
        for (int j = 0; j < Points; j++)
        {
            (known[k * Points + j], double noise) = Past.Integrate(k, start, Theta[j] * h);
            Noise[k] = Math.Max(Noise[k], noise);
            if (firstOfKernel[k] < k)
                Weights(firstOfKernel[k], j).CopyTo(Weights(k, j));
            else if (weightedStep[k] != h)
                convolution.Weights(Theta[j] * h - h, Theta[j] * h, Weights(k, j));
        }
        weightedStep[k] = h;

        // Beside a break, where a density may be infinite, the rounding of the lag itself is felt.
        double lastBreak = convolution.Measure.Breaks is [.., var last] ? Math.Min(last, start) : 0;
        Noise[k] += StepAccuracy.SameTime * lastBreak * Math.Abs(known[k * Points + Stages] - known[k * Points]) / h;
        overlaps[k] = weights.AsSpan(k * Points * Nodes, Points * Nodes).ContainsAnyExcept(0.0);
    }

    private void PrepareLag(int k, double start, double h)
    {
        var (tau, mass) = Past.Measures[terms[k].Kernel].Atom!.Value;
        double nudge = Math.Min(2 * StepAccuracy.SameTime * Math.Max(start + h, tau), h / 2);
        overlaps[k] = false;
        for (int j = 0; j < Points; j++)
        {
            // The step's ends look inward, to stay on their side of a jump.
            double offset = Theta[j] * h - tau, inward = j == 0 ? nudge : j == Stages ? -nudge : 0;
            known[k * Points + j] = 0;
            if (offset + inward >= 0)
            {
                Basis(Math.Max(offset / h, 0), Weights(k, j));
                Blas.Scale(mass, Weights(k, j));
                overlaps[k] = true;
                continue;
            }
            Weights(k, j).Clear();
            var (value, slope, noise) = Past.Recall(terms[k].Input, start - tau + Theta[j] * h, inward, accuracy);
            known[k * Points + j] = mass * value;
            Noise[k] = Math.Max(Noise[k], Math.Abs(mass) * (noise + nudge * Math.Abs(slope)));
        }
    }

    private void Move(int k, TimeStep step, ReadOnlySpan<double> g)
    {
        step.Locked.Evaluate(step.Locked.Lags.Values, step, lags);
        var (from, to) = Windows[k];
        (overlaps[k], Noise[k]) = (false, 0);
        for (int j = 0; j < Points; j++)
        {
            double tau = Lag(k)[j], offset = Theta[j] * step.H - tau, time = step.Start + offset;
            if (to > step.Start && (offset >= 0 || from >= step.Start))
            {
                double theta = Math.Clamp(offset / step.H, 0, 1);
                Basis(theta, Weights(k, j));
                Slopes[k * Points + j] = Slope(g, theta) / step.H;
                known[k * Points + j] = Slopes[k * Points + j] * (offset - theta * step.H);
                overlaps[k] = true;
                continue;
            }
            Weights(k, j).Clear();
            double held = Math.Clamp(time, from, to), nudge = StepAccuracy.SameTime * Math.Abs(held) + double.Epsilon;
            var (value, slope, noise) =
                Past.Recall(terms[k].Input, held, held == to ? -nudge : held == from ? nudge : 0, accuracy);
            Slopes[k * Points + j] = slope;
            known[k * Points + j] = value + slope * (time - held);
            Noise[k] = Math.Max(Noise[k], noise + StepAccuracy.SameTime * (step.End + Math.Abs(tau)) * Math.Abs(slope));
        }
    }
}
