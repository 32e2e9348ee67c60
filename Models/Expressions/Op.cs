namespace ContinuationKit;

/// <summary>
/// The kinds of node in an expression graph. Code relies on their order: up to <see cref="Lag"/> they are leaves, from
/// <see cref="Add"/> to <see cref="Polygamma"/> functions of one or two numbers, and from <see cref="Conv"/> on memory.
/// </summary>
internal enum Op : byte
{
    Constant,

    // Symbols. State, Parameter and Memory carry an index; Lag is the variable s of a density.
    State, Parameter, Memory, Time, Age, Lag,

    Add, Subtract, Multiply, Divide, Power, Atan2,

    Negate, Exp, Log, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Erf, Erfc, LogGamma, Floor,

    // No model holds the next six. They come from Conditioning and from derivatives, and keep digits that a formula loses.
    /// <summary>(a, b): a/(a + b).</summary>
    Share,
    /// <summary>e^u less the first terms of its series, as many as the node's index.</summary>
    ExpRemainder,
    /// <summary>ln(1 + u).</summary>
    Log1p,
    /// <summary>ln(1 + e^u).</summary>
    Softplus,
    /// <summary>1/cosh² u.</summary>
    SechSquared,
    /// <summary>g(u)/uⁿ near u = 0, or one of its derivatives. See <see cref="Chords"/>.</summary>
    Chord,

    /// <summary>The derivative of the digamma function whose order is the node's index.</summary>
    Polygamma,

    /// <summary>(u, a, b): a where u > 0, else b. Every kink and jump but the floor's is one of these.</summary>
    Switch,

    /// <summary>A call of the <see cref="OpaqueFunction"/> in the payload.</summary>
    Call,

    // Memory as the user wrote it. Lowering replaces these by Memory symbols.
    /// <summary>(g), with the <see cref="Kernel"/> in the payload.</summary>
    Conv,
    /// <summary>(g, τ).</summary>
    Delay,
    /// <summary>(the population's state, weight).</summary>
    Total,
    /// <summary>(v, a, the number of nodes). See <see cref="ThresholdDelay"/>.</summary>
    Threshold,
    /// <summary>(x): the derivative x′ of a state.</summary>
    Derivative,
}

/// <summary>The kinds of symbol and term that an expression holds anywhere inside.</summary>
[Flags]
internal enum Uses : byte
{
    None = 0, State = 1, Parameter = 2, Memory = 4, Time = 8, Age = 16, Lag = 32, Total = 64,

    /// <summary>Whatever moves along a solution.</summary>
    Solution = State | Memory | Total,
}
