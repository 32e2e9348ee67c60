namespace ContinuationKit;

/// <summary>
/// The argument principle: (1/2πi) ∮ (λ − c)^k f′/f dλ is the sum of the k-th powers of the roots inside, seen from c.
/// </summary>
internal sealed class ContourCount
{
    // Every known root is divided out at every point, so the work grows as the square of their number.
    private const int MaxRoots = 6000;

    // A step may miss the trapezoidal rule by the first, which is far from a whole turn. It may change the slope, times the step,
    // by the second: well below the 4 that a root beside it would add.
    private const double MostMiss = 0.25, MostBend = 1.5;

    // The first step has no forecast, and is a fraction of the longest. Far from 0, steps may widen in proportion to |λ|.
    private const double Opening = 3, Widening = 0.7;

    // A refused step is more than halved. The next aims a little short of the limit, so that few are refused, and at most
    // doubles. One that nearly reaches a corner is stretched, so that no sliver is left.
    private const double Cut = 0.4, Safety = 0.8, MostGrowth = 2, Stretch = 1.2;

    // A step below this part of the scale means that a root lies on the path.
    private const double ShortestStep = 1e-11;

    private readonly DeflatedDeterminant function;
    private readonly Complex centre;
    private readonly double longestStep, workLimit;
    private Complex position, zeroth, first, second;
    private LogValue value;
    private double step;

    /// <summary>
    /// Goes round a box, in steps that near 0 are no longer than given, until the function has done so much work.
    /// </summary>
    public ContourCount(DeflatedDeterminant function, Box box, double longestStep, double workLimit)
    {
        (this.function, this.longestStep, this.workLimit, centre) = (function, longestStep, workLimit, box.Centre);
        (position, step) = (new(box.Left, box.Bottom), longestStep / Opening);
        value = function.At(position);
        if (!(value.IsFinite && Walk(new(box.Left, box.Top)) && Walk(new(box.Right, box.Top)) && Walk(new(box.Right, box.Bottom))
            && (box.IsMirrored || Walk(new(box.Left, box.Bottom)))))
        {
            Obstacle = position;
            return;
        }
        (Count, Guess) = box.Read(zeroth, first, second);
    }

    /// <summary>The number of roots inside that have not been divided out.</summary>
    public int Count { get; }

    /// <summary>Where their moments put one of them.</summary>
    public Complex Guess { get; }

    /// <summary>Where the walk could not go on, as at a root on the contour. Null if it came round.</summary>
    public Complex? Obstacle { get; }

    /// <summary>The phase has turned so often that the roots are too many to find.</summary>
    public bool IsCrowded => Math.Abs(zeroth.Imaginary) > Math.PI * MaxRoots;

    // A step counts if the trapezoid of f′/f agrees with the change of log f, and so tells its multiple of 2π, and if f′/f
    // changes little: each root beside the step would add 4 or more to that change times the step.
    private bool Walk(Complex end)
    {
        // A step as long as the period of a chain of roots would look smooth. So steps start short, and grow gradually.
        step = Math.Min(step, MostBend / value.Slope.Magnitude);
        while (position != end)
        {
            double remaining = (end - position).Magnitude;
            step = Math.Min(step, longestStep + Widening * position.Magnitude);
            if (step < ShortestStep * function.ScaleAt(position) || function.Work > workLimit || IsCrowded)
                return false;
            var next = remaining <= Stretch * step ? end : position + (end - position) * (step / remaining);
            var there = function.At(next);
            Complex h = next - position, trapezoid = h * (value.Slope + there.Slope) / 2, bend = h * (there.Slope - value.Slope);
            var change = there.Log - value.Log;
            change += new Complex(0, Math.Tau * Math.Round((trapezoid.Imaginary - change.Imaginary) / Math.Tau));
            double strain = Math.Max((change - trapezoid).Magnitude / MostMiss, bend.Magnitude / MostBend);
            if (!(strain <= 1))
            {
                step = Cut * h.Magnitude;
                continue;
            }

            Complex middle = position + h / 2 - centre, tilt = h * bend / 12;
            zeroth += change;
            first += middle * change + tilt;
            second += (middle * middle + h * h / 12) * change + 2 * middle * tilt;
            (position, value) = (next, there);
            step = Math.Max(next == end ? step : 0, h.Magnitude * Math.Min(MostGrowth, Safety / Math.Sqrt(strain)));
        }
        return true;
    }
}
