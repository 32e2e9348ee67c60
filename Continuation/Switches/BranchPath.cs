namespace ContinuationKit;

/// <summary>A branch of equilibria as a function of a position s, which is i at its i-th point.</summary>
internal sealed class BranchPath(EquilibriumBranch branch, ContinuationOptions options)
{
    private readonly Arc?[] arcs = new Arc?[branch.Points.Count];

    public int End => branch.Points.Count - 1;

    public ParameterRange Range => branch.Ranges[0];

    public Equilibrium At(double s)
    {
        int i = (int)s;
        if (s == i)
            return branch.Points[i];
        var arc = arcs[i] ??= Join(branch.Points[i], branch.Points[i + 1]);
        return (Equilibrium)(arc.Solve(s - i) ?? arc.Interpolate(s - i)).Solution;
    }

    public double Parameter(Solution solution) => solution.Parameters[Range.Name];

    private Arc Join(Equilibrium from, Equilibrium to)
    {
        var curve = EquilibriumProblem.Near(from, Range, options);
        return new(Revisit.Towards(curve, from, to), Revisit.Towards(curve, to, from).Reversed());
    }
}
