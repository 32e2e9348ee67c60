namespace ContinuationKit;

/// <summary>How a command ended.</summary>
internal enum ExitStatus { Done = 0, Failed = 1, BadInput = 2 }

/// <summary>The whole of ckit, apart from the process that it runs in.</summary>
internal static class CommandLine
{
    public static ExitStatus Run(IReadOnlyList<string> words, Terminal terminal)
    {
        try
        {
            if (Help.AskedFor(words) is { } help)
            {
                terminal.Print(help);
                return ExitStatus.Done;
            }
            var command = Command.Named(words[0]);
            var arguments = new Arguments(command, words);
            return arguments.Has(Flag.Plugin) && OrdinaryBuild.IsNeededForPlugins
                ? OrdinaryBuild.Beside(AppContext.BaseDirectory).HandOver(words)
                : command.Run(arguments, terminal);
        }
        catch (Exception fault)
        {
            return Report(fault, terminal);
        }
    }

    /// <summary>Prints the one message of a fault, and gives the status that it deserves.</summary>
    public static ExitStatus Report(Exception fault, Terminal terminal)
    {
        if (fault is AggregateException several)
            fault = several.Flatten().InnerExceptions[0];
        terminal.Tell(fault switch
        {
            InputException or ComputationException or IOException => $"error: {fault.Message}",
            OperationCanceledException => "error: the run was cancelled before it had any result.",
            OutOfMemoryException => "error: the run needs more memory than there is.",
            _ => $"error: a fault in ckit or in a plugin. Please report it, with the model and this text.\n{fault}",
        });
        return fault is InputException ? ExitStatus.BadInput : ExitStatus.Failed;
    }
}
