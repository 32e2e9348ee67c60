using System.Text;

namespace ContinuationKit;

/// <summary>
/// Reports names that may stand for another than the one they were matched with. A paper tells K from k and XPPAUT does not,
/// so a match without regard to case is right in a text that comes from XPPAUT, and hides a missing declaration in others.
/// </summary>
internal sealed class NameCheck(Outline outline, Scope scope, StartCheck starts)
{
    private readonly Ambiguities ambiguities = scope.Ambiguities;

    /// <summary>Whether the text has two names that XPPAUT would take for one.</summary>
    private bool TellsCase => scope.Values.HasCasePair || scope.Values.Exactly("T") is not null;

    private HashSet<string> Used => field ??= new(scope.Uses.Keys, StringComparer.OrdinalIgnoreCase);

    public void Run()
    {
        var loose = new List<Token>();
        foreach (var use in scope.Uses.Values)
        {
            if (scope.Values.Exactly(use.Text) is not null)
                continue;
            if (scope.BuiltIn(use.Text) is not null)
                CheckBuiltIn(use);
            else if (scope.Aux.Exactly(use.Text) is { } aux)
                CheckAux(use, aux);
            else
                loose.Add(use);
        }
        if (loose.Count > 0)
            CheckLoose(loose);
        foreach (var statement in outline.Statements)
        {
            if (statement.Kind == StatementKind.Function)
                CheckArguments(statement);
            else if (statement.Kind == StatementKind.Quantity && !scope.Uses.ContainsKey(statement.Name.Text))
                CheckUnused(statement.Name);
        }
        foreach (var index in outline.CapitalIndices)
            if (scope.Values.Exactly(index.Text) is not null && index.Text.ToLowerInvariant() is var small)
                ambiguities.Add(index, $"in an index, {index} is read as the array's {small}, not as the declared {index}. "
                    + $"Write {small}, or a number.");
        if (!outline.IsAscii)
            CheckScripts();
    }

    // T beside t and Pi beside pi are common, and are in doubt only if the declared one is never used.
    private void CheckBuiltIn(Token use)
    {
        var namesake = scope.Values.Find(use.Text) ?? (use.Text == "π" ? scope.Values.Find("pi") : null);
        if (namesake is null)
            return;
        bool isUnused = namesake.Kind is StatementKind.Parameter or StatementKind.Quantity
            && !scope.Uses.ContainsKey(namesake.Name.Text);
        if (isUnused || use.Text is "inf" or "age" || namesake.Name.Text == "pi")
            ambiguities.Add(use, $"{use} is read as {Meaning(use.Text)}, not as the {namesake.Name} of line "
                + $"{namesake.Name.Place.Line}. Write that as it was declared, or give it another name.");
    }

    private static string Meaning(string builtIn) => builtIn switch
    {
        "t" => "the time",
        "age" => "the age",
        "inf" => "infinity",
        _ => "3.14159…",
    };

    private void CheckAux(Token use, Statement aux)
    {
        if (scope.Values.Find(use.Text) is { Value: { } value } namesake && !value.Equals(aux.Value) && !TellsCase
            && Array.IndexOf(aux.Body, use) < 0)
            ambiguities.Add(use, $"{use} is read as the aux of line {aux.Name.Place.Line}. XPPAUT takes it for {namesake.Name}. "
                + "Give the aux another name.");
    }

    private void CheckLoose(List<Token> uses)
    {
        string? Declared(Token use) => (scope.Values.Find(use.Text) ?? scope.Aux.Find(use.Text))?.Name.Text;

        // Papers use one letter in both cases, as in r0 and R0, and XPPAUT's users vary the case of any name.
        bool MayBeAnother(Token use) => use.Text.Count(char.IsLetter) == 1
            && (Declared(use) is not { } declared || scope.Uses.ContainsKey(declared));
        bool ignoresCase = !TellsCase && (outline.HasCapitalKeyword || !uses.TrueForAll(MayBeAnother));
        foreach (var use in uses)
        {
            if (ignoresCase && Ascii.IsValid(use.Text))
                continue;
            string meant = Declared(use) is { } name ? Characters.Quote(name) : Meaning(use.Text.ToLowerInvariant());
            ambiguities.Add(use, $"{use} is not declared, and is read as {meant}. Declare it, or write it in the same case.");
        }
    }

    private void CheckArguments(Statement function)
    {
        foreach (var argument in function.Arguments)
        {
            // An argument that the body has only in another case has taken that spelling: see FunctionForms.
            if (Array.IndexOf(function.Body, argument) >= 0 && scope.Values.Exactly(argument.Text) is not null
                && (TellsCase || !Ascii.IsValid(argument.Text)))
                ambiguities.Add(argument, $"{argument} is read as the argument of {function.Name}, "
                    + $"not as the declared {argument}. Give the argument another name.");
            foreach (var use in function.Body)
                if (use.IsWord(argument.Text) && Ascii.IsValid(use.Text) && IsOutside(use, function)
                    && !IsToldApart(argument, use))
                    ambiguities.Add(use, $"{use} is not read as the argument {argument} of {function.Name}, "
                        + "though XPPAUT reads it so. Write the argument in one case, or give it another name.");
        }
    }

    private bool IsOutside(Token use, Statement function) =>
        !Array.Exists(function.Arguments, argument => argument.Text == use.Text)
        && (scope.Values.Exactly(use.Text) ?? scope.Aux.Exactly(use.Text) ?? (object?)scope.BuiltIn(use.Text)) is not null;

    private bool IsToldApart(Token argument, Token use) => IsKnown(argument) && IsKnown(use);

    private bool IsKnown(Token name) => scope.Values.Exactly(name.Text) is not null || name.Text == "t";

    // ẋ = … and x₀ = … are a paper's equation and initial value.
    private void CheckUnused(Token name)
    {
        if (Lookalikes.WithoutDot(name.Text) is { } moving)
            ambiguities.Add(name, $"{name} is read as a quantity, which nothing uses. A derivative is written {moving}'.");
        else if (name.Text is [_, .., '0'] && name.Text[..^1].TrimEnd('_') is var stem && !Used.Contains(name.Text)
            && scope.Values.Exactly(stem) is { Kind: StatementKind.Rate, Value: { } state } && !starts.IsGiven(state))
            ambiguities.Add(name, $"{name} is read as a quantity, which nothing uses, so '{stem}' starts at 0. "
                + $"For an initial value write 'init {stem}=…'.");
    }

    private void CheckScripts()
    {
        var byLook = new Dictionary<string, Token>();
        foreach (var statement in outline.Statements)
            foreach (var name in statement.Arguments.Prepend(statement.Name))
                if (name.Kind == TokenKind.Name && Lookalikes.Look(name.Text) is var look && !byLook.TryAdd(look, name)
                    && byLook[look] is var first && first.Text != name.Text)
                    ambiguities.Add(name, $"{name} is read as another name than the {first} of line {first.Place.Line}: "
                        + $"{Lookalikes.Difference(name.Text, first.Text)} Type both alike, or give one another name.");
    }
}
