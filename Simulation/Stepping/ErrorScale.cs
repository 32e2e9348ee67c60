using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// The error that each quantity may have in the step in hand. It is relative to the present size, since a population may
/// recover from 1e-30; only noise, and a head start for states that begin at 0, put a floor under it.
/// </summary>
internal sealed class ErrorScale
{
    // An algebraic row has a slope near 1 at the start. As that falls its noise counts for more, but must not hide a fold.
    private const double LeastAlgebraicSlope = 1e-4;

    // A size is no noise if it exceeds that by the first factor. Noise that comes later may have added to it up to the second.
    private const double AboveNoise = 1e3, Blurred = 10;

    // A state that starts at 0 counts as this part of the largest, and as no more than the second of its peak in an earlier run.
    // If it stays below the third part of the largest, it is as good as 0.
    private const double OfLargest = 1e-12, OfEarlierPeak = 1e-3, AsGoodAsZero = 1e-30;

    // At a pole, so many steps shrink while an unknown grows by the factor. All are below the last part of t.
    private const int SurgesAtPole = 10;
    private const double Surge = 1.01, BriefStep = 1e-7;

    // An unknown is clear once it has stood this far above its noise. In steps below the second part of t, that noise then
    // counts for no more than the third part of its peak.
    private const double Clear = 1e8, BesidePole = 1e-9, MostNoise = 1e-6;

    private readonly TimeStep step;
    private readonly StepAccuracy accuracy;
    private readonly NoiseBound rateNoise, inputNoise;
    private readonly double[] rounding, noise, spread, noisePeaks, inputPeaks, termPeaks, headStarts;

    // The peak that each unknown had when that last stood above all its noise until then.
    private readonly double[] truePeaks;
    private readonly bool[] isRising, isClear;

    // The size of an angle counts as no more than half a turn, however far it has gone.
    private readonly (int Index, double HalfTurn)[] angles = [];
    private double largest, lastStep;
    private int surges;
    private bool isAnyRising;

    /// <summary>An earlier run, if there is one, tells how large the states that start at 0 become.</summary>
    public ErrorScale(TimeStep step, StepAccuracy accuracy, ErrorScale? earlier)
    {
        (this.step, this.accuracy) = (step, accuracy);
        int n = step.Size, terms = step.Equations.Memory.Length;
        rateNoise = new(step.Locked.Right.Values, n, terms);
        inputNoise = new(step.Locked.Inputs.Values, n, terms);
        (rounding, noise, noisePeaks, isClear) = (new double[n], new double[n], new double[n], new bool[n]);
        (Loose, Strict, Peaks) = (new double[n], new double[n], new double[n]);
        (inputPeaks, termPeaks) = (new double[step.Locked.Inputs.Count], new double[terms]);
        if (step.Equations.Definition.Periodicity is not null)
            angles = [.. step.Equations.Unknowns.Select((x, i) => (i, x.State.Modulus / 2)).Where(each => each.Item2 > 0)];
        (isRising, spread, truePeaks) = (new bool[n], new double[n], new double[n]);
        headStarts = Vectors.Tabulate(n, i => earlier?.IsVoid(i) == false ? OfEarlierPeak * earlier.Peaks[i] : double.MaxValue);
    }

    /// <summary>The tolerance times each unknown's size, with the floors.</summary>
    public double[] Loose { get; }

    /// <summary>The same, or less where the unknown hardly moves.</summary>
    public double[] Strict { get; }

    /// <summary>The error that rounding, and the noise of the past, leave in each unknown.</summary>
    public double[] Noise => noise;

    /// <summary>Each unknown's own scale: the largest size that it has had.</summary>
    public double[] Peaks { get; }

    /// <summary>Whether a state has stayed so far below the others that its head start was too generous.</summary>
    public bool IsTooLoose => Enumerable.Range(0, Peaks.Length).Any(i => isRising[i] && !IsVoid(i));

    /// <summary>Whether an unknown with no derivative keeps growing over ever shorter steps: a pole, and not a jump.</summary>
    public bool IsNearPole => surges >= SurgesAtPole;

    /// <summary>Notes which states start at 0.</summary>
    public void Begin(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
            isAnyRising |= isRising[i] = x[i] == 0;
    }

    public void MeasureNoise(ReadOnlySpan<double> diagonal)
    {
        for (int i = 0; i < rounding.Length; i++)
            rounding[i] = StepAccuracy.Rounding / 4 * Size(step.State(i));
        rateNoise.Evaluate(step, rounding);
        for (int i = 0; i < noise.Length; i++)
        {
            double slope = Math.Abs(diagonal[i]);
            double least = step.Equations.Unknowns[i].State.Kind == StateKind.Algebraic ? LeastAlgebraicSlope : 1;
            noise[i] = rateNoise.Values[i] / (step.IsDifferential[i] ? 4 / step.H + slope : Math.Max(least, slope));

            // Noise grows without bound at a pole, and must not carry a step across one.
            if (isClear[i] && step.H < BesidePole * step.Start)
                noise[i] = Math.Min(noise[i], MostNoise * Peaks[i]);
        }
    }

    /// <summary>
    /// On a fine grid, diffusion carries the rounding of the large values to the small ones, as at a node of a standing wave. It
    /// is relative to the mean size over the distance of one step's diffusion, and grows with the stiffness.
    /// </summary>
    public void SpreadNoise(ReadOnlySpan<double> meanSizes, ReadOnlySpan<double> diagonal)
    {
        // Where a state is about as large as its neighbours, this part of the tolerance changes little.
        const double LargestPart = 0.1, Ulp = 1e-16;
        for (int i = 0; i < spread.Length; i++)
            spread[i] = step.IsDifferential[i] && double.IsFinite(meanSizes[i])
                ? Math.Abs(meanSizes[i]) * Math.Min(Ulp * Math.Abs(diagonal[i]) * step.H, LargestPart * accuracy.Tolerance)
                : 0;
    }

    public void Update()
    {
        double greatest = largest;
        for (int i = 0; i < Loose.Length && isAnyRising; i++)
            greatest = Math.Max(greatest, Size(step.State(i)));
        for (int i = 0; i < Loose.Length; i++)
        {
            // A state that leaves 0 like a high power of t has the same relative error in every first step, however short.
            double floor = noise[i] + spread[i] + (isRising[i] ? accuracy.Tolerance * HeadStart(i, greatest) : 0);
            var x = NodeValues.Of(step.State(i));
            Loose[i] = (accuracy.Tolerance + StepAccuracy.Rounding) * x.Size + floor + StepAccuracy.Tiny;
            Strict[i] = accuracy.Allowance(x, rateNoise.Values[i] * (step.IsDifferential[i] ? step.H : 1)) + floor;
            if (!step.IsDifferential[i] && step.Equations.Unknowns[i].State.IsRough)
                Strict[i] += Math.Sqrt(accuracy.Tolerance) * Math.Max(x.Size, Peaks[i]);
        }
        foreach (var (i, halfTurn) in angles)
        {
            double most = accuracy.Tolerance * halfTurn + StepAccuracy.Rounding * Size(step.State(i)) + noise[i] + spread[i];
            (Loose[i], Strict[i]) = (Math.Min(Loose[i], most), Math.Min(Strict[i], most));
        }
    }

    /// <summary>
    /// Counts a step over half a turn as one at the error allowed. An even rotation has none, but its sine must be resolved.
    /// </summary>
    public double TurnError()
    {
        double most = 0;
        foreach (var (i, halfTurn) in angles)
            most = Math.Max(most, step.IsDifferential[i] ? NodeValues.Of(step.State(i)).Changes.Size / halfTurn : 0);
        return most > 0 ? Math.Pow(most, Nodes) : 0;
    }

    /// <summary>The largest error of the polynomials that are kept of g and z, in units of what is allowed.</summary>
    public double MemoryError()
    {
        if (termPeaks.Length == 0)
            return 0;
        inputNoise.Evaluate(step, Loose);
        double error = 0, tolerance = accuracy.Tolerance;
        for (int i = 0; i < inputPeaks.Length; i++)
        {
            var g = step.G.AsSpan(i * Points, Points);
            double allowed = tolerance * (Size(g) + 1e-6 * inputPeaks[i]) + inputNoise.Values[i];
            error = Math.Max(error, TimeStep.Misfit(g) / (allowed + StepAccuracy.Tiny));
        }

        // The solution never reads the polynomial of z, so that need only be good beside z's whole range.
        for (int k = 0; k < termPeaks.Length; k++)
        {
            var (input, kernel, _, _) = step.Equations.Memory[k];
            var z = step.Z.AsSpan(k * Points, Points);
            double mass = kernel < 0 ? 1 : step.Memory.Past.Convolutions[kernel]?.Mass ?? 1;
            double size = Size(z) + termPeaks[k] + 1e-2 * mass * Size(step.G.AsSpan(input * Points));
            double allowed = 4 * (tolerance * size + step.Memory.Noise[k] + mass * inputNoise.Values[input]);
            error = Math.Max(error, TimeStep.Misfit(z) / (allowed + StepAccuracy.Tiny));
        }
        return error;
    }

    public void Accept()
    {
        bool grows = false;
        for (int i = 0; i < Peaks.Length; i++)
            grows |= !step.IsDifferential[i] && Size(step.State(i)) > Surge * Peaks[i];
        surges = step.H > BriefStep * step.Start ? 0 : surges + (grows && step.H < lastStep ? 1 : 0);
        lastStep = step.H;
        for (int i = 0; i < Peaks.Length; i++)
            largest = Math.Max(largest, Size(step.State(i)));
        for (int i = 0; i < Peaks.Length; i++)
        {
            Peaks[i] = Math.Max(Peaks[i], Size(step.State(i)));
            noisePeaks[i] = Math.Max(noisePeaks[i], noise[i]);
            if (Peaks[i] > AboveNoise * noisePeaks[i])
                truePeaks[i] = Peaks[i];
            isClear[i] |= Peaks[i] > Clear * noisePeaks[i] && !isRising[i];
            isRising[i] &= Size(step.State(i)) <= HeadStart(i, largest);
        }
        foreach (var (i, halfTurn) in angles)
            Peaks[i] = Math.Min(Peaks[i], halfTurn);
        isAnyRising = isAnyRising && Array.IndexOf(isRising, true) >= 0;
        for (int i = 0; i < inputPeaks.Length; i++)
            inputPeaks[i] = Math.Max(inputPeaks[i], Size(step.G.AsSpan(i * Points)));
        for (int k = 0; k < termPeaks.Length; k++)
            termPeaks[k] = Math.Max(termPeaks[k], Size(step.Z.AsSpan(k * Points)));
    }

    /// <summary>
    /// Whether an unknown has been nothing but noise, or has stayed as good as 0. A burst of noise does not void
    /// what it was before: that is just where a run goes wrong, and must be checked.
    /// </summary>
    public bool IsVoid(int i) => Peaks[i] >= Blurred * truePeaks[i] || isRising[i] && Peaks[i] <= AsGoodAsZero * largest;

    private double HeadStart(int i, double greatest) => Math.Min(OfLargest * greatest, headStarts[i]);
}
