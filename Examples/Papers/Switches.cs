namespace ContinuationKit.Examples;

/// <summary>Beretta and Kuang 2002: stability switches where the coefficients depend on the delay, as the zeros of S_n.</summary>
internal static class Switches
{
    public static void Run(Report report)
    {
        Figure Study(string equation, double from, double to)
        {
            var switches = Catalog.BuiltIn[$"beretta-kuang-{equation}"].Switches(new("tau", from, to));
            report.Print(new Diagram(switches.Branch), $"({equation}) ");
            report.Print($"({equation}) {switches}");
            if (switches.Frequencies.Max(frequency => frequency.Delays.Max()) is var end && end < to)
                report.Value($"({equation}) ω(τ) exists up to", end);
            return switches.Plot(new() { Title = $"eq. {equation}" });
        }

        // Figs. 1 and 3. The paper has switches at 0.20 and 4.24, and at 0.29 and 1.14.
        report.Save(Figure.Panels(Study("3.26", 0, 5), Study("4.23", 0, 1.6)), "beretta-kuang-stages");

        // Section 5: a second delay, a window of memory, and blowflies that may die before they mature.
        report.Save(Figure.Panels(Study("5.1", 0, 9), Study("5.9", 0.3, 4)), "beretta-kuang-two-delays-and-window");
        var blowflies = Study("5.13", 0, 30);
        report.Save(blowflies.With(blowflies.Options with { Size = FigureSize.DoubleColumn }), "beretta-kuang-blowflies");
    }
}
