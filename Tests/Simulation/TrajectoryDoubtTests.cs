using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class TrajectoryDoubtTests
{
    // 1/(1 − t) has its pole at t = 1, and 1 − t meets the switch there. The time of a slide is given to four digits.
    [TestCase("init x=1; x'=x^2", DoubtKind.Unfinished)]
    [TestCase("init x=1; x'=-sign(x)", DoubtKind.NotSmooth)]
    public void A_doubt_has_its_kind_and_its_time_and_is_saved_with_them(string model, DoubtKind kind)
    {
        var trajectory = Parse(model).Simulate(3);
        foreach (var result in new[] { trajectory, SaveAndLoad(trajectory) })
        {
            var doubt = result.Doubts.Single();
            Assert.That(doubt.Kind, Is.EqualTo(kind));
            Assert.That(doubt.Parameters["t"], Is.EqualTo(1).Within(1e-4));
            Assert.That(result.Warnings.Single(), Is.EqualTo(doubt.Message));
        }
    }

    private static Trajectory SaveAndLoad(Trajectory trajectory)
    {
        using var folder = new ScratchFolder();
        trajectory.Save(folder["run.json"]);
        return SavedRun.Load<Trajectory>(folder["run.json"]);
    }
}
