namespace ContinuationKit;

/// <summary>The typical size of each unknown, found without help from the user.</summary>
internal static class StateScales
{
    // An unknown below its guess over the first number may be near 0 by chance. Its scale is then the guess, but at most the
    // second number times the size at which it acts nonlinearly.
    private const double Shrunk = 4, PastNonlinear = 10;

    // Stages below this part of the visible states are 0 but for rounding.
    private const double Absent = 1e-12;

    // In a large system, scales are handed on through this many couplings. Each step along a grid would change them by a factor.
    private const int MostHops = 4;

    /// <summary>At x, which was found from a guess.</summary>
    public static double[] Of(Model model, double[] x, double[] guess)
    {
        bool IsSlight(int i) => !(Math.Abs(x[i]) > 0 && Math.Abs(x[i]) >= Math.Abs(guess[i]) / Shrunk || IsStage(model, i));

        double[] scales = Nonlinearity.Of(model, x, IsSlight);
        for (int i = 0; i < x.Length; i++)
        {
            double size = Math.Abs(x[i]), guessed = Math.Abs(guess[i]);
            if (!IsSlight(i))
                scales[i] = size;
            else if (guessed > 0)
                scales[i] = Math.Max(size, double.MinNumber(guessed, PastNonlinear * scales[i]));
        }
        if (!Blas.IsFinite(scales))
            Infer(model, x, scales);
        return Shared(model, scales);
    }

    /// <summary>
    /// At a bifurcation: from the equations alone, and not from a guess or a branch's past, so that they share every symmetry of
    /// x. They are taken further inside the range, since at the point itself some derivatives are 0 but for rounding.
    /// </summary>
    public static double[] Intrinsic(Equilibrium point, ParameterRange range)
    {
        // An unknown below this part of the scale that it has had is near 0 by chance, or by rounding.
        const double Slight = 1e-3, Inside = 0.37;

        double[] x = Vectors.Tabulate(point.X.Length, i => Math.Abs(point.X[i]) < Slight * point.Scales[i] ? 0 : point.X[i]);
        double value = point.Parameters[range.Name];
        return Of(point.Model.With(range.Name, value + Inside * range.Inward(value) * range.ScaleAt(value)), x, x);
    }

    /// <summary>
    /// Gives the hidden stages of populations one scale for each of their fields, in place. That of an angle is a
    /// radian, whatever its value.
    /// </summary>
    public static double[] Shared(Model model, double[] scales)
    {
        var unknowns = model.Equations.Unknowns;
        double visible = 0;
        for (int i = 0; i < scales.Length; i++)
            visible = IsStage(model, i) ? visible : Math.Max(visible, scales[i]);
        Fields.Share(scales, unknowns);
        for (int i = 0; i < scales.Length; i++)
            if (unknowns[i].SharedField == Fields.Density && !(scales[i] > Absent * visible))
                scales[i] = visible;
            else if (unknowns[i].State is { IsAngle: true } angle)
                scales[i] = angle.Modulus / Math.Tau;
        return scales;
    }

    // An unknown that is 0 and acts linearly has no scale of its own. It gets the size at which it acts on some equation as much
    // as the others do; or if it acts on none, the size to which they drive it. With no others to go by, the loops decide.
    private static void Infer(Model model, double[] x, double[] scales)
    {
        double[] memory = model.Equations.SteadyMemory(x, model.P, model.Equations.Bind(model.P));
        var couplings = SteadyEquations.Couplings(model, x, memory, null);
        bool isLarge = SteadyEquations.IsLarge(model);
        if (isLarge)
            InferResponse(SteadyEquations.Pattern(model.Equations, couplings), couplings, scales);
        for (int first, hops = 0; (first = Array.FindIndex(scales, double.IsNaN)) >= 0; hops++)
        {
            if (isLarge && hops == MostHops)
            {
                double[] known = Array.FindAll(scales, double.IsFinite);
                Array.Sort(known);
                for (int i = 0; i < x.Length; i++)
                    scales[i] = double.IsNaN(scales[i]) ? known[known.Length / 2] : scales[i];
                return;
            }
            double[] driven = new double[x.Length], inferred = [.. scales];
            double rate = 0;
            foreach (var (row, column, _, value) in couplings)
            {
                driven[row] = double.MaxNumber(driven[row], Math.Abs(value) * scales[column]);
                if (row == column && model.Equations.Unknowns[row].IsDifferential)
                    rate = double.MaxNumber(rate, Math.Abs(value));
            }
            foreach (var (row, column, _, value) in couplings)
                if (double.IsNaN(scales[column]) && driven[row] / Math.Abs(value) is var size && double.IsNormal(size))
                    inferred[column] = double.MinNumber(inferred[column], size);
            bool hasGained = !inferred.AsSpan().SequenceEqual(scales);
            for (int i = 0; i < x.Length; i++)
                if (hasGained)
                    scales[i] = inferred[i];
                else if (double.IsNaN(scales[i]) && double.IsNormal(driven[i] / rate))
                    scales[i] = driven[i] / rate;
            if (!hasGained && double.IsNaN(scales[first]))
                scales[first] = ClosingLoops(model, x, first) ?? 1;
        }
    }

    // On a grid, one coupling says little: diffusion is large, and cancels. So the unknowns without a scale get their steady
    // response to the others, with all couplings acting the same way, where that is finite.
    private static void InferResponse(SparsePattern pattern, Coupling[] couplings, double[] scales)
    {
        double[] values = Array.ConvertAll(couplings, c =>
            !double.IsNaN(scales[c.Row]) ? 0 : c.Row == c.Column && c.Delay < 0 ? Math.Abs(c.Value) : -Math.Abs(c.Value));
        double[] response = Array.ConvertAll(scales, scale => double.IsNaN(scale) ? 0 : scale);
        var lu = new SparseLu(pattern, LinearAlgebra.Managed);
        if (!lu.Factor(new() { Values = values, Diagonal = Array.ConvertAll(scales, scale => double.IsNaN(scale) ? 0.0 : 1) }))
            return;
        lu.Solve(response);
        for (int i = 0; i < scales.Length; i++)
            if (double.IsNaN(scales[i]) && response[i] > Absent * Absent && double.IsFinite(response[i]))
                scales[i] = response[i];
    }

    private static bool IsStage(Model model, int i) => model.Equations.Unknowns[i].SharedField is not null;

    // The value of unknown i at which Σ_c |J_rc J_cr|, which no unit of a state affects, has grown by half in some row r. It sees
    // products of states that are all 0, as in Lorenz's equations, whose derivatives have no size of their own to change from.
    private static double? ClosingLoops(Model model, double[] x, int i)
    {
        const double Least = Nonlinearity.Least, Most = Nonlinearity.Most, Change = Nonlinearity.Change;

        var measures = model.Equations.Bind(model.P);
        double[] Gains(double value)
        {
            var sizes = new Dictionary<(int, int), double>();
            foreach (var (row, column, _, entry) in Nonlinearity.CouplingsWith(model, measures, x, [i], value))
                sizes[(row, column)] = sizes.GetValueOrDefault((row, column)) + Math.Abs(entry);
            double[] gains = new double[x.Length];
            foreach (var ((row, column), entry) in sizes)
                gains[row] += entry * sizes.GetValueOrDefault((column, row));
            return gains;
        }

        double[] atRest = Gains(0);
        bool HasGrown(double value) => Gains(value).Where((gain, r) => atRest[r] > 0 && gain > (1 + Change) * atRest[r]).Any();
        if (HasGrown(Least) || !HasGrown(Most))
            return null;
        double size = Least;
        while (size < Most && !HasGrown(size))
            size *= 10;
        return size;
    }
}
