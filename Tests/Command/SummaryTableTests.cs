using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>What the tables for people show, hide and explain.</summary>
public class SummaryTableTests
{
    // The Hopf point is at p = 0, and u and e are 0 on every solution, though no step computes them so.
    private static readonly Model Noisy = Parse("par p=-1; init z=1.3,w=0.9; g=p-x^2-y^2+0.1*z-0.07; u'=(z-0.7)/3-u;" +
        "x'=g*x-y; y'=g*y+x; z'=0.91-z-0.3*w; w'=z-w; v'=x-v; aux e=z/3-w/3");

    [Test]
    public void Rounding_noise_prints_as_0()
    {
        var diagram = Noisy.Diagram("p", -1, 1, new() { At = [new("p", 0.5)] });
        Summary[] summaries = [diagram.Summary(), diagram["H1"].Solution.Summary(), Noisy.Expand(new("p", -1, 1), 4).Summary()];
        Assert.That(summaries.Select(summary => summary.ToString()), Has.None.Match(@"\de-\d"));
        Assert.That(Parse("init z=1,w=2; z'=0.91-z-0.3*w; w'=z-w; aux e=z-0.1*7").FindEquilibrium().Summary().ToString(),
            Does.Contain("e = 0\n"));
    }

    [Test]
    public void A_value_that_is_small_and_true_stays()
    {
        var small = Parse("par p=1e-15; init x=2e-20,y=1; x'=1e-20-x; y'=1-y; aux z=3*x");
        string text = small.Diagram("p", 1e-15, 1e-13, new() { At = [new("p", 2e-14)] }).Summary().ToString();
        Assert.That(text, Does.Contain("1e-15 to 1e-13").And.Contain("2e-14").And.Contain("x = 1e-20  y = 1  z = 3e-20"));
    }

    [Test]
    public void The_key_names_the_variables_that_are_left_out_and_explains_only_the_marks_in_use()
    {
        string text = Noisy.Diagram("p", -1, 1, new() { Orbits = false }).Summary().ToString();
        Assert.That(text, Does.Contain("and 3 more").And.Match(@"\nmore +w, v, e\.").And.Match(@"\nω +the angular frequency"));
        Assert.That(text, Does.Match(@"\nboth +stable in parts").And.Not.Contain("Lyapunov"));
    }
}
