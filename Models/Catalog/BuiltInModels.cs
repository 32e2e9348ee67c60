using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The models of <see cref="Catalog.BuiltIn"/>.</summary>
internal static class BuiltInModels
{
    public static IModelPlugin[] All() =>
    [
        new Entry("hutchinson", "Logistic growth with a lag (Hutchinson 1948)", Hutchinson),
        new Entry("mackey-glass", "Production of blood cells (Mackey and Glass 1977)", MackeyGlass),
    ];

    private static void Hutchinson(ModelBuilder m)
    {
        var (r, tau) = (m.Parameter("r", 1), m.Parameter("tau", 1));
        var x = m.State("x", initial: 1);
        m.Rate(x, r * x * (1 - Delay(x, tau)));
    }

    private static void MackeyGlass(ModelBuilder m)
    {
        var (beta, gamma, n, tau) = (m.Parameter("beta", 2), m.Parameter("gamma", 1), m.Parameter("n", 10), m.Parameter("tau", 0.1));
        var x = m.State("x", initial: 1);
        m.Rate(x, beta * Delay(x, tau) / (1 + Pow(Delay(x, tau), n)) - gamma * x);
    }

    private sealed class Entry(string name, string description, Action<ModelBuilder> define) : IModelPlugin
    {
        public string Name => name;
        public string Description => description;
        public void Define(ModelBuilder model) => define(model);
    }
}
