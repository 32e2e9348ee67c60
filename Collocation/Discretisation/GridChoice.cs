namespace ContinuationKit;

/// <summary>
/// Chooses an orbit's discretisation from its error estimate: the number of harmonics, the mesh, and which of the two.
/// </summary>
/// <param name="at">The orbit.</param>
/// <param name="scales">Of its unknowns.</param>
/// <param name="options">The tolerance and the limits.</param>
/// <param name="loop">What a homoclinic loop demands, if the orbit stands for one.</param>
internal sealed class GridChoice(OrbitSample at, double[] scales, ContinuationOptions options, LoopMesh? loop = null)
{
    // A new grid aims at this part of the error allowed, so that it lasts for a step.
    private const double Aim = 0.12;

    // A grid is changed for the next step above the first part of the error allowed. Halving an interval surely mends the second.
    private const double Advice = 0.45, Mended = 16;

    // A small orbit has the first number of harmonics, and a first mesh at least the second number of intervals.
    private const int FewestHarmonics = OrbitStarts.SmallHarmonics, FewestIntervals = 6;

    // The further an orbit of a large system is from a sine, the less its averaged equations tell of it.
    private const int MostPointsIfLarge = 65;

    // The factors of a dense matrix of this order cost some ten times a solve on a mesh.
    private const int LargestDense = 600;

    // A grid is too fine if this part of it would do.
    private const double Wasteful = 0.75;

    private readonly Truncation truncation =
        new(at, scales, options.Tolerance * (loop?.Strictness ?? 1)) { IsLoop = loop is not null };
    private readonly List<Kink> kinks = Kinks.Of(at, options.Tolerance);

    /// <summary>A better grid if the orbit misses the tolerance on its own, else null.</summary>
    public OrbitGrid? Required() => Choose(limit: 1);

    /// <summary>
    /// A better grid for the next step, if the present one is nearly too coarse or clearly too fine, else null.
    /// </summary>
    public OrbitGrid? Advised() => Choose(limit: Advice);

    /// <summary>The end of a branch whose orbits need too many points.</summary>
    public static Ending LimitOf(ContinuationOptions options) => new(
        BranchEnd.MeshLimit,
        $"the tolerance needs more than {options.MaxMeshPoints} collocation points. Raise that limit to go on.");

    private OrbitGrid? Choose(double limit)
    {
        var grid = at.Grid is MeshGrid mesh ? ChooseMesh(mesh, limit) : ChooseHarmonics((FourierGrid)at.Grid, limit);
        if (loop?.Restored((MeshGrid)(grid ?? at.Grid), at.Period) is { } restored && restored != at.Grid)
            grid = restored;
        if (grid is null || grid.Count <= options.MaxMeshPoints)
            return grid;
        return limit < 1 ? null : throw new ObstacleException(LimitOf(options));
    }

    private OrbitGrid? ChooseHarmonics(FourierGrid grid, double limit)
    {
        // The tail is the harmonics over the first number. A new grid has the factor, and the last number, to spare.
        const int TailParts = 10, Spare = 3;
        const double Reserve = 1.2;

        // Keeps a series that does not fall from giving an infinite need.
        const double LeastDecay = 1e-9;

        // A doubled or symmetric orbit has small harmonics among the large, so the tail is several wide.
        double[] ratios = truncation.OfHarmonics();
        int tail = Math.Max(2, grid.Harmonics / TailParts);
        int edge = grid.Harmonics - tail;
        int needed = Array.FindIndex(ratios, ratio => ratio < Aim);
        if (needed < 0 || needed > edge)
        {
            double decay = Math.Log(ratios[edge / 2] / ratios[edge]) / (edge - edge / 2);
            needed = edge + (int)Math.Clamp(Math.Log(ratios[edge] / Aim) / Math.Max(decay, LeastDecay), 1, edge);
        }
        int harmonics = Math.Max(FewestHarmonics, (int)(Reserve * needed) + Spare);

        bool NeedsMesh() => kinks.Count > 0 || truncation.HasCrash || PrefersMesh(2 * harmonics + 1);
        if (options.Method == OrbitMethod.Mesh || options.Method == OrbitMethod.Automatic && NeedsMesh())
            return MeshDesign.Snap(MeshGrid.Uniform(Math.Max(FewestIntervals, grid.Harmonics / 2)), kinks);
        return ratios[edge] > limit || limit < 1 && harmonics < Wasteful * grid.Harmonics ? new FourierGrid(harmonics) : null;
    }

    // Where Fourier's dense matrix starts to cost more than the mesh's structured one and its quadratures, as measured.
    private bool PrefersMesh(int points)
    {
        // The order of the dense matrix at which a mesh takes over: with filters alone, with quadratures, and with lags at the
        // earliest. With quadratures it also does so at the last number of points.
        const int WithFilters = 100, WithQuadratures = 1500, WithLags = 160, PointsWithQuadratures = 640;

        // A trial mesh has an interval for so many points. A grid with this part of the most points is about to fail.
        const int PointsPerInterval = 4;
        const double NearLimit = 0.8;

        if (SteadyEquations.IsLargeOnOrbits(at.Model))
            return points > MostPointsIfLarge;
        var equations = at.Equations;
        var remote = equations.Memory.Take(equations.DynamicTerms)
            .Where(t => t.Kernel < 0 || !MeshGrid.HasFilter(at.Measures[t.Kernel])).ToList();
        int order = equations.Size * points;
        if (remote.Count == 0)
            return equations.DynamicTerms == 0 || order > WithFilters;
        if (remote.Exists(term => term.Kernel >= 0 && at.Measures[term.Kernel].Atom is null))
            return points > PointsWithQuadratures || order > WithQuadratures;
        if (order < WithLags)
            return false;

        // With lags a mesh costs O(points). A Fourier grid gives the better multipliers near a homoclinic orbit, so it is kept
        // while its matrix is modest, unless the orbit is spiky.
        if (order > LargestDense)
            return true;
        var trial = MeshGrid.Uniform(points / PointsPerInterval);
        double[] x = new double[equations.Size * trial.Count];
        at.Grid.Resample(equations.Unknowns, at.X, trial.Points, x);
        double[] ratios = new Truncation(new(at.Model, trial, x, at.Period), scales, options.Tolerance).OfIntervals();
        double intervals = Vectors.Sum(MeshDesign.Shares(trial, Vectors.Times(1 / Aim, ratios)));
        int remembered = remote.DistinctBy(term => term.Input).Count();
        return points > NearLimit * options.MaxMeshPoints
            || intervals * (equations.Size + MeshElement.Order * remembered) < order;
    }

    private MeshGrid? ChooseMesh(MeshGrid mesh, double limit)
    {
        // Above this many times the error allowed, a mesh is too coarse to tell a jump from a kink. A kink that misses its point
        // by the second number of tolerances is settled before the other points are moved.
        const double Coarse = 100, FarOff = 100;

        double[] ratios = truncation.OfIntervals();
        double Miss(Kink kink) => Math.Abs(mesh.Breaks[MeshDesign.Nearest(mesh, kink.Phase)] - kink.Phase);

        // A kink off its mesh point spoils the estimate around it, so the kinks are settled first.
        if (kinks.Exists(kink => Miss(kink) > kink.Tolerance))
            return MeshDesign.Snap(mesh, kinks);
        if (Vectors.MaxNorm(ratios) < Coarse && kinks.Exists(kink => kink.IsOwn))
            Jumps.Refuse(at, kinks.Where(kink => kink.IsOwn));

        // An interval's share of the longest time counts like an error of the element's order.
        for (int l = 0; l < ratios.Length && loop is not null; l++)
            ratios[l] = Math.Max(ratios[l], Math.Pow(mesh.Width(l) * at.Period / loop.Longest, MeshElement.Order));
        double[] shares = MeshDesign.Shares(mesh, Array.ConvertAll(ratios, ratio => ratio / Aim), loop is not null);

        // The short intervals of a loop are put in afterwards.
        int restoring = 0;
        for (int l = 0; l < shares.Length && loop is not null; l++)
            if (loop.Restores(mesh, at.Period, l) && ratios[l] < Aim)
                (shares[l], restoring) = (Math.Min(shares[l], shares[l - 1] * mesh.Width(l) / mesh.Width(l - 1)), restoring + 1);
        bool wasteful = limit < 1 && Vectors.Sum(shares) + restoring + kinks.Count + 1 < Wasteful * mesh.Intervals;
        if (!wasteful && Vectors.MaxNorm(ratios) <= limit)
            return null;

        // An interval's error depends on where its lags fall, so a new mesh would fail by chance in some other place.
        if (limit >= 1 && MeshMarch.IsNeeded(at) && Vectors.MaxNorm(ratios) < Mended)
            return mesh.Split(l => ratios[l] > Advice ? 2 : 1);
        return kinks.Exists(kink => Miss(kink) > FarOff * options.Tolerance)
            ? MeshDesign.Snap(mesh, kinks)
            : MeshDesign.Equidistribute(mesh, shares, kinks);
    }
}
