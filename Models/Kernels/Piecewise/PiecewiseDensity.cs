namespace ContinuationKit;

/// <summary>
/// A density of polynomial pieces, end to end. A binary tree holds the moments of runs of pieces: a run that is short beside
/// 1/|λ|, or that lies inside an interval, counts as one piece. So a graded mesh or a long table costs little.
/// </summary>
internal sealed class PiecewiseDensity
{
    private readonly Run? root;
    private readonly double negligible;

    public PiecewiseDensity(Piece[] pieces)
    {
        Pieces = pieces;
        root = pieces.Length == 0 ? null : Join(pieces);
        negligible = Math.Log(Mass) - 41;
    }

    public Piece[] Pieces { get; }

    /// <summary>About ∫|K|.</summary>
    public double Mass => root?.Whole.Mass ?? 0;

    public DensityBounds Bounds => field ??= new(Pieces);

    /// <summary>One height over an interval, which may be empty.</summary>
    public static PiecewiseDensity Level(double from, double to, double height) =>
        new(to > from ? [Piece.Level(from, to, height)] : []);

    /// <summary>weight × K(s − τ). A piece may so become shorter than rounding, and then is only its mass.</summary>
    public PiecewiseDensity Shifted(double tau, double weight)
    {
        List<Piece> moved = [];
        double merged = 0;
        foreach (var piece in Pieces)
        {
            double[] moments = Taylor.Scale(weight, piece.Moments);
            moments[0] += merged;
            bool isEmpty = piece.From + tau == piece.To + tau;
            if (!isEmpty)
                moved.Add(new(piece.From + tau, piece.To + tau, moments) { Mass = weight * piece.Mass + Math.Abs(merged) });
            merged = isEmpty ? moments[0] : 0;
        }
        return new([.. moved]);
    }

    /// <summary>∫ K over [s, ∞), for s ≥ 0. It is summed from the far end, so that the tail keeps its digits.</summary>
    public PiecewiseDensity Tail()
    {
        List<Piece> tails = [];
        double beyond = 0;
        for (int i = Pieces.Length - 1; i >= 0; i--)
        {
            tails.Add(Pieces[i].Tail(beyond));
            beyond += Pieces[i].Moments[0];
        }
        if (Pieces is [{ From: > 0 } first, ..])
            tails.Add(Piece.Level(0, first.From, beyond));
        tails.Reverse();
        return new([.. tails]);
    }

    /// <summary>The density, 0 outside the pieces.</summary>
    public double Density(double s)
    {
        if (root is not { } run || s < run.Whole.From || s > run.Whole.To)
            return 0;
        while (run.Left is { } left)
            run = s < left.Whole.To ? left : run.Right!;
        return run.Whole.Density(s);
    }

    /// <summary>∫ (s − centre)^power K ds, for a power below 8.</summary>
    public double PowerMoment(int power, double centre)
    {
        var rule = Legendre.Gauss(power + 1);
        return Pieces.Sum(piece =>
        {
            double half = (piece.To - piece.From) / 2;
            double[] weights = Legendre.Project(Vectors.Tabulate(
                rule.Nodes.Length, n => rule.Weights[n] * Math.Pow(piece.From - centre + half * (1 + rule.Nodes[n]), power)));
            return piece.Moments.Take(power + 1).Select((moment, j) => (j + 0.5) * moment * weights[j]).Sum();
        });
    }

    public (Complex Value, Complex Slope) Transform(Complex lambda)
    {
        Complex value = 0, slope = 0;

        // The moments of a run resolve e^(−λs) up to this length. Growth along it counts for more, as it magnifies rounding.
        double resolved = 7.5 / Math.Sqrt(6 * lambda.Real * lambda.Real + lambda.Imaginary * lambda.Imaginary);
        void Add(Run run)
        {
            var piece = run.Whole;
            if (run.LogMass - lambda.Real * (lambda.Real > 0 ? piece.From - root!.Whole.From : piece.To) <= negligible)
                return;

            // The mean lag would cancel in a run whose mass is all at its start.
            if (run.Left is null || piece.To - piece.From <= resolved && piece.To <= 100 * run.Mean)
            {
                var part = piece.Transform(lambda);
                (value, slope) = (value + part.Value, slope + part.Slope);
                return;
            }
            Add(run.Left);
            Add(run.Right!);
        }

        if (root is not null)
            Add(root);
        return (value, slope);
    }

    /// <summary>The series of K̂(λ(ε)), for a density that stands still.</summary>
    public Complex[] Series(Complex[] lambda)
    {
        var sum = new Complex[lambda.Length];
        foreach (var piece in Pieces)
            sum = Taylor.Add(sum,
                piece.Series(
                    [piece.Moments], lambda, Taylor.Constant(piece.From, sum.Length), Taylor.Constant(piece.To, sum.Length)));
        return sum;
    }

    /// <summary>See <see cref="Measure.Moments"/>.</summary>
    public void Moments(double from, double to, Span<double> moments)
    {
        moments.Clear();
        if (root is not null)
            AddMoments(root, from, to, moments);
    }

    private static void AddMoments(Run run, double from, double to, Span<double> moments)
    {
        var piece = run.Whole;
        if (piece.To <= from || piece.From >= to || piece.Mass == 0)
            return;
        if (run.Left is null || piece.From >= from && piece.To <= to && moments.Length <= Legendre.Order)
        {
            AddPart(piece, from, to, moments);
            return;
        }
        AddMoments(run.Left, from, to, moments);
        AddMoments(run.Right!, from, to, moments);
    }

    private static void AddPart(Piece piece, double from, double to, Span<double> moments) => Legendre.AddMoments(
        piece.Moments,
        from > piece.From ? Legendre.Local(from, piece.From, piece.To) : -1,
        to < piece.To ? Legendre.Local(to, piece.From, piece.To) : 1,
        from < piece.From ? Legendre.Local(piece.From, from, to) : -1,
        to > piece.To ? Legendre.Local(piece.To, from, to) : 1,
        moments);

    private static Run Join(ReadOnlySpan<Piece> pieces)
    {
        double from = pieces[0].From, to = pieces[^1].To, middle = (from + to) / 2;
        if (pieces.Length == 1)
            return new(pieces[0], null, null, Math.Log(pieces[0].Mass), middle);
        int split = 1;
        while (split < pieces.Length - 1 && pieces[split].From + pieces[split].To < 2 * middle)
            split++;
        Run left = Join(pieces[..split]), right = Join(pieces[split..]);
        var whole = new Piece(from, to, new double[Legendre.Order]) { Mass = left.Whole.Mass + right.Whole.Mass };
        AddPart(left.Whole, from, to, whole.Moments);
        AddPart(right.Whole, from, to, whole.Moments);
        return new(whole, left, right, Math.Log(whole.Mass),
            (left.Mean * left.Whole.Mass + right.Mean * right.Whole.Mass) / (whole.Mass + 1e-300));
    }

    private sealed record Run(Piece Whole, Run? Left, Run? Right, double LogMass, double Mean);
}
