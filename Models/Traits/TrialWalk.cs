namespace ContinuationKit;

/// <summary>The individual of a <see cref="TrialLife"/> so far, and the steps by which it grows.</summary>
/// <param name="firstAge">Where it starts.</param>
/// <param name="atBirth">Its traits there.</param>
/// <param name="conditions">How many conditions may end a stage.</param>
/// <param name="sums">Gathers each total per birth.</param>
internal sealed class TrialWalk(double firstAge, double[] atBirth, int conditions, double[] sums)
{
    // The error of a trait in a step, as a part of the largest size that it has had.
    private const double StepError = 1e-6;

    // A condition has turned when its function is past 0 by between these parts of its size: clear of the steps' errors.
    private const double Turned = 1e-5, Overshot = 1e-4;

    private readonly double[] sizes = new double[atBirth.Length];

    public double Age { get; private set; } = firstAge;

    public double Hazard { get; set; }

    /// <summary>Its traits.</summary>
    public double[] X { get; private set; } = atBirth;

    /// <summary>The largest size that the function of each condition has had.</summary>
    public double[] Reaches { get; } = new double[conditions];

    public double[] Sums => sums;

    /// <summary>One step of Bogacki and Shampine's pair, halved until it is accurate and has not overshot a condition.</summary>
    /// <param name="motion">At an age and traits: their rates, then each condition's function, positive in this stage.</param>
    /// <param name="step">The length to try.</param>
    /// <param name="isForced">The conditions that are not watched.</param>
    /// <returns>The length taken, that to try next, and the condition that has turned or −1.</returns>
    public (double Taken, double Next, int End) Advance(Func<double, double[], double[]> motion, double step, bool[] isForced)
    {
        int traits = sizes.Length;
        double[] k1 = motion(Age, X)[..traits];
        for (; ; step /= 2)
        {
            double[] k2 = motion(Age + step / 2, Vectors.Combine(1, X, step / 2, k1))[..traits];
            double[] k3 = motion(Age + 0.75 * step, Vectors.Combine(1, X, 0.75 * step, k2))[..traits];
            double[] x = Vectors.Tabulate(traits, i => X[i] + step * (2 * k1[i] + 3 * k2[i] + 4 * k3[i]) / 9);
            double[] k4 = motion(Age + step, x), u = k4[traits..];
            bool IsPast(int i, double part) => !isForced[i] && -u[i] > part * Reaches[i];
            bool IsAccurate(int i) => step * Math.Abs(5 * k1[i] - 6 * k2[i] - 8 * k3[i] + 9 * k4[i]) / 72
                <= StepError * Math.Max(sizes[i], Math.Abs(x[i]));
            bool isShortest = step < StepError * StepError * Age;
            if (!isShortest
                && (!Enumerable.Range(0, traits).All(IsAccurate) || Enumerable.Range(0, u.Length).Any(i => IsPast(i, Overshot))))
                continue;
            int end = Enumerable.Range(0, u.Length).FirstOrDefault(i => IsPast(i, Turned), -1);
            (Age, X) = (Age + step, x);
            for (int i = 0; i < traits; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(x[i]));
            for (int i = 0; i < u.Length; i++)
                Reaches[i] = Math.Max(Reaches[i], Math.Abs(u[i]));
            return (step, 1.5 * step, end);
        }
    }
}
