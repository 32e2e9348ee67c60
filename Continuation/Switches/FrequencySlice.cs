namespace ContinuationKit;

/// <summary>A frequency at which |P| = |Q|, with the angle of e^(−iθ) = −P/Q and the sign of ∂(|P|² − |Q|²)/∂ω.</summary>
internal sealed record Gate(double Omega, double Theta, int Sign);

/// <summary>Q/P on the imaginary axis at one equilibrium, and the frequencies at which roots could cross there.</summary>
internal sealed class FrequencySlice
{
    // A limit on the effort for one equilibrium.
    private const int MostSamples = 20000;

    // The top doubles, at most so often, until ln |Q/P| is clearly negative there. The samples go the factor beyond it.
    private const int MostDoublings = 30;
    private const double Clear = 0.01, Beyond = 1.1;

    // A step turns the terms of the other lags by at most this angle.
    private const double MostTurn = 0.3;

    // As parts of the rate: the first frequency, and that below which little happens. Below and above that, a step is at most the
    // last two parts of the frequency.
    private const double Lowest = 1e-4, Low = 0.03, LowStep = 0.6, HighStep = 0.08;

    // A gate is placed to the first part of its step. A form holds if it does so to the second part, far above rounding.
    private const double Accuracy = 1e-12, Agreed = 1e-8;

    // Caps on ln |Q/P|: for the search of its zeros, and to keep the ratio finite.
    private const double MostGain = 30, MostLog = 100;

    private readonly DelayForm form;
    private readonly CharacteristicFunction function;
    private readonly Complex[] a, b, transforms;

    public FrequencySlice(BranchPath path, double position, DelayForm form, LinearAlgebra algebra)
    {
        (Position, Point, this.form) = (position, path.At(position), form);
        var matrix = Point.Matrix;
        (Lag, function) = (form.Lag(Point), new(matrix, Point.Scales, algebra));
        (a, b, transforms) =
            (new Complex[matrix.Delays.Length], new Complex[matrix.Delays.Length], new Complex[matrix.Delays.Length]);

        double rate = TimeScales.Of(matrix, Point.Scales).Rate;
        var algebraic = new AlgebraicRows(matrix, algebra);
        Top = 2 * new RootBounds(matrix, algebraic, DifferenceOperator.Of(matrix, algebraic, algebra), rate).Height(0);
        for (int i = 0; i < MostDoublings && double.IsFinite(Top) && Gain(Top) > -Clear; i++)
            Top *= 2;
        double spacing = MostTurn / form.OtherLag(Point);
        IsResolved = double.IsFinite(Top) && Top / spacing < MostSamples;
        if (!IsResolved)
            return;

        List<double> grid = [];
        double Step(double omega) => Math.Min(spacing, (omega < Low * rate ? LowStep : HighStep) * omega);
        for (double omega = Lowest * rate; omega < Beyond * Top; omega += Step(omega))
            grid.Add(omega);
        Gates = SampledZeros.Of(Gain, grid, grid.ConvertAll(Gain), Accuracy).ConvertAll(zero =>
            new Gate(zero.X, (-Ratio(zero.X, 1)).Phase is var theta && theta < 0 ? theta + Math.Tau : theta, -zero.Slope));
    }

    public double Position { get; }

    public Equilibrium Point { get; }

    public double Lag { get; }

    /// <summary>Above this frequency |P| > |Q|.</summary>
    public double Top { get; }

    /// <summary>False if the frequencies have no bound, or other delays make too many of them.</summary>
    public bool IsResolved { get; }

    /// <summary>By rising frequency.</summary>
    public List<Gate> Gates { get; } = [];

    /// <summary>Whether det Δ = P + Q E^power here, tried for an arbitrary E at the gates and at other frequencies.</summary>
    public bool IsBinomial(int power) =>
        Gates.Select(gate => gate.Omega).Concat([0.013 * Top, 0.11 * Top, 0.4 * Top]).All(omega =>
    {
        Complex unit = Ratio(omega, 1), other = Ratio(omega, Complex.FromPolarCoordinates(1, 2));
        return !((other - unit * Complex.FromPolarCoordinates(1, 2 * power)).Magnitude > Agreed * (1 + unit.Magnitude));
    });

    private double Gain(double omega) => Math.Clamp(Math.Log(Ratio(omega, 1).Magnitude), -MostGain, MostGain);

    // (det Δ at E) / P − 1.
    private Complex Ratio(double omega, Complex e)
    {
        var lambda = new Complex(0, omega);
        form.Split(Point.Matrix.Delays, lambda, Lag, a, b);
        for (int d = 0; d < a.Length; d++)
            transforms[d] = a[d] + b[d] * e;
        var quotient = function.LogWith(lambda, transforms) - function.LogWith(lambda, a);
        return Complex.FromPolarCoordinates(Math.Exp(Math.Min(quotient.Real, MostLog)), quotient.Imaginary) - 1;
    }
}
