namespace ContinuationKit;

/// <summary>One change that a style makes.</summary>
/// <param name="Apply">The scene after it.</param>
internal sealed record StyleStep(Func<StyledPanel, Scene> Apply)
{
    /// <summary>Its line in a file, as messages begin.</summary>
    public string Origin { get; init; } = "";

    /// <summary>The panel that it is for, counted from 1 within <see cref="Scope"/>. If null, all of those.</summary>
    public int? Panel { get; init; }

    /// <summary>The panels of the figure that it was given to, if that has since become part of a larger one.</summary>
    public (int First, int Count)? Scope { get; init; }

    /// <summary>The run that it was given to, if that has since been laid over others.</summary>
    public int? Run { get; init; }

    /// <summary>Whether it adds something at a place, which leaves the limits as they are.</summary>
    public bool IsAddition { get; init; }

    /// <summary>What it picks by a name or a number. Each of those that no panel has gets a warning.</summary>
    public Selector? Selector { get; init; }
}

/// <summary>A panel as one step of a style sees it.</summary>
/// <param name="Scene">What the earlier steps have made of it.</param>
/// <param name="Step">That step.</param>
/// <param name="Styling">The pass that it belongs to.</param>
/// <param name="Scales">The scales that the panel will have.</param>
internal sealed record StyledPanel(Scene Scene, StyleStep Step, Styling Styling, Lazy<(AxisScale X, AxisScale Y)> Scales)
{
    /// <summary>A printed length in the units of the layout.</summary>
    public double Length(double points) => points / Styling.Magnification;

    public void Warn(string message) => Styling.Warn(Step.Origin + message);

    /// <summary>Whether the step picks something of these names.</summary>
    public bool Picks(Subject subject, params Lettering?[] names)
    {
        if (Step.Run is { } run && subject.Run != run)
            return false;
        Lettering?[] all = subject.Run is { } own ? [.. names, Scene.Layers[own - 1].Name] : names;
        var found = Step.Selector!.Choices.Where(choice => choice.Matches(subject, all)).ToList();
        found.ForEach(Styling.Found);
        return found.Count > 0;
    }

    /// <summary>The place of a special point.</summary>
    public OxyPlot.DataPoint? Find(string label) => Scene.Dots
        .Where(dot => label.Equals(dot.Subject.Label, StringComparison.OrdinalIgnoreCase))
        .Where(dot => (dot.Label ?? dot.SpareLabel) is not null)
        .FirstOrDefault(dot => Step.Run is null || dot.Subject.Run == Step.Run)?.At;
}

/// <summary>One pass of a style over the panels of a figure, with what went amiss in it.</summary>
internal sealed class Styling(FigureStyle style, int panels, double fontSize)
{
    private readonly HashSet<Choice> used = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> warnings = [];

    public double Magnification => fontSize / Typography.Size;

    /// <summary>Complete once every panel has been styled.</summary>
    public IEnumerable<string> Warnings => style.Steps.SelectMany(Idleness).Concat(warnings);

    public void Warn(string message) => warnings.Add(message);

    public void Found(Choice choice) => used.Add(choice);

    /// <summary>The panel of this index, with all that the style decides.</summary>
    public PanelContent Apply(PanelContent panel, int index)
    {
        var steps = style.Steps.Where(step => Concerns(step, index)).ToList();
        var spare = panel.Scene.SpareDots.Select(dot => dot with { Subject = dot.Subject with { IsHidden = true } });
        panel = panel with { Scene = panel.Scene with { Dots = [.. panel.Scene.Dots, .. spare], SpareDots = [] } };

        // What is hidden does not set the limits, even if a later step hides it.
        Lazy<(AxisScale, AxisScale)> scales = new(() => Through(steps.Where(step => !step.IsAddition), panel, new()).Scales());
        return Through(steps, panel, scales);
    }

    private PanelContent Through(IEnumerable<StyleStep> steps, PanelContent panel, Lazy<(AxisScale, AxisScale)> scales)
    {
        foreach (var step in steps)
            try
            {
                panel = panel with { Scene = step.Apply(new(panel.Scene, step, this, scales)) };
            }
            catch (InputException fault)
            {
                throw new InputException(step.Origin + fault.Message, fault);
            }
        return panel with { Scene = Visible(panel.Scene) };
    }

    // A point goes with the last of its branches.
    private static Scene Visible(Scene scene)
    {
        var gone = scene.Strokes.SelectMany(stroke => stroke.Subject.Branches, (stroke, branch) => (stroke.Subject, branch))
            .GroupBy(each => (each.Subject.Run, each.branch)).Where(same => same.All(each => each.Subject.IsHidden))
            .Select(same => same.Key).ToHashSet();
        bool IsLeft(Subject subject) =>
            subject.Branches.Count == 0 || subject.Branches.Any(branch => !gone.Contains((subject.Run, branch)));
        bool HasRun(int? run) => run is null
            || scene.Strokes.Where(stroke => stroke.Subject.Run == run).Select(stroke => !stroke.Subject.IsHidden)
                .DefaultIfEmpty(true).Contains(true);
        bool[] runs = [.. scene.Layers.Select((_, i) => HasRun(i + 1))];
        return scene with
        {
            Strokes = [.. scene.Strokes.Where(stroke => !stroke.Subject.IsHidden)],
            Dots = [.. scene.Dots.Where(dot =>
                !dot.Subject.IsHidden && IsLeft(dot.Subject) && (dot.Subject.Run is not { } run || runs[run - 1]))],
            Layers = [.. scene.Layers.Where((layer, i) => runs[i] && !layer.Name.IsEmpty)],
        };
    }

    private bool Concerns(StyleStep step, int index)
    {
        var (first, count) = step.Scope ?? (0, panels);
        if (step.Panel > count)
            throw new InputException($"{step.Origin}there is no panel {step.Panel}: the figure has {count}.");
        return step.Panel is { } only ? index == first + only - 1 : index >= first && index < first + count;
    }

    // A kind that the figure lacks is no fault, as one style serves many figures.
    private IEnumerable<string> Idleness(StyleStep step) =>
        (step.Selector?.Choices ?? []).Where(choice => choice.IsParticular && !used.Contains(choice))
            .Select(choice => $"{step.Origin}the figure has no {step.Selector!.Noun} {choice.Text}.");
}
