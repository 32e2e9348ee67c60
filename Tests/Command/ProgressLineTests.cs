namespace ContinuationKit.Tests;

public class ProgressLineTests
{
    [Test]
    public void The_line_of_progress_calls_a_fixed_point_of_a_map_by_that_name()
    {
        string shown = "";
        using var line = new ProgressLine(text => shown = text);
        var point = Catalog.BuiltIn["lagged-ricker"].FindFixedPoint();

        // The line stays away at first, so that a short run never shows it.
        SpinWait.SpinUntil(() =>
        {
            line.Report(point);
            return shown != "";
        }, TimeSpan.FromSeconds(10));
        Assert.That(shown, Does.Contain("a fixed point"));
    }
}
