namespace ContinuationKit;

/// <summary>
/// The known roots of a large system, and the check of their count: the argument principle on det Δ with them divided out. It
/// needs only values of the determinant, which the sparse factors give.
/// </summary>
internal sealed class RootCensus(SparseCharacteristic delta)
{
    /// <summary>Two roots within this many errors of each other are one.</summary>
    public const double Same = 30;

    // A multiplicity is read from this many errors away.
    private const double Clear = 300;

    /// <summary>By falling real part.</summary>
    public List<Root> Roots { get; } = [];

    /// <summary>How many roots that are not known lie in a box, and where their moments put one of them.</summary>
    public sealed record Missing(int Count, Complex Guess);

    /// <summary>The known root that a new one is, or −1.</summary>
    public int IndexOf(Root root) =>
        Roots.FindIndex(other => (other.Value - root.Value).Magnitude <= Same * (other.Error + root.Error));

    public void Add(Root root) => Roots.Insert(Roots.FindLastIndex(other => other.Value.Real >= root.Value.Real) + 1, root);

    /// <summary>
    /// Finds how many more roots lie at a known one, and adds them to its multiplicity. Twice as far from m of them, the
    /// determinant is 2^m times as large.
    /// </summary>
    public int Multiply(int k, double rate)
    {
        // Parts of the scale: the nearest view and the furthest, which lie the factor apart. A count is this near to a whole one.
        const double Nearest = 1e-9, Furthest = 1e-3, Widening = 30, Whole = 0.05;

        var root = Roots[k];
        double scale = root.Value.Magnitude + rate, first = Math.Max(Nearest * scale, Clear * root.Error);
        for (double distance = first; distance == first || distance < Furthest * scale; distance *= Widening)
        {
            var offset = distance * new Complex(0.6, 0.8);
            double count = (Log(root.Value + 2 * offset) - Log(root.Value + offset)).Real / Math.Log(2);
            if (!(Math.Abs(count - Math.Round(count)) < Whole))
                continue;
            int more = Math.Max(0, (int)Math.Round(count));
            Roots[k] = new(root.Value, root.Multiplicity + more, more > 0 && distance > first ? distance / Widening : root.Error);
            return more;
        }
        return 0;
    }

    /// <summary>Null if a root lies on the way, or the evaluations run out.</summary>
    public Missing? In(Box box, double firstStep, int mostValues)
    {
        // The slope at the start is taken over this part of the first step.
        const double Probe = 1e-3;

        Complex start = new(box.Left, box.Bottom), first = 0, second = 0;
        Complex[] corners = [start, new(box.Left, box.Top), new(box.Right, box.Top), new(box.Right, box.Bottom), start];
        void Note(Complex middle, Complex change) =>
            (first, second) = (first + (middle -= box.Centre) * change, second + middle * middle * change);
        if (Winding.Along(Log, box.IsMirrored ? corners[..^1] : corners, firstStep, mostValues, Probe, Note) is not { } turn)
            return null;

        var (count, guess) = box.Read(new(0, turn), first, second);
        return new(count, guess);
    }

    private Complex Log(Complex lambda)
    {
        var sum = delta.LogDeterminant(lambda);
        foreach (var (root, multiplicity, _) in Roots)
            sum -= multiplicity * Complex.Log(
                root.Imaginary == 0 ? lambda - root : (lambda - root) * (lambda - Complex.Conjugate(root)));
        return sum;
    }
}
