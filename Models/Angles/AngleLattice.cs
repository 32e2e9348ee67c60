namespace ContinuationKit;

/// <summary>Whole turns of some unknowns that together leave the equations as they are.</summary>
/// <param name="Unknowns">Those that move. The first is the leader: an angle that no other of the basis moves.</param>
/// <param name="Amounts">How far each moves, the leader forwards.</param>
internal sealed record Revolution(int[] Unknowns, double[] Amounts)
{
    public int Leader => Unknowns[0];

    public double Step => Amounts[0];

    public void AddTo(double[] x, double times)
    {
        for (int k = 0; k < Unknowns.Length; k++)
            x[Unknowns[k]] += times * Amounts[k];
    }
}

/// <summary>
/// The shifts that take a solution to its copies: all sums of some revolutions. An angle that the equations hold only in periodic
/// functions has one of its own. Pendulums on one torsion spring share theirs.
/// </summary>
internal sealed class AngleLattice(Revolution[] basis)
{
    // Half a turn is rounded down by this part, so that an angle on the edge, as π is from 0, is not left to rounding.
    private const double Bias = 1e-7;

    public Revolution[] Basis => basis;

    /// <summary>The shift that is nearest to a change of the unknowns, as the leaders tell.</summary>
    public double[] Nearest(double[] change)
    {
        double[] shift = new double[change.Length];
        foreach (var revolution in basis)
            revolution.AddTo(shift, Turns(change[revolution.Leader], revolution.Step));
        return shift;
    }

    /// <summary>The copy of x that is nearest to other values of the unknowns.</summary>
    public double[] Beside(double[] x, double[] other) => Vectors.Combine(1, x, -1, Nearest(Vectors.Combine(1, x, -1, other)));

    /// <summary>Whether a shift is that many equal ones.</summary>
    public bool Divides(double[] shift, int parts) =>
        Array.TrueForAll(basis, revolution => Turns(shift[revolution.Leader], revolution.Step) % parts == 0);

    /// <summary>The whole number of turns that is nearest to a change.</summary>
    public static double Turns(double change, double turn) => Math.Round(change / turn - Bias);
}
