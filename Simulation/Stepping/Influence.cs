namespace ContinuationKit;

/// <summary>How one unknown acts on the equation of another: at once if the term is −1, else through that memory term.</summary>
internal readonly record struct Influence(int Row, int Column, int Term, double Value)
{
    public bool HasPlaceOf(Influence other) => Row == other.Row && Column == other.Column && Term == other.Term;
}
