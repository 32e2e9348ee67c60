using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ContinuationKit.Tests;

/// <summary>Compiles a program as a script, with no access to internals, and runs it in this process.</summary>
internal static class Script
{
    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """);

    // Shared by all programs, so that the compiler reads each library once.
    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.') is ["System" or "netstandard" or "MathNet" or "OxyPlot", ..]
                or ["ContinuationKit", not ("Tests" or "Examples" or "Site"), ..])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>What the program prints.</summary>
    public static string Run(string code, string place)
    {
        byte[] image = Compile(code, place, "study", OutputKind.ConsoleApplication);
        using var printed = new StringWriter();
        var console = Console.Out;
        Console.SetOut(printed);
        try
        {
            var main = Assembly.Load(image).EntryPoint;
            main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        }
        finally
        {
            Console.SetOut(console);
        }
        return printed.ToString();
    }

    /// <summary>The assembly. A warning of the compiler fails the test, as an error does.</summary>
    public static byte[] Compile(string code, string place, string name, OutputKind kind)
    {
        // The lines that begin with #: are for the SDK. CI follows the tutorials with that.
        var source = CSharpSyntaxTree.ParseText(code.Replace("\n#:", "\n//"), path: place, encoding: Encoding.UTF8);
        var compilation = CSharpCompilation.Create(
            name, [ImplicitUsings, source], Libraries, new(kind, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();

        // CS1701 says that a library was built for an older .NET. The SDK suppresses it too.
        var faults = compilation.Emit(image).Diagnostics
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning && diagnostic.Id != "CS1701");
        Assert.That(faults.Select(fault => fault.ToString()), Is.Empty, place);
        return image.ToArray();
    }
}
