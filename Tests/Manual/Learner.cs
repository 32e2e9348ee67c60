using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace ContinuationKit.Tests;

/// <summary>Does what the blocks of one page ask of its reader, in the current folder and in this process.</summary>
internal static class Learner
{
    /// <summary>A part of the message that a figure gives where no font is installed.</summary>
    public const string NoFont = "PDF and PNG need";

    /// <summary>What the block prints. A program that has a file's name waits for the command that runs it.</summary>
    public static string Follow(Block block)
    {
        if (block.File is not null)
            File.WriteAllText(block.File, block.Code);
        return block.Language switch
        {
            "ode" => Model.Parse(block.Code, block.Place).ToText(),
            "style" => new Figure().WithStyle(FigureStyle.Parse(block.Code)).ToSvg(),
            "csharp" when block.File is null => Script.Run(block.Code, block.Place),
            "sh" => string.Concat(block.Code.Replace("\\\n", " ").Split('\n').Select(line => Type(line, block.Place))),
            _ => "",
        };
    }

    private static string Type(string line, string place) => Words(line) switch
    {
        ["ckit", .. var arguments] => Command(arguments, $"{place}: {line}"),
        ["dotnet", "run", var script] => Script.Run(File.ReadAllText(script), $"{place}: {script}"),
        ["dotnet", "build", var source, "-o", var folder] => BuildPlugin(source, folder, $"{place}: {source}"),
        _ => "",
    };

    private static string Command(string[] arguments, string place)
    {
        var run = Ckit.Run(arguments, default);
        if (run.Status == 1 && run.Errors.Contains(NoFont))
            throw new ComputationException(run.Errors);
        Assert.That(run.Status, Is.Zero, $"{place}\n{run.Errors}");
        return run.Errors + run.Output;
    }

    private static string BuildPlugin(string source, string folder, string place)
    {
        string name = Path.GetFileNameWithoutExtension(source);
        string library = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.dll");
        File.WriteAllBytes(library, Script.Compile(File.ReadAllText(source), place, name, OutputKind.DynamicallyLinkedLibrary));
        return "";
    }

    // As a shell splits and unquotes them, up to a comment.
    private static string[] Words(string line) =>
    [
        .. Regex.Matches(line, """(?:'[^']*'|"[^"]*"|\S)+""").Select(word => word.Value)
            .TakeWhile(word => word[0] != '#').Select(word => Regex.Replace(word, """(['"])(.*?)\1""", "$2")),
    ];
}
