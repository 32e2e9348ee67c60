namespace ContinuationKit;

/// <summary>Stability charts.</summary>
public static class Charts
{
    /// <summary>The diagram in the first parameter, and the curves of its bifurcations in the plane of both.</summary>
    public static Diagram Chart(this Model model, ParameterRange first, ParameterRange second, DiagramOptions? options = null) =>
        throw new NotImplementedException();
}
