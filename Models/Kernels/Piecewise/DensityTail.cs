namespace ContinuationKit;

/// <summary>Where to cut an infinite support, and how far left of the axis the transform then holds.</summary>
internal static class DensityTail
{
    // A tail is followed down to this share of the mass: for an exponential one, 9/10 of the way to its true abscissa.
    private const double Depth = 1e-130;

    /// <summary>Lags from the start of a support to its end, close enough to see features of any scale.</summary>
    public static List<double> Grid(double from, double to)
    {
        List<double> grid = [];
        if (double.IsFinite(to))
        {
            for (int k = -40; k < -6; k++)
                grid.Add(from + Math.ScaleB(to - from, k));
            for (int k = 1; k < 64; k++)
                grid.Add(from + (to - from) * k / 64);
            grid.Add(to - Math.ScaleB(to - from, -40));
        }
        else
            for (int k = -50; k < 50; k++)
                grid.AddRange(from + Math.ScaleB(1.1, k), from + Math.ScaleB(1.55, k));
        grid.RemoveAll(s => s <= from || s >= to);
        return grid;
    }

    /// <summary>The cells of a density from its first mark on, as far as it matters. The marks lie before the end.</summary>
    public static FitCell[] Fit(Sampler sample, IReadOnlyList<double> marks, double to, Kernel kernel)
    {
        var (end, peak) = Scan(sample, marks, to, kernel);
        var cells = DensityFit.Between(
            sample, [.. marks.Where(s => s < end), end], Math.Max(1e-20 * Depth * peak, 1e-300), peak, kernel.Fault);
        double least = double.IsFinite(to) ? 0 : 1e-5 * Depth * cells.Sum(cell => cell.Piece.Mass);
        return cells[..(Array.FindLastIndex(cells, cell => cell.Piece.Mass > least) + 1)];
    }

    /// <summary>The lag beyond which the density does not matter, and the largest mass of an octave of lags.</summary>
    public static (double End, double Peak) Scan(Sampler sample, IReadOnlyList<double> marks, double to, Kernel kernel)
    {
        double from = marks[0];
        var grid = Grid(from, to);
        for (int i = 1; i < marks.Count; i++)
            grid.AddRange((marks[i - 1] + marks[i]) / 2, marks[i] * (1 + 1e-12));
        grid.Sort();
        double[] Masses(params double[] offsets)
        {
            var values = new double[offsets.Length];
            sample(from, offsets, values, new double[offsets.Length]);
            for (int i = 0; i < values.Length; i++)
                values[i] = Math.Abs(values[i]) * offsets[i];
            return values;
        }

        List<double> offsets = grid.ConvertAll(s => s - from), masses = [.. Masses([.. offsets])];
        double peak = 0, bulk = 0;
        int last = -1;
        for (int i = 0; i < masses.Count; i++)
        {
            if (double.IsFinite(masses[i]) && masses[i] > peak)
                (peak, bulk) = (masses[i], offsets[i]);

            // A tail like a power is followed only until it falls below rounding.
            if (double.IsFinite(masses[i]) && masses[i] > (offsets[i] > 1e9 * bulk ? 1e-18 : Depth) * peak)
                last = i;
            if (last == masses.Count - 1 && !double.IsFinite(to) && offsets[i] < 1e280)
            {
                offsets.Add(8 * offsets[i]);
                masses.Add(Masses(offsets[^1])[0]);
            }
        }
        if (double.IsFinite(to))
            return (to, peak);
        if (last == masses.Count - 1)
            throw kernel.Divergence();
        if (last < 0)
            return (from + 1, 0);

        // Far out a formula may overflow, as ∞ × 0. The density must have died before that, and not by a sudden underflow.
        double low = offsets[last], high = offsets[last + 1];
        if (double.IsFinite(masses[last + 1]) && high < 1e30)
            return (from + high, peak);
        for (int i = 0; i < 30; i++)
            (low, high) = Masses((low + high) / 2)[0] is > 0 and < double.PositiveInfinity
                ? ((low + high) / 2, high)
                : (low, (low + high) / 2);
        if (Masses(low)[0] > 1e-15 * peak)
            throw double.IsNaN(Masses(high)[0]) && high < 1e30 && masses[last] < peak
                ? kernel.Fault($"the density is not a number at s = {(from + high).Show(6)}.")
                : kernel.Divergence();
        return (from + low, peak);
    }

    /// <summary>
    /// The cut that lets λ go furthest left before the mass beyond it, or the rounding before it, shows in the transform.
    /// For a light tail that is the last cell, but a heavy tail cut later would only weigh more.
    /// </summary>
    public static (FitCell[] Kept, double Abscissa, bool IsHeavy) Cut(FitCell[] cells)
    {
        var tails = new double[cells.Length + 1];
        for (int i = cells.Length - 1; i >= 0; i--)
            tails[i] = tails[i + 1] + cells[i].Piece.Mass;
        double mass = tails[0], sigma = 0;
        int kept = cells.Length;
        for (int i = cells.Length - 1; i > 0 && tails[i] <= 1e-16 * mass; i--)
            if (Math.Log(tails[i] / (1e-10 * mass)) / cells[i].Piece.From is var limit && limit < sigma)
                (sigma, kept) = (limit, i);
        if (kept == cells.Length)
            sigma = Math.Log(1e-6) / cells[^1].Piece.To;

        double Error(double at) => cells.Take(kept)
            .Sum(cell => cell.Error * Math.Exp(-at * cell.Piece.To) / (1 - at * (cell.Piece.To - cell.Piece.From)));
        for (int i = 0; i < 200 && Error(sigma) > 1e-9 * mass; i++)
            sigma *= 0.97;

        // The rate of decay of an exponential tail settles, and that of a heavy one keeps falling.
        int Before(double share) =>
            Math.Max(0, Array.FindLastIndex(cells, cell => cell.Piece.From <= share * cells[^1].Piece.From));
        double Rate(int i, int j) => Math.Log(tails[i] / tails[j]) / (cells[j].Piece.From - cells[i].Piece.From);
        return (cells[..kept], sigma, Rate(Before(0.45), Before(0.9)) < 0.93 * Rate(Before(0.11), Before(0.23)));
    }
}
