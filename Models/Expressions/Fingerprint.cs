namespace ContinuationKit;

/// <summary>
/// A 128-bit hash of a structure. It stands for the structure, so that equal subexpressions are shared with no global table.
/// </summary>
internal readonly record struct Fingerprint(ulong Low, ulong High)
{
    public Fingerprint With(ulong word)
    {
        ulong low = Mix(Low + word + 0x9E3779B97F4A7C15);
        ulong high = Mix((High ^ word) * 0xD6E8FEB86659FD93 + low);
        return new(low + Mix(high), high);
    }

    public Fingerprint With(Fingerprint other) => With(other.Low).With(other.High);

    public Fingerprint With(double value) => With(BitConverter.DoubleToUInt64Bits(value));

    public Fingerprint With(string text)
    {
        var result = With((ulong)text.Length);
        foreach (char letter in text)
            result = result.With((ulong)letter);
        return result;
    }

    public bool Equals(Fingerprint other) => Low == other.Low && High == other.High;

    public override int GetHashCode() => (int)Low;

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
