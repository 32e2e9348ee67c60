namespace ContinuationKit;

/// <summary>
/// How the varied parameter moves with the others, and with it the period and the critical λT. NaN marks a missing one.
/// </summary>
/// <param name="Parameter">Of the varied parameter.</param>
/// <param name="Period">Null where the period is not free, or has no derivative.</param>
/// <param name="Turn">Of ω, or of the angle of a multiplier. Null at a root 0 or a multiplier 1.</param>
internal sealed record PointSlopes(Slopes Parameter, Slopes? Period = null, Slopes? Turn = null)
{
    /// <summary>The error of each derivative is at most about this part of its terms.</summary>
    public double Noise { get; init; }

    /// <summary>The parameters under which the point does not last.</summary>
    public int[] Breaking { get; init; } = [];

    /// <summary>The parameters that part its multiple root or multiplier.</summary>
    public int[] Splitting { get; init; } = [];

    /// <summary>Why the period has none, if it is free.</summary>
    public string? WhyNoPeriod { get; init; }
}

/// <summary>
/// The derivatives of a bifurcation, of an equilibrium or an orbit alike. Each condition that defines the point is one number,
/// whose gradient c an <see cref="AdjointSweep"/> gives. The solution follows the parameters by J u = −F_p, so with J*ψ = c the
/// whole derivative by every parameter is c_p − ⟨ψ, F_p⟩. The varied parameter α then moves so as to keep the condition.
/// </summary>
/// <param name="at">The solution at the point.</param>
/// <param name="varied">Which parameter is α.</param>
/// <param name="unit">The size against which a change of α is measured.</param>
/// <param name="hasPeriod">Whether the period is an unknown.</param>
internal sealed class Bifurcating(Baseline at, int varied, double unit, bool hasPeriod)
{
    // A divisor within this many errors of 0 is taken for 0. Two numbers differ, or one is not 0, beyond the second number.
    private const double Vanishing = 100, Distinct = 1000;

    // The step of a central difference in the period and in α. It errs by the square, and magnifies a quadrature's 1e-11.
    private const double Difference = 3e-5;

    private readonly AdjointSweep sweep = new(at);

    /// <summary>The derivatives of the period of an orbit that has no further multiplier at 1.</summary>
    public static Slopes OfPeriod(AdjointSweep sweep, Inverse inverse) =>
        OfPeriod(sweep, inverse.Adjoint(new(sweep.At) { Period = 1 }));

    /// <summary>The same, from the period's adjoint.</summary>
    public static Slopes OfPeriod(AdjointSweep sweep, Complex[] adjoint) =>
        Total(sweep, new(sweep.At) { Period = 1 }, adjoint).Real;

    /// <summary>
    /// A Hopf point, a period doubling or a torus point: Re λ stays 0. The branch may be upright there, as beside a homoclinic
    /// orbit, so J has a border, and the coordinate v along it is an unknown beside α. Its equation is φ = ⟨w, F⟩ = 0.
    /// </summary>
    /// <param name="lambda">The critical exponent.</param>
    /// <param name="multiplicity">How many null vectors it has.</param>
    /// <param name="isReal">Whether the multiplier is −1, and so cannot turn.</param>
    public PointSlopes Oscillation(Complex lambda, int multiplicity, bool isReal = false)
    {
        var (critical, inverse) = (at.Invert(lambda, multiplicity), at.Invert(0, 1));
        var (q, equation) = (inverse.Right(0), sweep.First(inverse.Left(0)));
        var (phi, phiV, period) = (equation.Real, equation.Along(q), hasPeriod ? OfPeriod(sweep, inverse) : null);
        return Agreed(multiplicity, k =>
        {
            var (gradient, pairing, bulk) = sweep.Second(critical.Left(k), critical.Right(k).X, lambda);
            if (!isReal && !(pairing.Magnitude > Vanishing * at.Accuracy * bulk))
                throw Degenerate("two critical pairs have met in it");
            var scaled = new Covector(at).Add(at.Period / pairing, gradient, at.Period / pairing.Magnitude);
            var (exponent, exponentV) = (Total(sweep, inverse, scaled), scaled.ChangeAlong(q));

            // Cramer's rule for δα and δv.
            var condition = phi.Times(exponentV.Real).Plus(-phiV, exponent.Real);
            double size = Math.Max(Math.Abs(phiV) * lambda.Magnitude * at.Period / unit, condition.Bulk[varied]);
            if (IsNothing(condition[varied], size))
                throw Degenerate($"{Name} does not move it across the boundary of stability at first order");
            var parameter = Keeping(condition);
            var v = exponent.Real.Times(phi[varied]).Plus(-exponent.Real[varied], phi).Times(-1 / condition[varied]);
            return new(parameter, Following(period, parameter)?.Plus(q.Period, v),
                isReal ? null : Following(exponent.Imaginary, parameter)?.Plus(exponentV.Imaginary, v));
        });
    }

    /// <summary>
    /// A fold. With the coordinate v along the null vector, the equations reduce to φ(v, p) = ⟨w, F⟩ = 0, and the fold has φ_v =
    /// 0 too. The first gives α, and the second v, on which only the period depends.
    /// </summary>
    public PointSlopes Fold(int multiplicity)
    {
        var inverse = at.Invert(0, multiplicity);
        var slopes = Agreed(multiplicity, k => new(Unfolded(inverse.Left(k))));
        if (!hasPeriod)
            return slopes;
        if (multiplicity > 1)
            return slopes with { WhyNoPeriod = "several multipliers are 1" };
        var q = inverse.Right(0);
        if (MovesKink(q))
            return slopes with { WhyNoPeriod = "it is not computed at a fold whose orbit crosses a kink in a memory term" };
        var bend = Bend(inverse.Left(0), q);
        double curvature = bend.Along(q);
        if (IsNothing(curvature, at.Inner(bend.X, q.X).Bulk + bend.PeriodBulk * Math.Abs(q.Period)))
            return slopes with { WhyNoPeriod = "the fold is too flat, as at a cusp or beside a homoclinic orbit" };
        var period = OfPeriod(sweep, inverse).Plus(-q.Period / curvature, Total(sweep, inverse, bend).Real);
        return slopes with { Period = Following(period, slopes.Parameter) };
    }

    /// <summary>
    /// A loop, for which a long orbit stands: ⟨w, F_p⟩ is Melnikov's integral. A cycle of several connections has a w for each,
    /// of which other borders give other sums. They agree on a parameter that keeps all the connections.
    /// </summary>
    public PointSlopes Loop(Inverse[] bordered) => Agreed(bordered.Length, k => new(Unfolded(bordered[k].Left(0))));

    /// <summary>
    /// A branch point, where φ_v = φ_α = 0. A parameter with φ_p ≠ 0 parts the branches. Under any other, the point moves by
    /// H (δv, δα) = −(φ_vp, φ_αp), for the Hessian H of φ in v and α.
    /// </summary>
    public PointSlopes Crossing(int multiplicity)
    {
        var inverse = at.Invert(0, multiplicity);
        var tangents = Orthonormal([.. Vectors.Tabulate(multiplicity, inverse.Right), inverse.Response(varied, unit)]);
        if (Array.Exists(tangents, MovesKink))
            throw new ComputationException(
                $"they are not computed at a branch point whose orbit crosses a kink that a memory term or {Name} moves.");
        var period = hasPeriod ? OfPeriod(sweep, inverse) : null;
        return Agreed(multiplicity, k =>
        {
            var w = inverse.Left(k);
            var bends = Array.ConvertAll(tangents, tangent => Bend(w, tangent));
            var mixed = Array.ConvertAll(bends, bend => Total(sweep, inverse, bend).Real);
            double[][] hessian = Array.ConvertAll(bends, bend => Array.ConvertAll(tangents, bend.Along));
            Slopes? Moving(Converter<Direction, double> number, double size, Slopes direct)
            {
                if (SolveSymmetric(hessian, Array.ConvertAll(tangents, number), size) is not { } weights)
                    return null;
                for (int i = 0; i < weights.Length; i++)
                    direct = direct.Plus(-weights[i], mixed[i]);
                return direct;
            }

            var parameter = Moving(tangent => tangent.Pace, tangents[^1].Pace, new Covector(at).Real)
                ?? throw Degenerate("its branches touch, or cross at too small an angle");
            var moved = period is null ? null : Moving(tangent => tangent.Period, at.Period, period);
            return new(parameter, moved)
            {
                Breaking = Breaking(w, mixed),
                WhyNoPeriod = period is not null && moved is null ? "the branches cross at too small an angle" : null,
            };
        });
    }

    private string Name => at.Model.Parameters.Names[varied];

    private static Covector Total(AdjointSweep sweep, Inverse inverse, Covector c) => Total(sweep, c, inverse.Adjoint(c));

    private static Covector Total(AdjointSweep sweep, Covector c, Complex[] adjoint) =>
        new Covector(sweep.At).Add(1, c, 1).Add(-1, sweep.First(adjoint), 1);

    private static ComputationException Degenerate(string cause) => new($"the point is degenerate: {cause}.");

    private bool IsNothing(double value, double size) => !(Math.Abs(value) > Vanishing * at.Accuracy * size);

    // δα, such that a number with these slopes stays as it is.
    private Slopes Keeping(Slopes condition) => condition.Times(-1 / condition[varied]);

    private Slopes? Following(Slopes? number, Slopes parameter) => number?.Plus(number[varied], parameter);

    private Slopes Unfolded(Complex[] w)
    {
        var phi = sweep.First(w).Real;
        return IsNothing(phi[varied], phi.Bulk[varied])
            ? throw Degenerate($"{Name} does not unfold it at first order")
            : Keeping(phi);
    }

    // In the scales, so that H is as well conditioned as the point is. Only the last direction moves α.
    private Direction[] Orthonormal(Direction[] tangents)
    {
        double Product(Direction a, Direction b) =>
            at.Inner(Vectors.Tabulate(a.X.Length, e => a.X[e] / Math.Pow(at.Scales[e / at.Count], 2)), b.X).Value.Real
            + a.Period * b.Period / (at.Period * at.Period) + a.Pace * b.Pace / (unit * unit);
        static Direction Sum(double x, Direction a, double y, Direction b) => a with
        {
            X = Vectors.Tabulate(a.X.Length, e => x * a.X[e] + y * b.X[e]),
            Period = x * a.Period + y * b.Period,
            Pace = x * a.Pace,
        };

        for (int k = 0; k < tangents.Length; k++)
        {
            foreach (var earlier in tangents[..k])
                tangents[k] = Sum(1, tangents[k], -Product(tangents[k], earlier), earlier);
            tangents[k] = Sum(1 / Math.Sqrt(Product(tangents[k], tangents[k])), tangents[k], 0, tangents[k]);
        }
        return tangents;
    }

    // The gradient of ⟨w, F′u⟩, which is exact in the unknowns, and a difference in the period and in α.
    private Covector Bend(Complex[] w, Direction u)
    {
        var bend = sweep.Second(w, u.X, 0).Gradient;
        double size = Math.Abs(u.Period) / at.Period + Math.Abs(u.Pace) / unit;
        foreach (double step in size == 0 ? [] : (ReadOnlySpan<double>)[Difference / size, -Difference / size])
            bend.Add(0.5 / step, new AdjointSweep(at.Moved(u, step)).First(w), size / 2);
        return bend;
    }

    // Such a difference does not see a kink move between the points.
    private bool MovesKink(Direction u) => (u.Period != 0 || u.Parameter >= 0) && at.Switchings.Any(switching =>
        at.Equations.SwitchingFunctions[switching.Function] is var function
        && (function.Holds(Uses.Memory) || ParameterUse.In([function]).Contains(u.Parameter)));

    // Where w and F_p have no component in common, φ_p is noise times noise, and so are its terms. So it is measured against what
    // it would be for a w of the same size in every component, and against the second derivatives.
    private int[] Breaking(Complex[] w, Slopes[] mixed)
    {
        double size = 0;
        for (int e = 0; e < w.Length; e++)
            size += at.Weights[e % at.Count] * w[e].Magnitude * at.Scales[e / at.Count] / at.Scales.Length;
        var even = sweep.First(Vectors.Tabulate<Complex>(w.Length, e => size / at.Scales[e / at.Count])).Real;
        var phi = sweep.First(w).Real;
        return Array.FindAll(Vectors.Tabulate(phi.Values.Length, j => j), j => j != varied
            && Math.Abs(phi[j]) > Distinct * at.Accuracy * (phi.Bulk[j] + even.Bulk[j] + mixed.Max(slopes => slopes.Bulk[j])));
    }

    // The y with H y = b, to a part of the given size; null if there is none. At a multiple root H may be singular in directions
    // that do not matter, so the normal equations are damped. The unit of v is cut to where φ_vv no longer outweighs the rest.
    private double[]? SolveSymmetric(double[][] hessian, double[] b, double size)
    {
        const int Refinements = 3;
        int n = b.Length;
        double own = hessian[..^1].Max(row => Vectors.MaxNorm(row.AsSpan(..^1)));
        double cut = Math.Max(Vectors.MaxNorm(hessian[^1].AsSpan(..^1)) / own, Math.Sqrt(Math.Abs(hessian[^1][^1]) / own));
        double[] units = Vectors.Tabulate(n, i => i < n - 1 && cut < 1 ? cut : 1);
        double[] Scaled(double[] v) => Vectors.Tabulate(n, i => units[i] * v[i]);
        double[][] h = Vectors.Tabulate(n, i => Vectors.Times(units[i], Scaled(hessian[i])));
        double[] Image(double[] y) => Array.ConvertAll(h, row => Blas.Dot(row, y));

        double noise = Vanishing * at.Accuracy * h.Max(row => Vectors.MaxNorm(row));
        var normal = new Lu(at.Options.LinearAlgebra,
            Vectors.Tabulate(n * n, e => Blas.Dot(h[e % n], h[e / n]) + (e % n == e / n ? noise * noise : 0)), n);
        double[] y = new double[n], residual = Scaled(b);
        for (int pass = 0; pass < Refinements && !normal.IsSingular; pass++)
        {
            double[] step = Image(residual);
            normal.Solve(step);
            Blas.Axpy(1, step, y);
            residual = Vectors.Combine(1, Scaled(b), -1, Image(y));
        }
        return Blas.Norm(residual) <= Distinct * at.Accuracy * size ? Scaled(y) : null;
    }

    // A multiple root moves as one if two unrelated pairs of its null vectors give the same answer.
    private PointSlopes Agreed(int multiplicity, Func<int, PointSlopes> of)
    {
        var first = of(0) with { Noise = at.Noise };
        if (multiplicity == 1)
            return first;
        var other = of(multiplicity - 1);
        bool Differ(Slopes? a, Slopes? b, int j) =>
            a is not null && b is not null && Math.Abs(a[j] - b[j]) > Distinct * at.Accuracy * (a.Bulk[j] + b.Bulk[j]);

        return first with
        {
            Breaking = [.. first.Breaking.Union(other.Breaking)],
            Splitting = Array.FindAll(Vectors.Tabulate(at.Model.P.Length, j => j),
                j => j != varied && (Differ(first.Parameter, other.Parameter, j) || Differ(first.Turn, other.Turn, j))),
        };
    }
}
