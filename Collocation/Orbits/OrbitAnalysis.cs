using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit;

/// <summary>Finds a first periodic orbit, without a bifurcation to start from.</summary>
public static class OrbitAnalysis
{
    // Fewer samples than the first show no oscillation. An interval spans at least the second number of them, and more if there
    // would be over about the third number of intervals.
    private const int LeastSamples = 5, LeastStride = 4, UsualIntervals = 60, IntervalsWithTraits = 24;

    // A first Fourier grid has modest harmonics, as it is refined later. It replaces a mesh only if that has few intervals.
    private const int RestHarmonics = 12, LeastHarmonics = 16, MostHarmonics = 100, FewIntervals = 40;

    // No interval is longer than the period over the first number, and none begins after the second phase: it would be a sliver.
    private const double LeastIntervals = 6, LastPhase = 0.999999;

    // A state below the first part of its initial value has died out. No scale is below the second, so that its square is a
    // normal number.
    private const double DiedOut = 1e-6, LeastScale = 1e-100;

    /// <summary>The orbit that a simulation from the initial values settles on, solved to the tolerance.</summary>
    /// <exception cref="ComputationException">The simulation settles on no orbit, or that cannot be solved for.</exception>
    public static Orbit FindOrbit(this Model model, ContinuationOptions? options = null)
    {
        options = Checked(model, options);
        var attractor = Attractor.Settle(model, options.LinearAlgebra, options.Cancellation);
        return attractor switch
        {
            Attractor.Periodic periodic => Of(model, periodic, options),
            Attractor.Steady steady when model.IsClocked => Finish(Constant(model, steady.State), options),
            Attractor.Unsettled unsettled =>
                throw new ComputationException($"the simulation does not settle on an orbit. {unsettled.Reason}"),
            _ => throw new ComputationException(
                "the simulation settles on an equilibrium, not on an orbit. Try other initial or parameter values."),
        };
    }

    /// <summary>The orbit, stable or not, that lies near data sampled over one period.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">Rising, and spanning one period: the last sample repeats the first, but for turns of angles.</param>
    /// <param name="states">A row for each time, and a column for each state in the model's order.</param>
    /// <param name="options">The tolerance and the method.</param>
    /// <exception cref="InputException">
    /// The model is a map, there are fewer than 5 samples, or they do not have that form.
    /// </exception>
    /// <exception cref="ComputationException">No orbit is found near the samples.</exception>
    public static Orbit FindOrbit(
        this Model model, IReadOnlyList<double> times, Matrix<double> states, ContinuationOptions? options = null)
    {
        options = Checked(model, options);
        if (model.IsMap)
            throw new InputException("a cycle of a map is sought from its initial values. Set those, and call FindCycle.");
        int count = model.Definition.States.Length;
        if (times.Count < LeastSamples || states.RowCount != times.Count || states.ColumnCount != count)
            throw new InputException(
                $"the samples must be a matrix with a row for each of at least {LeastSamples} times, and {count} column(s).");
        bool rising = times.Zip(times.Skip(1)).All(pair => pair.Second - pair.First is > 0 and < double.PositiveInfinity);
        if (!rising || !states.ForAll(double.IsFinite))
            throw new InputException("the times of the samples must rise, and all values be finite.");

        double period = times[^1] - times[0];
        double[] rest = model.InitialState();
        double[] since = [.. times.Select(t => t - times[0])];
        double[] At(double time)
        {
            // A forced orbit keeps its phase.
            double laps = model.IsForced ? Math.Floor((time - times[0]) / period) : 0;
            time = model.IsForced ? time - times[0] - laps * period : time;
            int found = Array.BinarySearch(since, time), k = Math.Clamp(found < 0 ? ~found : found, 1, since.Length - 1);
            double part = (time - since[k - 1]) / (since[k] - since[k - 1]);
            double Interpolated(int i) => states[k - 1, i] + part * (states[k, i] - states[k - 1, i])
                + (model.Definition.States[i].IsAngle ? laps * (states[since.Length - 1, i] - states[0, i]) : 0);
            return [.. rest.Select((hidden, i) => i < count ? Interpolated(i) : hidden)];
        }

        return Finish(Through(model, period, since, Math.Max(LeastStride, since.Length / UsualIntervals), At, options), options);
    }

    /// <summary>
    /// The periodic response of a forced model: the one that grows out of the equilibrium near the initial values, or failing
    /// that, the one that a simulation settles on.
    /// </summary>
    /// <exception cref="InputException">The model has no forcing period, or its equations do not repeat after it.</exception>
    /// <exception cref="ComputationException">None is found.</exception>
    public static Orbit FindResponse(this Model model, ContinuationOptions? options = null)
    {
        options = Checked(model, options);
        if (!model.IsForced)
            throw new InputException("the model has no forcing period, so it has no forced response.");
        try
        {
            var equilibrium = FirstPoint.Find(model, options, null);
            if (model.IsMap)
                return Finish(Constant(model, equilibrium.X), options);
            var small = new SmallOrbits(equilibrium, 2 * Math.PI / ForcingPeriod(model), [], options.LinearAlgebra);
            var guess = (small.Resonance < 0 ? Failures.Attempt(() => small.Solve(1))?.Orbit : null)
                ?? Constant(model, equilibrium.X);
            return Finish(guess, options);
        }
        catch (ComputationException)
        {
            return model.FindOrbit(options);
        }
    }

    /// <summary>The orbit that a simulation has settled on, solved to the tolerance, and with its least period.</summary>
    internal static Orbit Of(Model model, Attractor.Periodic periodic, ContinuationOptions options)
    {
        var orbit = Finish(Through(model, periodic.Period, periodic.Mesh, 1, periodic.At, options), options);

        // A solution that spirals in slowly, by nearly p/q of a turn in each period, seems to repeat only after q periods.
        int laps = Laps(orbit, options.Tolerance);
        if (laps == 1)
            return orbit;
        double period = orbit.Period / laps;
        double[] times = [.. periodic.Mesh.Select(t => t * orbit.Period / periodic.Period).Where(t => t < period), period];
        return Finish(Through(model, period, times, 1, time => orbit.Shape.At(time).X, options), options);
    }

    /// <summary>How often an orbit runs through one loop.</summary>
    internal static int Laps(Orbit orbit, double tolerance)
    {
        // Laps are alike if they differ by less than so many tolerances, and by less than this part of the oscillation. They are
        // compared at so many phases, and no simulation is taken to repeat after more than the last number of them.
        const double Tolerances = 30, Part = 1e-3;
        const int Phases = 9, MostLaps = 32;

        double spread = orbit.Spreads.Select((each, i) => each / orbit.Scales[i]).Max();
        double limit = orbit.Model.IsClocked || orbit.Advance is not null
            ? Tolerances * tolerance
            : Math.Min(Tolerances * tolerance, Part * spread);
        bool Repeats(int laps) => Enumerable.Range(0, Phases).All(k =>
        {
            double time = orbit.Period * Math.Abs(Vectors.Patternless(k, 0));
            double[] now = orbit.Shape.At(time).X, later = orbit.Shape.At(time + orbit.Period / laps).X;
            later = orbit.Advance is { } advance ? Vectors.Combine(1, later, -1.0 / laps, advance) : later;
            return Enumerable.Range(0, now.Length).All(i => Math.Abs(now[i] - later[i]) <= limit * orbit.Scales[i]);
        });
        return Enumerable.Range(2, (orbit.Model.IsClocked ? orbit.Cycles : MostLaps) - 1).Reverse()
            .FirstOrDefault(laps => orbit.Cycles % laps == 0 && OrbitCopies.MayRepeat(orbit, laps) && Repeats(laps), 1);
    }

    private static ContinuationOptions Checked(Model model, ContinuationOptions? options)
    {
        model.Equations.RequirePeriodIfTimed();
        if (model.IsForced && ForcingPeriod(model) > 0)
            OrbitProblem.Require(model);
        (options ??= new()).Check();
        return options;
    }

    private static double ForcingPeriod(Model model)
    {
        double period = model.ForcingPeriod;
        if (period is not (> 0 and < double.PositiveInfinity))
            throw new InputException(
                $"the forcing period {model.Definition.ForcingPeriod} is {period.Show()}. It must be positive and finite.");
        return period;
    }

    private static Orbit Finish(Orbit guess, ContinuationOptions options)
    {
        try
        {
            if (guess.Model.IsForced && guess.Cycles == 0)
                throw new InputException("the samples must span a whole number of forcing periods.");
            return (Orbit?)OrbitStarts.Solve(guess, options)?.Examined(options)
                ?? throw new ComputationException(
                    "Newton's method finds no periodic orbit near the first guess. If a state is conserved, or changes some " +
                    "ten million times more slowly than the orbit, make it a parameter.");
        }
        catch (ObstacleException obstacle)
        {
            throw new ComputationException($"no first orbit: {obstacle.Message}");
        }
    }

    private static Orbit Constant(Model model, double[] x)
    {
        double[] scales = StateScales.Of(model, x, model.InitialState());
        OrbitGrid grid = model.IsMap ? new CycleGrid((int)model.ForcingPeriod) : new FourierGrid(RestHarmonics);
        return OrbitGuess.Of(model.Advancing(null), grid, ForcingPeriod(model), scales, (i, _) => x[i]);
    }

    // On a mesh of every so many of these times; or on a Fourier grid, where that is asked for or memory
    // would be costly on a mesh.
    private static Orbit Through(
        Model model, double period, double[] times, int stride, Func<double, double[]> at, ContinuationOptions options)
    {
        stride = Math.Max(stride, times.Length * 2 * MeshElement.Order / options.MaxMeshPoints + 1);

        // A simulation resolves each node of the age elements against its own size, which an orbit need not.
        stride = model.Equations.HasTraits ? Math.Max(stride, times.Length / IntervalsWithTraits) : stride;
        var phases = times.Where((t, k) => k % stride == 0 && t < LastPhase * period).Select(t => t / period);
        var mesh = new MeshGrid([.. phases.Prepend(0).Distinct(), 1]);
        var measures = model.Equations.Bind(model.P);
        bool fourier = options.Method == OrbitMethod.Fourier
            || options.Method == OrbitMethod.Automatic && mesh.Intervals < FewIntervals
            && measures.Any(measure => measure.Atom is null && !MeshGrid.HasFilter(measure));
        OrbitGrid grid = model.IsMap ? new CycleGrid((int)period)
            : fourier ? new FourierGrid(Math.Clamp(2 * mesh.Intervals, LeastHarmonics, MostHarmonics))
            : mesh.Split(l => (int)Math.Ceiling(LeastIntervals * mesh.Width(l)));

        // A long simulation leaves its angles far from their initial values.
        model = model.Advancing(() => at(0), () => at(period));
        double[] middle = at(period / 2), excess = Vectors.Combine(1, middle, -1, model.WrappedOnLevel(middle));
        var samples = grid.Points.ToDictionary(s => s, s => Vectors.Combine(1, at(s * period), -1, excess));
        double[] sizes = [.. Enumerable.Range(0, model.Equations.Size).Select(i => samples.Values.Max(x => Math.Abs(x[i])))];

        // A state that has died out is measured against the others.
        double largest = Math.Max(sizes.Max(), LeastScale);
        double[] initial = model.Equations.InitialState(model.P, measures);
        sizes = [.. sizes.Select((size, i) =>
            size > DiedOut * Math.Abs(initial[i]) && size > 0 ? size : initial[i] != 0 ? Math.Abs(initial[i]) : largest)];
        return OrbitGuess.Of(model, grid, period, sizes, (i, s) => samples[s][i]);
    }
}
