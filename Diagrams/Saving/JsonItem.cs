namespace ContinuationKit;

/// <summary>
/// A value read from a JSON file. Asking it for what it is not is an <see cref="InputException"/> with its place.
/// </summary>
/// <param name="file">For messages.</param>
/// <param name="line">Where it starts.</param>
/// <param name="name">The member that holds it, or that holds its list.</param>
/// <param name="value">A string, a double, a bool, an array of doubles or of items, a dictionary of items, or null.</param>
internal sealed class JsonItem(string file, int line, string name, object? value)
{
    public JsonItem this[string member] => Optional(member) ?? throw Fault($"lacks '{member}'");

    public bool IsNull => value is null;

    public bool Is(string text) => value as string == text;

    public OrderedDictionary<string, JsonItem> Members =>
        value as OrderedDictionary<string, JsonItem> ?? throw Fault("must be an object");

    public NamedValues NamedNumbers => new([.. Members.Keys], [.. Members.Values.Select(member => member.Number)]);

    public string Text => value as string ?? throw Fault("must be text");

    public bool Truth => value as bool? ?? throw Fault("must be true or false");

    /// <summary>A number, finite or not.</summary>
    public double Number => value as double? ?? NotFinite(value) ?? throw Fault("must be a number");

    public double Finite => double.IsFinite(Number) ? Number : throw Fault("must be finite");

    public JsonItem[] Items => value switch
    {
        JsonItem[] items => items,
        double[] { Length: 0 } => [],
        _ => throw Fault("must be a list, and not of numbers"),
    };

    public string[] Texts => Array.ConvertAll(Items, item => item.Text);

    /// <summary>The number that one of the three strings stands for, or null.</summary>
    public static double? NotFinite(object? value) => value switch
    {
        "NaN" => double.NaN,
        "Infinity" => double.PositiveInfinity,
        "-Infinity" => double.NegativeInfinity,
        _ => null,
    };

    public JsonItem? Optional(string member) => Members.GetValueOrDefault(member);

    /// <summary>The numbers of an object, these names first. JSON has no order, and tools sort its members.</summary>
    public NamedValues NamedNumbersLike(IEnumerable<string> order)
    {
        string[] names = [.. order.Where(Members.ContainsKey).Union(Members.Keys)];
        return new(names, Array.ConvertAll(names, member => this[member].Number));
    }

    public int Integer(int least, int most = int.MaxValue) =>
        double.IsInteger(Number) && Number >= least && Number <= most
            ? (int)Number
            : throw Fault($"must be a whole number from {least} to {most}");

    /// <summary>A list of numbers, of this length if one is given.</summary>
    public double[] Numbers(int? count = null)
    {
        double[] numbers = value switch
        {
            double[] list => list,
            JsonItem[] items => Array.ConvertAll(items, item => item.Number),
            _ => throw Fault("must be a list of numbers"),
        };
        return count is null || numbers.Length == count
            ? numbers
            : throw Fault($"must hold {count} numbers, not {numbers.Length}");
    }

    public double[] FiniteNumbers(int? count = null)
    {
        double[] numbers = Numbers(count);
        return Array.TrueForAll(numbers, double.IsFinite) ? numbers : throw Fault("must hold finite numbers");
    }

    /// <summary>Finite numbers that start at 0 and never fall.</summary>
    public double[] Rising()
    {
        double[] numbers = FiniteNumbers();
        bool rises = numbers is [0, ..];
        for (int i = 1; i < numbers.Length; i++)
            rises &= numbers[i] >= numbers[i - 1];
        return rises ? numbers : throw Fault("must rise from 0");
    }

    /// <summary>The member of an enumeration that has this word.</summary>
    public T Member<T>() where T : struct, Enum
    {
        foreach (var member in Enum.GetValues<T>())
            if (member.Word() == Text)
                return member;
        throw Fault($"cannot be {Characters.Quote(Text)}");
    }

    /// <summary>Runs one of the library's own checks on what was read here, so that its complaint gets this place.</summary>
    public T Checked<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException fault)
        {
            throw Fault($"cannot be used: {fault.Message.TrimEnd('.')}");
        }
    }

    public InputException Fault(string cause) =>
        new($"{file}:{line}: the saved run is damaged: {Characters.Quote(name)} {cause}.");
}
