using static ContinuationKit.Terms;

namespace ContinuationKit.Examples;

/// <summary>The Mackey–Glass equation, from its definition through two period doublings to a figure.</summary>
internal static class MackeyGlass
{
    public static void Run(Report report)
    {
        var model = Model.Define("Mackey–Glass", m =>
        {
            Expr tau = m.Parameter("tau", 0.1), x = m.State("x", initial: 0.95);
            m.Rate(x, 2 * Delay(x, tau) / (1 + Pow(Delay(x, tau), 10)) - x);
        });
        var diagram = model.Diagram("tau", 0.1, 1.6);
        report.Print(diagram);
        report.Save(diagram.Plot("x"), "mackey-glass");
    }
}
