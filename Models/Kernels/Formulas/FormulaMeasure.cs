namespace ContinuationKit;

/// <summary>A density with no transform in closed form, fitted by polynomials. Its derivatives get fits of their own.</summary>
internal sealed class FormulaMeasure : Measure
{
    private readonly DensityFormula formula;
    private readonly Binding limits;
    private readonly Kernel kernel;
    private readonly double from, to;
    private readonly double[] marks;
    private readonly List<Landmark> corners;
    private readonly PiecewiseDensity pieces;
    private readonly Slope?[] slopes;
    private Expansion? latest;

    public FormulaMeasure(DensityFormula formula, Binding limits, Kernel kernel, bool? hasHeavyTail)
    {
        (this.formula, this.limits, this.kernel) = (formula, limits, kernel);
        slopes = new Slope?[limits.P.Length];

        // An empty support has no mass, but it has derivatives.
        from = limits[0];
        to = Math.Max(limits[1], from + Math.Max(4e-15 * from, 1e-100));
        var landmarks = FindLandmarks();
        marks = [from, .. landmarks.Select(landmark => landmark.Lag)];
        corners = landmarks.FindAll(landmark => landmark.Switch is not null);
        var cells = DensityTail.Fit(Sample, marks, to, kernel);

        // A density that ends at a corner has a finite support, whatever its limit says.
        double end = cells.Length == 0 ? from : cells[^1].Piece.To;
        bool isCutOff = cells.Length > 0 && cells[^1].Piece.Mass > 1e-60 * cells.Max(cell => cell.Piece.Mass);
        bool EndsAt(Landmark corner) => isCutOff && Math.Abs(corner.Lag - end) <= 1e-14 * end;
        Abscissa = double.NegativeInfinity;
        if (!double.IsFinite(to) && cells.Length > 0 && !corners.Exists(EndsAt))
        {
            (cells, Abscissa, bool looksHeavy) = DensityTail.Cut(cells);
            HasHeavyTail = hasHeavyTail ?? looksHeavy;
        }
        pieces = new(Array.ConvertAll(cells, cell => cell.Piece));
        var inner = corners.Where(corner => corner.Lag < end || EndsAt(corner)).Select(corner => corner.Lag);
        var singular = cells.Where(cell => cell.IsSliver).Select(cell => cell.Anchor);
        Breaks = [.. inner.Concat(singular).Append(from).Append(to).Where(double.IsFinite).Distinct().Order()];
    }

    public override double Abscissa { get; }

    public override bool HasHeavyTail { get; }

    public override IReadOnlyList<double> Breaks { get; }

    public override PiecewiseDensity Pieces => pieces;

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda) => pieces.Transform(lambda);

    public override Complex TransformByParameter(Complex lambda, int j)
    {
        if (Array.IndexOf(formula.ParametersUsed, j) < 0)
            return 0;
        var (mass, flux) = slopes[j] ??= Differentiate(j);
        return mass.Transform(lambda).Value - (flux is null ? 0 : lambda * flux.Transform(lambda).Value);
    }

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p)
    {
        int count = lambda.Length;
        double[] path = [.. formula.ParametersUsed.SelectMany(j => limits.Parameter(j, p, count).Skip(1))];
        if (!path.AsSpan().ContainsAnyExcept(0.0))
            return pieces.Series(lambda);
        var expansion = latest is { } known && known.Path.AsSpan().SequenceEqual(path)
            ? known
            : latest = new(path, Expand(p, count));
        var sum = new Complex[count];
        foreach (var (piece, density, start, end) in expansion.Pieces)
            sum = Taylor.Add(sum, piece.Series(density, lambda, start, end));
        return sum;
    }

    public override double Bound(double sigma, double radius) =>
        sigma >= Abscissa ? pieces.Bounds.Bound(sigma, radius) : double.PositiveInfinity;

    public override double Reach(double sigma, double tolerance) =>
        sigma > Abscissa ? pieces.Bounds.Reach(sigma, tolerance) : double.PositiveInfinity;

    public override double Density(double s)
    {
        if (s < from || s > to)
            return 0;
        Span<double> result = stackalloc double[2];
        formula.Values.Evaluate([s], [], limits.P, 0, result);

        // The fit has met no NaN, so this is a formula's 0 × ∞ at an end of its support.
        return double.IsNaN(result[0]) ? 0 : result[0];
    }

    public override void Moments(double from, double to, Span<double> moments) => pieces.Moments(from, to, moments);

    // Far from its anchor a lag is its own anchor.
    private static (double Anchor, double Offset) Split(double anchor, double offset) =>
        Math.Abs(offset) < anchor / 64 ? (anchor, offset) : (anchor + offset, 0);

    private List<Landmark> FindLandmarks()
    {
        var grid = DensityTail.Grid(from, to);
        var found = formula.Landmarks.Find(grid, limits.P);
        if (!formula.Landmarks.MayRecur)
            return found;
        double end = DensityTail.Scan(Sample, [from, .. found.Select(landmark => landmark.Lag)], to, kernel).End;
        grid.RemoveAll(s => s > end);
        grid.AddRange(Enumerable.Range(1, 4095).Select(i => from + (end - from) * i / 4096));
        grid.Sort();
        return formula.Landmarks.Find(grid, limits.P);
    }

    private void Sample(double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise) =>
        Evaluate(formula.Values, null, anchor, offsets, values, noise);

    private void Evaluate(
        Tape tape, MovingBreaks? motion, double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise)
    {
        int count = offsets.Length;
        double[] x = new double[motion is null ? count : 3 * count], t = new double[count], result = new double[2 * count];
        for (int n = 0; n < count; n++)
        {
            (x[n], t[n]) = Split(anchor, offsets[n]);
            if (motion?.Segment(anchor, offsets[n]) is { } segment)
                (x[count + n], x[2 * count + n]) = (motion.Position(segment, x[n], 1), motion.Stretch(segment, 1));
        }
        tape.Evaluate(count, x, [], limits.P, t, result);
        result.AsSpan(0, count).CopyTo(values);
        result.AsSpan(count).CopyTo(noise);
    }

    private MovingBreaks Motion(double[]?[] path, double[] start, double[] end)
    {
        List<double> lags = [from, .. corners.Select(corner => corner.Lag)];
        List<double[]> series = [start];
        foreach (var (lag, function) in corners)
            series.Add(function!.Holds(Uses.Parameter)
                ? MovingBreaks.Follow(new([function]), lag, start.Length, j => limits.Parameter(j, path, start.Length))
                : Taylor.Constant(lag, start.Length));
        return double.IsFinite(to) ? new([.. lags, to], [.. series, end]) : new([.. lags], [.. series]);
    }

    // ∂K̂ = ∫ e^(−λs) ∂(K ds) − λ ∫ e^(−λs) K ∂s ds, where ∂ follows the lags as they move.
    private Slope Differentiate(int j)
    {
        var tapes = formula.Slopes(j);
        double[] speeds = tapes.Limits.Evaluate([], [], limits.P, 0);
        var motion = Motion(limits.Along(j), [from, speeds[0]], [to, speeds[1]]);
        void Flux(double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise)
        {
            Sample(anchor, offsets, values, noise);
            for (int n = 0; n < offsets.Length; n++)
            {
                int segment = motion.Segment(anchor, offsets[n]);
                double atAnchor = motion.Position(segment, anchor, 1), change = offsets[n] * motion.Stretch(segment, 1);
                values[n] *= atAnchor + change;
                noise[n] *= Math.Abs(atAnchor) + Math.Abs(change);
            }
        }

        var mass = Fit((anchor, offsets, values, noise) => Evaluate(tapes.Density, motion, anchor, offsets, values, noise));
        return new(new(Array.ConvertAll(mass, cell => cell.Piece)),
            motion.StandStill ? null : new(Array.ConvertAll(Fit(Flux), cell => cell.Piece)));
    }

    // A derivative is cut where the density is, or a heavy tail would weigh more in it.
    private FitCell[] Fit(Sampler sample)
    {
        var cells = DensityTail.Fit(sample, marks, to, kernel);
        double least = 1e-16 * cells.Sum(cell => cell.Piece.Mass), end = pieces.Pieces.Length == 0 ? to : pieces.Pieces[^1].To;
        return cells[..(Array.FindLastIndex(cells, cell => cell.Piece.From < end || cell.Piece.Mass > least) + 1)];
    }

    private MovingPiece[] Expand(double[]?[] path, int count)
    {
        double[][] ends = limits.Series(path, count);
        var motion = Motion(path, ends[0], ends[1]);
        double[] Make(Func<int, double> coefficient) => [.. Enumerable.Range(0, count).Select(coefficient)];
        double[] Mass(double anchor, double offset)
        {
            int segment = motion.Segment(anchor, offset);
            (anchor, offset) = Split(anchor, offset);
            double[] lag = Make(k => motion.Position(segment, anchor, k)), stretch = Make(k => motion.Stretch(segment, k));
            double[] density = formula.Series.Evaluate(count, symbol => symbol.Op switch
            {
                Op.State => lag,
                Op.Lag => Taylor.Scale(offset, stretch),
                _ => limits.Parameter(symbol.Index, path, count),
            })[0];
            return Taylor.Multiply(stretch, density);
        }

        // One mesh serves every coefficient: that of a sum of them, with weights that bear no relation to any.
        void Probe(double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise)
        {
            Sample(anchor, offsets, values, noise);
            for (int n = 0; n < offsets.Length; n++)
            {
                double[] mass = Mass(anchor, offsets[n]);
                for (int k = 1; k < count; k++)
                {
                    double term = Math.Pow(0.37, k) * mass[k];
                    (values[n], noise[n]) = (values[n] + term, noise[n] + 1e-15 * Math.Abs(term));
                }
            }
        }

        return Array.ConvertAll(Fit(Probe), cell =>
        {
            double[][] masses = Array.ConvertAll(cell.Offsets, offset => Mass(cell.Anchor, offset));
            int segment = motion.Segment(cell.Anchor, cell.Offsets[0]);
            return new MovingPiece(
                cell.Piece,
                [.. Enumerable.Range(0, count).Select(k => cell.Project(Array.ConvertAll(masses, mass => mass[k])))],
                Make(k => motion.Position(segment, cell.Piece.From, k)),
                Make(k => motion.Position(segment, cell.Piece.To, k)));
        });
    }

    private sealed record Slope(PiecewiseDensity Mass, PiecewiseDensity? Flux);

    private sealed record MovingPiece(Piece Piece, double[][] Density, double[] Start, double[] End);

    private sealed record Expansion(double[] Path, MovingPiece[] Pieces);
}
