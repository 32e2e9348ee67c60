using System.Globalization;

namespace ContinuationKit;

/// <summary>The same equations for a rotation: each unknown knows its <see cref="Unknown.Advance"/>.</summary>
internal sealed class AdvancingForm(Equations equations)
{
    private readonly Dictionary<string, Equations> forms = [];

    public Equations For(double[] advance)
    {
        string key = string.Join(' ', advance.Select(amount => amount.ToString(CultureInfo.InvariantCulture)));
        lock (forms)
            return forms.TryGetValue(key, out var known) ? known : forms[key] = equations.With(
                [.. equations.Unknowns.Select((unknown, i) => unknown with { Advance = advance[i] })]);
    }
}
