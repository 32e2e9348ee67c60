namespace ContinuationKit;

/// <summary>
/// The phase response curves of an orbit: for each state, the lasting advance in time for each unit of a small kick that leaves
/// the past as it was. A kick to a renewal state, or to the births of a population, is an impulse of unit mass. Immutable.
/// </summary>
public sealed class PhaseResponse
{
    /// <summary>The most values that <see cref="Sample(string, int)"/> gives.</summary>
    public const int MostSamples = 100_000;

    // A state whose swing is below this part of its scale is constant, and has no largest value to count from.
    private const double Constant = 1e-6;

    // The peak of an interpolant is mended by the rate there, unless that would move it further than this phase.
    private const double NearPeak = 1e-4;

    // Z of each coordinate, in the phase 1 − s.
    private readonly Waveform[] mirrored;

    private PhaseResponse(Orbit orbit, OrbitBaseline at)
    {
        // T F_T is the whole bilinear form with the velocity.
        var psi = at.Mirror.Flip(at.OfPeriod(at.Invert(0, 0)));
        double[] z = Array.ConvertAll(psi, entry => entry.Real / orbit.Period);

        // A kick that changed a total would change the period. The state that is solved for makes up for each kick.
        foreach (int i in orbit.Model.Reduction?.Replaced ?? [])
            z.AsSpan(i * at.Mesh.Count, at.Mesh.Count).Clear();
        (Orbit, States, Mesh) = (orbit, Array.ConvertAll(orbit.Model.Definition.States, state => state.Name), at.Mesh);
        mirrored = Vectors.Tabulate(States.Count, i =>
            at.Mirror.Mesh.Fit(Mesh.Part(z, i), at.Equations.Unknowns[i].IsDifferential));
        int clock = Math.Max(0, Array.FindIndex(Vectors.Tabulate(States.Count, i => i),
            i => orbit.Max[i] - orbit.Min[i] > Constant * orbit.Scales[i]));
        Reference = States[clock];
        Peak = orbit.Advance?[clock] is null or 0
            ? (PeakPhase(at, clock) + 1) % 1 * orbit.Period
            : orbit.Reported.TimeOfMax(clock);
    }

    /// <summary>The orbit.</summary>
    public Orbit Orbit { get; }

    /// <summary>The states that can be kicked.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The state from whose largest value samples and figures count: the first that varies.</summary>
    public string Reference { get; }

    /// <summary>The orbit's time at that largest value.</summary>
    public double Peak { get; }

    /// <summary>Remarks on how to read the curves. They are not doubts.</summary>
    public IReadOnlyList<string> Notes =>
    [
        .. Orbit.Unstable == 0 ? [] : (string[])
            ["the orbit is unstable, so its phase response is only the shift along it, and a kick also leads away from it."],
        .. Orbit.Model.Reduction?.Replaced.Select(i => States[i]).ToArray() is not [_, ..] replaced ? [] : (string[])
            [$"a kick that changes a conserved total changes the period. So each kick is made up for in "
                + $"{string.Join(" and ", replaced)}, whose response is 0."],
        .. Reference == States[0] ? [] : (string[])
            [$"{States[0]} is constant, so the phase response is counted from the largest value of {Reference}."],
    ];

    /// <summary>All that is uncertain.</summary>
    public IReadOnlyList<Doubt> Doubts { get; private set; } = [];

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>On which the curves are polynomials.</summary>
    internal MeshGrid Mesh { get; }

    /// <summary>The response of every state to a kick at a time of the orbit, as <see cref="Orbit.At"/> counts it.</summary>
    public NamedValues At(double time) => new(States, Vectors.Tabulate(States.Count, i => At(i, time)));

    /// <summary>The response of one state at so many equal steps through a period, from <see cref="Peak"/>.</summary>
    /// <exception cref="InputException">
    /// There is no such state, or the count does not lie between 1 and <see cref="MostSamples"/>.
    /// </exception>
    public IReadOnlyList<double> Sample(string state, int count) => Sample(Spelling.Require(States, state, "state"), count);

    /// <inheritdoc/>
    public override string ToString() => $"the phase response of an orbit with {Orbit}";

    internal static PhaseResponse Of(Orbit orbit, ContinuationOptions options)
    {
        if (orbit.Model.IsMap)
            throw new ComputationException("a map moves in whole steps, so no small kick advances a cycle of it.");
        if (orbit.Model.IsForced)
            throw new ComputationException("the forcing holds the phase of the orbit, so no kick advances it for good.");
        OrbitSlopes.RequireIsolated(orbit);
        var (response, doubt) = AdjointMesh.Resolve(orbit, options, tolerances: 1, at => new PhaseResponse(orbit, at));
        response.Doubts = doubt is null ? [] : [new(DoubtKind.Inaccurate, $"the phase response is {doubt}.", orbit.Parameters)];
        return response;
    }

    internal static int RequireCount(int count) => count is >= 1 and <= MostSamples
        ? count
        : throw new InputException($"a phase response is given at 1 to {MostSamples} times, not at {count}.");

    internal double[] Sample(int state, int count) =>
        Vectors.Tabulate(RequireCount(count), k => At(state, Peak + k * Orbit.Period / count));

    // A kick of δx moves the logarithm by δx/x.
    internal double At(int state, double time)
    {
        if (!double.IsFinite(time))
            throw new InputException($"the time of a kick must be finite, not {time.Show()}.");
        double s = time / Orbit.Period;
        return mirrored[state].At(1 - s) / (Orbit.Shape.Logarithms[state] ? Orbit.Shape.Unknown(state).At(s) : 1);
    }

    // The rate that the equation gives is more accurate than the interpolant's slope.
    private static double PeakPhase(OrbitBaseline at, int state)
    {
        var (mesh, unknowns) = (at.Mesh, at.Equations.Unknowns);
        var x = Vectors.Tabulate(unknowns.Length, i => mesh.Fit(mesh.Part(at.X, i), unknowns[i]));
        var z = Vectors.Tabulate(at.Equations.Memory.Length, at.Sample.Term);
        double[] probes = mesh.Probes(), values = new double[probes.Length];
        x[state].At(probes, values);
        double phase = PeriodicSearch.Summit(x[state], probes, values, 1).Phase;
        double Rate(double s) => at.Equations.Right.Values.Evaluate(
            Array.ConvertAll(x, f => f.At(s)), Array.ConvertAll(z, f => f.At(s)), at.Model.P, 0)[state];

        double width = mesh.Width(mesh.Find(phase - Math.Floor(phase)) % mesh.Intervals), beside = NearPeak * width;
        double step = Rate(phase) * 2 * beside / (Rate(phase + beside) - Rate(phase - beside));
        return unknowns[state].IsDifferential && Math.Abs(step) < NearPeak ? phase - step : phase;
    }
}
