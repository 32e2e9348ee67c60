namespace ContinuationKit;

/// <summary>
/// Beretta and Kuang's criterion along a branch of equilibria. It follows each ω(τ) with |P| = |Q|, and finds where
/// Z = ωτ − θ = ω S_n + 2πn passes a multiple of 2π. It uses no characteristic root.
/// </summary>
internal sealed class SwitchCriterion
{
    // Every step of the branch is cut so often, and at most so often where a frequency appears or moves fast.
    private const int LeastDepth = 2, MostDepth = 30, MostSlices = 20000;

    // Gates of neighbouring slices lie on one branch if ln ω and θ differ by less than these.
    private const double NearInOmega = 0.1, NearInTheta = 0.15;

    // As parts of a step: the length of a branch that is only a crumb, and the accuracy of a switch.
    private const double Crumb = 1e-6, Accuracy = 1e-10;

    private readonly BranchPath path;
    private readonly DelayForm form;
    private readonly ContinuationOptions options;
    private readonly List<FrequencySlice> slices = [];

    // det Δ = P + Q E^power, as where a signal passes the delay several times on its way round a loop.
    private int power;

    private SwitchCriterion(BranchPath path, DelayForm form, ContinuationOptions options) =>
        (this.path, this.form, this.options) = (path, form, options);

    /// <summary>A zero of S_n, at a position on the branch.</summary>
    public sealed record Switch(double Position, Equilibrium Point, double Omega, int N, int Direction);

    // θ is continued past 2π along a frequency branch.
    private sealed record Sample(FrequencySlice Slice, Gate Gate, double Theta);

    public List<Switch> Switches { get; } = [];

    public List<FrequencyBranch> Frequencies { get; } = [];

    /// <summary>Null if the characteristic equation lacks the form.</summary>
    public static SwitchCriterion? Apply(BranchPath path, ContinuationOptions options)
    {
        if (path.End == 0 || DelayForm.Of(path) is not { } form)
            return null;
        var criterion = new SwitchCriterion(path, form, options);
        var coarse = Enumerable.Range(0, path.End + 1).Select(i => criterion.SliceAt(i)).ToList();
        if (!coarse.TrueForAll(slice => slice.IsResolved))
            return null;
        criterion.power = Enumerable.Range(1, coarse[0].Point.X.Length).FirstOrDefault(m =>
            coarse.TrueForAll(slice => slice.IsBinomial(m)));
        if (criterion.power == 0)
            return null;

        criterion.slices.Add(coarse[0]);
        for (int i = 1; i < coarse.Count; i++)
            criterion.Refine(coarse[i - 1], coarse[i], 0);
        foreach (var branch in criterion.Link())
        {
            criterion.FindSwitches(branch);

            // Where ω runs off to infinity the bisection leaves crumbs, which would only clutter a figure.
            if (branch[^1].Slice.Position - branch[0].Slice.Position > Crumb)
                criterion.Record(branch);
        }
        return criterion;
    }

    private static double Turn(double from, double to) => Math.IEEERemainder(to - from, Math.Tau);

    private static bool AreNear(Gate a, Gate b) =>
        a.Sign == b.Sign && Math.Abs(Math.Log(a.Omega / b.Omega)) < NearInOmega && Math.Abs(Turn(a.Theta, b.Theta)) < NearInTheta;

    private static Gate? Nearest(FrequencySlice slice, double omega, int sign) =>
        slice.Gates.Where(gate => gate.Sign == sign).MinBy(gate => Math.Abs(gate.Omega - omega));

    private FrequencySlice SliceAt(double position) => new(path, position, form, options.LinearAlgebra);

    private void Refine(FrequencySlice left, FrequencySlice right, int depth)
    {
        bool isSmooth = left.Gates.Count == right.Gates.Count && left.Gates.Zip(right.Gates, AreNear).All(near => near);
        if (depth >= (isSmooth ? LeastDepth : MostDepth) || slices.Count > MostSlices
            || options.Cancellation.IsCancellationRequested)
        {
            slices.Add(right);
            return;
        }
        var middle = SliceAt((left.Position + right.Position) / 2);
        Refine(left, middle, depth + 1);
        Refine(middle, right, depth + 1);
    }

    // Joins the gates of neighbouring slices that are each other's nearest.
    private List<List<Sample>> Link()
    {
        List<List<Sample>> all = [], open = [];
        foreach (var slice in slices)
        {
            open = slice.Gates.ConvertAll(gate =>
            {
                var branch = open.Find(known => AreNear(known[^1].Gate, gate)
                    && Nearest(slice, known[^1].Gate.Omega, gate.Sign) == gate
                    && Nearest(known[^1].Slice, gate.Omega, gate.Sign) == known[^1].Gate);
                if (branch is null)
                    all.Add(branch = []);
                return branch;
            });
            foreach (var (branch, gate) in open.Zip(slice.Gates))
                branch.Add(
                    new(slice, gate, branch.Count == 0 ? gate.Theta : branch[^1].Theta + Turn(branch[^1].Theta, gate.Theta)));
        }
        return all.FindAll(branch => branch.Count > 1);
    }

    private double Z(Sample sample) => sample.Gate.Omega * power * sample.Slice.Lag - sample.Theta;

    private void FindSwitches(List<Sample> branch)
    {
        List<double> grid = branch.ConvertAll(sample => sample.Slice.Position), z = branch.ConvertAll(Z);
        int Cell(double position) => Math.Clamp(grid.FindLastIndex(known => known <= position), 0, grid.Count - 2);
        Sample At(double position)
        {
            var (left, right, slice) = (branch[Cell(position)], branch[Cell(position) + 1], SliceAt(position));
            double share = (position - left.Slice.Position) / (right.Slice.Position - left.Slice.Position);
            var gate = Nearest(slice, double.Lerp(left.Gate.Omega, right.Gate.Omega, share), left.Gate.Sign) ?? left.Gate;
            return new(slice, gate, left.Theta + Turn(left.Theta, gate.Theta));
        }

        for (int k = (int)Math.Ceiling((z.Min() - 1) / Math.Tau); k <= (z.Max() + 1) / Math.Tau; k++)
        {
            double level = k * Math.Tau;
            var offsets = z.ConvertAll(value => value - level);
            foreach (var zero in SampledZeros.Of(position => Z(At(position)) - level, grid, offsets, Accuracy))
            {
                var (slice, gate, theta) = At(zero.X);
                int sense = Math.Sign(
                    path.Parameter(branch[Cell(zero.X) + 1].Slice.Point) - path.Parameter(branch[Cell(zero.X)].Slice.Point));
                Switches.Add(new(zero.X, slice.Point, gate.Omega, k + (int)Math.Round((theta - gate.Theta) / Math.Tau),
                    gate.Sign * zero.Slope * sense));
            }
        }
    }

    private void Record(List<Sample> branch)
    {
        for (int first = 0, end = 1; end <= branch.Count; end++)
        {
            if (end < branch.Count && Math.Abs(branch[end].Gate.Theta - branch[end - 1].Gate.Theta) < Math.PI)
                continue;
            var piece = branch[first..end];
            double[] Column(Func<Sample, double> value) => [.. piece.Select(value)];
            Frequencies.Add(new(
                Column(s => path.Parameter(s.Slice.Point)), Column(s => power * s.Slice.Lag), Column(s => s.Gate.Omega),
                Column(s => s.Gate.Theta), piece[0].Gate.Sign));
            first = end;
        }
    }
}
