namespace ContinuationKit;

/// <summary>The box of a chart as the unit square.</summary>
internal sealed class ChartPlane(ParameterRange[] box)
{
    /// <summary>A polyline may stray from its curve by this part of the box, and a sample that near may lie across it.</summary>
    public const double ChordError = 5e-3;

    /// <summary>A face below this part of the box is too small to see.</summary>
    public const double LeastFace = 1e-4;

    /// <summary>The faces into which some polylines cut it.</summary>
    public Faces Cut(IEnumerable<Faces.Point[]> lines) => new([.. lines], Levels(box[1]));

    /// <summary>The share of the j-th range that lies below a value.</summary>
    public double Place(double value, int j) => (value - box[j].Low) / (box[j].High - box[j].Low);

    public double Place(Solution point, int j) => Place(point.Parameters[box[j].Name], j);

    public Faces.Point Place(Solution point) => new(Place(point, 0), Place(point, 1));

    /// <summary>How far a solution lies from the chords of a curve.</summary>
    public double Distance(Solution point, Branch curve)
    {
        OxyPlot.ScreenPoint At(Solution solution) => new(Place(solution, 0), Place(solution, 1));
        return Polyline.Distance(At(point), [.. curve.Points.Select(At)]);
    }

    public double Value(double place, int j) => box[j].Low + place * (box[j].High - box[j].Low);

    public NamedValues Parameters(Faces.Point at) => new([box[0].Name, box[1].Name], [Value(at.X, 0), Value(at.Y, 1)]);

    /// <summary>"a = 1, b = 2", for messages.</summary>
    public string Where(Faces.Point at) => $"{box[0].Name} = {Value(at.X, 0).Show(4)}, {box[1].Name} = {Value(at.Y, 1).Show(4)}";

    public IEnumerable<ChartPolygon> Polygons(List<Faces.Cell> face) => Faces.Polygons(face).Select(corners => new ChartPolygon(
        [.. corners.Select(corner => Value(corner.X, 0))], [.. corners.Select(corner => Value(corner.Y, 1))]));

    // The rows must be thin on a linear axis, and on a logarithmic one too if the range allows that.
    private static double[] Levels(ParameterRange range)
    {
        // Rows are too thin to show in a figure. A floor bounds their number, and the last is no sliver of rounding.
        const int Rows = 400;
        const double Thinnest = 1e-5, Sliver = 1e-9;
        var levels = new List<double>();
        for (double y = 0; y < 1 - Sliver;)
        {
            levels.Add(y);
            double logarithmic = range.Low > 0
                ? (y + range.Low / (range.High - range.Low)) * Math.Log(range.High / range.Low)
                : 1;
            y += Math.Clamp(logarithmic, Thinnest, 1) / Rows;
        }
        return [.. levels, 1];
    }
}
