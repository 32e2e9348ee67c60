namespace ContinuationKit;

/// <summary>A branch that leaves a multiple root, by its first solutions.</summary>
/// <param name="Witness">A solution far enough from the root to tell this branch from the others.</param>
/// <param name="Ahead">A solution so near to the root that nothing happens in between.</param>
/// <param name="Behind">The same on the other side, if a branch of equilibria goes on there.</param>
internal sealed record Ray(Solution Witness, Solution Ahead, Solution? Behind = null)
{
    public Branch Follow(EquilibriumPoint point, ParameterRange range, ContinuationOptions options)
    {
        Departure To(Solution first) => Fan.Towards(point, first, range, options)
            ?? throw new ComputationException("Newton's method does not converge beside that point.");

        var ahead = To(Ahead);
        if (point is not BranchPoint crossing)
            return new OrbitBranch(BranchAssembly.OneWay(ahead, BranchEnd.HopfPoint));
        var behind = Behind is null ? null : To(Behind).First;
        return new EquilibriumBranch(BranchSwitching.Through(crossing, ahead.First!, behind));
    }
}

/// <summary>All the branches that leave a multiple root or pair, or a Hopf point with other critical roots.</summary>
/// <param name="Rays">The branches, the known one perhaps among them.</param>
/// <param name="IsWhole">False if there may be more.</param>
internal sealed record Fan(Ray[] Rays, bool IsWhole)
{
    // Two zeros this near to opposite are the two sides of one branch. They miss by the order of the amplitude.
    private const double Opposite = 0.3;

    // As the amplitude halves, λ falls by 2 or by 4, within this part, unless the branch folds in between.
    private const double OffPower = 0.2;

    // λ/ε below this is noise: the branch is vertical.
    private const double Vertical = 1e-8;

    // A zero that cannot be followed is tried again at this many times the amplitude.
    private const double Further = 1.6;

    public static Fan Of(EquilibriumPoint point, ParameterRange range, ContinuationOptions options)
    {
        var equations = new ReducedEquations(point, range, options.LinearAlgebra);
        var zeros = ReducedZeros.Of(equations, options);
        var (rays, pending, isWhole) = (new List<Ray>(), new List<double[]>(zeros.Zeros), zeros.AreAll);
        while (pending is [var zero, ..])
        {
            pending.Remove(zero);
            double Miss(double[] other) => equations.Distance(Vectors.Times(-1, zero), other);
            double[]? opposite = point is BranchPoint ? pending.Where(other => Miss(other) < Opposite).MinBy(Miss) : null;
            pending.Remove(opposite!);
            Ray?[] sides = opposite is null ? [Side(zero)] : [Side(zero), Side(opposite)];
            isWhole &= Array.TrueForAll(sides, side => side is not null);

            // From a point on a limit, a side may lead straight out.
            var inside = sides.OfType<Ray>().Where(side => IsInside(side.Ahead) || !IsOnLimit()).ToList();
            if (inside.Count > 0)
                rays.Add(inside[0] with { Behind = inside.ElementAtOrDefault(1)?.Ahead });
        }
        if (point is BranchPoint && AlongParameter(point.Equilibrium, range, options) is { } straight)
            rays.Insert(0, straight);
        return new([.. rays], isWhole);

        bool IsInside(Solution solution) => range.Contains(solution.Parameters[range.Name]);
        bool IsOnLimit() => point.Parameters[range.Name] is var value
            && Math.Min(value - range.Low, range.High - value) < options.Tolerance * range.ScaleAt(value);

        // A zero that is only just isolated is better conditioned further out.
        Ray? Side(double[] zero) => Shrunk(zero, zeros.Amplitude)
            ?? (zeros.Moved(zero, Further * zeros.Amplitude) is { } larger ? Shrunk(larger, Further * zeros.Amplitude) : null);

        // The solution at a zero, and the one down to which the amplitude must shrink for the way to it to be plain.
        Ray? Shrunk(double[] zero, double amplitude)
        {
            Ray? found = null;
            for (; ; amplitude /= 2)
            {
                if (equations.Solution(zero, amplitude, options.LinearAlgebra) is not { } guess
                    || Towards(point, guess, range, options) is not { First: { } first } departure)
                    return found;
                found = new(found is not null && IsInside(found.Witness) ? found.Witness : first.Solution, guess);
                if (amplitude < 2 * ReducedZeros.LeastAmplitude || zeros.Moved(zero, amplitude / 2) is not { } half)
                    return found;
                double lambda = zero[equations.Dimension], ratio = lambda / half[equations.Dimension];
                bool isPower = Math.Abs(lambda) < Vertical || Math.Min(Math.Abs(ratio - 1), Math.Abs(ratio / 2 - 1)) < OffPower;
                if (isPower && IsInside(first.Solution) && Books.IsQuiet(departure.Start, first))
                    return found;
                zero = half;
            }
        }
    }

    /// <summary>The way from the point to the solution near a guess, or null if Newton's method finds none.</summary>
    public static Departure? Towards(EquilibriumPoint point, Solution guess, ParameterRange range, ContinuationOptions options)
    {
        if (point is HopfPoint hopf)
        {
            var rest = OrbitGuess.AtRest(hopf, ((Orbit)guess).Grid, guess.Scales);
            return OrbitStarts.Towards(OrbitProblem.Near(rest, [range], options), rest, (Orbit)guess);
        }
        var curve = new EquilibriumProblem(guess.Model, range, options, guess.Scales, point.Parameters[range.Name]);
        double[] u = curve.Pack(point.Solution), chord = Vectors.Combine(1, curve.Pack(guess), -1, u);
        var first = Corrector.Correct(curve, curve.Pack(guess), chord, point.Solution, curve.Norm(chord) / 2)?.Node;
        return first is { IsSingular: false }
            ? new(new(curve, u, curve.Unit(chord), point.Solution) { IsSingular = true }, first)
            : null;
    }

    // The branch that has no part in the null space, as the fully symmetric one has none, is no zero at any amplitude.
    private static Ray? AlongParameter(Equilibrium origin, ParameterRange range, ContinuationOptions options)
    {
        // The step in the parameter's scale, and how many times as far the states may move with it.
        const double Step = 1e-3, Steepest = 30;

        double value = origin.Parameters[range.Name];
        Equilibrium? Beside(int side) => Failures.Attempt(() =>
        {
            var model = origin.Model.With(range.Name, value + side * Step * range.ScaleAt(value));
            return new SteadySolver(model, origin.Scales, options.LinearAlgebra).Solve(origin.X) is { } x
                && Vectors.MaxNorm(Vectors.Combine(1, x, -1, origin.X), origin.Scales) < Steepest * Step
                ? Equilibrium.Of(model, x, origin.Scales, options.LinearAlgebra, origin)
                : null;
        });

        int inward = range.Inward(value);
        return Beside(inward) is { } ahead && Beside(-inward) is { } behind ? new(ahead, ahead, behind) : null;
    }
}
