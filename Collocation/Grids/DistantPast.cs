using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The part of a kernel's integral that lies so far back that the kernel is smooth over a whole period. There each period of the
/// input counts only by its projection on one polynomial, so a tail costs 8 numbers a period, however fine the mesh is.
/// </summary>
internal sealed class DistantPast
{
    private readonly MeshGrid mesh;

    // For each interval, by columns: the interpolation from the 8 points of the whole period to its own.
    private readonly Octet[] interpolation;

    // Row j of the period that lies Near + 1 + m back stands at [m * Order + j].
    private readonly Octet[] rows;

    // By columns: the sum of those rows over all periods.
    private readonly Octet[] wrapped = new Octet[Order];

    private DistantPast(MeshGrid mesh, int near, Octet[] rows)
    {
        (this.mesh, Near, this.rows, interpolation) = (mesh, near, rows, new Octet[mesh.Count]);
        var entries = Octet.Values(interpolation);
        Span<double> basis = stackalloc double[Order];
        for (int j = 0; j < mesh.Count; j++)
        {
            Basis(mesh.Points[j], basis);
            for (int k = 0; k < Order; k++)
                entries[(j - j % Order + k) * Order + j % Order] = basis[k];
        }
        Span<double> weights = Octet.Values(rows), sums = Octet.Values(wrapped);
        for (int e = 0; e < weights.Length; e++)
            sums[e % Order * Order + e / Order % Order] += weights[e];
    }

    /// <summary>How many whole periods before the present one are left to the mesh.</summary>
    public int Near { get; }

    /// <summary>How many whole periods before the present one are read in all.</summary>
    public int Periods => Near + rows.Length / Order;

    /// <summary>Null if the kernel is nowhere smooth enough for that to save work.</summary>
    /// <param name="mesh">Of one period.</param>
    /// <param name="measure">The kernel.</param>
    /// <param name="period">The period.</param>
    /// <param name="reach">The longest lag that counts.</param>
    /// <param name="error">The error allowed in each period's part of the integral of 1.</param>
    public static DistantPast? Of(MeshGrid mesh, Measure measure, double period, double reach, double error)
    {
        int periods = (int)Math.Ceiling(reach / period), near = periods;
        var rows = new Octet[periods * Order];
        Span<double> moments = stackalloc double[Order];
        for (bool smooth = true; smooth && near > 0; near -= smooth ? 1 : 0)
            for (int j = 0; j < Order && smooth; j++)
            {
                measure.Moments((Nodes[j] + near - 1) * period, (Nodes[j] + near) * period, moments);
                smooth = IsSmooth(moments, error);
                rows[(near - 1) * Order + j] = AgainstTime(moments);
            }

        // A break between the end of a period and its last point shows in no moment.
        foreach (double lag in measure.Breaks)
            near = lag < reach ? Math.Max(near, (int)Math.Ceiling(lag / period)) : near;
        return 2 * near < periods ? new(mesh, near, rows[(near * Order)..]) : null;
    }

    /// <summary>The largest weight of the period that lies so many back.</summary>
    public double Weight(int back) => back <= Near ? 0 : Octet.Largest(rows.AsSpan((back - Near - 1) * Order, Order));

    /// <summary>One period of an input as one polynomial, by least squares.</summary>
    public Octet Project(ReadOnlySpan<Octet> input)
    {
        var weights = Octet.In(mesh.Weights);
        Span<double> values = stackalloc double[Order];
        for (int k = 0; k < Order; k++)
        {
            Octet sum = default;
            for (int l = 0; l < weights.Length; l++)
                sum = sum.Plus(weights[l] * input[l], interpolation[l * Order + k]);
            values[k] = sum.Sum() / Weights[k];
        }
        return Octet.Of(values)[0];
    }

    /// <summary>The integral, as one polynomial, from the projections of the periods before, the latest first.</summary>
    public Octet Integral(ReadOnlySpan<Octet> past)
    {
        Span<Octet> sums = stackalloc Octet[Order];
        for (int e = 0; e < rows.Length; e++)
            sums[e % Order] = sums[e % Order].Plus(rows[e], past[Near + e / Order]);
        Span<double> values = stackalloc double[Order];
        for (int j = 0; j < Order; j++)
            values[j] = sums[j].Sum();
        return Octet.Of(values)[0];
    }

    /// <summary>The integral of a periodic input, as one polynomial.</summary>
    public Octet PeriodicIntegral(ReadOnlySpan<Octet> input) => Octet.Product(wrapped, Project(input));

    /// <summary>The values in an interval of a polynomial of the whole period.</summary>
    public Octet On(int interval, in Octet polynomial) => Octet.Product(interpolation.AsSpan(interval * Order), polynomial);

    // The moments of a smooth kernel fall geometrically, and the first that is left out is the error.
    private static bool IsSmooth(ReadOnlySpan<double> moments, double error)
    {
        double last = Math.Abs(moments[^1]) + Math.Abs(moments[^2]), earlier = Math.Abs(moments[^3]) + Math.Abs(moments[^4]);
        return (last < earlier ? last * last / earlier : last) <= error;
    }
}
