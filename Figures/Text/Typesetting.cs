using OxyPlot;

namespace ContinuationKit;

/// <summary>A run in its place.</summary>
/// <param name="Run">Its characters.</param>
/// <param name="At">The start of its baseline, from that of the line, with y downwards.</param>
/// <param name="Scale">Its size.</param>
/// <param name="Width">How far it reaches.</param>
/// <param name="Flow">Runs with the same number follow each other, with no rule that they must meet.</param>
internal sealed record SetRun(TextRun Run, ScreenPoint At, double Scale, double Width, int Flow);

/// <summary>The bar of a fraction, the sign of a root, or an accent.</summary>
internal sealed record SetRule(ScreenPoint[] Points, double Thickness);

/// <summary>Where the runs and rules of a line stand, in units of its font size.</summary>
internal sealed class Typesetting
{
    // Of a sans-serif font: its lines, the middle of its minus sign, and the reach of its letters from the baseline.
    private const double Pen = 0.06, MathAxis = 0.3, Short = 0.55, Tall = 0.76, Tail = 0.21;

    private const double Slant = 0.2, Clearance = 0.11;

    private readonly Func<TextRun, double> measure;
    private readonly List<SetRun> runs = [];
    private readonly List<SetRule> rules = [];
    private readonly double scale;
    private int flow;

    // The reach of the part that was set last, which scripts go by.
    private (double Height, double Depth) last;

    /// <param name="text">The line.</param>
    /// <param name="measure">The width of a run at the size 1.</param>
    /// <param name="scale">The size of its letters.</param>
    public Typesetting(Lettering text, Func<TextRun, double> measure, double scale = 1)
    {
        (this.measure, this.scale) = (measure, scale);
        foreach (var part in text.Parts)
            Add(part);
    }

    public IReadOnlyList<SetRun> Runs => runs;

    public IReadOnlyList<SetRule> Rules => rules;

    /// <summary>The number of the flow that follows the last rule. That before the first is 0.</summary>
    public int LastFlow => flow;

    public double Width { get; private set; }

    /// <summary>How far the ink reaches above the baseline.</summary>
    public double Height { get; private set; }

    /// <summary>How far it reaches below.</summary>
    public double Depth { get; private set; }

    private double Smaller => Math.Max(0.75 * scale, 0.58);

    private Typesetting Inner(Lettering text, double size) => new(text, measure, size);

    private void Add(TextPart part)
    {
        switch (part)
        {
            case TextRun run:
                Add(run, scale, 0);
                break;
            case TextGap gap:
                Width += scale * gap.Width / 18;
                break;
            case TextScripts scripts:
                Add(scripts);
                break;
            case TextFence fence:
                Add(fence);
                break;
            default:
                flow++;
                last = part switch
                {
                    TextFraction fraction => Add(fraction),
                    TextRoot root => Add(root),
                    _ => Add((TextAccent)part),
                };
                Reach(last.Height, last.Depth);
                flow++;
                break;
        }
    }

    private void Add(TextRun run, double size, double drop)
    {
        const string Shorts = " .,−+=·×∗acegmnopqrsuvwxyzıαγϵεηικμνπϖρϱσςτυφχω", Tails = "(),;[]{}|/gjpqyQβγζημξρϱςϕφχψ∑∏∫∮";
        bool isShort = run.Text.All(Shorts.Contains), hasTail = run.Text.Any(Tails.Contains);
        Width += run.Text[0] == '′' && runs is [.., { Run.Italic: true }] ? 0.1 * size : 0;
        runs.Add(new(run, new(Width, drop), size, size * measure(run), flow));
        Width += runs[^1].Width;
        last = (size * (isShort ? Short : Tall) - drop, size * (hasTail ? Tail : 0) + drop);
        Reach(last.Height, last.Depth);
    }

    private void Add(TextScripts scripts)
    {
        var (below, above) = (Inner(scripts.Below, Smaller), Inner(scripts.Above, Smaller));
        double drop = Math.Max(0.2 * scale, Math.Max(last.Depth - 0.1 * scale, below.Height - 0.45 * scale));
        double rise = Math.Max(0.38 * scale, Math.Max(last.Height - 0.4 * scale, above.Depth + 0.15 * scale));
        if (!scripts.Below.IsEmpty && !scripts.Above.IsEmpty)
        {
            double lack = Math.Max(Clearance * scale - (rise - above.Depth) - (drop - below.Height), 0);
            (drop, rise) = (drop + lack / 2, rise + lack / 2);
        }

        // The wider comes last, so that what follows goes on from its end in any font.
        double lean = !scripts.Above.IsEmpty && runs is [.., { Run.Italic: true }] ? 0.07 * scale : 0;
        bool isBelowWider = below.Width > above.Width + lean;
        if (!isBelowWider)
            Put(below, Width, drop);
        Put(above, Width + lean, -rise);
        if (isBelowWider)
            Put(below, Width, drop);
        Width += Math.Max(below.Width, above.Width + lean);
    }

    private void Add(TextFence fence)
    {
        var body = Inner(fence.Body, scale);
        double half = Math.Max(body.Height - MathAxis * scale, body.Depth + MathAxis * scale);
        double size = Math.Max(scale, 1.8 * half), drop = MathAxis * (size - scale);
        if (fence.Open.Length > 0)
            Add(Notation.Signs(fence.Open), size, drop);
        Put(body, Width, 0);
        Width += body.Width;
        if (fence.Close.Length > 0)
            Add(Notation.Signs(fence.Close), size, drop);
    }

    private (double, double) Add(TextFraction fraction)
    {
        double size = fraction.IsLarge ? scale : Smaller, side = 0.08 * scale;
        var (above, below) = (Inner(fraction.Above, size), Inner(fraction.Below, size));
        double width = Math.Max(above.Width, below.Width) + side, left = Width + side;
        double rise = (MathAxis + Clearance) * scale + Math.Max(above.Depth, 0.08 * size);
        double drop = (Clearance - MathAxis) * scale + Math.Max(below.Height, Tall * size);
        Put(above, left + (width - above.Width) / 2, -rise);
        flow++;
        Put(below, left + (width - below.Width) / 2, drop);
        rules.Add(new([new(left, -MathAxis * scale), new(left + width, -MathAxis * scale)], Pen * scale));
        Width = left + width + side;
        return (rise + above.Height, drop + below.Depth);
    }

    private (double, double) Add(TextRoot root)
    {
        var (body, degree) = (Inner(root.Body, scale), Inner(root.Degree, 0.75 * Smaller));
        double top = -Math.Max(body.Height, 0.65 * scale) - 1.3 * Clearance * scale, foot = body.Depth + 0.04 * scale;
        double hook = foot + 0.5 * (top - foot), left = Width + Math.Max(degree.Width - 0.3 * scale, 0.04 * scale);
        Put(degree, left + 0.34 * scale - degree.Width, hook - Clearance * scale);
        flow++;
        Put(body, left + 0.6 * scale, 0);
        Width = left + 0.72 * scale + body.Width;
        rules.Add(new(
            [new(left, hook + 0.06 * scale), new(left + 0.12 * scale, hook), new(left + 0.3 * scale, foot),
                new(left + 0.54 * scale, top), new(Width - 0.04 * scale, top)], Pen * scale));
        return (Pen * scale - top, foot);
    }

    private (double, double) Add(TextAccent accented)
    {
        var (body, accent) = (Inner(accented.Body, scale), accented.Accent);
        double foot = accent.IsBelow ? body.Depth + 1.5 * Clearance * scale : -body.Height - Clearance * scale;

        // The top of an italic letter leans to the right of its middle.
        double lean = body.runs is [{ Run.Italic: true }, ..] && !accent.IsBelow ? Slant * (-foot - 0.3 * scale) : 0;
        double middle = Width + body.Width / 2 + lean, span = Math.Max(body.Width / scale - 0.06, 0.3);
        var lines = accent.Lines(accent.IsWide ? span : Math.Min(span, 0.42));
        foreach (var line in lines)
            rules.Add(new([.. line.Select(at => new ScreenPoint(middle + at.X * scale, foot - at.Y * scale))], Pen * scale));
        Put(body, Width, 0);
        Width += body.Width;
        return accent.IsBelow
            ? (body.Height, foot)
            : (scale * (lines.Max(line => line.Max(at => at.Y)) + Pen / 2) - foot, body.Depth);
    }

    private void Put(Typesetting inner, double x, double y)
    {
        var shift = new ScreenVector(x, y);
        foreach (var run in inner.runs)
            runs.Add(run with { At = run.At + shift, Flow = flow + run.Flow });
        foreach (var rule in inner.rules)
            rules.Add(rule with { Points = Array.ConvertAll(rule.Points, at => at + shift) });
        flow += inner.flow;
        if (inner.runs.Count + inner.rules.Count > 0)
            Reach(inner.Height - y, inner.Depth + y);
    }

    private void Reach(double height, double depth) => (Height, Depth) = (Math.Max(Height, height), Math.Max(Depth, depth));
}
