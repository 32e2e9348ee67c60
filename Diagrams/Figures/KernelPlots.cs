namespace ContinuationKit;

/// <summary>The figures and the tables of kernels.</summary>
public static class KernelPlots
{
    private const int Rows = 1000;

    /// <summary>The density against the lag.</summary>
    public static Figure Plot(this KernelProfile kernel, FigureOptions? options = null) => new(KernelScene.Of(kernel), options);

    /// <summary>
    /// Writes a CSV file with the lag <c>s</c> at 1001 even steps from 0, and a column for the density of each kernel. A constant
    /// delay has no density, and gets NaN.
    /// </summary>
    /// <param name="kernels">The kernels, each with its heading.</param>
    /// <param name="path">The file. It is written whole or not at all.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void SaveDensities(IReadOnlyList<(string Name, KernelProfile Kernel)> kernels, string path)
    {
        double end = kernels.Select(each => KernelScene.End(each.Kernel)).DefaultIfEmpty(1).Max();
        AtomicFile.WriteText(path, text =>
        {
            var csv = new CsvWriter(text, kernels.Select(each => each.Name).Prepend("s"));
            foreach (double s in Enumerable.Range(0, Rows + 1).Select(i => end * i / Rows))
            {
                csv.Add(s);
                foreach (var (_, kernel) in kernels)
                    csv.Add(kernel.IsLag ? double.NaN : kernel.Density(s));
                csv.EndRow();
            }
        });
    }
}
