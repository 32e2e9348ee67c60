namespace ContinuationKit;

/// <summary>One variable along a <see cref="Trajectory"/>.</summary>
public sealed class TimeCourse
{
    private readonly Trajectory trajectory;
    private readonly int index;

    internal TimeCourse(Trajectory trajectory, int index) => (this.trajectory, this.index) = (trajectory, index);

    /// <summary>The variable's name.</summary>
    public string Name => trajectory.Model.Variables[index];

    /// <summary>The value at a time. At a jump, the value just after it.</summary>
    /// <exception cref="InputException">The time is not between 0 and <see cref="Trajectory.Until"/>.</exception>
    public double At(double time) => trajectory.At(time, index);
}
