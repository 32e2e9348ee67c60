using System.Reflection;

namespace ContinuationKit;

/// <summary>Models by name, and the kernels and functions of C# code that model text may use. Immutable.</summary>
public sealed class Catalog
{
    private readonly IModelPlugin[] models;
    private readonly IKernelPlugin[] kernels;
    private readonly OpaqueFunction[] functions;

    private Catalog(IModelPlugin[] models, IKernelPlugin[] kernels, OpaqueFunction[] functions) =>
        (this.models, this.kernels, this.functions) = (models, kernels, functions);

    /// <summary>The published models that come with the library. <c>ckit models</c> lists them.</summary>
    public static Catalog BuiltIn => field ??= new(BuiltInModels.All(), [], []);

    /// <summary>The models, each with its name and description.</summary>
    public IReadOnlyList<IModelPlugin> Models => models.AsReadOnly();

    /// <summary>The kernels that were added. The standard ones need no catalog.</summary>
    public IReadOnlyList<IKernelPlugin> Kernels => kernels.AsReadOnly();

    /// <summary>The functions that were added. The standard ones need no catalog.</summary>
    public IReadOnlyList<OpaqueFunction> Functions => functions.AsReadOnly();

    /// <summary>
    /// The model of this name, in any letter case. An unknown name is an <see cref="InputException"/> with a suggestion.
    /// </summary>
    public Model this[string name] => FindModel(name) is { } plugin
        ? Model.Define(plugin.Name, plugin.Define).From(Files)
        : throw new InputException($"unknown model '{name}'.{Suggest(name)} 'ckit models' (in C#, Catalog.Models) lists all.");

    /// <summary>Whether there is a model of this name.</summary>
    public bool Contains(string name) => FindModel(name) is not null;

    /// <summary>This catalog and one more model.</summary>
    /// <exception cref="InputException">It has no name, or one that is taken.</exception>
    public Catalog With(IModelPlugin model)
    {
        RequireNew("model", model.Name, Contains(model.Name));
        return new([.. models, model], kernels, functions) { Files = Files };
    }

    /// <summary>This catalog and one more kernel.</summary>
    /// <exception cref="InputException">It has no name, or one that is taken.</exception>
    public Catalog With(IKernelPlugin kernel)
    {
        RequireNew("kernel", kernel.Name, FindKernel(kernel.Name) is not null || KernelReader.Names.Any(Same(kernel.Name)));
        return new(models, [.. kernels, kernel], functions) { Files = Files };
    }

    /// <summary>This catalog and one more function.</summary>
    /// <exception cref="InputException">Its name is taken.</exception>
    public Catalog With(OpaqueFunction function)
    {
        RequireNew("function", function.Name,
            FindFunction(function.Name) is not null || StandardFunctions.Names.Any(Same(function.Name)));
        return new(models, kernels, [.. functions, function]) { Files = Files };
    }

    /// <summary>This catalog and one more function.</summary>
    /// <exception cref="InputException">Its name is taken.</exception>
    public Catalog With(IFunctionPlugin function) => With(function.Definition);

    /// <summary>This catalog and every public class of the assembly that implements one of the plugins' interfaces.</summary>
    /// <exception cref="InputException">It has no such class, one cannot be made, or a name is taken.</exception>
    public Catalog With(Assembly assembly) => With(assembly, assembly.GetName().Name ?? "assembly");

    /// <summary>This catalog and the plugins in a .dll file. That runs the file's code: load only what you trust.</summary>
    /// <exception cref="InputException">
    /// The file is missing or is no plugin, a name is taken, or the program was built ahead of time.
    /// </exception>
    public Catalog WithPlugin(string path)
    {
        var larger = With(PluginAssembly.Load(path), path);
        return new(larger.models, larger.kernels, larger.functions) { Files = [.. Files, Path.GetFullPath(path)] };
    }

    /// <summary>The full paths of its plugins' files.</summary>
    internal string[] Files { get; private init; } = [];

    internal IKernelPlugin? FindKernel(string name) => Array.Find(kernels, kernel => Same(name)(kernel.Name));

    internal OpaqueFunction? FindFunction(string name) => Array.Find(functions, function => Same(name)(function.Name));

    internal IModelPlugin? FindModel(string name) => Array.Find(models, model => Same(name)(model.Name));

    private static Func<string, bool> Same(string name) =>
        other => string.Equals(name, other, StringComparison.OrdinalIgnoreCase);

    private Catalog With(Assembly assembly, string source)
    {
        var catalog = this;
        foreach (object plugin in PluginAssembly.Instantiate(assembly, source))
        {
            try
            {
                catalog = plugin is IModelPlugin model ? catalog.With(model) : catalog;
                catalog = plugin is IKernelPlugin kernel ? catalog.With(kernel) : catalog;
                catalog = plugin is IFunctionPlugin function ? catalog.With(function) : catalog;
            }
            catch (Exception fault)
            {
                throw new InputException($"{source}: {plugin.GetType().Name}: {fault.Message}", fault);
            }
        }
        return catalog;
    }

    private static void RequireNew(string kind, string name, bool isTaken)
    {
        if (string.IsNullOrWhiteSpace(name))
            throw new InputException($"a {kind} needs a name.");
        if (isTaken)
            throw new InputException($"the name '{name}' clashes with a {kind} that exists already. Give it another name.");
    }

    private string Suggest(string name)
    {
        string[] names = Array.ConvertAll(models, model => model.Name);
        string[] longer = Array.FindAll(names, other => other.Contains(name, StringComparison.OrdinalIgnoreCase));
        return longer.Length is > 0 and < 10
            ? $" Did you mean '{string.Join("' or '", longer)}'?"
            : Spelling.Suggest(name, names);
    }
}
