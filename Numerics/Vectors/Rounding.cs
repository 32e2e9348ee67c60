namespace ContinuationKit;

/// <summary>What double precision can hold.</summary>
internal static class Rounding
{
    /// <summary>The largest relative error of one operation.</summary>
    public const double Unit = 1.1102230246251565e-16;

    /// <summary>The relative error of a formula of ordinary length, which is that of some tens of operations.</summary>
    public const double OfFormula = 1e-14;
}
