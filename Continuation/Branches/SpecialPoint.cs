namespace ContinuationKit;

/// <summary>What happens at a special point.</summary>
public enum PointType
{
    /// <summary>A parameter has a value that was asked for.</summary>
    At,

    /// <summary>The branch turns back.</summary>
    Fold,

    /// <summary>Two branches cross.</summary>
    Branch,

    /// <summary>A pair of roots crosses the imaginary axis.</summary>
    Hopf,

    /// <summary>A multiplier passes −1.</summary>
    PeriodDoubling,

    /// <summary>A pair of multipliers crosses the unit circle.</summary>
    Torus,

    /// <summary>The period grows without bound.</summary>
    Homoclinic,

    /// <summary>Two curves of folds meet.</summary>
    Cusp,

    /// <summary>A double root at 0.</summary>
    BogdanovTakens,

    /// <summary>The first Lyapunov coefficient vanishes.</summary>
    Bautin,

    /// <summary>A root at 0 and a pair on the imaginary axis.</summary>
    ZeroHopf,

    /// <summary>Two pairs on the imaginary axis.</summary>
    DoubleHopf,

    /// <summary>A user's test function vanishes.</summary>
    User,

    /// <summary>On a homoclinic curve: the real parts of the saddle's leading roots sum to 0.</summary>
    NeutralSaddle,

    /// <summary>On a homoclinic curve: the saddle's leading roots on one side turn from real to complex.</summary>
    Belyakov,

    /// <summary>The saddle of a homoclinic curve reaches a fold.</summary>
    SaddleNodeLoop,

    /// <summary>The cubic coefficient of a period doubling vanishes.</summary>
    DegenerateDoubling,

    /// <summary>Multipliers at 1 and at −1.</summary>
    FoldFlip,

    /// <summary>A pair of multipliers e^(±2πip/q).</summary>
    Resonance,

    /// <summary>A curve in two parameters turns back in one of them.</summary>
    Turn,
}

/// <summary>
/// A located point of a branch: a bifurcation, or a point that was asked for. What can be started from it depends on its class,
/// such as <see cref="HopfPoint"/>.
/// </summary>
public class SpecialPoint
{
    internal SpecialPoint(PointType type, BranchKind on, Solution solution) => (Type, On, Solution) = (type, on, solution);

    /// <summary>What happens here.</summary>
    public PointType Type { get; }

    /// <summary>The kind of branch on which it was found.</summary>
    public BranchKind On { get; }

    /// <summary>The solution here.</summary>
    public Solution Solution { get; }

    /// <summary>All of the model's parameters.</summary>
    public NamedValues Parameters => Solution.Parameters;

    /// <summary>A short name, such as H1, that no other point of the branch or diagram has.</summary>
    public string Label { get; private set; } = "";

    /// <summary>Its position in the <see cref="Branch.Points"/> of its branch, from 0.</summary>
    public int Index { get; private set; }

    /// <summary>The parameters that were varied when it was found.</summary>
    public IReadOnlyList<ParameterRange> Ranges { get; private set; } = [];

    /// <summary>
    /// An estimate of the absolute error of each varied parameter. Empty if the point was loaded from a run that has none.
    /// </summary>
    public NamedValues Error { get; private set; } = new([], []);

    /// <summary>How far its solution may lie from the true point, beyond the tolerance, in units of the scales.</summary>
    internal double Blur { get; private set; }

    internal bool IsBifurcation => Type is not (PointType.At or PointType.User or PointType.Turn);

    /// <summary>Which way the new solutions go, at a bifurcation for which that is known.</summary>
    internal virtual Criticality? KnownCriticality => null;

    /// <summary>
    /// At a branch point, the direction of the branch on which it was found, in that kind of point's own layout.
    /// </summary>
    internal double[]? Direction { get; init; }

    /// <summary>The letters of the label.</summary>
    internal string Stem => StemOf(Type) ?? Label.TrimEnd("0123456789".ToCharArray());

    /// <summary>The letters of a type's labels. Null if the user chooses them.</summary>
    internal static string? StemOf(PointType type) => type switch
    {
        PointType.At => "A",
        PointType.Fold => "F",
        PointType.Branch => "B",
        PointType.Hopf => "H",
        PointType.PeriodDoubling => "PD",
        PointType.Torus => "T",
        PointType.Homoclinic => "HC",
        PointType.Cusp => "CP",
        PointType.BogdanovTakens => "BT",
        PointType.Bautin => "GH",
        PointType.ZeroHopf => "ZH",
        PointType.DoubleHopf => "HH",
        PointType.NeutralSaddle => "NS",
        PointType.Belyakov => "BY",
        PointType.SaddleNodeLoop => "SL",
        PointType.DegenerateDoubling => "GPD",
        PointType.FoldFlip => "FF",
        PointType.Resonance => "R",
        PointType.Turn => "TP",
        _ => null,
    };

    /// <summary>What follows the parameters in <see cref="ToString"/>.</summary>
    private protected virtual string Details => Solution.ToString()!;

    /// <summary>One line, such as <c>H1  Hopf  r = 3.085367766  ω = 1.81635632  supercritical</c>.</summary>
    public sealed override string ToString() =>
        string.Join("  ", [Label, Type.ToString(), .. Ranges.Select(r => $"{r.Name} = {Parameters[r.Name].Show()}"), Details])
            .Trim();

    internal SpecialPoint Placed(string label, int index, IReadOnlyList<ParameterRange> ranges)
    {
        var copy = (SpecialPoint)MemberwiseClone();
        (copy.Label, copy.Index, copy.Ranges) = (label, index, ranges);
        return copy;
    }

    internal SpecialPoint Within(NamedValues error, double blur)
    {
        var copy = (SpecialPoint)MemberwiseClone();
        (copy.Error, copy.Blur) = (error, blur);
        return copy;
    }

    /// <summary>This point with the accuracy of another, which it stands for.</summary>
    internal SpecialPoint AsAccurateAs(SpecialPoint other) => Within(other.Error, other.Blur);
}
