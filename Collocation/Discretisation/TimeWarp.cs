using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Lets the mesh move with the orbit. A change v on a fixed mesh is the same change as v + x′φ on a mesh whose points move
/// by φ, and of all these the shortest is taken. A sharp front that shifts then costs a small change of two slow intervals
/// and none of its own values, so steps and Newton's method are not limited by its width.
/// </summary>
internal sealed class TimeWarp
{
    private readonly OrbitSample at;
    private readonly MeshGrid mesh;
    private readonly double[] weights;
    private readonly int values, intervals;

    // φ = c + ψ, with ψ piecewise linear and 0 at the ends. The normal equations are tridiagonal in ψ, bordered by c. Once they
    // are factored, each upper entry is divided by its pivot.
    private readonly double[] pivots, upper, coupling, response, psi;
    private readonly double corner;

    private TimeWarp(OrbitSample at, double[] weights)
    {
        (this.at, this.weights, mesh) = (at, weights, (MeshGrid)at.Grid);
        (values, intervals, psi) = (at.Velocity.Length, mesh.Intervals, new double[mesh.Intervals + 1]);
        (pivots, upper, coupling) = (new double[intervals + 1], new double[intervals + 1], new double[intervals + 1]);
        double[] velocity = at.Velocity;
        Octet right = Octet.At(Nodes, 0), left = Octet.All(1) - right;
        for (int l = 0, count = mesh.Count; l < intervals; l++)
        {
            Octet mass = default;
            for (int e = l * Order; e < values; e += count)
                mass = mass.Plus(Octet.At(weights, e) * Octet.At(velocity, e), Octet.At(velocity, e));
            double ofLeft = (mass * left * left).Sum(), ofRight = (mass * right * right).Sum();
            upper[l] = (mass * left * right).Sum();
            (pivots[l], pivots[l + 1]) = (pivots[l] + ofLeft, ofRight);
            (coupling[l], coupling[l + 1]) = (coupling[l] + ofLeft + upper[l], ofRight + upper[l]);
            corner += ofLeft + ofRight + 2 * upper[l];
        }
        for (int l = 0; l < intervals; l++)
        {
            double stiffness = weights[values + l] / (mesh.Width(l) * mesh.Width(l));
            (pivots[l], pivots[l + 1], upper[l]) = (pivots[l] + stiffness, pivots[l + 1] + stiffness, upper[l] - stiffness);
        }
        for (int l = 1; l < intervals; l++)
        {
            pivots[l + 1] -= upper[l] * upper[l] / pivots[l];
            upper[l] /= pivots[l];
        }
        SolveTridiagonal(response = [.. coupling]);
        corner -= Blas.Dot(coupling, response);
    }

    /// <summary>
    /// Null unless the orbit lies on a mesh that may move. The weights are those of vectors that hold the values at the points,
    /// then the logarithm of each interval's width.
    /// </summary>
    public static TimeWarp? For(OrbitSample at, double[] weights) =>
        at.Grid is MeshGrid && !SwitchesAtGivenTimes(at.Equations) && !HasRoughTraits(at.Equations) ? new(at, weights) : null;

    /// <summary>Replaces a change by its shortest equivalent. This is an orthogonal projection.</summary>
    public void Shorten(Span<double> v)
    {
        double[] velocity = at.Velocity;
        var (right, count, constant) = (Octet.At(Nodes, 0), mesh.Count, 0.0);
        for (int l = 0; l < intervals; l++)
        {
            Octet loads = default;
            for (int e = l * Order; e < values; e += count)
                loads = loads.Plus(Octet.At(weights, e) * Octet.At(velocity, e), Octet.At(v, e));
            double load = -loads.Sum(), ofRight = -(loads * right).Sum() - weights[values + l] * v[values + l] / mesh.Width(l);
            (psi[l], psi[l + 1], constant) = (psi[l] + load - ofRight, ofRight, constant + load);
        }
        SolveTridiagonal(psi);

        // The forcing holds the phase.
        constant = at.Model.IsForced || !(corner > 0) ? 0 : (constant - Blas.Dot(coupling, psi)) / corner;
        Blas.Axpy(-constant, response, psi);
        for (int l = 0; l < intervals; l++)
        {
            var shift = Octet.All(constant + psi[l]).Plus(psi[l + 1] - psi[l], right);
            for (int e = l * Order; e < values; e += count)
                Octet.At(v, e).Plus(Octet.At(velocity, e), shift).Store(v, e);
            v[values + l] += (psi[l + 1] - psi[l]) / mesh.Width(l);
        }
    }

    /// <summary>The row whose product with a change is that of this row with its shortest equivalent.</summary>
    public double[] Pulled(double[] row)
    {
        double[] pulled = [.. row];
        Blas.Divide(weights.AsSpan(0, values + intervals), pulled);
        Shorten(pulled);
        Blas.Multiply(weights.AsSpan(0, values + intervals), pulled);
        return pulled;
    }

    // The mesh must stay on those times.
    private static bool SwitchesAtGivenTimes(Equations equations) =>
        !Array.TrueForAll(equations.SwitchingFunctions, u => u.Holds(Uses.Solution));

    // The velocity of such a population is no guide.
    private static bool HasRoughTraits(Equations equations) =>
        equations.HasTraits && Array.Exists(equations.Unknowns, unknown => unknown.State.IsRough);

    private void SolveTridiagonal(double[] b)
    {
        b[0] = b[intervals] = 0;
        for (int l = 2; l < intervals; l++)
            b[l] -= upper[l - 1] * b[l - 1];
        for (int l = intervals - 1; l > 0; l--)
            b[l] = b[l] / pivots[l] - upper[l] * b[l + 1];
    }
}
