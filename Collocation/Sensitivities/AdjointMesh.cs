namespace ContinuationKit;

/// <summary>
/// The mesh on which an orbit's adjoint is solved. The orbit's own may be blind to it: an adjoint has its layers before a jump of
/// the orbit, and the echoes of a kink before the kink.
/// </summary>
internal static class AdjointMesh
{
    // The tolerance is followed between these. Below the first, the sums over a kernel's tail set the error.
    private const double Finest = 1e-10, Coarsest = 1e-4;

    // A refinement aims at this part of what is allowed, and cuts an interval into at most so many. Few rounds get there.
    private const double Aim = 0.2;
    private const int MostParts = 6, MostRounds = 3, MostIntervals = 4000;

    // An error that stays within this factor of what is allowed is no news.
    private const double Slack = 10;

    // Echoes grow smoother, and these many are given mesh points. None lies nearer than the last number to another.
    private const int Generations = 2, MostEchoes = 100;
    private const double Gap = 1e-6;

    /// <summary>Computes on finer meshes until all that it solves for is resolved. The doubt says if that failed.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="options">The tolerance.</param>
    /// <param name="tolerances">How many tolerances the error of a function may be.</param>
    /// <param name="compute">The answer on one mesh.</param>
    /// <param name="sigma">The fastest decay e^(σt) of a function that is solved for.</param>
    public static (T Answer, string? Doubt) Resolve<T>(
        Orbit orbit, ContinuationOptions options, double tolerances, Func<OrbitBaseline, T> compute, double sigma = 0)
    {
        var working = WorkingOrbit.Of(orbit);
        OrbitBaseline On(MeshGrid mesh) => new(working.SampleOn(mesh, sigma), working.Scales, options, sigma);

        var at = On(FloquetMesh.Like(orbit.Grid));
        var first = WithKinks(FloquetMesh.For(at.Variation, options.LinearAlgebra).Mesh, at.Sample, options.Tolerance);
        at = first == at.Mesh ? at : On(first);
        double allowed = tolerances * Math.Clamp(options.Tolerance, Finest, Coarsest);
        for (int round = 0; ; round++)
        {
            var answer = compute(at);
            at.Release();
            double[] errors = at.Errors;
            var finer = at.Mesh.Split(l =>
                (int)Math.Clamp(Math.Ceiling(Math.Pow(errors[l] / (Aim * allowed), 1.0 / MeshElement.Order)), 1, MostParts));
            double error = Math.Max(Vectors.MaxNorm(errors), at.OtherError);
            if (Vectors.MaxNorm(errors) <= allowed || round == MostRounds || finer.Intervals > MostIntervals)
                return (answer, error <= Slack * allowed ? null : $"accurate only to {Floquet.Decade(error)}");
            at = On(finer);
        }
    }

    private static MeshGrid WithKinks(MeshGrid mesh, OrbitSample at, double tolerance)
    {
        var phases = Kinks.Of(at, tolerance).FindAll(kink => kink.Tolerance < 1).ConvertAll(kink => kink.Phase);
        if (phases.Count == 0)
            return mesh;

        // A kink at the phase 0 is not listed, and has its echoes all the same.
        phases.Add(0);
        double[] lags = [.. at.Measures.SelectMany(measure => measure.Breaks).Where(lag => lag > 0).Distinct()];
        for (int generation = 0, first = 0; generation < Generations && phases.Count * lags.Length < MostEchoes; generation++)
            for (int last = phases.Count; first < last; first++)
                foreach (double lag in lags)
                    phases.Add(((phases[first] - lag / at.Period) % 1 + 1) % 1);
        List<double> breaks = [.. mesh.Breaks];
        foreach (double phase in phases)
            if (!breaks.Exists(other => Math.Abs(other - phase) < Gap))
                breaks.Add(phase);
        breaks.Sort();
        return breaks.Count == mesh.Breaks.Length ? mesh : new([.. breaks]);
    }
}
