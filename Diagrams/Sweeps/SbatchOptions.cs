namespace ContinuationKit;

/// <summary>A user's options for sbatch, sorted into those that are passed on and those that the sweep acts on.</summary>
internal sealed class SbatchOptions
{
    private readonly List<string> passed = [], overruled = [];

    /// <param name="words">One option in each.</param>
    public SbatchOptions(IEnumerable<string> words)
    {
        Clusters = Variable("SBATCH_CLUSTERS") ?? Variable("SLURM_CLUSTERS");
        string? array = Variable("SBATCH_ARRAY_INX");
        foreach (string word in words)
        {
            if (!word.StartsWith('-'))
                throw new InputException(
                    $"{Characters.Quote(word)} is no option of sbatch. Write each as one word, such as --time=30.");
            Clusters = ValueOf(word, 'M', "--clusters", "--cluster") ?? Clusters;
            if (ValueOf(word, 'a', "--array", "--ar") is { } indices)
                array = indices;
            else if ((ValueOf(word, 'J', "--job-name", "--job") ?? ValueOf(word, 'o', "--output", "--ou")) is not null)
                overruled.Add(word);

            // The sweep waits by itself. While sbatch waited, nothing could be cancelled.
            else if (word is not ("--wait" or "-W"))
                passed.Add(word);
        }
        string[] parts = (array ?? "").Split('%', 2);
        Indices = parts[0];
        if (parts is [_, var most])
            Throttle = most.Length > 0 && most.All(char.IsAsciiDigit) ? $"%{most}" : throw new InputException(
                $"--array={array}: the number of tasks that may run at once must follow the %, as in --array=%4.");
    }

    /// <summary>What sbatch gets.</summary>
    public IReadOnlyList<string> Passed => passed;

    /// <summary>The clusters among which sbatch chooses, or null for the local one.</summary>
    public string? Clusters { get; }

    /// <summary>The end of --array that limits how many tasks run at once, such as %4, or nothing.</summary>
    public string Throttle { get; } = "";

    private string Indices { get; }

    /// <summary>The warnings on what was not obeyed, in an array of so many tasks.</summary>
    public IEnumerable<string> Warnings(int tasks)
    {
        if (Indices != "" && Indices != $"0-{tasks - 1}")
            yield return $"the indices {Indices} of --array were not used, since the sweep's tasks are 0-{tasks - 1}. "
                + "Give their number with --jobs, and the most that may run at once as --array=%N.";
        foreach (string word in overruled)
            yield return $"{word} was not passed to sbatch, since the sweep finds its job and its logs by names of its own.";
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;

    // sbatch takes the letter with its value attached, and any start of the long name that no other option shares.
    private static string? ValueOf(string word, char letter, string name, string shortest)
    {
        bool IsName(string given) => given.Length >= shortest.Length && name.StartsWith(given, StringComparison.Ordinal);
        return word.Length > 2 && word[1] == letter ? word[2..]
            : word.Split('=', 2) is [var given, var value] && IsName(given) ? value
            : null;
    }
}
