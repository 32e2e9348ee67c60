namespace ContinuationKit;

/// <summary>What a statement of model text says about its name.</summary>
internal enum StatementKind
{
    // These declare the name.
    Parameter, Quantity, Function, Aux, Rate, Renewal, Solved, Trait, Population,

    // These tell more of a name that is declared elsewhere, or have none.
    Births, Death, Growth, Algebraic, Initial, History, Nonnegative, Angle, Forcing,
}

/// <summary>A statement whose right side has not been read yet, since it may use names from later lines.</summary>
internal sealed class Statement(StatementKind kind, Token name, Token[] body, Token[]? arguments = null)
{
    public StatementKind Kind => kind;
    public Token Name => name;

    public bool Declares => kind <= StatementKind.Population;

    /// <summary>The right side, with an end token. Empty if there is none.</summary>
    public Token[] Body => body;

    public Token[] Arguments => arguments ?? [];

    /// <summary>Whether the line starts with '!', XPPAUT's mark of a derived parameter.</summary>
    public bool IsDerived { get; init; }

    /// <summary>Whether the line starts with 'number'.</summary>
    public bool IsNumber { get; init; }

    /// <summary>Whether the left side is x(t+1).</summary>
    public bool IsNext { get; init; }

    /// <summary>Whether it stands among the options after '@'.</summary>
    public bool IsOption { get; init; }

    /// <summary>What the name stands for, once that is known.</summary>
    public Expr? Value { get; set; }

    public Population? Population { get; set; }

    /// <summary>The name of the population to which a trait belongs.</summary>
    public Token? Owner { get; init; }

    /// <summary>Whether the right side is being read: to meet the name again is to go in a circle.</summary>
    public bool IsOpen { get; set; }
}
