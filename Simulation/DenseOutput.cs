using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>The unknowns x and the memory terms z of a simulation, as a polynomial on each step.</summary>
/// <param name="Times">
/// The ends of the steps, from 0. It is 0 alone if no step was taken, and one step's values are then x(0), z(0).
/// </param>
/// <param name="Values">For each step, each component of (x, z) in turn at the eight nodes of <see cref="Radau"/>.</param>
internal sealed record DenseOutput(IReadOnlyList<double> Times, IReadOnlyList<double[]> Values)
{
    /// <summary>The number of components of (x, z).</summary>
    public int Width => Values[0].Length / Nodes;

    /// <summary>Whether it is a map's. It then has one list of values for each time, which holds until the next.</summary>
    public bool IsDiscrete { get; init; }

    /// <summary>How many values each component has in a list.</summary>
    public int Nodes => IsDiscrete ? 1 : Radau.Nodes;

    /// <summary>The steps so far, in lists that do not grow.</summary>
    public DenseOutput Copy() => this with { Times = Times.ToArray(), Values = Values.ToArray() };

    /// <summary>(x, z) at a time. At a jump it is the value just after, except at the very end.</summary>
    public double[] At(double time)
    {
        if (IsDiscrete)
            return [.. Values[Whole(time)]];
        var (step, theta) = Locate(time);
        var basis = Radau.Basis(theta);
        var result = new double[Width];
        for (int i = 0; i < result.Length; i++)
        {
            var values = Values[step].AsSpan(i * Radau.Nodes, Radau.Nodes);
            result[i] = theta == 1 ? values[^1] : NodeValues.Of(values).At(basis);
        }
        return result;
    }

    /// <summary>x and z at a time, for the model whose equations were solved.</summary>
    public (double[] X, double[] Z) Split(Model model, double time)
    {
        double[] both = At(time);
        return (both[..model.Equations.Size], both[model.Equations.Size..]);
    }

    /// <summary>That model's variables at a time.</summary>
    public double[] Variables(Model model, double time)
    {
        var (x, z) = Split(model, time);
        return model.Equations.Outputs.Values.Evaluate(x, z, model.P, IsDiscrete ? Whole(time) : time);
    }

    /// <summary>One component of (x, z) at a time.</summary>
    public double At(double time, int component)
    {
        if (IsDiscrete)
            return Values[Whole(time)][component];
        var (step, theta) = Locate(time);
        var values = Values[step].AsSpan(component * Radau.Nodes, Radau.Nodes);
        return theta == 1 ? values[^1] : Radau.Interpolate(values, theta);
    }

    /// <summary>The width of a model's output.</summary>
    public static int WidthOf(Model model) => model.Equations.Size + model.Equations.Memory.Length;

    /// <summary>The model with its ages refined as a simulation refines them, until its output has this width.</summary>
    public static Model Refine(Model model, int width)
    {
        model = model.AsWritten;
        for (int round = 0; round < Simulator.MostAgeRefinements && WidthOf(model) < width; round++)
            model = model.Refined() ?? model;
        return model;
    }

    /// <summary>The last step that starts at or before the time; the first if there is none.</summary>
    public static int StepAt(IReadOnlyList<double> times, double time)
    {
        ReadOnlySpan<double> all = times is List<double> list ? CollectionsMarshal.AsSpan(list) : times as double[] ?? [.. times];
        return Math.Clamp(SortedValues.CountUpTo(all, time) - 1, 0, Math.Max(all.Length - 2, 0));
    }

    // A time that was worked out from a phase may be a little below its whole number.
    private int Whole(double time)
    {
        const double Rounded = 1e-6;
        return (int)Math.Clamp(time + Rounded, 0, Values.Count - 1);
    }

    private (int Step, double Theta) Locate(double time)
    {
        int step = StepAt(Times, time);
        return (step, Times.Count == 1 ? 0 : (time - Times[step]) / (Times[step + 1] - Times[step]));
    }
}
