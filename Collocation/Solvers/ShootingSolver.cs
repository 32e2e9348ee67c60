using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Newton's matrix on a mesh with remote memory, with columns and rows appended, solved by multiple shooting. The period is cut
/// into segments over which no perturbation grows much. The unknowns that remain are what each segment takes from before its
/// start, then the appended ones. One march gives the product with their matrix, which is the identity less a compact operator,
/// so <see cref="MinimalResidual"/> needs few products, however fine the mesh is. The solution is periodic, or has a
/// <see cref="Twist"/>. If that is complex, each vector holds the real parts and then the imaginary ones, which march apart.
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
    private readonly Twist twist;
    private readonly int intervals, values, parts;

    // The first interval of each interval's segment.
    private readonly int[] segments;
    private readonly double growth;

    // The unknowns are the octets that cross a cut, then each term's distant past, then each segment's carry, for each part;
    // and then the appended.
    private readonly List<(int Interval, int Term)> crossings = [];
    private readonly int[] distant;
    private readonly int firstCarry, block, firstAppended;

    private readonly MinimalResidual outer;
    private readonly SegmentCycle? cycle;
    private readonly Octet[] u, earlier;
    private readonly double[] solution;

    // Of each part: the carry, and under a twist a copy of the period of each line.
    private readonly double[][] carries;
    private readonly Octet[][][] periods;

    private ShootingSolver(MeshMarch march, double[][] columns, double[][] rows, Twist twist)
    {
        int unknowns = march.Variation.Scales.Length;
        (this.march, this.columns, this.rows, this.twist, parts) = (march, columns, rows, twist, twist.Parts);
        (intervals, values) = (march.Mesh.Intervals, unknowns * march.Mesh.Count);
        (u, earlier) = (new Octet[unknowns], new Octet[march.Terms.Length]);
        (carries, solution) = (Vectors.Tabulate(parts, _ => new double[march.Carry]), new double[parts * values]);
        periods = Vectors.Tabulate(twist.IsNone ? 0 : parts, _ => Array.ConvertAll(march.Lines, _ => new Octet[intervals]));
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
        block = firstCarry + cuts * march.Carry;
        firstAppended = parts * block;
        outer = new(firstAppended + columns.Length, (z, image) => Mismatch(z, [], image));

        // The products needed are at least as many as the segments, of which a very unstable orbit has hundreds.
        if (firstCarry == 0 && march.Carry > 0 && cuts > parts * march.Carry)
            cycle = SegmentCycle.Factor(
                new(parts, cuts, march.Carry, columns.Length), (z, image) => Mismatch(z, [], image), RowsBySegment,
                march.Workspace.Algebra);
    }

    /// <summary>Null if an interval's matrix is singular.</summary>
    public static ShootingSolver? Factor(MeshMarch march, double[][] columns, double[][] rows) =>
        march.IsSingular ? null : new(march, columns, rows, Twist.None);

    /// <summary>For a march that is not singular. No Newton's method follows, so a forcing is met to this residual.</summary>
    public static ShootingSolver Twisted(MeshMarch march, double[][] columns, double[][] rows, Twist twist, double residual) =>
        new(march, columns, rows, twist) { Residual = residual };

    private double Residual { get; init; } = OfCorrection;

    public void Solve(Span<double> b)
    {
        // The mismatch is affine in z, and must vanish. The march magnifies a forcing by up to the growth.
        double[] z = new double[firstAppended + columns.Length], mismatch = new double[z.Length];
        bool isTangent = !b[..solution.Length].ContainsAnyExcept(0.0);
        if (!isTangent)
            Mismatch(z, b, mismatch);
        Blas.Axpy(-1, mismatch, z);
        Blas.Axpy(1, b[solution.Length..], z.AsSpan(firstAppended));
        if (cycle is null)
            outer.Solve(z, isTangent ? OfTangent : Math.Max(OfTangent, Residual / growth));
        else
            cycle.Solve(z);
        for (int part = 0; part < parts; part++)
            March(part, z, b, mismatch);
        solution.CopyTo(b);
        z.AsSpan(firstAppended).CopyTo(b[solution.Length..]);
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
            march.Advance(l, segments[l] = start, earlier, carries[0], u);
            return Octet.Largest(u);
        }

        var (count, limit, largest) = (0, 0.0, 1.0);
        for (int l = 0; l < intervals; l++)
        {
            double size = l == 0 ? double.NaN : Response(l, segments[l - 1]);
            if (!(size <= limit))
            {
                Array.Clear(carries[0]);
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
        march.Workspace.Heed();
        z.CopyTo(mismatch);
        for (int part = 0; part < parts; part++)
            March(part, z, forcing, mismatch);
        for (int part = 0; part < parts; part++)
            Wrap(part, mismatch[(part * block)..]);
        for (int s = 0; s < rows.Length; s++)
            mismatch[firstAppended + s] =
                Blas.Dot(solution, rows[s]) + Blas.Dot(z[firstAppended..], rows[s].AsSpan(solution.Length));
    }

    // What each segment of the latest march adds to an appended row.
    private double[] RowsBySegment(int s)
    {
        var sums = new List<double>();
        for (int l = 0; l < intervals; l++)
        {
            if (segments[l] == l)
                sums.Add(0);
            for (int e = l * Order; e < solution.Length; e += intervals * Order)
                sums[^1] += Blas.Dot(solution.AsSpan(e, Order), rows[s].AsSpan(e, Order));
        }
        return [.. sums];
    }

    // Extends the period that was marched into the past, and subtracts what the segments take from there and from each other.
    private void Wrap(int part, Span<double> mismatch)
    {
        for (int i = 0; i < march.Lines.Length; i++)
            if (march.Lines[i] is var line && twist.IsNone)
                for (int end = march.Past; end > 0; end -= intervals)
                    line.AsSpan(line.Length - Math.Min(end, intervals)).CopyTo(line.AsSpan(Math.Max(0, end - intervals)));
            else
                twist.Extend(periods[0][i], periods[^1][i], part, line);
        var (ofReal, ofImaginary) = Twist.Shares(twist.Back, part);
        Blas.Axpy(-ofReal, carries[0], mismatch[firstCarry..]);
        if (parts > 1)
            Blas.Axpy(-ofImaginary, carries[1], mismatch[firstCarry..]);
        var octets = Octet.Of(mismatch);
        for (int e = 0; e < crossings.Count; e++)
        {
            var (l, k) = crossings[e];
            octets[e] -= march.Read(march.Terms[k], l, -march.Past, segments[l]);
        }
        for (int k = 0; k < distant.Length; k++)
            if (march.Terms[k] is { Stencil.Distant: { } tail } term)
                octets[distant[k]] -= twist.IsNone
                    ? tail.PeriodicIntegral(march.Lines[term.Line].AsSpan(march.Past))
                    : twist.Integral(tail, periods[0][term.Line], periods[^1][term.Line], part);
    }

    // Solves all segments, and subtracts the carry at the end of each but the last from that of the next in the mismatch.
    private void March(int part, ReadOnlySpan<double> z, ReadOnlySpan<double> forcing, Span<double> mismatch)
    {
        Span<double> own = solution.AsSpan(part * values, values), carry = carries[part];
        if (forcing.IsEmpty)
            own.Clear();
        else
            forcing.Slice(part * values, values).CopyTo(own);
        for (int s = 0; s < columns.Length; s++)
            Blas.Axpy(-z[firstAppended + s], columns[s].AsSpan(part * values, values), own);

        var given = Octet.In(z[(part * block)..]);
        var all = Octet.Of(own);
        for (int l = 0, e = 0, place = part * block + firstCarry; l < intervals; l++)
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
            if (l + 1 < intervals && segments[l + 1] > l)
                Blas.Axpy(-1, carry, mismatch[place..]);
        }
        for (int i = 0; i < march.Lines.Length && !twist.IsNone; i++)
            march.Lines[i].AsSpan(march.Past).CopyTo(periods[part][i]);
    }
}
