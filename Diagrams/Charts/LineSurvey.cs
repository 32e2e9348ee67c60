namespace ContinuationKit;

/// <summary>
/// The search for stable equilibria that no known branch leads to, and that the chart's diagram does not cross: by Newton's
/// method from many starts, at a few places of each scan line.
/// </summary>
internal sealed class LineSurvey(Diagram diagram, ParameterRange[] box, DiagramOptions options, Scans scans, Territory territory)
{
    // Just inside each limit, and near the middle at no round value.
    private static readonly double[] Places = [0.0113, 0.487, 0.9931];

    // The diagram has had a search of its own.
    private int surveyed = 1;

    /// <summary>
    /// Adds what it finds to the lines that are new, and says whether there was any. Gives the bifurcations too.
    /// </summary>
    public bool Grow(List<SpecialPoint> bifurcations)
    {
        var model = diagram.Model;
        int starts = Survey.QuickStarts(model), before = scans.Lines.Sum(line => line.Branches.Count);
        if (options.Connected || model.IsForced || starts == 0)
            return false;
        for (; surveyed < scans.Lines.Count; surveyed++)
        {
            var line = scans.Lines[surveyed];
            var (range, known) = (box[line.Varied], line.Branches.Count);
            foreach (var (k, place) in Places.Index())
            {
                var at = model.With(box[1 - line.Varied].Name, line.Value)
                    .With(range.Name, double.Lerp(range.Low, range.High, place));
                foreach (var point in StableAt(at, range, starts, seed: surveyed * Places.Length + k))
                    scans.Seed(line, point);
            }
            bifurcations.AddRange(line.Branches.Skip(known).SelectMany(branch => branch.SpecialPoints));
        }
        return scans.Lines.Sum(line => line.Branches.Count) > before;
    }

    private IEnumerable<Solution> StableAt(Model at, ParameterRange range, int starts, int seed)
    {
        var habitat = new Habitat(at, null, diagram.Branches[0].Typical().Scales);
        var job = Ventures.Try(() => new NewtonJob(at, new(at, diagram.Branches, options.Box, habitat), starts, seed));
        return (job?.Run([range], options).Leads ?? []).OfType<ThroughJob>().Select(lead => lead.Start)
            .Where(point => point.IsStable && habitat.Holds(point) && territory.Holds(point)
                && options.StopWhen?.Invoke(point) != true);
    }
}
