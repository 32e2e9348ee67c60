namespace ContinuationKit;

/// <summary>Large arrays that one branch uses again and again. What a slot held is lost when it is asked for again.</summary>
internal sealed class Workspace(LinearAlgebra algebra)
{
    // The order of the largest dense system: 100 MB.
    private const int LargestOrder = 3600;

    private readonly double[]?[] slots = new double[]?[(int)Slot.Fronts + 1];

    public enum Slot { Dense, Factors, Responses, Transfers, LocalColumns, LocalRows, Inside, Fronts }

    public LinearAlgebra Algebra => algebra;

    /// <summary>The system whose factors the slots hold now, if any.</summary>
    public NewtonSystem? Owner { get; set; }

    /// <summary>How many steps Arnoldi's method took last time.</summary>
    public int ArnoldiSteps { get; set; }

    /// <summary>An array that begins with this many zeros.</summary>
    public double[] Zeros(Slot slot, long length)
    {
        if (length > LargestOrder * LargestOrder)
            throw new ObstacleException(new(BranchEnd.MeshLimit, "the orbit's linear system would need more than 100 MB."));
        if (slots[(int)slot] is not { } array || array.Length < length)
            return slots[(int)slot] = new double[length + length / 4];
        array.AsSpan(0, (int)length).Clear();
        return array;
    }
}
