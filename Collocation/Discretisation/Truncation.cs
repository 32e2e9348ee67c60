using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The error of a discretised orbit, estimated from the tails of the series of its unknowns, inputs and memory terms.
/// </summary>
internal sealed class Truncation
{
    // No tail falls below this part of the function itself.
    private const double LeastTail = 2e-14;

    // No time depends on a loop's rest. It only has to be seen to come within a part of the tolerance of its saddle.
    private const double OfRest = 0.01;

    // What is brief in time is narrow in age, where the elements do not resolve it either. So in an interval below this part of
    // the period, a rough unknown may err the more, by up to the factor.
    private const double Brief = 1.0 / 16, MostLeeway = 100;

    // Where births stop for a while, the age elements leave an error above this, of which a doubt tells.
    private const double OfKinkedAges = 1e-5;

    // The tolerance of a small orbit falls with its mean speed, down to this part.
    private const double Smallest = 1e-3;

    // A passage needs more accuracy once it is this many times slower than the mean, on a mesh and on a Fourier grid. But the
    // error allowed falls to no less than the last two parts of the tolerance, without memory and with it.
    private const double SlowOnMesh = 300, SlowOnFourier = 30, SlowestOfOde = 1e-14, SlowestWithMemory = 1e-4;

    // A floor that keeps the gain of a kernel a divisor.
    private const double LeastGain = 1e-100;

    private readonly OrbitSample at;
    private readonly double tolerance;
    private readonly List<Watched> functions = [];

    // At each point, the fastest change of an unknown per period, in units of its scale.
    private readonly double[] speeds;
    private readonly double meanSpeed;

    // Of a function that advances, the periodic part is watched. It has the rounding of the ramp that was taken from it.
    private sealed record Watched(
        double[] Functions, int Index, double Scale, bool Crashes = false, bool IsRough = false, double Advance = 0);

    public Truncation(OrbitSample at, double[] scales, double tolerance)
    {
        var (grid, equations) = (at.Grid, at.Equations);
        (this.at, speeds) = (at, new double[grid.Count]);
        double[] x = grid.PeriodicParts(at.X, equations.Advances);
        for (int i = 0; i < equations.Size; i++)
        {
            functions.Add(equations.Unknowns[i].IsLogarithm
                ? new(x, i, 1)
                : new(x, i, scales[i], equations.DynamicTerms > 0 && Crashes(grid.Part(x, i)),
                    equations.Unknowns[i].State.IsRough, equations.Unknowns[i].Advance));
            if (equations.Unknowns[i].IsLogarithm && Array.ConvertAll(grid.Part(at.X, i).ToArray(), Math.Exp) is var state)
                functions.Add(new(state, 0, Vectors.MaxNorm(state)));
            var velocity = grid.Part(at.Velocity, i);
            for (int j = 0; j < speeds.Length; j++)
                speeds[j] = Math.Max(speeds[j], Math.Abs(velocity[j]) / scales[i]);
        }
        double[] inputScales = at.Operators.Length > 0
            ? at.InputScales(Vectors.Tabulate(scales.Length, i => equations.Unknowns[i].IsLogarithm ? 1 : scales[i]))
            : [];
        for (int k = 0; k < at.Operators.Length; k++)
        {
            var (input, kernel, _, _) = equations.Memory[k];
            functions.Add(new(at.PeriodicG, input, inputScales[input], Advance: at.Ramps?.OfInputs[input] ?? 0));
            double gain = kernel < 0 ? 1 : Math.Max(at.Measures[kernel].Bound(0, 0), LeastGain);
            functions.Add(new(at.PeriodicZ, k, inputScales[input] * gain, Advance: at.Ramps?.OfTerm(k) ?? 0));
        }

        // The period and the multipliers of a small orbit need the same relative accuracy as those of a large one.
        meanSpeed = grid.Mean(speeds);
        this.tolerance = tolerance * (at.Model.IsForced ? 1 : Math.Clamp(meanSpeed, Smallest, 1));
        if (functions.Find(function => function.IsRough) is { } births && grid.Part(x, births.Index) is var b
            && AgeCheck.StopsBreeding(Vectors.Min(b), Vectors.MaxNorm(b)))
            this.tolerance = Math.Max(this.tolerance, OfKinkedAges);
    }

    /// <summary>
    /// Whether an unknown crashes that is not solved for by its logarithm. Only a mesh can hold its relative error.
    /// </summary>
    public bool HasCrash => functions.Exists(function => function.Crashes);

    /// <summary>Whether the orbit stands for a homoclinic loop.</summary>
    public bool IsLoop { get; init; }

    /// <summary>The error of the polynomial in one interval: the first term that its Legendre series leaves out.</summary>
    public static double Tail(ReadOnlySpan<double> x)
    {
        double last = Math.Abs(Dot(Analysis, Order - 1, x)), second = Math.Abs(Dot(Analysis, Order - 2, x));
        double earlier = Math.Abs(Dot(Analysis, Order - 3, x)) + Math.Abs(Dot(Analysis, Order - 4, x));
        double decay = last + second < earlier ? Math.Sqrt((last + second) / earlier) : 1;
        return decay * Math.Max(last, decay * second);
    }

    /// <summary>On a mesh, each interval's error over what it may be.</summary>
    public double[] OfIntervals()
    {
        // An unknown that crashes may err by this many tolerances of its own size in each interval.
        const double OfCrash = 300;

        double[] ratios = new double[at.Grid.Count / Order];
        for (int l = 0; l < ratios.Length; l++)
        {
            // The error at the mesh points is about the square of that inside, so only a very slow passage needs more.
            double allowed = tolerance * Slowness(Vectors.MaxNorm(speeds.AsSpan(l * Order, Order)), SlowOnMesh);
            double leeway = Math.Clamp(Math.Pow(Brief / ((MeshGrid)at.Grid).Width(l), 4), 1, MostLeeway);
            foreach (var (values, index, whole, crashes, isRough, advance) in functions)
            {
                var x = at.Grid.Part(values, index).Slice(l * Order, Order);
                double scale = crashes ? Math.Min(whole, OfCrash * Vectors.MaxNorm(x) * tolerance / allowed) : whole;
                double error = Tail(x) / (isRough ? leeway : 1);
                double noise = LeastTail * (Math.Abs(x[0]) + Math.Abs(x[^1]) + Math.Abs(advance));
                ratios[l] = Math.Max(ratios[l], error / Math.Max(allowed * scale, noise));
            }
        }
        return ratios;
    }

    /// <summary>
    /// On a Fourier grid, for each harmonic, the largest of it and all higher ones over what a left-out one may be.
    /// </summary>
    public double[] OfHarmonics()
    {
        // The errors of many harmonics add up, so each gets this part of the tolerance.
        const double OfEach = 0.05;

        // A passage is slow if it is so throughout the period over this number.
        const int WindowParts = 12;

        var grid = (FourierGrid)at.Grid;
        int window = grid.Count / WindowParts + 2;
        double[] round = [.. speeds, .. speeds];
        double slowest = double.PositiveInfinity;
        for (int j = 0; j < grid.Count; j += 2)
            slowest = Math.Min(slowest, Vectors.MaxNorm(round.AsSpan(j, window)));

        double allowed = OfEach * tolerance * Slowness(slowest, SlowOnFourier);
        double[] ratios = new double[grid.Harmonics + 1];
        foreach (var (values, index, scale, _, _, _) in functions)
        {
            var c = grid.Analyse(grid.Part(values, index));
            for (int j = 0; j < c.Length; j++)
                ratios[j] = Math.Max(ratios[j], c[j].Magnitude / (scale * Math.Max(allowed, LeastTail)));
        }
        for (int j = ratios.Length - 2; j >= 0; j--)
            ratios[j] = Math.Max(ratios[j], ratios[j + 1]);
        return ratios;
    }

    // Positive, and exponentially far below its maximum: it recovers at a time that its relative error decides. Near a zero
    // that a function is about to cross, its relative rate of change is far above that on its peaks.
    private bool Crashes(ReadOnlySpan<double> x)
    {
        // As parts of the maximum: the depth of a crash, and where its valleys begin. Their rate is within the factor.
        const double Deep = 1e-6, Valley = 0.05, Steeper = 3;

        double min = double.PositiveInfinity, max = 0, inValleys = 0, onPeaks = 0;
        foreach (double value in x)
            (min, max) = (Math.Min(min, value), Math.Max(max, value));
        if (!(min > 0 && min < Deep * max))
            return false;
        for (int j = 1; j < x.Length; j++)
        {
            double rate = Math.Abs(x[j] - x[j - 1]) / ((x[j] + x[j - 1]) * (at.Grid.Points[j] - at.Grid.Points[j - 1]));
            if (x[j] < Valley * max)
                inValleys = Math.Max(inValleys, rate);
            else
                onPeaks = Math.Max(onPeaks, rate);
        }
        return inValleys < Steeper * onPeaks;
    }

    // An error where the orbit is slow shifts its time the more. With memory, a plateau does not set the time by itself.
    private double Slowness(double speed, double allowance)
    {
        double least = IsLoop ? OfRest : at.Equations.DynamicTerms == 0 ? SlowestOfOde : SlowestWithMemory;
        return at.Model.IsForced || !(meanSpeed > 0) ? 1 : Math.Clamp(allowance * speed / meanSpeed, least, 1);
    }
}
