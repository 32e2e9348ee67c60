namespace ContinuationKit;

/// <summary>
/// The value of a formula, or its series on a path, where it is 0/0, ∞/∞ or 0 × ∞ as written. The point is approached along
/// several rays. A coefficient exists if it is finite and the same on all that lie in the formula's domain. So x √x has the slope
/// 0 at 0, and S I/(S + I) the value 0; but √|x| has no slope, and neither has S I/(S + I).
/// </summary>
internal static class Limit
{
    // Two rays on which all symbols rise, two on which all fall, and two mixed. Two in the domain are needed for a comparison.
    private const int Rays = 6, FewestRays = 2;

    // Limits on two rays are the same if they differ by less than this part: far above rounding, and far below any true gap.
    private const double Agreement = 1e-9;

    // The terms that are kept beyond those asked for. Few are quick and mostly do; each order that cancels uses one up.
    private const int FewSpare = 1, ManySpare = 10;

    /// <summary>The first Taylor coefficients of one node, with NaN for those that do not exist or could not be found.</summary>
    /// <param name="schedule">The formulas.</param>
    /// <param name="root">The node's register.</param>
    /// <param name="count">How many coefficients: 1 for the value alone.</param>
    /// <param name="plain">The series in each register, by plain arithmetic. Those of the leaves give the path.</param>
    public static double[] Series(Schedule schedule, int root, int count, Func<int, double[]> plain)
    {
        var cone = schedule.Under(root);
        double[] series = [];

        // What stands still moves only if it must: a √x with the parameter a = 0 is 0 for every x, and has a slope.
        foreach (bool allMove in (ReadOnlySpan<bool>)[false, true])
            foreach (int spare in (ReadOnlySpan<int>)[FewSpare, ManySpare])
            {
                (series, bool settled) = Compare(count, ray => Follow(
                    schedule, cone, plain, i => Leaf(schedule.Nodes[i], plain(i), ray, allMove).Keeping(count + spare)));
                if (settled)
                    return series;
            }
        return series;
    }

    // The series is settled unless some ray ran out of terms before any showed that the next coefficient does not exist.
    private static (double[] Series, bool Settled) Compare(int count, Func<int, Germ?> along)
    {
        double[] series = new double[count];
        int inside = 0, possible = count, known = count;
        for (int ray = 0; ray < Rays && Math.Min(possible, known) > 0; ray++)
        {
            if (along(ray) is not { } germ)
                continue;
            double[] own = new double[count];
            known = Math.Min(known, Below(germ.Order, count));
            foreach (var (power, coefficient) in germ.Terms)
            {
                double k = Math.Round(power);
                if (k < 0 || Math.Abs(power - k) > Germ.SamePower)
                    possible = Math.Min(possible, Below(power, count));
                else if (k < count)
                    own[(int)k] = Math.Pow(Side(ray), k) * coefficient.Value;
            }
            if (inside++ == 0)
                series = own;
            for (int k = 0; k < Math.Min(possible, known); k++)
                if (Math.Abs(own[k] - series[k]) > Agreement * Math.Abs(series[k]))
                    possible = k;
        }
        series.AsSpan(inside < FewestRays ? 0 : Math.Min(possible, known)).Fill(double.NaN);
        return (series, known >= possible);
    }

    // How many of the powers 0, 1, …, count − 1 lie below this one.
    private static int Below(double power, int count) => (int)Math.Clamp(Math.Ceiling(power - Germ.SamePower), 0, count);

    private static Germ? Follow(Schedule schedule, List<int> cone, Func<int, double[]> plain, Func<int, Germ> leaf)
    {
        var approach = new Approach();
        var r = new Dictionary<int, Germ?>();
        foreach (int i in cone)
            r[i] = schedule.Operands[i] is [var first, ..] at
                ? approach.Apply(schedule.Nodes[i], Array.ConvertAll(at, operand => r[operand]), plain(first)[0])
                : leaf(i);
        return r[cone[^1]];
    }

    // The path at ε = ±δ. Its first coefficient beyond those given is the ray's direction, drawn from the symbol's fingerprint.
    private static Germ Leaf(Expr leaf, double[] path, int ray, bool allMove)
    {
        var terms = new Germ.Term[path.Length + 1];
        for (int k = 0; k < path.Length; k++)
            terms[k] = new(k, Math.Pow(Side(ray), k) * path[k]);
        double draw = (double)leaf.Fingerprint.With((ulong)ray).High / ulong.MaxValue;
        double sign = ray < 4 || leaf.Fingerprint.Low % 2 == 0 ? Side(ray) : -Side(ray);
        bool moves = !leaf.IsConstant && (allMove || (path.Length > 1 ? !Taylor.IsConstant(path) : leaf.Op != Op.Parameter));
        terms[^1] = new(path.Length, moves ? sign * (1 + draw) : 0);
        return Germ.Of(terms, double.PositiveInfinity, terms.Length);
    }

    private static int Side(int ray) => ray is 2 or 3 ? -1 : 1;
}
