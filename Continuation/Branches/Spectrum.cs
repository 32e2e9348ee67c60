namespace ContinuationKit;

/// <summary>What the values of a spectrum are, and so where the boundary of stability lies.</summary>
internal enum SpectrumKind
{
    Roots,
    Multipliers,
}

/// <summary>Why a value lies on the boundary of stability by right. Such a value never counts as unstable.</summary>
internal enum Role
{
    None,

    /// <summary>It makes this point a bifurcation.</summary>
    Critical,

    /// <summary>A curve in two parameters keeps it there all along.</summary>
    Held,
}

/// <summary>The characteristic roots or the nontrivial multipliers of a solution, as far as they are known.</summary>
/// <param name="Kind">Which of the two.</param>
/// <param name="Values">From the most unstable down, the upper one of a pair first, each as often as its multiplicity.</param>
/// <param name="Margins">For each value, how far it lies on the unstable side: Re λ, or (|μ| − 1)/(|μ| + 1).</param>
/// <param name="Errors">The uncertainty of each margin. A margin that is not larger than that does not count as unstable.</param>
internal sealed record Spectrum(SpectrumKind Kind, Complex[] Values, double[] Margins, double[] Errors)
{
    /// <summary>An error is only an estimate, so a margin must be this many times as large for its sign to count.</summary>
    public const double Decisive = 20;

    /// <summary>The role of each value; empty if none has one.</summary>
    public Role[] Roles { get; init; } = [];

    /// <summary>What is uncertain about these values, or about the solution that they belong to.</summary>
    public Doubt[] Doubts { get; init; } = [];

    /// <summary>Whether the count of unstable values can be vouched for.</summary>
    public bool IsKnown => !Array.Exists(Doubts, doubt => doubt.Kind == DoubtKind.UnknownStability);

    /// <summary>The value of a perturbation that neither grows nor turns, as at a fold.</summary>
    public double Steady => Kind == SpectrumKind.Roots ? 0 : 1;

    public int Unstable => CountBeyond(1);

    /// <summary>The error of the margin that is nearest to 0.</summary>
    public double Error
    {
        get
        {
            int nearest = 0;
            for (int k = 1; k < Margins.Length; k++)
                nearest = Math.Abs(Margins[k]) < Math.Abs(Margins[nearest]) ? k : nearest;
            return Errors.Length > 0 ? Errors[nearest] : IsKnown ? 0 : 1;
        }
    }

    public static Spectrum OfRoots(Complex[] roots, double[] errors) => Sorted(SpectrumKind.Roots, roots, errors);

    public static Spectrum OfMultipliers(Complex[] multipliers, double error) =>
        Sorted(SpectrumKind.Multipliers, multipliers, Filled(multipliers.Length, error));

    public static Spectrum Unknown(SpectrumKind kind, string message) =>
        new Spectrum(kind, [], [], []).With(DoubtKind.UnknownStability, message);

    public Role RoleOf(int k) => Roles.Length > 0 ? Roles[k] : Role.None;

    public int CountOf(Role role)
    {
        int count = 0;
        for (int k = 0; k < Values.Length; k++)
            count += RoleOf(k) == role ? 1 : 0;
        return count;
    }

    /// <summary>How many values without a role have a margin above this multiple of their error.</summary>
    public int CountBeyond(double errors)
    {
        int count = 0;
        for (int k = 0; k < Margins.Length; k++)
            count += RoleOf(k) == Role.None && Margins[k] > errors * Errors[k] ? 1 : 0;
        return count;
    }

    /// <summary>Whether the k-th value is too near the boundary for its side to be relied on.</summary>
    public bool IsFaint(int k) => RoleOf(k) != Role.None || !(Math.Abs(Margins[k]) > Decisive * Errors[k]);

    public double MarginOf(Complex value) => Kind == SpectrumKind.Roots ? value.Real : 1 - 2 / (value.Magnitude + 1);

    /// <summary>
    /// On the scale of the margins. For multipliers it is the chord on Riemann's sphere, on which all huge ones are close.
    /// </summary>
    public double Distance(Complex a, Complex b) => Kind == SpectrumKind.Roots
        ? Math.Abs(a.Real - b.Real) + Math.Abs(a.Imaginary - b.Imaginary)
        : (a - b).Magnitude / double.Hypot(1, a.Magnitude) / double.Hypot(1, b.Magnitude);

    /// <summary>The position of the value without a role that is nearest to a target, or −1 if there is none.</summary>
    public int NearestFree(Complex target) => Nearest(target, Roles);

    /// <summary>The position of the value that is nearest to a target, or −1 if there is none.</summary>
    public int Nearest(Complex target) => Nearest(target, []);

    /// <summary>How far the nearest value is from a target.</summary>
    public double Gap(Complex target) =>
        Nearest(target) is >= 0 and var k ? Distance(Values[k], target) : double.PositiveInfinity;

    public Spectrum With(DoubtKind kind, string message) => this with { Doubts = [.. Doubts, new(kind, message)] };

    /// <summary>Gives a role to one more value for each target: the nearest that has none yet.</summary>
    public Spectrum Marking(Role role, params Complex[] targets)
    {
        Role[] roles = Roles.Length > 0 ? (Role[])Roles.Clone() : new Role[Values.Length];
        foreach (var target in targets)
            if (Nearest(target, roles) is >= 0 and var k)
                roles[k] = role;
        return this with { Roles = roles };
    }

    /// <summary>With the roles of another computation of the same spectrum, in place of its own.</summary>
    public Spectrum MarkedAs(Spectrum? other)
    {
        var marked = this with { Roles = [] };
        for (int k = 0; k < other?.Roles.Length; k++)
            if (other.Roles[k] != Role.None)
                marked = marked.Marking(other.Roles[k], other.Values[k]);
        return marked;
    }

    /// <summary>For an ordinary point of another branch: with no roles, and no doubts but of its count.</summary>
    public Spectrum AsOrdinary() => this with { Roles = [], Doubts = IsKnown ? [] : Doubts };

    /// <summary>The values that may change sides along a curve: all that it does not hold.</summary>
    public Spectrum Unheld() => CountOf(Role.Held) == 0 ? this : Where(k => Roles[k] != Role.Held);

    /// <summary>The values at the positions that pass a test.</summary>
    public Spectrum Where(Func<int, bool> keeps)
    {
        int count = 0;
        var (values, margins, errors) = (new Complex[Values.Length], new double[Values.Length], new double[Values.Length]);
        var roles = new Role[Values.Length];
        for (int k = 0; k < Values.Length; k++)
            if (keeps(k))
                (values[count], margins[count], errors[count], roles[count++]) = (Values[k], Margins[k], Errors[k], RoleOf(k));
        var kept = new Role[count];
        Array.Copy(roles, kept, count);
        return this with { Values = values[..count], Margins = margins[..count], Errors = errors[..count], Roles = kept };
    }

    private static double[] Filled(int count, double value)
    {
        double[] filled = new double[count];
        Array.Fill(filled, value);
        return filled;
    }

    // By insertion: the lists are short or nearly in order, and a generic sort would have to be compiled at start-up.
    private static Spectrum Sorted(SpectrumKind kind, Complex[] unsorted, double[] errors)
    {
        int n = unsorted.Length;
        var sorted = new Spectrum(kind, new Complex[n], new double[n], new double[n]);
        var (values, keys) = (sorted.Values, sorted.Margins);
        for (int i = 0; i < n; i++)
        {
            // The margins of tiny multipliers round to one number, so the moduli are sorted.
            var (value, j) = (unsorted[i], i);
            double key = kind == SpectrumKind.Roots ? value.Real : value.Magnitude;
            for (; j > 0 && (key > keys[j - 1] || key == keys[j - 1] && Precedes(value, values[j - 1])); j--)
                (values[j], keys[j], sorted.Errors[j]) = (values[j - 1], keys[j - 1], sorted.Errors[j - 1]);
            (values[j], keys[j], sorted.Errors[j]) = (value, key, errors[i]);
        }
        for (int k = 0; k < n; k++)
            sorted.Margins[k] = sorted.MarginOf(values[k]);
        return sorted;
    }

    private static bool Precedes(Complex a, Complex b) =>
        Math.Abs(a.Imaginary) == Math.Abs(b.Imaginary)
            ? a.Imaginary > b.Imaginary
            : Math.Abs(a.Imaginary) < Math.Abs(b.Imaginary);

    private int Nearest(Complex target, Role[] taken)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        for (int k = 0; k < Values.Length; k++)
            if ((taken.Length == 0 || taken[k] == Role.None) && Distance(Values[k], target) is var distance && distance < least)
                (nearest, least) = (k, distance);
        return nearest;
    }
}
