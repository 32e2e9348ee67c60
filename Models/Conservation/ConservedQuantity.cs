namespace ContinuationKit;

/// <summary>A linear combination of the states, and perhaps of their past, that the equations keep constant.</summary>
/// <param name="Formula">In the syntax of model text, such as <c>S + I + R</c>. It is cut short after 200 terms.</param>
/// <param name="Value">What the initial values and the history make it.</param>
public sealed record ConservedQuantity(string Formula, double Value)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Formula} = {Value.Show()}";
}
