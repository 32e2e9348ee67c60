namespace ContinuationKit;

/// <summary>
/// How the first entries of a vector u describe an orbit's shape: the unknowns at the points, then on a mesh the logarithm of
/// each interval's width, up to a common constant. Each mesh point has a label that it keeps as it moves, and labels mean the
/// same in all layouts of a branch. That is what carries a point from one mesh to another.
/// </summary>
/// <param name="Unknowns">Those of the equations.</param>
/// <param name="Grid">The grid as it was when the layout was made.</param>
/// <param name="Labels">Of the mesh points, rising from 0 to 1. Null on a Fourier grid, whose labels are the phases.</param>
/// <param name="Logarithms">Which unknowns stand by their logarithms.</param>
internal sealed record OrbitLayout(Unknown[] Unknowns, OrbitGrid Grid, double[]? Labels, Logarithms Logarithms)
{
    public int Values => Unknowns.Length * Grid.Count;

    public int Widths => Labels?.Length - 1 ?? 0;

    public static OrbitLayout Of(Orbit orbit) =>
        new(orbit.Model.Equations.Unknowns, orbit.Grid, orbit.Data.Mesh, orbit.Shape.Logarithms);

    public OrbitGrid GridOf(double[] u) => Labels is null ? Grid : new MeshGrid(Breaks(u));

    /// <summary>The layout in which the orbit u lies on another grid.</summary>
    public OrbitLayout Regridded(double[] u, OrbitGrid grid) =>
        this with
        {
            Grid = grid,
            Labels = grid is not MeshGrid mesh ? null : Labels is null ? mesh.Breaks : Map(Breaks(u), Labels, mesh.Breaks),
        };

    /// <summary>Whether a vector means the same in the other layout.</summary>
    public bool SameAs(OrbitLayout other) =>
        (Labels is null ? other.Grid == Grid : other.Labels == Labels) && Logarithms.SameAs(other.Logarithms);

    /// <summary>Writes the shape of an orbit.</summary>
    public void Pack(Orbit orbit, double[] u) =>
        Write(orbit.Grid, orbit.Shape.Logarithms, orbit.Shape.Logarithms.Working(orbit.Grid, orbit.Data.Values), Grid, u);

    /// <summary>Writes the shape that a vector of another layout describes.</summary>
    public void Import(OrbitLayout from, double[] vector, double[] u)
    {
        var source = from.GridOf(vector);
        var target = Labels is null
            ? Grid
            : new MeshGrid(source is MeshGrid mesh ? Map(from.Labels!, mesh.Breaks, Labels) : Labels);
        Write(source, from.Logarithms, vector, target, u);
    }

    private void Write(OrbitGrid source, Logarithms coordinates, double[] x, OrbitGrid target, double[] u)
    {
        if (source == target)
            x.AsSpan(0, Values).CopyTo(u);
        else
            source.Resample(Unknowns, x, target.Points, u);
        Logarithms.Adopt(coordinates, target, u);
        for (int l = 0; l < Widths; l++)
            u[Values + l] = Math.Log(((MeshGrid)target).Width(l));
    }

    private double[] Breaks(double[] u)
    {
        double[] breaks = new double[Widths + 1];
        for (int l = 0; l < Widths; l++)
            breaks[l + 1] = breaks[l] + Math.Exp(u[Values + l]);
        for (int l = 1; l <= Widths; l++)
            breaks[l] /= breaks[Widths];
        return breaks;
    }

    // The piecewise linear function that takes one rising list to another, at rising places. All three run from 0 to 1.
    private static double[] Map(double[] from, double[] to, double[] places)
    {
        double[] images = new double[places.Length];
        for (int k = 1, l = 0; k < places.Length - 1; k++)
        {
            while (l < from.Length - 2 && places[k] >= from[l + 1])
                l++;
            images[k] = to[l] + (to[l + 1] - to[l]) * (places[k] - from[l]) / (from[l + 1] - from[l]);
        }
        images[^1] = 1;
        return images;
    }
}
