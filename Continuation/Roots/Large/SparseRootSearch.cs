namespace ContinuationKit;

/// <summary>
/// Finds every characteristic root of a large sparse system right of a line. A neighbour's roots are tracked, and the line is
/// drawn just behind the first few stable ones. The argument principle then says whether any root is missing, and Arnoldi's
/// method looks for it where the moments point.
/// </summary>
internal sealed class SparseRootSearch
{
    /// <summary>The stable roots that an ordinary point keeps, to steer by. A pair or a multiple root counts as one.</summary>
    public const int Tracked = 3;

    // The factorisations that a spectrum may cost, and of those, one contour.
    private const int WorkLimit = 12_000, MostValues = 4_000;

    // A line with more unknown roots beside it is drawn nearer to the axis, by the factor, and so is one that fails otherwise.
    private const int Crowd = 24, MostRetreats = 5;
    private const double Retreat = 0.71;

    // More roots than this are not sought, even if they are unstable or asked for.
    private const int MostRoots = 600;

    // The line lies this part of its distance behind a root, and this part past a target. Neither is round.
    private const double Behind = 0.083, Past = 1.3e-3;

    // With memory, the line of an ordinary point stays where a delayed term has at most doubled, unless the first stable root
    // lies not much further; and well clear of the abscissa.
    private const double PerLag = 0.7, FurthestPerLag = 2.1, Clearance = 0.3, LeastClearance = 1e-6;

    // The first shift, as a part of the norm: off a root at 0, and far below any rate that has digits left.
    private const double FirstShift = 1.3e-13;

    // The first trial of a bound lies this factor beyond the known roots.
    private const double Roomy = 1.6;

    // A box that has been halved this often is below rounding.
    private const int MostDepth = 100;

    private const string TooMany = "there are too many characteristic roots near the imaginary axis to find them all.";
    private const string Unmatched = "the characteristic roots that were found do not agree with their count.";
    private const string Unbounded =
        "no bound on the characteristic roots was found, and roots of high frequency may be unstable.";

    private readonly SparseCharacteristic delta;
    private readonly RootCensus census;
    private readonly FieldOfValues bounds;
    private readonly LinearAlgebra algebra;
    private readonly double lag, norm;

    public SparseRootSearch(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, CancellationToken cancellation)
    {
        // The row of a conserved total spoils the bounds. The equations as written have the same roots, and 0.
        var written = matrix.Model.IsClosed ? new(matrix.Model.AsWritten, matrix.X) : matrix;
        (delta, bounds, this.algebra) = (new(matrix, scales, algebra, cancellation), new(written, scales, algebra), algebra);
        (census, (lag, _, norm)) = (new(delta), TimeScales.Of(matrix, scales));
    }

    /// <summary>Every root right of this has been found, unless there is a doubt.</summary>
    public double Line { get; private set; } = double.PositiveInfinity;

    /// <summary>Why not even the unstable roots are certain.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The size of the leading roots.</summary>
    public double Rate { get; private set; }

    public List<Root> Roots => census.Roots.FindAll(root => root.Value.Real > Math.Min(Line, 0));

    private double LeadingStable => census.Roots.Find(IsStable)?.Value.Real ?? double.NegativeInfinity;

    private bool IsExhausted => delta.Work > WorkLimit;

    /// <summary>
    /// Finds the unstable roots, a few stable ones, and more until so many are known or all that lie right of a target. False if
    /// it gave out before that. The seeds are a neighbour's roots.
    /// </summary>
    public bool Run(Complex[] seeds, double target, int wanted)
    {
        Track(seeds);
        double floor = wanted == 0 ? NearLine() : OffAbscissa(LeastClearance);

        // Identical units have few distinct roots, and without memory there is no more to find beyond the norm.
        if (lag == 0 && wanted <= MostRoots)
            floor = Math.Max(floor, -Roomy * Math.Max(norm, Rate));
        string fault = TooMany;
        for (int retreats = 0; retreats <= MostRetreats && !IsExhausted;)
        {
            double line = Math.Max(Goal(target, wanted) ?? (wanted == 0 && lag > 0 ? floor : FurtherOut()), floor);
            if (line >= Line)
                return retreats == 0;

            var box = Around(line);
            var missing = Count(box);
            if (missing is { Count: 0 })
            {
                Line = line;
                continue;
            }
            if (missing is not null && FindsSome(box, missing, wanted))
                continue;

            // A retreat starts from the first stable root, if a crowd may begin there, and each is longer than the last.
            double from = Math.Max(line, missing?.Count > Crowd ? LeadingStable : line), known = Math.Min(Line, 0);
            floor = known + (from - known) * Math.Pow(Retreat, 1 << retreats++);
            fault = double.IsInfinity(box.Top + box.Right) ? Unbounded : missing?.Count <= Crowd ? Unmatched : TooMany;
        }
        Doubt = Line < 0 ? null : fault;
        return false;
    }

    // A crowd may be copies of known roots. If not, it is sought only if it was asked for, or no retreat would avoid it.
    private bool FindsSome(Box box, RootCensus.Missing missing, int wanted)
    {
        bool isCrowd = missing.Count > Crowd;
        if (isCrowd && Multiply(box, missing) > 0)
            return true;
        bool isWorthSeeking = missing.Count is > 0 and <= MostRoots
            && (!isCrowd || wanted > MostRoots || AreUnstable(missing.Count, box.Left));
        return isWorthSeeking && Harvest(box, missing, 0);
    }

    private static bool IsStable(Root root) => root.Value.Real < -Spectrum.Decisive * root.Error;

    // The line of an ordinary point goes no further left than this.
    private double NearLine()
    {
        double behind = double.IsFinite(LeadingStable) ? (1 + Behind) * LeadingStable : 0;
        return Math.Max(OffAbscissa(Clearance), Math.Clamp(behind, -FurthestPerLag / lag, -PerLag / lag));
    }

    // While too few roots are known, the line moves out by ever longer strides.
    private double FurtherOut()
    {
        double leftmost = Math.Min(Math.Min(Line, 0), census.Roots is [.., var last] ? last.Value.Real : 0);
        return leftmost - Math.Max(-leftmost, Rate) / 2;
    }

    // Whether a good part of so many missing roots lie so near to the axis, or right of it, that no retreat would avoid them.
    private bool AreUnstable(int missing, double line) => Count(Around(Past * line))?.Count > missing / Crowd;

    private double OffAbscissa(double share) => RootBounds.RightOf(delta.Abscissa, share);

    // How far left of a line an iteration may stray.
    private double Limit(double line) => Math.Max(line - Math.Abs(line) - 2 / lag, OffAbscissa(LeastClearance / 2));

    private void Track(Complex[] seeds)
    {
        for (int i = 0; i < seeds.Length && !IsExhausted; i++)
            if (seeds[i].Imaginary >= 0 && Array.IndexOf(seeds, seeds[i]) == i && Take(seeds[i], Limit(seeds[i].Real)) is { } root
                && Array.LastIndexOf(seeds, seeds[i]) > i)
                census.Multiply(census.Roots.IndexOf(root), Math.Abs(seeds[^1].Real));
        Complex[] guesses = lag == 0 && Goal(0, 0) is null ? ShiftInvertArnoldi.Guesses(delta, FirstShift * norm, algebra) : [];
        foreach (var guess in guesses)
            if (Goal(0, 0) is null && !IsKnown(guess))
                Take(guess, Limit(guess.Real));

        double largest = 0;
        foreach (var value in (Complex[])[.. guesses.Take(Tracked), .. census.Roots.Select(root => root.Value)])
            largest = Math.Max(largest, value.Magnitude);
        Rate = lag > 0 ? Math.Min(1 / lag, norm > 0 ? norm : 1 / lag) : double.IsNormal(largest) ? largest : 1;
    }

    // The line behind enough of the known roots, or past the target. Null if too few are known.
    private double? Goal(double target, int wanted)
    {
        var (roots, stable, all) = (census.Roots, 0, 0);
        double past = Math.Min(target, 0) - Past * (Math.Abs(target) + Rate);
        for (int k = 0; k < roots.Count && wanted <= MostRoots; k++)
        {
            double real = roots[k].Value.Real, next = k + 1 < roots.Count ? roots[k + 1].Value.Real : double.NegativeInfinity;
            (stable, all) = (stable + (IsStable(roots[k]) ? 1 : 0), all + roots[k].Count);
            if (stable >= Tracked && all >= wanted && real - next > -Past * real)
                return Math.Max((1 + Behind) * real, (real + next) / 2);
        }
        return wanted > MostRoots && double.IsFinite(past) ? past : null;
    }

    // A box is at least about as tall as its line is far, since a low one would pass close to the real roots beside it.
    private Box Around(double line)
    {
        double first = Math.Max(Rate, -line) / 2, highest = 0, rightmost = 0;
        foreach (var root in census.Roots)
            if (root.Value.Real > line)
                (highest, rightmost) = (Math.Max(highest, root.Value.Imaginary), Math.Max(rightmost, root.Value.Real));
        double height = bounds.Height(line, Math.Max(first, Roomy * highest));
        return new(line, bounds.Width(line, Math.Max(first, Roomy * rightmost)), 0, height);
    }

    private RootCensus.Missing? Count(Box box) =>
        IsExhausted || double.IsInfinity(box.Top + box.Right)
            ? null
            : census.In(box, Math.Min(box.Top - box.Bottom, Math.Min(Rate, 1 / lag)), MostValues);

    // True if at least one of the missing roots was found.
    private bool Harvest(Box box, RootCensus.Missing missing, int depth)
    {
        int found = 0;
        foreach (var guess in ShiftInvertArnoldi.Guesses(delta, missing.Guess, algebra))
        {
            var upper = new Complex(guess.Real, Math.Abs(guess.Imaginary));
            if (found >= missing.Count || upper.Real < (lag > 0 ? Limit(box.Left) : (1 + Behind) * Math.Min(box.Left, 0)))
                continue;
            if (!IsKnown(upper) && Take(upper, Limit(box.Left)) is { } root && box.Holds(root.Value))
                found += box.IsMirrored ? root.Count : root.Multiplicity;
        }

        if (found < missing.Count)
            found += Multiply(box, missing with { Count = missing.Count - found });
        if (found > 0 && (missing.Count <= Crowd || found >= missing.Count))
            return true;

        // Many roots are taken part by part, which spares a walk round the whole for every few of them.
        var (first, second) = box.Split();
        foreach (var part in (ReadOnlySpan<Box>)[second, first])
            if ((found == 0 || missing.Count > Crowd) && depth < MostDepth && Count(part) is { Count: > 0 } inside
                && Harvest(part, inside, depth + 1))
                found++;
        return found > 0;
    }

    // Arnoldi's method shows a multiple root once. Returns how many of the missing roots are copies of known ones near the guess.
    private int Multiply(Box box, RootCensus.Missing missing)
    {
        int found = 0;
        var inside = census.Roots.FindAll(root => box.Holds(root.Value));
        foreach (var root in inside.OrderBy(root => (root.Value - missing.Guess).Magnitude).Take(Tracked))
        {
            int conjugates = box.IsMirrored && root.Value.Imaginary != 0 ? 2 : 1;
            found += found < missing.Count ? conjugates * census.Multiply(census.Roots.IndexOf(root), Rate) : 0;
        }
        return found;
    }

    // Whether a guess agrees with a known root so well that polishing it would only find that again.
    private bool IsKnown(Complex guess)
    {
        const double Agreed = 1e-7;
        var upper = new Complex(guess.Real, Math.Abs(guess.Imaginary));
        return census.IndexOf(new(upper, 1, Agreed * guess.Magnitude / RootCensus.Same)) >= 0;
    }

    // The new root to which a guess leads.
    private Root? Take(Complex guess, double limit)
    {
        if (InverseIteration.Find(delta, guess, limit) is not { } root || census.IndexOf(root) >= 0)
            return null;
        census.Add(root);
        return root;
    }
}
