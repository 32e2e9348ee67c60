namespace ContinuationKit;

/// <summary>The kernels of a model.</summary>
public static class ModelKernels
{
    /// <summary>
    /// The model's kernels and constant delays at its parameter values, each once. After a survival comes the kernel of its
    /// durations.
    /// </summary>
    public static IReadOnlyList<KernelProfile> Kernels(this Model model) =>
    [
        .. model.Equations.Kernels.SelectMany(kernel => kernel.WithDurations).DistinctBy(kernel => kernel.Fingerprint)
            .Select(kernel => new KernelProfile(kernel, kernel.Bind(model.P))),
    ];
}
