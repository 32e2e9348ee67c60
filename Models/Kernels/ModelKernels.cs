namespace ContinuationKit;

/// <summary>The kernels of a model.</summary>
public static class ModelKernels
{
    /// <summary>Its kernels and constant delays at its parameter values, each once. A survival's durations follow it.</summary>
    public static IReadOnlyList<KernelProfile> Kernels(this Model model) =>
    [
        .. model.Equations.Kernels.SelectMany(kernel => kernel.WithDurations).DistinctBy(kernel => kernel.Fingerprint)
            .Select(kernel => new KernelProfile(kernel, kernel.Bind(model.P))),
    ];
}
