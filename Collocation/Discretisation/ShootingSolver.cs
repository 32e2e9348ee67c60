using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Newton's matrix on a mesh with remote memory, with columns and rows appended, solved by multiple shooting. The period is cut
/// into segments over which no perturbation grows much. The unknowns that remain are what each segment takes from before its
/// start, then the appended ones. One march gives the product with their matrix, which is the identity less a compact operator,
/// so <see cref="MinimalResidual"/> needs few products, however fine the mesh is.
/// </summary>
internal sealed class ShootingSolver : IBorderedSolver
{
    // A segment magnifies rounding by about this much. Each further segment costs a few more products.
    private const double MostGrowth = 1e3;

    // A response that is large at once, as under a poor scale, may add up by this factor over a segment.
    private const double Accumulated = 10;

    // The residuals that are left, as parts of the right side. A tangent decides the sign of a slope, and is as good as by
    // elimination. Newton's next correction makes up for the error of this one.
    private const double OfTangent = 1e-13, OfCorrection = 1e-7;

    private readonly MeshMarch march;
    private readonly double[][] columns, rows;
    private readonly int intervals, values;

    // The first interval of each interval's segment.
    private readonly int[] segments;
    private readonly double growth;

    // The unknowns are the octets that cross a cut, then each term's distant past, then each segment's carry, then the appended.
    private readonly List<(int Interval, int Term)> crossings = [];
    private readonly int[] distant;
    private readonly int firstCarry, firstAppended;

    private readonly MinimalResidual outer;
    private readonly Octet[] u, earlier;
    private readonly double[] carry, solution;

    private ShootingSolver(MeshMarch march, double[][] columns, double[][] rows)
    {
        int unknowns = march.Variation.Scales.Length;
        (this.march, this.columns, this.rows) = (march, columns, rows);
        (intervals, values) = (march.Mesh.Intervals, unknowns * march.Mesh.Count);
        (u, earlier) = (new Octet[unknowns], new Octet[march.Terms.Length]);
        (carry, solution) = (new double[march.Carry], new double[values]);
        (segments, distant) = (new int[intervals], new int[earlier.Length]);
        (int cuts, growth) = Cut();
        for (int l = 0; l < intervals; l++)
            for (int k = 0; k < earlier.Length; k++)
                if (march.Terms[k].Reader?.Oldest[l] < segments[l])
                    crossings.Add((l, k));
        int octets = crossings.Count;
        for (int k = 0; k < earlier.Length; k++)
            distant[k] = march.Terms[k].Stencil?.Distant is null ? -1 : octets++;
        firstCarry = octets * Order;
        firstAppended = firstCarry + cuts * march.Carry;
        outer = new(firstAppended + columns.Length, (z, image) => Mismatch(z, [], image));
    }

    /// <summary>Null if an interval's matrix is singular.</summary>
    public static ShootingSolver? Factor(MeshMarch march, double[][] columns, double[][] rows) =>
        march.IsSingular ? null : new(march, columns, rows);

    public void Solve(Span<double> b)
    {
        // The mismatch is affine in z, and must vanish. The march magnifies a forcing by up to the growth.
        double[] z = new double[firstAppended + columns.Length], mismatch = new double[z.Length];
        bool isTangent = !b[..values].ContainsAnyExcept(0.0);
        if (!isTangent)
            Mismatch(z, b, mismatch);
        Blas.Axpy(-1, mismatch, z);
        Blas.Axpy(1, b[values..], z.AsSpan(firstAppended));
        outer.Solve(z, isTangent ? OfTangent : Math.Max(OfTangent, OfCorrection / growth));
        March(z, b, mismatch);
        solution.CopyTo(b);
        z.AsSpan(firstAppended).CopyTo(b[values..]);
    }

    // Marches under a forcing that would move each unknown by about 1 in each interval, and starts afresh with an interval in
    // which the response outgrows the segment's first. Returns the number of segments, and the largest response.
    private (int Count, double Growth) Cut()
    {
        var unknowns = march.Variation.At.Equations.Unknowns;
        double Response(int l, int start)
        {
            for (int i = 0; i < u.Length; i++)
                u[i] = Octet.All(Irregular.At(l, i) / (unknowns[i].IsDifferential ? march.Mesh.Width(l) : 1));
            march.Advance(l, segments[l] = start, earlier, carry, u);
            return Octet.Largest(u);
        }

        var (count, limit, largest) = (0, 0.0, 1.0);
        for (int l = 0; l < intervals; l++)
        {
            double size = l == 0 ? double.NaN : Response(l, segments[l - 1]);
            if (!(size <= limit))
            {
                Array.Clear(carry);
                size = Response(l, l);
                (limit, count) = (Math.Max(MostGrowth, Accumulated * size), count + 1);
            }
            largest = Math.Max(largest, size);
        }
        return (count, largest);
    }

    // What the segments were given less what they pass on, and then the appended rows.
    private void Mismatch(ReadOnlySpan<double> z, ReadOnlySpan<double> forcing, Span<double> mismatch)
    {
        z.CopyTo(mismatch);
        March(z, forcing, mismatch);
        foreach (var line in march.Lines)
            for (int end = march.Past; end > 0; end -= intervals)
                line.AsSpan(line.Length - Math.Min(end, intervals)).CopyTo(line.AsSpan(Math.Max(0, end - intervals)));
        var octets = Octet.Of(mismatch);
        for (int e = 0; e < crossings.Count; e++)
        {
            var (l, k) = crossings[e];
            octets[e] -= march.Read(march.Terms[k], l, -march.Past, segments[l]);
        }
        for (int k = 0; k < distant.Length; k++)
            if (march.Terms[k] is { Stencil.Distant: { } tail } term)
                octets[distant[k]] -= tail.PeriodicIntegral(march.Lines[term.Line].AsSpan(march.Past));
        for (int s = 0; s < rows.Length; s++)
            mismatch[firstAppended + s] = Blas.Dot(solution, rows[s]) + Blas.Dot(z[firstAppended..], rows[s].AsSpan(values));
    }

    // Solves all segments, and subtracts the carry at the end of each from that of the next in the mismatch.
    private void March(ReadOnlySpan<double> z, ReadOnlySpan<double> forcing, Span<double> mismatch)
    {
        if (forcing.IsEmpty)
            Array.Clear(solution);
        else
            forcing[..values].CopyTo(solution);
        for (int s = 0; s < columns.Length; s++)
            Blas.Axpy(-z[firstAppended + s], columns[s].AsSpan(0, values), solution);

        var given = Octet.In(z);
        var all = Octet.Of(solution);
        for (int l = 0, e = 0, place = firstCarry; l < intervals; l++)
        {
            if (segments[l] == l)
            {
                z.Slice(place, carry.Length).CopyTo(carry);
                place += carry.Length;
            }
            for (int k = 0; k < earlier.Length; k++)
            {
                earlier[k] = e < crossings.Count && crossings[e] == (l, k) ? given[e++] : default;
                if (distant[k] >= 0)
                    earlier[k] += march.Terms[k].Stencil!.Distant!.On(l, given[distant[k]]);
            }
            for (int i = 0; i < u.Length; i++)
                u[i] = all[i * intervals + l];
            march.Advance(l, segments[l], earlier, carry, u);
            for (int i = 0; i < u.Length; i++)
                all[i * intervals + l] = u[i];
            if (l + 1 == intervals || segments[l + 1] > l)
                Blas.Axpy(-1, carry, mismatch[(l + 1 == intervals ? firstCarry : place)..]);
        }
    }
}
