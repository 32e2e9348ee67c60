namespace ContinuationKit;

/// <summary>
/// An equilibrium or an orbit, as the adjoint sees it: the one equation at some points of a period, of which an equilibrium has
/// one. A function is the list of its values there, component by component. One "of the exponent λ" is e^(λt) times a periodic
/// function. ⟨a, b⟩ is the mean of a·b over the period, and conjugates nothing.
/// </summary>
internal abstract class Baseline(Model model, double[] scales, ContinuationOptions options)
{
    public Model Model => model;

    public Equations Equations => model.Equations;

    public double[] Scales => scales;

    public ContinuationOptions Options => options;

    public int Count => Weights.Length;

    public abstract double[] Weights { get; }

    public abstract double[] Times { get; }

    public abstract double[] X { get; }

    /// <summary>The memory terms.</summary>
    public abstract double[] Z { get; }

    /// <summary>T. That of an equilibrium is 1, and nothing depends on it.</summary>
    public abstract double Period { get; }

    /// <summary>dx/dt.</summary>
    public abstract Complex[] Velocity { get; }

    /// <summary>The error of what is computed here, as a part of the terms that it is summed from.</summary>
    public abstract double Accuracy { get; }

    /// <summary>A sum below this part of its terms cannot be told from 0.</summary>
    public abstract double Noise { get; }

    /// <summary>dT/dp for each parameter, if a forcing sets the period.</summary>
    public virtual double[]? PeriodSlopes => null;

    /// <summary>Where the solution passes a kink or a jump of the equations.</summary>
    public virtual IReadOnlyList<Switching> Switchings => [];

    /// <summary>The input g of a memory term.</summary>
    public abstract Complex[] Input(int term);

    /// <summary>dg/dt of that input.</summary>
    public abstract Complex[] InputRate(int term);

    /// <summary>d/dt of one component, of the exponent λ.</summary>
    public abstract Complex[] Rate(Complex[] g, Complex lambda);

    /// <summary>W g = ∫ g(t − s) dh(s), with a moving lag frozen, for g of the exponent λ.</summary>
    public abstract Complex[] Remember(int term, Complex[] g, Complex lambda);

    /// <summary>W*h, which has ⟨W*h, g⟩ = ⟨h, W g⟩ and so looks ahead. h is of the exponent −λ.</summary>
    public abstract Complex[] Anticipate(int term, Complex[] h, Complex lambda);

    /// <summary>The same for the measure s dh(s).</summary>
    public abstract Complex[] AnticipateMoment(int term, Complex[] h, Complex lambda);

    /// <summary>
    /// Σ ⟨h, ∂W/∂p g⟩ over the terms of one kernel, for each of the parameters; and the size of what is summed.
    /// </summary>
    public abstract (Complex Value, double Bulk)[] ByKernel(int kernel, int[] parameters, KernelUse[] uses, Complex lambda);

    /// <summary>The linearised equations on functions of the exponent λ, on which they have this many null vectors.</summary>
    public abstract Inverse Invert(Complex lambda, int nullity);

    /// <summary>The same unknowns at the same phases, after a step of the period and the parameter of a direction.</summary>
    public abstract Baseline Moved(Direction direction, double step);

    public double[] Evaluate(Tape tape) => Evaluate(tape, X, Z);

    public double[] Evaluate(Tape tape, double[] x, double[] z)
    {
        double[] values = new double[tape.Count * Count];
        if (tape.Count > 0 && Count == 1)
            tape.Evaluate(x, z, Model.P, Times[0], values);
        else if (tape.Count > 0)
            tape.Evaluate(Count, x, z, Model.P, Times, values);
        return values;
    }

    /// <summary>⟨a, b⟩, and the size of its terms.</summary>
    public (Complex Value, double Bulk) Inner(Complex[] a, Complex[] b)
    {
        var (sum, bulk, weights) = (Complex.Zero, 0.0, Weights);
        for (int first = 0; first < a.Length; first += weights.Length)
            for (int j = 0; j < weights.Length; j++)
            {
                var term = weights[j] * a[first + j] * b[first + j];
                (sum, bulk) = (sum + term, bulk + Math.Abs(term.Real) + Math.Abs(term.Imaginary));
            }
        return (sum, bulk);
    }

    public Complex[] Part(Complex[] functions, int i) => functions.AsSpan(i * Count, Count).ToArray();

    /// <summary>Adds a multiple of a function to component i of another.</summary>
    public static void Add(double factor, Complex[] g, Complex[] sum, int i)
    {
        for (int j = 0; j < g.Length; j++)
            sum[i * g.Length + j] += factor * g[j];
    }

    private protected Model MovedModel(Direction direction, double step)
    {
        double[] p = [.. Model.P];
        if (direction.Parameter >= 0)
            p[direction.Parameter] += step * direction.Pace;
        return Model.At(p);
    }
}

/// <summary>A memory term in ⟨h, W g⟩, with dg/dt.</summary>
internal sealed record KernelUse(int Term, Complex[] H, Complex[] G, Complex[] Rate);

/// <summary>A time at which a switching function u changes sign.</summary>
/// <param name="Function">Which of <see cref="Equations.SwitchingFunctions"/> it is.</param>
/// <param name="Slope">du/ds there, for the phase s.</param>
/// <param name="Before">The function whose product with any other is that one's value just before.</param>
/// <param name="After">The same for just after.</param>
internal sealed record Switching(int Function, double Slope, Complex[] Before, Complex[] After);

/// <summary>A change of the unknowns, of the period, and of one parameter unless that is −1.</summary>
internal sealed record Direction(Complex[] X, double Period = 0, int Parameter = -1, double Pace = 0);

/// <summary>
/// The derivative J of F = f − M x′ by the unknowns, and by the period if that is free. The phase is held. Each null vector has a
/// border, so that J is solved with up to a multiple of some columns b, and with no part along some rows d.
/// </summary>
internal abstract class Inverse
{
    /// <summary>The k-th null vector q, of size 1 in the scales.</summary>
    public abstract Direction Right(int k);

    /// <summary>The k-th null vector w of the adjoint.</summary>
    public abstract Complex[] Left(int k);

    /// <summary>The u with J u + pace × F_p = 0.</summary>
    public abstract Direction Response(int parameter, double pace);

    /// <summary>The ψ with J*ψ = c, for the parts of c in the unknowns and the period.</summary>
    public abstract Complex[] Adjoint(Covector c);
}
