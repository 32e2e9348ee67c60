namespace ContinuationKit;

/// <summary>
/// The multipliers of an orbit, whichever way it was discretised: from the variational equation on a mesh, condensed. The
/// error estimate is the trivial multiplier's distance from 1, or the change when the mesh is halved.
/// </summary>
internal sealed class Floquet(WorkingOrbit orbit, ContinuationOptions options, Workspace workspace)
{
    // With remote memory, multipliers are needed down to the first modulus at the least. One above the second is kept even if two
    // meshes disagree on it. A listed orbit is searched down to the third.
    private const double Needed = 0.3, Crowded = 0.8, Smallest = 1e-6;

    /// <summary>The logarithm of a multiplier is cut here, to keep it a finite number.</summary>
    public const double LargestLog = 690;

    // With an error above the first, no multiplier can be placed. Above the second, none can that is near the circle.
    private const double Useless = 0.02, Coarse = 1e-4;

    // Along a branch, smaller multipliers than this foretell nothing.
    private const double SmallestTracked = 1e-3;

    // Parts of a kernel's abscissa: how near the search goes along a branch and at a listed orbit, and where its stages begin.
    private const double TrackedDepth = 0.5, ListedDepth = 0.85, OnAbscissa = 0.98;

    // Multipliers are needed down to this many e-folds over the length of the memory.
    private const double NeededDecay = 0.8;

    // Multipliers of a neutral equation are sought down to this part of the decay of its essential spectrum.
    private const double SoughtOfEssential = 0.9;

    // In tolerances: the error that the orbit itself causes, the one that is allowed, and one too small to be worth a finer mesh.
    private const double OfOrbit = 0.3, Allowed = 10, Ample = 0.05;

    // A multiplier within the first number of errors of the circle is worth a finer mesh, and within the second is undecided.
    private const double Near = 1e3, Undecided = 10;

    // Halving a mesh gains at least the first factor, even beside the echo of a kink. Less than the second shows other errors.
    private const double HalvingGain = 30, LeastGain = 3;

    // A small multiplier is settled if it moves by less than the allowed error times that gain, and by a small part of itself.
    private const double SettledTolerances = 300, SettledPart = 0.01;

    // Each halving doubles the cost. A listed orbit shows two pairs of multipliers, if it has them.
    private const int MostHalvings = 2, Listed = 4;

    // Margins lie within ±1, so a larger error than this says no more.
    private const double MostError = 0.5;

    private readonly Model model = orbit.Model;
    private EssentialSpectrum? essential;

    // A multiplier above the modulus Kept is in the list of every mesh.
    private sealed record Pass(MeshGrid Mesh, List<Complex> Values, double Error, string? Doubt, bool HasHeavyTail, double Kept);

    /// <summary>
    /// Enough to count the unstable multipliers and to locate bifurcations. Newton's last condensation may serve.
    /// </summary>
    public Spectrum Tracked(Condensation? ready = null) => Guarded(() => Track(ready));

    /// <summary>The multipliers of a listed orbit: also the small ones, as far as two meshes agree on them.</summary>
    public Spectrum Examined() => Guarded(() => Judge(Confirm(First(thorough: true, null), thorough: true), listed: true));

    /// <summary>
    /// The orbit's own error moves its multipliers by this much, however well the variational equation is solved. One that stays
    /// at 1, as on a conservative family, wanders with it.
    /// </summary>
    public static double LeastError(ContinuationOptions options) => OfOrbit * options.Tolerance;

    public static Spectrum Unknown(string cause) =>
        Spectrum.Unknown(SpectrumKind.Multipliers, $"the multipliers are unknown: {cause}");

    /// <summary>The next power of ten above an error, for a message.</summary>
    public static string Decade(double error) => Math.Pow(10, Math.Ceiling(Math.Log10(error))).Show(1);

    // The orbit stands even if its multipliers cannot be had.
    private static Spectrum Guarded(Func<Spectrum> compute)
    {
        try
        {
            return compute();
        }
        catch (Exception fault) when (fault is ComputationException or ObstacleException)
        {
            return Unknown(fault.Message);
        }
    }

    private Spectrum Track(Condensation? ready)
    {
        var pass = First(thorough: false, ready);

        // A second multiplier at 1 forms a Jordan block with the trivial one, whose own error then says too little of it.
        // Of a neutral equation, only what a finer mesh confirms is believed.
        if (model.IsForced || essential is not null || pass.Values.Exists(mu => (mu - 1).Magnitude < Coarse))
            return Judge(Confirm(pass, thorough: false), listed: false);

        // More accuracy is worth its cost only where it could change the count.
        for (int retry = 0; retry < MostHalvings && pass.Error > Ample * options.Tolerance && IsNear(pass, Near * pass.Error);
            retry++)
        {
            var finer = On(pass.Mesh.Split(_ => 2), thorough: false);
            if (!(finer.Error < pass.Error / LeastGain))
                break;
            pass = finer;
        }
        return Judge(pass, listed: false);
    }

    private static bool IsNear(Pass pass, double distance) =>
        pass.Values.Exists(mu => Math.Abs(Math.Log(mu.Magnitude)) < distance);

    private Pass First(bool thorough, Condensation? ready)
    {
        var mesh = FloquetMesh.Like(orbit.Grid);
        var variation = ready?.Variation ?? Vary(mesh, thorough);
        essential = EssentialSpectrum.Of(variation, workspace.Algebra);
        if (essential is { IsDamped: false })
            throw new ComputationException("the essential spectrum of the neutral terms is unstable, or too near to that.");
        var (finer, enough) = FloquetMesh.For(variation, essential, workspace.Algebra);
        var pass = finer != mesh ? On(finer, thorough) : Solve(variation, thorough, ready);
        return enough ? pass : pass with
        {
            Doubt = "perturbations of the orbit grow or turn too fast to be resolved, so its multipliers are not.",
        };
    }

    // With traits, the age elements leave a larger error than a second halving would remove.
    private int Halvings => model.Equations.HasTraits ? 1 : MostHalvings;

    // Halves the mesh until the multipliers that matter stand still. Small ones that still move are dropped.
    private Pass Confirm(Pass coarse, bool thorough)
    {
        for (int halving = 1; ; halving++)
        {
            var fine = On(coarse.Mesh.Split(_ => 2), thorough);
            double Change(Complex mu) =>
                coarse.Values.Count == 0 ? 1 : coarse.Values.Min(other => (other - mu).Magnitude) / Math.Max(1, mu.Magnitude);
            bool IsSettled(Complex mu) =>
                Change(mu) < (model.Equations.IsOrdinary
                    ? 1
                    : Math.Min(SettledTolerances * options.Tolerance, SettledPart * mu.Magnitude));

            // The change is the coarse mesh's error.
            int unsettled = fine.Values.FindIndex(mu => !(mu.Magnitude > fine.Kept || IsSettled(mu)));
            var values = fine.Values[..(unsettled < 0 ? fine.Values.Count : unsettled)];
            double change = values.Count == 0 ? 0 : values.Max(Change) / HalvingGain;
            bool wanting = thorough && values.Count < Math.Min(Listed, fine.Values.Count);
            bool isLast = halving == Halvings || fine.Mesh.Count > 2 * options.MaxMeshPoints;
            if (change < Allowed * options.Tolerance && !wanting || isLast)
                return fine with { Values = values, Error = Math.Max(fine.Error, change), Doubt = fine.Doubt ?? coarse.Doubt };
            coarse = fine;
        }
    }

    private Spectrum Judge(Pass pass, bool listed)
    {
        double error = Math.Max(pass.Error, LeastError(options));
        var spectrum = Spectrum.OfMultipliers([.. pass.Values], double.IsNaN(error) ? 1 : Math.Min(error, MostError));
        if (pass.Doubt is { } doubt)
            return spectrum.With(DoubtKind.UnknownStability, doubt);
        if (!(error < Useless) || error > Coarse && IsNear(pass, Undecided * error))
            return spectrum.With(DoubtKind.UnknownStability,
                "the multipliers are too inaccurate to decide the orbit's stability. A smaller tolerance may decide it.");
        if (listed && error > Allowed * options.Tolerance)
            return spectrum.With(DoubtKind.Inaccurate,
                $"the multipliers are accurate only to {Decade(error)}.");
        return pass.HasHeavyTail
            ? spectrum.With(DoubtKind.Inaccurate,
                "a kernel has a heavy tail, which was cut: only the multipliers that do not depend on the cut are given.")
            : spectrum;
    }

    private Pass On(MeshGrid mesh, bool thorough) => Solve(Vary(mesh, thorough), thorough, null);

    private Variation Vary(MeshGrid mesh, bool thorough) =>
        new(orbit.SampleOn(mesh, sigma: Math.Log(Floor(thorough)) / orbit.Period), orbit.Scales);

    // The least modulus that is looked for with remote memory. Nearer to the abscissa the tail would have to be ever longer.
    private double Floor(bool thorough)
    {
        double floor = thorough ? Smallest : SmallestTracked;
        foreach (var measure in DynamicMeasures.Where(measure => !MeshGrid.HasFilter(measure)))
            floor = Math.Max(floor, Math.Exp((thorough ? ListedDepth : TrackedDepth) * measure.Abscissa * orbit.Period));
        return floor;
    }

    private List<Measure> DynamicMeasures => field ??= BindDynamicKernels();

    private List<Measure> BindDynamicKernels()
    {
        var (equations, measures) = (model.Equations, model.Equations.Bind(model.P));
        var terms = equations.Memory.Take(equations.DynamicTerms);
        return [.. terms.Where(term => term.Kernel >= 0).Select(term => measures[term.Kernel])];
    }

    private Pass Solve(Variation variation, bool thorough, Condensation? ready)
    {
        var at = variation.At;
        var (values, error, complete, needed) = MeshMarch.IsNeeded(at)
            ? FromHistory(new(variation, workspace), thorough)
            : FromFactors(ready ?? new(variation, workspace), thorough);

        // What lies at or left of the abscissa belongs to a filter's stages, and not to the model.
        double abscissa = double.NegativeInfinity;
        foreach (var measure in DynamicMeasures)
            abscissa = Math.Max(abscissa, measure.Abscissa);
        double[] hidden = at.Evaluate(at.Equations.Abscissae.Values);
        for (int i = 0; i < at.Equations.Abscissae.Count; i++)
            abscissa = Math.Max(abscissa, at.Grid.Mean(at.Grid.Part(hidden, i)));
        double least = Math.Exp(OnAbscissa * abscissa * orbit.Period);
        values.RemoveAll(mu => mu.Magnitude < least);
        string? doubt = complete ? null : "there are too many multipliers near the unit circle to find them all.";
        bool hasHeavyTail = DynamicMeasures.Any(measure => measure.HasHeavyTail);
        double kept = Math.Max(Crowded, Math.Sqrt(needed));
        return new((MeshGrid)at.Grid, [.. Spectrum.OfMultipliers([.. values], 0).Values], error, doubt, hasHeavyTail, kept);
    }

    private Arnoldi.Result FromFactors(Condensation c, bool thorough)
    {
        if (c.IsSingular)
            throw Variation.Undetermined();
        var factors = new double[c.Mesh.Intervals][];
        for (int l = 0; l < factors.Length; l++)
            factors[l] = c.Transfer(l).ToArray();
        var (size, error) = (c.Carry, 0.0);
        if (!model.IsForced && size > 0)
            (factors, error) = ProductSpectrum.Deflate(factors, size--, c.Flow(c.Variation.At.InputVelocity()), workspace);
        return new(ProductSpectrum.Eigenvalues(factors, size, thorough, workspace.Algebra), error, true, 0);
    }

    private Arnoldi.Result FromHistory(MeshMarch march, bool thorough)
    {
        if (march.IsSingular)
            throw Variation.Undetermined();

        // A lag of many periods crowds the multipliers, which then also move the more slowly. So do the modes of a large system.
        var map = new Monodromy(march, essential?.Decay ?? double.PositiveInfinity);
        double floor = Math.Max(Floor(thorough), Math.Exp(-SoughtOfEssential * map.Decay));
        double needed = Math.Max(Math.Max(Math.Exp(-NeededDecay / map.Periods), Needed), floor);
        return SteadyEquations.IsLarge(model)
            ? Arnoldi.RunWide(map, !model.IsForced, Math.Max(needed, Crowded), floor, thorough ? Listed : 1, workspace)
            : Arnoldi.Run(map, !model.IsForced, needed, floor, thorough ? Listed : 1, workspace);
    }
}
