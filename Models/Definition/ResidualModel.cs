namespace ContinuationKit;

/// <summary>A system F(u, p) = 0 that is given as C# code. Its solutions are the equilibria of the model u′ = F(u, p).</summary>
public static class ResidualModel
{
    /// <summary>The most unknowns. Each entry of the Jacobian calls all of F, so the work grows as their square.</summary>
    public const int MostUnknowns = 2000;

    /// <summary>The most unknowns in one equation, since each of its higher derivatives is taken by itself.</summary>
    public const int MostInOneEquation = 50;

    /// <summary>
    /// The model u′ = F(u, p), with the states u0, u1, …. The functions must be smooth and safe to call from several threads.
    /// Outside their domain they may give NaN or throw <see cref="ArgumentException"/>.
    /// </summary>
    /// <param name="residual">F(u, p), with as many entries as u.</param>
    /// <param name="guess">A u near a solution.</param>
    /// <param name="parameters">The names and values of p, in its order.</param>
    /// <param name="jacobian">∂F_i/∂u_j as a function of (u, p, i, j). Without it, differences are taken.</param>
    /// <param name="dependsOn">For each i, the j for which F_i holds u_j; any out of range is ignored. By default, all.</param>
    /// <exception cref="InputException">At the guess, the Jacobian or the dependence disagrees with F.</exception>
    public static Model Of(
        Func<double[], double[], double[]> residual, IReadOnlyList<double> guess,
        IReadOnlyList<(string Name, double Value)> parameters,
        Func<double[], double[], int, int, double>? jacobian = null, Func<int, IEnumerable<int>>? dependsOn = null)
    {
        ArgumentNullException.ThrowIfNull(residual);
        ArgumentNullException.ThrowIfNull(guess);
        ArgumentNullException.ThrowIfNull(parameters);
        double[] start = [.. guess];
        if (start.Length is 0 or > MostUnknowns || !Blas.IsFinite(start))
            throw new InputException($"the guess must hold between 1 and {MostUnknowns} finite numbers.");

        return Model.Define("F", model =>
        {
            Expr[] p = [.. parameters.Select(parameter => model.Parameter(parameter.Name, parameter.Value))];
            var u = Vectors.Tabulate(start.Length, j => model.State($"u{j}", start[j]));
            for (int i = 0; i < u.Length; i++)
            {
                var all = Enumerable.Range(0, u.Length);
                int[] held = [.. (dependsOn?.Invoke(i) ?? all).Append(i).Where(j => j >= 0 && j < u.Length).Distinct().Order()];
                if (held.Length > MostInOneEquation)
                    throw new InputException(
                        $"an equation may hold {MostInOneEquation} unknowns, and F[{i}] may hold {held.Length}. " +
                        "Say with dependsOn which it holds, or write the equations with Model.Define.");
                var equation = new ResidualEquation(residual, jacobian, start, i, held);
                equation.Check([.. parameters.Select(parameter => parameter.Value)]);
                model.Rate(u[i], equation.Function(p.Length).Of([.. held.Select(j => u[j]), .. p]));
            }
        });
    }
}
