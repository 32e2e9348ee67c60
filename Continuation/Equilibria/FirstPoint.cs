namespace ContinuationKit;

/// <summary>The search for an equilibrium from the model's initial values.</summary>
internal sealed class FirstPoint
{
    // With the widening below, the last starts lie some five decades from the guess. A large model can afford only a few.
    private const int ScatteredStarts = 40, StartsIfLarge = 5, Large = 100;

    // Each start lies up to this many more e-folds from the guess.
    private const double Widening = 0.3;

    // One start in so many may change signs, and one in so many is also relaxed, which costs far more than Newton's method.
    private const int MirrorEvery = 4, RelaxEvery = 5;

    // A nonnegative state may be below 0 by this part of its scale, which is Newton's trace of a 0.
    private const double Slack = 1e-12;

    private readonly Model model;
    private readonly ContinuationOptions options;
    private readonly double[] guess;
    private readonly SteadySolver solver;

    // Why the equilibria that were found will not do.
    private string? negativeState, negativeDelay;

    private FirstPoint(Model model, ContinuationOptions options, double[] guess)
    {
        (this.model, this.options, this.guess) = (model, options, guess);

        // Beside a state that is 0, a start that was found by iteration holds only a trace of it.
        double[] initial = model.InitialState();
        double[] sizes = Vectors.Tabulate(guess.Length, i => Math.Abs(guess[i]) > Math.Abs(initial[i]) ? guess[i] : initial[i]);
        solver = new(model, StateScales.Of(model, sizes, sizes), options.LinearAlgebra);
    }

    /// <summary>
    /// An equilibrium inside the nonnegative region, with t frozen at 0. Further guesses are asked for only if Newton's method
    /// and relaxation both fail from the initial values.
    /// </summary>
    public static Equilibrium Find(Model model, ContinuationOptions options, Func<IEnumerable<double[]>>? moreGuesses = null)
    {
        options.Check();
        var search = new FirstPoint(model, options, model.InitialState());
        search.RequireDetermined();
        double[] x = search.AsClosed() ?? search.From(search.guess)
            ?? moreGuesses?.Invoke().Select(search.From).FirstOrDefault(found => found is not null)
            ?? search.Scatter() ?? throw search.Failure();
        // A map has no use for the roots.
        return model.IsMap ? search.Described(x) : (Equilibrium)search.Described(x).Examined(options);
    }

    /// <summary>The equilibrium that Newton's method finds from a start, if there is one and it is admissible.</summary>
    public static Equilibrium? Near(Model model, double[] start, ContinuationOptions options)
    {
        var search = new FirstPoint(model, options, start);
        return search.Admit(search.solver.Solve(start)) is { } x ? search.Described(x) : null;
    }

    /// <summary>The admissible equilibria that Newton's method finds from many starts, each deflated once it is found.</summary>
    public static List<Equilibrium> All(Model model, IEnumerable<double[]> starts, double[] scales, ContinuationOptions options)
    {
        var deflation = new DeflatedNewton(new SteadySolver(model, scales, options.LinearAlgebra));
        var found = new List<Equilibrium>();
        foreach (double[] start in starts.TakeWhile(_ => !options.Cancellation.IsCancellationRequested))
            if (deflation.Next(start) is { } x && Near(model, x, options) is { } equilibrium
                && !found.Exists(other => Identity.AreSame(other, equilibrium, [])))
                found.Add(equilibrium);
        return found;
    }

    // The initial values, and not a start that happened to lead here, say how large a state that is 0 may be.
    private Equilibrium Described(double[] x) =>
        Equilibrium.Of(model, x, StateScales.Of(model, x, model.InitialState()), options.LinearAlgebra);

    private double[]? From(double[] start) => Admit(solver.Solve(start)) ?? Admit(solver.Relax(solver.Smooth(start)));

    // The start of a closed model is as a rule far from rest, as when it is one case among the susceptible. Newton's method
    // would find the state without them, and relaxation finds where they lead.
    private double[]? AsClosed() => model.IsClosed
        && new SteadySolver(model.AsWritten, solver.ScalesAt(guess), options.LinearAlgebra) is var written
        && written.Relax(written.Smooth(guess)) is { } rest
            ? Admit(solver.Solve(rest))
            : null;

    // Starts ever further from the guess, on no lattice. Of all that they lead to, the nearest.
    private double[]? Scatter()
    {
        double[] scales = solver.ScalesAt(guess);
        double[]? nearest = null;
        double Distance(double[] x) => Vectors.MaxNorm(Vectors.Combine(1, x, -1, guess), scales);

        int starts = guess.Length > Large ? StartsIfLarge : ScatteredStarts;
        for (int k = 1; k <= starts && !options.Cancellation.IsCancellationRequested; k++)
        {
            double[] start = new double[guess.Length];
            for (int i = 0; i < start.Length; i++)
            {
                bool mirrored = k % MirrorEvery == 0 && !model.Equations.Unknowns[i].State.IsNonnegative
                    && Math.Sin(k * (1.0 + i)) < 0.5;
                double sign = guess[i] < 0 != mirrored ? -1 : 1;
                start[i] = sign * scales[i] * Math.Exp(Widening * k * Math.Sin(2.4 * k + 1.7 * i * (k % 3)));
            }
            if ((k % RelaxEvery == 1 ? From(start) : Admit(solver.Solve(start))) is { } x
                && (nearest is null || Distance(x) < Distance(nearest)))
                nearest = x;
        }
        return nearest;
    }

    private double[]? Admit(double[]? x)
    {
        if (x is null || !Blas.IsFinite(x) || model.IsMap && HasRunAway(x))
            return null;
        x = Snapped(model.WrappedOnLevel(x));
        double[] scales = solver.ScalesAt(x);
        for (int i = 0; i < x.Length; i++)
            if (x[i] < -Slack * scales[i] && model.Equations.Unknowns[i].State is { IsNonnegative: true } state)
            {
                negativeState ??= state.Name;
                return null;
            }
        try
        {
            _ = new CharacteristicMatrix(model, x);
            return x;
        }
        catch (ObstacleException obstacle)
        {
            negativeDelay ??= obstacle.Message;
            return null;
        }
    }

    // Far enough out, the step of a map that only drifts is lost in the rounding of its state, and nothing holds that in place.
    private bool HasRunAway(double[] x)
    {
        const double Far = 100;
        double[] scales = solver.ScalesAt(guess), sizes = Array.ConvertAll(x, Math.Abs);
        double[] holds = solver.Jacobian(x).RowSizes(sizes);
        return Enumerable.Range(0, x.Length).Any(i => sizes[i] > Far * scales[i] && holds[i] <= Rounding.OfFormula * sizes[i]);
    }

    // Newton's method leaves a trace of an unknown that is 0. That trace must not be taken for its scale.
    private double[] Snapped(double[] x)
    {
        // Traces are tried from the square root of rounding, as at a double zero, down to far below rounding. They are dropped if
        // that leaves the residual as it was, but for a few roundings of its terms.
        const double OfDouble = 1e-7, Iterated = 1e-30, Roundings = 1e-15;

        double[] scales = solver.ScalesAt(x), before = SteadyEquations.Residual(model, x);
        double[] sizes = SteadyEquations.Jacobian(model, x).RowSizes(Array.ConvertAll(x, Math.Abs));
        foreach (double threshold in (ReadOnlySpan<double>)[OfDouble, Rounding.OfFormula, Iterated])
        {
            double[] snapped = [.. x];
            for (int i = 0; i < x.Length; i++)
                if (Math.Abs(x[i]) < threshold * scales[i])
                    snapped[i] = 0;
            double[] after = SteadyEquations.Residual(model, snapped);
            if (Enumerable.Range(0, x.Length).All(i => Math.Abs(after[i]) <= 2 * Math.Abs(before[i]) + Roundings * sizes[i]))
                return snapped;
        }
        return x;
    }

    // A renewal equation such as B(t) = B + ... leaves nothing that fixes the present value of its unknown.
    private void RequireDetermined()
    {
        var (equations, n) = (model.Equations, guess.Length);
        if (Array.TrueForAll(equations.Unknowns, unknown => unknown.IsDifferential))
            return;
        var jacobian = equations.Right.Jacobian;
        bool[] acts = new bool[n];
        for (int e = 0; e < jacobian.Count; e++)
            if (jacobian.Columns[e] < n && !equations.Unknowns[jacobian.Rows[e]].IsDifferential)
                acts[jacobian.Columns[e]] = true;
        for (int i = 0; i < n; i++)
            if (!acts[i] && equations.Unknowns[i] is { IsDifferential: false, State: var state })
                throw new InputException(state.Place,
                    $"the renewal equation of '{state.Name}' does not determine it: it cancels from the two sides.");
    }

    private Exception Failure()
    {
        if (negativeDelay is not null)
            return new InputException(Array.Find(model.Equations.Memory, term => term.MovingLag >= 0)?.Place,
                $"at the equilibrium, {negativeDelay} Change the parameters or the initial values.");
        string cause = options.Cancellation.IsCancellationRequested ? "the search for an equilibrium was cancelled"
            : negativeState is not null ? $"only an equilibrium with a negative '{negativeState}' was found"
            : Blas.IsFinite(SteadyEquations.Residual(model, guess)) ? "no equilibrium was found from the initial values"
            : "the equations are not finite at the initial values, and no equilibrium was found from others";
        return new ComputationException($"{cause}. Give initial values nearer to one, or parameter values at which one exists.");
    }
}
