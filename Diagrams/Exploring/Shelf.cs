namespace ContinuationKit;

/// <summary>A result that a page may ask about, with the setting that gave it.</summary>
internal abstract record Shown(Setting Setting);

internal sealed record ShownRun(Setting Setting, ParameterRange[] Ranges, DiagramOptions Options, Atlas Atlas) : Shown(Setting);

internal sealed record ShownCourse(Setting Setting, double Until, Trajectory Trajectory) : Shown(Setting);

/// <summary>The last few results of a kind, each under a number. The one that has lain unused for longest makes room.</summary>
internal sealed class Shelf<T>(int room) where T : Shown
{
    private readonly List<(int Number, T Result)> held = [];
    private int count;

    public T this[double number]
    {
        get
        {
            lock (held)
            {
                int place = held.FindIndex(each => each.Number == number);
                if (place < 0)
                    throw new InputException("this result is no longer held, since newer ones were computed. Reload the page.");
                held.Add(held[place]);
                held.RemoveAt(place);
                return held[^1].Result;
            }
        }
    }

    public int Add(T result)
    {
        lock (held)
        {
            if (held.Count == room)
                held.RemoveAt(0);
            held.Add((++count, result));
            return count;
        }
    }
}
