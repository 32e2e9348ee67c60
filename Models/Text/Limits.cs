namespace ContinuationKit;

/// <summary>
/// How large an input may be. Each lies far above real use, and bounds the time and memory that a text can cost.
/// </summary>
internal static class Limits
{
    public const int FileBytes = 32_000_000;

    /// <summary>Names, numbers and signs in a text, with its arrays written out.</summary>
    public const int Tokens = 10_000_000;

    /// <summary>Statements, with the arrays written out.</summary>
    public const int Lines = 1_000_000;

    /// <summary>Tokens read, when each call of a function and each term of a sum is written out.</summary>
    public const int Expansion = 30_000_000;

    /// <summary>
    /// What calls and sums may add to the formulas that have been read: a fixed amount, some for each state, which allows a few
    /// sums over all of them, and some for each formula. A text that grows without end is so refused early.
    /// </summary>
    public const int Growth = 1_000_000, GrowthPerState = 30, GrowthPerFormula = 300;

    /// <summary>Brackets inside each other, in one line.</summary>
    public const int Nesting = 1_000;

    /// <summary>Brackets, calls and names that wait for each other's values.</summary>
    public const int Depth = 12_000;

    public const int NameLength = 200;
    public const int Arguments = 30;
    public const int KernelNesting = 50;
    public const int Populations = 20;
    public const int Totals = 60;
    public const int TableRows = 50_000;
    public const int TitleRows = 1_000;

    /// <summary>Places of a text that get a warning of their own.</summary>
    public const int Ambiguities = 20;

    /// <summary>Lines that are searched for a statement that 'done' cuts off.</summary>
    public const int LinesAfterDone = 1_000;

    /// <summary>States and populations together.</summary>
    public const int States = 100_000;

    public const int MemoryTerms = 500_000;

    /// <summary>The cost of lowering and differentiating, as <see cref="Workload"/> counts it.</summary>
    public const int Work = 160_000_000;

    public static string TooManyStates => $"the model has too many states: the limit is {States}.";
}
