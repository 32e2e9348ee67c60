using System.Globalization;
using Newtonsoft.Json.Linq;

namespace ContinuationKit;

/// <summary>The command that describes kernels: those that are written out, or those of a model.</summary>
internal static class KernelStudy
{
    // A measured kernel is written with all its rows. Past this many characters, a table and a legend show only their beginning.
    private const int LongestName = 60;

    public static ExitStatus Run(Arguments arguments, Terminal terminal)
    {
        var paths = arguments.All(Flag.KernelOut).ConvertAll(value =>
            Figure.IsFigurePath(value.Text) || Path.GetExtension(value.Text).ToUpperInvariant() is ".CSV"
                ? value.Text
                : throw value.Fault("the extension must be .csv, .svg, .pdf, .png or .tex."));
        double[] lags = [.. arguments.All(Flag.Lags).SelectMany(value => value.Lists()
            .SelectMany(list => list.Name == "s" ? list.Values : throw value.Malformed()))];
        Outputs.RequireFigureFor(arguments, paths);
        var (kernels, files) = Read(arguments);
        string[] written = [.. kernels.Select(kernel => kernel.Name)], names = LegendNames.Of(arguments, written, written);
        string[] shown = LegendNames.Of(arguments, Array.ConvertAll(written, Shortened), written);
        OutputFile.RequireWritable(paths);
        OutputFile.RequireNoInput(paths, [.. files, .. arguments.Texts(Flag.Data)]);
        var drawing = new Drawing(arguments, terminal);

        List<(string Name, KernelProfile Kernel)> named = [.. names.Zip(kernels)], listed = [.. shown.Zip(kernels)];
        string Label(string name) => arguments.Has(Flag.RunName) ? name : LegendNames.Verbatim(name);
        var figure = paths.Exists(Figure.IsFigurePath)
            ? drawing.Of([.. listed.Select(each => (Label(each.Name), (object)each.Kernel))])
            : null;
        terminal.Print(arguments.Has(Flag.Json) ? Json(named, lags) : Table(listed, lags));
        terminal.Warn(kernels.SelectMany(kernel => kernel.Warnings).Distinct());
        foreach (string path in paths)
            if (Figure.IsFigurePath(path))
                figure!.Save(path);
            else
                KernelPlots.SaveDensities(named, path);
        return ExitStatus.Done;
    }

    private static (IReadOnlyList<KernelProfile> Kernels, IEnumerable<string> Files) Read(Arguments arguments)
    {
        if (arguments.Operands is [var only] && (File.Exists(only) || !only.Contains('(')))
        {
            var model = arguments.Model();
            return model.Kernels() is [_, ..] kernels
                ? (kernels, model.Files)
                : throw new InputException($"'{model.Name}' has no kernel and no constant delay.");
        }
        if (arguments.Has(Flag.Set))
            throw new InputException($"{Flag.Set.Name} is for a model. Write a kernel with numbers, as in \"gamma(2, 0.5)\".");
        var catalog = arguments.Plugins();
        var parsed = arguments.Operands.Select(text => Kernel.Parse(text, catalog)).ToList();
        return (parsed.ConvertAll(kernel => kernel.Profile()), parsed.SelectMany(kernel => kernel.Files));
    }

    private static string Shortened(string name) =>
        name.Length > LongestName && name.LastIndexOf(", ", LongestName / 2, StringComparison.Ordinal) is > 0 and var cut
            ? $"{name[..cut]}, …)"
            : name;

    private static string Table(List<(string Name, KernelProfile Kernel)> kernels, double[] lags)
    {
        static string Show(double value) => double.IsNaN(value) ? "none"
            : double.IsPositiveInfinity(value) ? "infinite"
            : value.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');
        string[][] rows =
        [
            ["kernel", "mass", "mean", "variance", "cv", .. lags.Select(s => $"density({Show(s)})")],
            .. kernels.Select(each =>
                (string[])[each.Name, .. Moments(each.Kernel).Concat(Densities(each.Kernel, lags)).Select(Show)]),
        ];
        int[] widths = [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length) + 2)];
        return string.Join('\n', rows.Select(row => string.Concat(row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd()));
    }

    // JSON has no word for what is infinite or undefined.
    private static string Json(List<(string Name, KernelProfile Kernel)> kernels, double[] lags)
    {
        static JValue Number(double value) => double.IsFinite(value) ? new(value) : JValue.CreateNull();
        JObject Entry((string Name, KernelProfile Kernel) each)
        {
            var moments = Array.ConvertAll(Moments(each.Kernel), Number);
            return new()
            {
                ["name"] = each.Name,
                ["mass"] = moments[0],
                ["mean"] = moments[1],
                ["variance"] = moments[2],
                ["cv"] = moments[3],
                ["density"] = new JArray(Densities(each.Kernel, lags).Select(Number)),
                ["warnings"] = new JArray(each.Kernel.Warnings),
            };
        }

        return new JObject { ["lags"] = new JArray(lags.Select(Number)), ["kernels"] = new JArray(kernels.Select(Entry)) }
            .ToString();
    }

    private static double[] Moments(KernelProfile kernel) =>
        [kernel.Mass, kernel.Mean, kernel.Variance, kernel.CoefficientOfVariation];

    private static IEnumerable<double> Densities(KernelProfile kernel, double[] lags) =>
        lags.Select(s => kernel.IsLag ? double.NaN : kernel.Density(s));
}
