using System.Reflection;

namespace ContinuationKit;

/// <summary>Finds the plugins in an assembly. All of the library's reflection is here.</summary>
internal static class PluginAssembly
{
    public static Assembly Load(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no such file. "
                + "A plugin is the .dll that 'dotnet build' makes of its project.");
        try
        {
            // LoadFrom looks for the plugin's own dependencies beside it, and shares those that
            // are loaded, this library among them.
            return Assembly.LoadFrom(Path.GetFullPath(path));
        }
        catch (BadImageFormatException fault)
        {
            throw new InputException($"{path}: this is no plugin, since it is not a .NET assembly that can run here.", fault);
        }
        catch (PlatformNotSupportedException fault)
        {
            throw new InputException($"{path}: a program that is built ahead of time cannot load a plugin. Reference the "
                + "plugin's project and add its classes with Catalog.With, or build without PublishAot.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the plugin cannot be loaded. {fault.Message}", fault);
        }
    }

    /// <summary>An instance of each public class that implements a plugin's interface, in the order of their names.</summary>
    public static object[] Instantiate(Assembly assembly, string source)
    {
        Type[] types;
        try
        {
            types = [.. assembly.GetExportedTypes().Where(IsPlugin).OrderBy(type => type.FullName, StringComparer.Ordinal)];
        }
        catch (Exception fault)
            when (fault is IOException or TypeLoadException or ReflectionTypeLoadException or NotSupportedException)
        {
            throw new InputException($"{source}: the plugin cannot be loaded. Build it against this version, with its "
                + $"dependencies beside it. {fault.Message.Trim()}", fault);
        }
        return types.Length > 0
            ? Array.ConvertAll(types, type => Create(type, source))
            : throw new InputException($"{source}: this is no plugin: it has no public class that implements "
                + $"{nameof(IModelPlugin)}, {nameof(IKernelPlugin)} or {nameof(IFunctionPlugin)}.");
    }

    private static bool IsPlugin(Type type) => type is { IsAbstract: false, ContainsGenericParameters: false }
        && (type.IsAssignableTo(typeof(IModelPlugin)) || type.IsAssignableTo(typeof(IKernelPlugin))
            || type.IsAssignableTo(typeof(IFunctionPlugin)));

    private static object Create(Type type, string source)
    {
        try
        {
            return Activator.CreateInstance(type)!;
        }
        catch (MissingMethodException fault)
        {
            throw new InputException($"{source}: the class {type.Name} needs a public constructor without arguments.", fault);
        }
        catch (TargetInvocationException fault)
        {
            throw new InputException($"{source}: {type.Name}'s constructor failed. {fault.GetBaseException().Message}", fault);
        }
    }
}
