using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Help;
using Verb = System.CommandLine.Command;

namespace ContinuationKit;

/// <summary>The tables of commands and flags, in the terms of System.CommandLine. Values stay text for FlagValue.</summary>
internal static class Grammar
{
    public const string Operands = "operands";

    private const string About = """
        Continuation and bifurcation analysis of models with memory.
        A value follows its flag after a blank or =. Numbers have a decimal point in every locale, and may be negative.
        Each use of a repeatable option adds to the earlier ones. Of a repeated setting, such as --tolerance, the last holds.
        """;

    // An @ picks a point in --plot, and so names no file of further arguments.
    public static ParserConfiguration Configuration => new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    /// <summary>One command alone, which is all that a run needs. Words that belong to no flag are its operands.</summary>
    public static Verb ForParsing(Command command)
    {
        var verb = Of(command);
        verb.Arguments.Add(new Argument<string[]>(Operands) { Arity = ArgumentArity.ZeroOrMore });
        return verb;
    }

    /// <summary>All commands, for help and completion.</summary>
    public static RootCommand Whole()
    {
        var root = new RootCommand(About) { HelpName = "ckit" };
        foreach (var command in Command.All)
        {
            var verb = Of(command);
            if (command.Operand is { } name)
                verb.Arguments.Add(Operand(name));
            root.Subcommands.Add(verb);
        }
        var help = root.Options.OfType<HelpOption>().Single();
        help.Aliases.Clear();
        help.Aliases.Add("-h");
        return root;
    }

    private static Verb Of(Command command)
    {
        var verb = new Verb(command.Name, command.Purpose);
        foreach (var flag in command.Flags)
            verb.Options.Add(flag.Value is null
                ? new Option<bool>(flag.Name) { Description = flag.Meaning, Arity = ArgumentArity.Zero }
                : new Option<string[]>(flag.Name)
                {
                    Description = flag.Repeats ? $"{flag.Meaning} (repeatable)" : flag.Meaning,
                    HelpName = flag.Value,
                    Arity = ArgumentArity.OneOrMore,
                });
        return verb;
    }

    private static Argument<string> Operand(string name)
    {
        var operand = new Argument<string>(name) { HelpName = name };
        if (name == "MODEL")
        {
            operand.Description = "an .ode file, or a name from 'ckit models' or from a plugin; a file comes first";
            operand.CompletionSources.Add(context => Catalog.BuiltIn.Models.Select(model => new CompletionItem(model.Name)));
        }
        else
            operand.Description = name switch
            {
                "DIR" => "the folder of a sweep",
                "KERNEL" => "one or more kernels of model text; or a model, for all of its own",
                _ => "a saved run, or several for one figure",
            };
        return operand;
    }
}
