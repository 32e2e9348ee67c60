namespace ContinuationKit;

/// <summary>One entry of a user's F(u, p), as a function of the unknowns that it holds and then of the parameters.</summary>
/// <param name="residual">All of F.</param>
/// <param name="jacobian">Its derivatives by u, if they are given.</param>
/// <param name="guess">The values of the unknowns that the entry does not hold.</param>
/// <param name="row">Which entry.</param>
/// <param name="held">The unknowns that it holds.</param>
internal sealed class ResidualEquation(
    Func<double[], double[], double[]> residual, Func<double[], double[], int, int, double>? jacobian, double[] guess, int row,
    int[] held)
{
    // The checks are made this far from the guess, in its sizes, since many terms vanish at a guess such as 0.
    private const double Beside = 0.01;

    // Differences aim at ten digits. A derivative that misses by this share of the row's largest is a mistake.
    private const double Mistaken = 1e-5;

    public OpaqueFunction Function(int parameters)
    {
        var plain = new OpaqueFunction($"F{row}", held.Length + parameters, arguments => Value(Unknowns(arguments), arguments));
        if (jacobian is null)
            return plain;
        var byParameter = Vectors.Tabulate(parameters, k => plain.Partial(held.Length + k));
        return new(plain.Name, plain.Arity, plain.Evaluate, (arguments, k) => k < held.Length
            ? jacobian(Unknowns(arguments), arguments[held.Length..], row, held[k])
            : byParameter[k - held.Length].Evaluate(arguments));
    }

    /// <summary>A wrong Jacobian or dependence would move every bifurcation silently, so both are tried against F.</summary>
    public void Check(double[] p)
    {
        double[] u = Guesses.Nudged(guess, Beside);
        double[] arguments = [.. held.Select(j => u[j]), .. p];
        var plain = new OpaqueFunction("F", arguments.Length, at => Value(Unknowns(at), at));
        double whole = new OpaqueFunction("F", arguments.Length, at => Value(u, at)).Evaluate(arguments);
        double own = plain.Evaluate(arguments);
        if (!double.IsFinite(whole) || !double.IsFinite(own))
            return;
        if (whole != own)
            throw new InputException($"F[{row}] holds an unknown that dependsOn does not list for it.");
        if (jacobian is null)
            return;
        double[] slopes = Vectors.Tabulate(held.Length, k => plain.Partial(k).Evaluate(arguments));
        double largest = Vectors.MaxNorm(Vectors.Tabulate(held.Length, k => slopes[k] * arguments[k]));
        for (int k = 0; k < held.Length; k++)
            if (jacobian(Unknowns(arguments), [.. p], row, held[k]) is var given
                && Math.Abs((given - slopes[k]) * arguments[k]) > Mistaken * Math.Max(largest, Beside * Math.Abs(own)))
                throw new InputException(
                    $"near the guess, the Jacobian's entry ({row}, {held[k]}) is {given.Show()}, " +
                    $"but differences of F give {slopes[k].Show()}.");
    }

    private double[] Unknowns(double[] arguments)
    {
        double[] u = [.. guess];
        for (int k = 0; k < held.Length; k++)
            u[held[k]] = arguments[k];
        return u;
    }

    private double Value(double[] u, double[] arguments) =>
        residual(u, arguments[held.Length..]) is var f && f?.Length == guess.Length
            ? f[row]
            : throw new InputException($"F gives {f?.Length ?? 0} values for {guess.Length} unknowns, and must give one each.");
}
