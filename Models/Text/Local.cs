namespace ContinuationKit;

/// <summary>A function's argument, a sum's index or a density's s, and those that surround it.</summary>
internal sealed class Local(Token name, Expr value, Local? outer)
{
    private readonly Token name = name;
    private readonly Expr value = value;
    private readonly Local? outer = outer;

    /// <summary>These without the one that a new local of that name hides, so that the chain stays short.</summary>
    public Local? Without(Token hidden) =>
        name.Text == hidden.Text && name.Kind == hidden.Kind ? outer : new(name, value, outer?.Without(hidden));

    public Expr? Find(Token use, StringComparison comparison)
    {
        for (var local = this; local is not null; local = local.outer)
            if (local.name.Kind == use.Kind && local.name.Text.Equals(use.Text, comparison))
                return local.value;
        return null;
    }
}
