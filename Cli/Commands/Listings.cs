using System.Runtime.InteropServices;
using Newtonsoft.Json.Linq;

namespace ContinuationKit;

/// <summary>The commands that tell what is installed.</summary>
internal static class Listings
{
    public static ExitStatus Models(Arguments arguments, Terminal terminal)
    {
        var catalog = arguments.Plugins() ?? Catalog.BuiltIn;
        if (arguments.Has(Flag.Json))
        {
            terminal.Print(new JObject
            {
                ["models"] = new JArray(
                    catalog.Models.Select(model => new JObject { ["name"] = model.Name, ["description"] = model.Description })),
                ["kernels"] = new JArray(catalog.Kernels.Select(kernel => kernel.Name)),
                ["functions"] = new JArray(catalog.Functions.Select(function => function.Name)),
            }.ToString());
            return ExitStatus.Done;
        }
        int width = catalog.Models.Max(model => model.Name.Length) + 2;
        foreach (var model in catalog.Models)
            terminal.Print(model.Name.PadRight(width) + model.Description);
        if (catalog.Kernels.Count > 0)
            terminal.Print($"\nAdded kernels: {string.Join(", ", catalog.Kernels.Select(kernel => kernel.Name))}");
        if (catalog.Functions.Count > 0)
            terminal.Print($"\nAdded functions: {string.Join(", ", catalog.Functions.Select(function => function.Name))}");
        return ExitStatus.Done;
    }

    public static ExitStatus Completion(Arguments _, Terminal terminal)
    {
        terminal.Print(Help.CompletionScript);
        return ExitStatus.Done;
    }

    public static ExitStatus Info(Arguments arguments, Terminal terminal)
    {
        var algebra = arguments.Algebra();
        string runtime = $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}";
        terminal.Print(arguments.Has(Flag.Json)
            ? new JObject
            {
                ["linearAlgebra"] = algebra.Name,
                ["description"] = algebra.Description,
                ["version"] = SavedRun.ProgramVersion,
                ["runtime"] = runtime,
                ["cores"] = Environment.ProcessorCount,
            }.ToString()
            : $"""
                linear algebra  {algebra}
                version         {SavedRun.ProgramVersion}
                runtime         {runtime}
                cores           {Environment.ProcessorCount}
                """);
        return ExitStatus.Done;
    }
}
