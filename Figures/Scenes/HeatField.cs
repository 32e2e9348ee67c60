namespace ContinuationKit;

/// <summary>
/// A function on the unit square, for a heat map. It is known on an even grid, whose cells are quartered wherever
/// interpolation would show: so a jump, such as that along the first cohort of a population, is a sharp line and no staircase.
/// </summary>
internal sealed class HeatField
{
    // A cell of a hundredth of the frame ends as one pixel at 600 dpi.
    private const int MostLevels = 4;

    // An error of this share of all the colours is not seen.
    private const double Unseen = 0.01;

    private readonly double[,] grid;
    private readonly Cell?[,] refined;

    /// <summary>A field of which only the grid is known.</summary>
    public HeatField(double[,] grid) => (this.grid, refined) = (grid, new Cell?[grid.GetUpperBound(0), grid.GetUpperBound(1)]);

    /// <param name="grid">Its values on the grid, as [across, up].</param>
    /// <param name="function">Of two shares from 0 to 1. It is called at most three times as often as the grid has cells.</param>
    public HeatField(double[,] grid, Func<double, double, double> function) : this(grid)
    {
        var (columns, rows) = (grid.GetUpperBound(0), grid.GetUpperBound(1));
        double unseen = Unseen * Extent.Of(grid.Cast<double>().Append(0))!.Value.Length;

        // The cell whose error covers most of the picture comes first.
        var rough = new PriorityQueue<(Cell Cell, double X, double Y, int Level), double>();
        for (int i = 0; i < columns; i++)
            for (int j = 0; j < rows; j++)
                if (Math.Max(Math.Max(Bend(i, j), Bend(i + 1, j)), Math.Max(Bend(i, j + 1), Bend(i + 1, j + 1))) is var bend
                    && bend > unseen)
                    rough.Enqueue((refined[i, j] = Coarse(i, j), i, j, 0), -bend);
        for (int calls = 5; calls <= 3 * columns * rows && rough.TryDequeue(out var next, out _); calls += 5)
        {
            var (cell, x, y, level) = next;
            double side = Math.ScaleB(1, -level);
            double error = cell.Quarter((u, v) => function((x + u * side) / columns, (y + v * side) / rows));
            for (int k = 0; k < 4 && level + 1 < MostLevels; k++)
                if (error > unseen && cell.Quarters![k].Spread > error / 2)
                    rough.Enqueue((cell.Quarters[k], x + k % 2 * side / 2, y + k / 2 * side / 2, level + 1), -error * side / 2);
        }
    }

    /// <summary>The value at two shares, or NaN outside the square.</summary>
    public double At(double across, double up)
    {
        if (across is not (>= 0 and <= 1) || up is not (>= 0 and <= 1))
            return double.NaN;
        var (x, y) = (across * refined.GetLength(0), up * refined.GetLength(1));
        var (i, j) = (Math.Min((int)x, refined.GetUpperBound(0)), Math.Min((int)y, refined.GetUpperBound(1)));
        return refined[i, j]?.At(x - i, y - j)
            ?? Blend(grid[i, j], grid[i + 1, j], grid[i, j + 1], grid[i + 1, j + 1], x - i, y - j);
    }

    private static double Blend(double a, double b, double c, double d, double u, double v) =>
        double.Lerp(double.Lerp(a, b, u), double.Lerp(c, d, u), v);

    private Cell Coarse(int i, int j) => new(grid[i, j], grid[i + 1, j], grid[i, j + 1], grid[i + 1, j + 1]);

    // How far a node lies off the straight lines between its neighbours.
    private double Bend(int i, int j) => Math.Max(
        i == 0 || i == grid.GetUpperBound(0) ? 0 : Math.Abs(grid[i, j] - (grid[i - 1, j] + grid[i + 1, j]) / 2),
        j == 0 || j == grid.GetUpperBound(1) ? 0 : Math.Abs(grid[i, j] - (grid[i, j - 1] + grid[i, j + 1]) / 2));

    // Its corners, and its quarters, are in the order lower left, lower right, upper left, upper right.
    private sealed class Cell(double a, double b, double c, double d)
    {
        public Cell[]? Quarters { get; private set; }

        public double Spread => Math.Max(Math.Max(a, b), Math.Max(c, d)) - Math.Min(Math.Min(a, b), Math.Min(c, d));

        public double At(double u, double v) => Quarters is null
            ? Blend(a, b, c, d, u, v)
            : Quarters[(u < 0.5 ? 0 : 1) + (v < 0.5 ? 0 : 2)].At(u < 0.5 ? 2 * u : 2 * u - 1, v < 0.5 ? 2 * v : 2 * v - 1);

        // Gives the largest error that the cell had at the five new points.
        public double Quarter(Func<double, double, double> function)
        {
            double error = 0;
            double Sample(double u, double v)
            {
                double value = function(u, v);
                error = Math.Max(error, Math.Abs(value - Blend(a, b, c, d, u, v)));
                return value;
            }

            var (low, left, middle, right, high) =
                (Sample(0.5, 0), Sample(0, 0.5), Sample(0.5, 0.5), Sample(1, 0.5), Sample(0.5, 1));
            Quarters =
                [new(a, low, left, middle), new(low, b, middle, right), new(left, middle, c, high), new(middle, right, high, d)];
            return error;
        }
    }
}
