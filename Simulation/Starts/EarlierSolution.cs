namespace ContinuationKit;

/// <summary>A solution from which a simulation goes on, as a function of its own time.</summary>
internal abstract class EarlierSolution
{
    /// <summary>With the parameter values that it had.</summary>
    public abstract Model Model { get; }

    /// <summary>The model whose unknowns it gives, and whose t is its own time.</summary>
    public virtual Model Solved => Model;

    /// <summary>What the t of <see cref="Model"/> is at its own time 0.</summary>
    public virtual double Clock => 0;

    /// <summary>The period of an orbit, 0 at rest, and else null.</summary>
    public virtual double? Period => null;

    /// <summary>Times and weights that give the mean over a <see cref="Period"/>.</summary>
    public virtual IEnumerable<(double Time, double Weight)> MeanRule => [];

    /// <summary>For a solution that began at time 0, a new reader of what came before. Else null.</summary>
    public virtual History? ReadHistory() => null;

    /// <summary>Whether a state had a kick at some time of its past.</summary>
    public virtual bool HasKicked(int state) => false;

    public abstract double Unknown(int i, double time);

    /// <summary>The unknowns and the memory terms.</summary>
    public abstract (double[] X, double[] Z) At(double time);

    public abstract double AgeDensity(string population, double time, double age);

    /// <summary>The times between two others at which an unknown is known to jump or to have a kink.</summary>
    public virtual IEnumerable<double> Corners(double from, double to) => [];

    /// <summary>What a simulation from this time inherits, given whether it has a kick or other parameter values.</summary>
    public abstract IEnumerable<Doubt> DoubtsAt(double time, bool isDisturbed);

    /// <summary>"the equilibrium", for sentences.</summary>
    public abstract string Describe(double time);
}
