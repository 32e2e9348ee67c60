using ContinuationKit;
using static ContinuationKit.Terms;

namespace SamplePlugin;

/// <summary>A model that uses this plugin's kernel and function.</summary>
public sealed class CrowdedGrowth : IModelPlugin
{
    /// <inheritdoc/>
    public string Name => "crowded-growth";

    /// <inheritdoc/>
    public string Description => "Growth that is checked by past crowding (the sample plugin)";

    /// <inheritdoc/>
    public void Define(ModelBuilder model)
    {
        Expr r = model.Parameter("r", 1), width = model.Parameter("width", 0.5);
        var x = model.State("x", initial: 0.9);
        var past = Conv(new Triangle().Of(1, width), x);
        model.Rate(x, r * x * (1 - new Crowding().Definition.Of(past)));
    }
}
