namespace ContinuationKit;

/// <summary>F(x, p) = f(0, x, K̂(0) g(x), p), whose zeros are the equilibria, at the model's parameter values.</summary>
internal static class SteadyEquations
{
    // Above this many unknowns, tracking a few roots or multipliers costs less than finding all.
    private const int Large = 150;

    // Age elements have dense blocks, and roots close together along the axis, so that pays only later.
    private const int LargeWithTraits = 600;

    /// <summary>Whether the equations are many and sparse, so that no dense matrix of their order is formed.</summary>
    public static bool IsLarge(Model model) =>
        model.Equations is { Size: > Large } equations && (equations.Size > LargeWithTraits || !equations.HasTraits)
        && Pattern(model).IsSparse;

    /// <summary>
    /// Whether orbits are solved as those of a large system. The fields of traits are, at any size: they forget their past within
    /// a period or two, so a few marches do the work of a dense matrix for each interval.
    /// </summary>
    public static bool IsLargeOnOrbits(Model model) => model.Equations.HasTraits || IsLarge(model);

    /// <summary>F.</summary>
    public static double[] Residual(Model model, double[] x)
    {
        var (equations, p) = (model.Equations, model.P);
        return equations.Right.Values.Evaluate(x, equations.SteadyMemory(x, p, equations.Bind(p)), p, 0);
    }

    /// <summary>F_x = −Δ(0). Its list of places is the same at every x.</summary>
    public static SparseMatrix Jacobian(Model model, double[] x)
    {
        var (equations, p) = (model.Equations, model.P);
        var measures = equations.Bind(p);
        var couplings = Couplings(model, x, equations.SteadyMemory(x, p, measures), null);
        double[] masses = Masses(equations, measures), values = new double[couplings.Length];
        for (int e = 0; e < couplings.Length; e++)
            values[e] = (couplings[e].Delay < 0 ? 1 : masses[couplings[e].Delay]) * couplings[e].Value;
        return new(Pattern(equations, couplings), values);
    }

    /// <summary>The places at which the unknowns act on the equations.</summary>
    public static SparsePattern Pattern(Model model) => model.Equations.SteadyPattern ?? Pattern(
        model.Equations, Couplings(model, new double[model.Equations.Size], new double[model.Equations.Memory.Length], null));

    /// <summary>The places of the couplings, which all models of these equations share.</summary>
    public static SparsePattern Pattern(Equations equations, Coupling[] couplings)
    {
        if (equations.SteadyPattern is { } known)
            return known;
        int[] rows = new int[couplings.Length], columns = new int[couplings.Length];
        for (int e = 0; e < couplings.Length; e++)
            (rows[e], columns[e]) = (couplings[e].Row, couplings[e].Column);
        return equations.SteadyPattern = new(equations.Size, rows, columns);
    }

    /// <summary>∂F/∂p_j.</summary>
    public static double[] ByParameter(Model model, double[] x, int j)
    {
        var (equations, p) = (model.Equations, model.P);
        var measures = equations.Bind(p);
        double[] z = equations.SteadyMemory(x, p, measures), result = equations.Right.ByParameter(j).Evaluate(x, z, p, 0);
        if (equations.DynamicTerms == 0)
            return result;

        double[] g = equations.Inputs.Values.Evaluate(x, [], p, 0);
        double[] slopes = equations.Inputs.ByParameter(j).Evaluate(x, [], p, 0);
        double[] masses = Masses(equations, measures), dz = new double[masses.Length];
        for (int k = 0; k < dz.Length; k++)
        {
            var term = equations.Memory[k];
            bool hasFixedMass = term.Kernel < 0 || equations.Kernels[term.Kernel].PureLag is not null;
            double massSlope = hasFixedMass ? 0 : measures[term.Kernel].TransformByParameter(0, j).Real;
            dz[k] = masses[k] * slopes[term.Input] + massSlope * g[term.Input];
        }
        var jacobian = equations.Right.Jacobian;
        double[] values = jacobian.Values.Evaluate(x, z, p, 0);
        for (int e = 0; e < values.Length; e++)
            if (jacobian.Columns[e] >= x.Length)
                result[jacobian.Rows[e]] += values[e] * dz[jacobian.Columns[e] - x.Length];
        return result;
    }

    /// <summary>The entries of f_x and of each f_{z_k} g_k′. The delay of the latter is delayOfTerm[k], or k itself.</summary>
    public static Coupling[] Couplings(Model model, double[] x, double[] z, int[]? delayOfTerm)
    {
        var equations = model.Equations;
        SparseJacobian outer = equations.Right.Jacobian, inner = equations.Inputs.Jacobian;
        double[] f = outer.Values.Evaluate(x, z, model.P, 0), g = inner.Values.Evaluate(x, [], model.P, 0);

        // The entries of input i are those from first[i] up to first[i + 1].
        int[] first = new int[equations.Inputs.Count + 1];
        foreach (int row in inner.Rows)
            first[row + 1]++;
        for (int i = 1; i < first.Length; i++)
            first[i] += first[i - 1];
        int count = 0;
        foreach (int column in outer.Columns)
            count += column >= x.Length && equations.Memory[column - x.Length].Input is var input
                ? first[input + 1] - first[input]
                : 1;

        var couplings = new Coupling[count];
        for (int e = 0, next = 0; e < f.Length; e++)
        {
            int k = outer.Columns[e] - x.Length;
            if (k < 0)
            {
                couplings[next++] = new(outer.Rows[e], outer.Columns[e], -1, f[e]);
                continue;
            }
            int input = equations.Memory[k].Input;
            for (int i = first[input]; i < first[input + 1]; i++)
                couplings[next++] = new(outer.Rows[e], inner.Columns[i], delayOfTerm?[k] ?? k, f[e] * g[i]);
        }
        return couplings;
    }

    // K̂(0) of each memory term of the dynamics.
    private static double[] Masses(Equations equations, Measure[] measures)
    {
        double[] masses = new double[equations.DynamicTerms];
        for (int k = 0; k < masses.Length; k++)
            masses[k] = equations.Memory[k].Kernel is >= 0 and var kernel ? measures[kernel].Transform(0).Real : 1;
        return masses;
    }
}

/// <summary>The effect of one unknown on one equation: at once if the delay is −1, else through that one of the delays.</summary>
internal readonly record struct Coupling(int Row, int Column, int Delay, double Value);
