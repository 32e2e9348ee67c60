namespace ContinuationKit;

/// <summary>A model that a <see cref="Catalog"/> offers by name.</summary>
public interface IModelPlugin
{
    /// <summary>The name by which it is asked for, such as "mackey-glass".</summary>
    string Name { get; }

    /// <summary>One line on what it describes, with its source.</summary>
    string Description { get; }

    /// <summary>Declares its parameters, states and equations.</summary>
    void Define(ModelBuilder model);
}
