namespace ContinuationKit;

/// <summary>A constant solution.</summary>
public sealed class Equilibrium : Solution
{
    internal Equilibrium(Model model, double[] x, double[] scales, Func<Spectrum> roots) : base(model, scales, roots) => X = x;

    /// <summary>The states and aux quantities.</summary>
    public NamedValues State { get => field ??= Evaluate(); internal init; }

    /// <summary>A state or an aux quantity.</summary>
    public double this[string variable] => State[Model.VariableIndex(variable)];

    /// <summary>
    /// The rightmost characteristic roots, by falling real part. At a special point, an ODE gives all of them, and a model
    /// with memory every unstable one and at least the leading four, as far as they exist.
    /// </summary>
    public IReadOnlyList<Complex> LeadingRoots => Spectrum.Values;

    /// <inheritdoc/>
    public override NamedValues Min => State;

    /// <inheritdoc/>
    public override NamedValues Max => State;

    /// <inheritdoc/>
    public override NamedValues Mean => State;

    /// <inheritdoc/>
    public override double Norm => Blas.Norm(X.AsSpan(0, Model.Definition.States.Length));

    /// <summary>Every unknown of the equations, hidden ones too.</summary>
    internal double[] X { get; }

    internal override (double[] Values, double[] Scales) Features => (X, Scales);

    /// <inheritdoc/>
    public override string ToString() => State.Count <= 6 ? State.ToString() : $"norm = {Norm.Show()}";

    internal override Solution Examined(ContinuationOptions options) => throw new NotImplementedException();

    private NamedValues Evaluate()
    {
        var equations = Model.Equations;
        double[] z = equations.SteadyMemory(X, Model.P, equations.Bind(Model.P));
        return new(Model.Variables, equations.Outputs.Values.Evaluate(X, z, Model.P, 0));
    }
}
