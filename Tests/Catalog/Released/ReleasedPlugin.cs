using System;
using System.Numerics;
using ContinuationKit;
using static ContinuationKit.Terms;

namespace ReleasedPlugin;

/// <summary>x′ = r x (1 − g(K ∗ x)), with this plugin's kernel K and function g.</summary>
public sealed class Growth : IModelPlugin
{
    public string Name => "released-growth";

    public string Description => "Logistic growth with a kernel and a function of the plugin";

    public void Define(ModelBuilder model)
    {
        Expr r = model.Parameter("r", 1), mean = model.Parameter("mean", 2);
        var x = model.State("x", initial: 0.9);
        var stages = new TwoStages();
        model.Rate(x, r * x * (1 - new Power().Definition.Of(Conv(Kernel.Custom(stages.Name, stages.Create, mean), x))));
    }
}

/// <summary>The kernel <c>stages(mean)</c>: the time spent in two equal exponential stages.</summary>
public sealed class TwoStages : IKernelPlugin
{
    public string Name => "stages";

    public int Arity => 1;

    public IKernel Create(double[] arguments) =>
        arguments[0] > 0 ? new Shape(2 / arguments[0]) : throw new InputException("two stages need a positive mean.");

    private sealed record Shape(double Rate) : IKernel
    {
        public double Abscissa => -Rate;

        public (double Start, double Finish) Support => (0, double.PositiveInfinity);

        public double Density(double s) => Rate * Rate * s * Math.Exp(-Rate * s);

        public Complex Transform(Complex lambda) => Rate * Rate / ((lambda + Rate) * (lambda + Rate));
    }
}

/// <summary>The function <c>power(u)</c> = u^(3/2). Its exponent is the product of two results of the library.</summary>
public sealed class Power : IFunctionPlugin
{
    public OpaqueFunction Definition
    {
        get
        {
            double n = Simulated() * AspectRatio();
            return new("power", u => Math.Pow(u, n), derivative: u => n * Math.Pow(u, n - 1));
        }
    }

    // The solution of x′ = 1/4 from 0 is 1/2 at t = 2.
    private static double Simulated()
    {
        var options = new SimulationOptions { LinearAlgebra = LinearAlgebra.Managed };
        Trajectory trajectory = Simulation.Simulate(Model.Parse("x' = 0.25"), 2, options);
        TimeCourse x = trajectory["x"];
        SimulationEnd end = trajectory.End;
        return end == SimulationEnd.Completed ? x.At(2) : throw new ComputationException($"the simulation ended: {end}.");
    }

    // 3, from a figure of 120 by 40 millimetres.
    private static double AspectRatio()
    {
        var options = new FigureOptions { Size = new FigureSize(120, 40), X = new AxisOptions { Log = true } };
        return options is { Size: { } size, X.Log: true }
            ? size.Width / size.Height
            : throw new ComputationException("the figure lost its options.");
    }
}
