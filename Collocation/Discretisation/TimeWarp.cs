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

    // φ = c + ψ, with ψ piecewise linear and 0 at the ends. The normal equations are tridiagonal in ψ, bordered by c.
    private readonly double[] pivots, upper, coupling, response, psi;
    private readonly double corner;

    private TimeWarp(OrbitSample at, double[] weights)
    {
        (this.at, this.weights, mesh) = (at, weights, (MeshGrid)at.Grid);
        (values, intervals, psi) = (at.Velocity.Length, mesh.Intervals, new double[mesh.Intervals + 1]);
        (pivots, upper, coupling) = (new double[intervals + 1], new double[intervals + 1], new double[intervals + 1]);
        for (int e = 0; e < values; e += Order)
            for (int k = 0, l = e % mesh.Count / Order; k < Order; k++)
            {
                double mass = weights[e + k] * at.Velocity[e + k] * at.Velocity[e + k], right = Nodes[k], left = 1 - right;
                pivots[l] += mass * left * left;
                pivots[l + 1] += mass * right * right;
                upper[l] += mass * left * right;
                coupling[l] += mass * left;
                coupling[l + 1] += mass * right;
                corner += mass;
            }
        for (int l = 0; l < intervals; l++)
        {
            double stiffness = weights[values + l] / (mesh.Width(l) * mesh.Width(l));
            (pivots[l], pivots[l + 1], upper[l]) = (pivots[l] + stiffness, pivots[l + 1] + stiffness, upper[l] - stiffness);
        }
        for (int l = 2; l < intervals; l++)
            pivots[l] -= upper[l - 1] * upper[l - 1] / pivots[l - 1];
        SolveTridiagonal(response = [.. coupling]);
        corner -= Blas.Dot(coupling, response);
    }

    /// <summary>
    /// Null on a Fourier grid, and where the equations switch at given times, on which the mesh must stay. The weights are
    /// those of vectors that hold the values at the points, then the logarithm of each interval's width.
    /// </summary>
    public static TimeWarp? For(OrbitSample at, double[] weights) =>
        at.Grid is MeshGrid && Array.TrueForAll(at.Equations.SwitchingFunctions, u => u.Holds(Uses.Solution))
            ? new(at, weights)
            : null;

    /// <summary>Replaces a change by its shortest equivalent. This is an orthogonal projection.</summary>
    public void Shorten(Span<double> v)
    {
        double[] velocity = at.Velocity;
        Array.Clear(psi);
        double constant = 0;
        for (int e = 0; e < values; e += Order)
            for (int k = 0, l = e % mesh.Count / Order; k < Order; k++)
            {
                double load = -weights[e + k] * velocity[e + k] * v[e + k];
                psi[l] += load * (1 - Nodes[k]);
                psi[l + 1] += load * Nodes[k];
                constant += load;
            }
        for (int l = 0; l < intervals; l++)
        {
            double load = -weights[values + l] * v[values + l] / mesh.Width(l);
            (psi[l], psi[l + 1]) = (psi[l] - load, psi[l + 1] + load);
        }
        SolveTridiagonal(psi);

        // The forcing holds the phase.
        constant = at.Model.IsForced || !(corner > 0) ? 0 : (constant - Blas.Dot(coupling, psi)) / corner;
        Blas.Axpy(-constant, response, psi);
        for (int e = 0; e < values; e += Order)
            for (int k = 0, l = e % mesh.Count / Order; k < Order; k++)
                v[e + k] += velocity[e + k] * (constant + psi[l] + Nodes[k] * (psi[l + 1] - psi[l]));
        for (int l = 0; l < intervals; l++)
            v[values + l] += (psi[l + 1] - psi[l]) / mesh.Width(l);
    }

    /// <summary>The row whose product with a change is that of this row with its shortest equivalent.</summary>
    public double[] Pulled(double[] row)
    {
        double[] pulled = [.. row];
        for (int e = 0; e < values + intervals; e++)
            pulled[e] /= weights[e];
        Shorten(pulled);
        for (int e = 0; e < values + intervals; e++)
            pulled[e] *= weights[e];
        return pulled;
    }

    private void SolveTridiagonal(double[] b)
    {
        b[0] = b[intervals] = 0;
        for (int l = 2; l < intervals; l++)
            b[l] -= upper[l - 1] / pivots[l - 1] * b[l - 1];
        for (int l = intervals - 1; l > 0; l--)
            b[l] = (b[l] - upper[l] * b[l + 1]) / pivots[l];
    }
}
