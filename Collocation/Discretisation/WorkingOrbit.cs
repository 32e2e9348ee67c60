namespace ContinuationKit;

/// <summary>An orbit in the coordinates in which it is solved for, some of which may be <see cref="Logarithms"/>.</summary>
/// <param name="Model">Its unknowns are those coordinates.</param>
/// <param name="Grid">The orbit's own.</param>
/// <param name="Values">The coordinates at the points of that grid.</param>
/// <param name="Period">The period.</param>
/// <param name="Scales">Of the coordinates.</param>
internal sealed record WorkingOrbit(Model Model, OrbitGrid Grid, double[] Values, double Period, double[] Scales)
{
    public static WorkingOrbit Of(Orbit orbit)
    {
        var (logarithms, grid, x) = (orbit.Shape.Logarithms, orbit.Grid, orbit.Data.Values);
        double[] scales = logarithms.Scales(grid, x, orbit.Scales);
        return new(logarithms.Working(orbit.Model), grid, logarithms.Working(grid, x), orbit.Period, scales);
    }

    /// <summary>The equations along it on a mesh, with memory that holds for solutions that decay as fast as e^(σt).</summary>
    public OrbitSample SampleOn(MeshGrid mesh, double sigma = 0) =>
        new(Model, mesh, Grid.ValuesOn(mesh, Model.Equations.Unknowns, Values), Period, sigma: sigma);
}
