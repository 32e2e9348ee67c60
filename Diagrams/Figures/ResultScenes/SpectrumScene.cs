using OxyPlot;

namespace ContinuationKit;

/// <summary>Characteristic roots or Floquet multipliers in the complex plane.</summary>
internal static class SpectrumScene
{
    private static readonly (Marker Marker, string Name)[] Classes =
    [
        (new(0, 0, 1.7, Palette.Blue, Palette.Blue), "stable"),
        (new(4, 0, 1.9, Palette.White, Palette.Black), "critical"),
        (new(3, 0, 1.8, Palette.Vermilion, Palette.Vermilion), "unstable"),
    ];

    private static readonly Marker Unresolved = new(0, 0, 1.7, Palette.White, Palette.Grey);

    /// <summary>The spectrum of one solution. If all of it is stable, it needs no legend.</summary>
    public static Scene Of(Solution solution)
    {
        var spectrum = solution.Spectrum;
        int ClassOf(int i) => spectrum.RoleOf(i) != Role.None ? 1
            : spectrum.Margins[i] > spectrum.Error ? 2 : spectrum.Margins[i] < -spectrum.Error ? 0 : 1;
        int[] order = [.. Enumerable.Range(0, spectrum.Values.Length).OrderBy(ClassOf)];
        Lettering? NameOf(int i) => ClassOf(order[^1]) == 0 ? null : (Lettering)Classes[ClassOf(i)].Name;
        var dots = order.Select(i => solution.IsStabilityResolved && Classes[ClassOf(i)] is var (marker, name)
            ? new Dot(At(spectrum.Values[i]), marker, Name: NameOf(i)) { Subject = new(name) }
            : new Dot(At(spectrum.Values[i]), Unresolved, Name: "unresolved") { Subject = new("unresolved") });
        return Plane(solution is Orbit { IsLoop: false }, spectrum.Values) with { Dots = [.. dots] };
    }

    /// <summary>The spectra along a branch, coloured by its parameter.</summary>
    public static Scene Loci(Branch branch)
    {
        string parameter = branch.Ranges[0].Name;
        double[] values = [.. branch.Points.Select(point => point.Parameters[parameter])];
        var span = Extent.Of(values)!.Value;
        double[] tones = Array.ConvertAll(values, value => span.Length > 0 ? (value - span.Low) / span.Length : 0.5);
        static Stroke Line(DataPoint[] points, double tone) =>
            new(points, new(Palette.Ramp(tone), 0.7)) { Subject = Subject.None with { Tone = tone } };
        static Dot Speck(Complex value, double tone) => new(At(value), new(0, 0, 0.7, Palette.Ramp(tone), Palette.Ramp(tone)))
        {
            Subject = Subject.None with { Tone = tone },
        };

        // Multipliers may grow by orders of magnitude: their paths leave the frame, and the unit circle stays in sight.
        var all = branch.Points.SelectMany(point => point.Spectrum.Values);
        const double LargestShown = 2.5;
        bool ofMultipliers = branch.Points[0] is Orbit { IsLoop: false };
        var plane = Plane(ofMultipliers, [.. all.Where(value => !ofMultipliers || value.Magnitude < LargestShown)]);
        var (strokes, dots) = (plane.Strokes.ToList(), new List<Dot>());
        double[] distances = BranchView.Distances(branch);
        foreach (var (start, path) in Paths(branch))
        {
            Knot[] knots = [.. path.Select((z, i) => new Knot(distances[start + i], z.Real, z.Imaginary))];
            var pieces = Spline.Through(knots, turnsAtKnots: false);
            for (int i = 0; i < pieces.Length; i++)
                strokes.Add(Line(pieces[i], (tones[start + i] + tones[start + i + 1]) / 2));
            dots.AddRange(path.Zip(tones.Skip(start), Speck));
        }
        foreach (var point in branch.SpecialPoints)
            if (point.Type is not (PointType.At or PointType.User or PointType.Homoclinic)
                && point.Solution.Spectrum is { Values.Length: > 0 } spectrum)
            {
                var critical = spectrum.Values.Zip(spectrum.Margins).MinBy(pair => Math.Abs(pair.Second)).First;
                dots.Add(PointMarkers.At(new(critical.Real, Math.Abs(critical.Imaginary)), point));
            }
        return plane with { Strokes = strokes, Dots = dots, ColourBar = SceneAxis.Of(parameter) with { Span = span } };
    }

    // A value goes on to the next point's if each is the other's nearest. Roots that enter or leave the list begin or end a path.
    private static List<(int Start, List<Complex> Values)> Paths(Branch branch)
    {
        var paths = new List<(int Start, List<Complex> Values)>();
        for (int i = 0; i < branch.Points.Count; i++)
        {
            var open = paths.Where(path => path.Start + path.Values.Count == i)
                .Select(path => (Path: path.Values, Last: path.Values[^1])).ToList();
            var values = branch.Points[i].Spectrum.Values.Where(Complex.IsFinite).Distinct().ToList();
            foreach (var value in values)
            {
                var (path, last) = open.Count > 0 ? open.MinBy(end => Complex.Abs(end.Last - value)) : default;
                if (path is not null && values.MinBy(other => Complex.Abs(other - last)) == value
                    && last.Imaginary * value.Imaginary >= 0)
                    path.Add(value);
                else
                    paths.Add((i, [value]));
            }
        }

        // Special points list more roots than their neighbours do, and those lie on no path.
        return paths.FindAll(path => path.Values.Count > 1 || branch.Points.Count == 1);
    }

    private static Scene Plane(bool ofMultipliers, Complex[] values)
    {
        var symbol = Notation.Symbol(ofMultipliers ? "mu" : "lambda");
        var (re, im) = (new SceneAxis("Re " + symbol), new SceneAxis("Im " + symbol));
        if (!ofMultipliers)
        {
            // Room on the right of the imaginary axis, even if no root lies there.
            var real = Extent.Of(values.Select(value => value.Real).Append(0))!.Value;
            double size = Extent.Of(values.Select(Complex.Abs))?.High ?? 0;
            var span = new Extent(Math.Min(real.Low, -0.12 * real.Length), Math.Max(real.High, 0.12 * real.Length)).Widened(0.07);
            return new(re with { MarksZero = true, Size = size, Span = real.Length > 1e-6 * size ? span : null },
                im with { MarksZero = true, Size = size });
        }

        var across = Extent.Of(values.Select(value => value.Real).Concat([-1, 1]))!.Value;
        double height =
            Math.Max(Extent.Of(values.Select(value => Math.Abs(value.Imaginary)).Append(1))!.Value.High, 0.36 * across.Length);
        double margin = 0.15 * height + Math.Max(height - across.Length / 2, 0);
        DataPoint[] circle =
            [.. Enumerable.Range(0, 361).Select(degree => At(Complex.FromPolarCoordinates(1, degree * Math.PI / 180)))];
        return new(re with { MarksZero = true, Span = new(across.Low - margin, across.High + margin) },
            im with { MarksZero = true, Span = new(-1.15 * height, 1.15 * height) })
        {
            Strokes = [new(circle, new(Palette.Black, 0.6))],
            HasEqualScales = true,
        };
    }

    private static DataPoint At(Complex value) => new(value.Real, value.Imaginary);
}
