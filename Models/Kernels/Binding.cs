namespace ContinuationKit;

/// <summary>Expressions in the parameters, from which a measure is made. Each tape is compiled when it is first needed.</summary>
internal sealed class KernelArguments(params Expr[] expressions)
{
    public TaylorTape Series => field ??= new(expressions);

    private Tape Values => field ??= new(Conditioning.Of(expressions));

    public Binding At(double[] p) => new(this, p, Array.TrueForAll(expressions, expr => expr.Op is Op.Constant or Op.Parameter)
        ? Array.ConvertAll(expressions, expr => expr.Evaluate(p))
        : Values.Evaluate([], [], p, 0));
}

/// <summary>A kernel's arguments at given parameter values, and how they move with the parameters.</summary>
internal sealed class Binding(KernelArguments arguments, double[] p, double[] values)
{
    // Made when it is first needed, since a large model may have as many kernels as parameters.
    private double[][]?[] KnownSlopes => field ??= new double[][]?[p.Length];

    public double[] P => p;

    public double[] Values => values;

    public double this[int argument] => values[argument];

    /// <summary>The series of a parameter, on a path as <see cref="Measure.TransformSeries"/> takes it.</summary>
    public double[] Parameter(int j, double[]?[] path, int count)
    {
        double[] series = Taylor.Constant(p[j], count);
        if (j < path.Length && path[j] is { } given)
            given.AsSpan(1, Math.Min(count, given.Length) - 1).CopyTo(series.AsSpan(1));
        return series;
    }

    /// <summary>The series of each argument along a path of the parameters.</summary>
    public double[][] Series(double[]?[] path, int count) =>
        arguments.Series.Evaluate(count, symbol => Parameter(symbol.Index, path, count));

    /// <summary>The path on which parameter j alone moves, at unit speed.</summary>
    public double[]?[] Along(int j)
    {
        var path = new double[]?[p.Length];
        path[j] = [p[j], 1];
        return path;
    }

    /// <summary>Each argument's value and its derivative by parameter j.</summary>
    public double[][] Slopes(int j) => j < p.Length ? KnownSlopes[j] ??= Series(Along(j), 2) : Series([], 2);
}
