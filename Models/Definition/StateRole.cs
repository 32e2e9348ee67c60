namespace ContinuationKit;

/// <summary>Why a state is there. All but those that the user declared are hidden: no result reports them.</summary>
internal enum StateRole
{
    Declared,

    /// <summary>What a <see cref="Route"/> adds: a moment, a value at a node in age, or the length of a stage.</summary>
    PopulationPart,

    /// <summary>In a map, a formula some steps ago. See <see cref="DelayLines"/>.</summary>
    DelayLine,

    /// <summary>A memory term inside another. See <see cref="Unknown.Copies"/>.</summary>
    Copy,

    /// <summary>A <see cref="ThresholdDelay"/>.</summary>
    Threshold,

    /// <summary>The derivative of a state, so that its past can be read.</summary>
    Derivative,
}
