namespace ContinuationKit;

/// <summary>The gradient of one number by the unknowns, the period and the parameters, as a sum that is being gathered.</summary>
internal sealed class Covector(Baseline at)
{
    /// <summary>A function, whose product ⟨X, δx⟩ is the change.</summary>
    public Complex[] X { get; } = new Complex[at.X.Length];

    public Complex Period { get; set; }

    public Complex[] P { get; } = new Complex[at.Model.P.Length];

    /// <summary>The size of the terms of each entry of P, before anything cancels.</summary>
    public double[] Bulk { get; } = new double[at.Model.P.Length];

    /// <summary>The same for the period.</summary>
    public double PeriodBulk { get; set; }

    /// <summary>Of the real part.</summary>
    public Slopes Real => new(Array.ConvertAll(P, entry => entry.Real), Bulk);

    /// <summary>Of the imaginary part.</summary>
    public Slopes Imaginary => new(Array.ConvertAll(P, entry => entry.Imaginary), Bulk);

    public void AddToParameter(int j, (Complex Value, double Bulk) sum) =>
        (P[j], Bulk[j]) = (P[j] + sum.Value, Bulk[j] + sum.Bulk);

    public void AddToPeriod(double factor, (Complex Value, double Bulk) sum) =>
        (Period, PeriodBulk) = (Period + factor * sum.Value, PeriodBulk + Math.Abs(factor) * sum.Bulk);

    /// <summary>this += factor × other, whose terms count with the given weight.</summary>
    public Covector Add(Complex factor, Covector other, double weight)
    {
        for (int e = 0; e < X.Length; e++)
            X[e] += factor * other.X[e];
        (Period, PeriodBulk) = (Period + factor * other.Period, PeriodBulk + weight * other.PeriodBulk);
        for (int j = 0; j < P.Length; j++)
            AddToParameter(j, (factor * other.P[j], weight * other.Bulk[j]));
        return this;
    }

    /// <summary>The change of the number along a real direction.</summary>
    public Complex ChangeAlong(Direction u) =>
        at.Inner(X, u.X).Value + Period * u.Period + (u.Parameter < 0 ? 0 : P[u.Parameter] * u.Pace);

    /// <summary>The same for a real number.</summary>
    public double Along(Direction u) => ChangeAlong(u).Real;
}

/// <summary>The derivatives of one real number by all parameters, each with the size of its terms.</summary>
internal sealed record Slopes(double[] Values, double[] Bulk)
{
    public double this[int parameter] => Values[parameter];

    public Slopes Times(double factor) => new(Vectors.Times(factor, Values), Vectors.Times(Math.Abs(factor), Bulk));

    public Slopes Plus(double factor, Slopes other) =>
        new(Vectors.Combine(1, Values, factor, other.Values), Vectors.Combine(1, Bulk, Math.Abs(factor), other.Bulk));
}
