using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class PopulationSimulationTests
{
    // With no births, ρ = e^(−(a − t)) e^(−(at − t²/2)) for a > t.
    [Test]
    public void A_cohort_with_no_births_dies_out_along_its_characteristics()
    {
        var trajectory = Complete("population rho; rho(0)=exp(-age); death(rho)=age; births(rho)=0; aux n=total(rho,1)", 2);
        Assert.That(LargestError(trajectory, "n", t => Math.Exp(-t * t / 2) / (1 + t)), Is.LessThan(1e-7));
        Assert.That(trajectory.AgeDensity("rho", 1, 3), Is.EqualTo(Math.Exp(-4.5)).Within(1e-9));
        Assert.That(trajectory.AgeDensity("rho", 1, 0.5), Is.Zero.Within(1e-12));
    }

    // The total is e^t, so the births are 2e^t.
    [Test]
    public void The_young_are_the_births_of_their_time_that_survived()
    {
        var trajectory = Complete("population rho; rho(0)=exp(-age); death(rho)=1; births(rho)=2*total(rho,1)", 3);
        Assert.That(trajectory.AgeDensity("rho", 3, 1), Is.EqualTo(2 * Math.E).Within(1e-7));
    }

    // Cushing (1983). For m_k = ∫ a^k e^(−2a) ρ da, m_k′ = k m_(k−1) − 3 m_k, and m_k(0) = k!/3^(k+1).
    [Test]
    public void A_population_acts_as_the_chain_of_its_moments()
    {
        var population = Complete("population rho; rho(0)=exp(-age); W=total(rho,4*age^2*exp(-2*age)); death(rho)=1;" +
            "births(rho)=22*pos(1-W)*W; aux size=total(rho,1)", 20);
        var chain = Complete("m0(0)=1/3; m1(0)=1/9; m2(0)=2/27; size(0)=1; B=22*pos(1-4*m2)*4*m2;" +
            "m0'=B-3*m0; m1'=m0-3*m1; m2'=2*m1-3*m2; size'=B-size", 20);
        Assert.That(LargestError(population, "size", chain["size"].At), Is.LessThan(1e-7));
    }

    // The state y stays 1, so the first model, whose ages need a mesh, is the second, which is a renewal equation.
    [Test]
    public void A_population_on_a_refined_mesh_of_ages_acts_as_its_renewal_equation_and_loads_to_the_last_bit()
    {
        const string rest = "population rho; rho(0)=exp(-age); W=total(rho,age^4*exp(-2*age)); births(rho)=3*W;";
        var meshed = Complete(rest + "init y=1; y'=0; death(rho)=0.1+2*exp(-6*age)*y", 3);
        var renewal = Complete(rest + "death(rho)=0.1+2*exp(-6*age)", 3);
        Assert.That(meshed.Solved.Equations.Size, Is.GreaterThan(meshed.Model.Equations.Size));
        Assert.That(LargestError(meshed, "rho", renewal["rho"].At), Is.LessThan(1e-7));
        Assert.That(meshed.AgeDensity("rho", 2, 1), Is.EqualTo(renewal.AgeDensity("rho", 2, 1)).Within(1e-7));

        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.json");
        try
        {
            meshed.Save(path);
            Assert.That(SavedRun.Load<Trajectory>(path).At(2.2), Is.EqualTo(meshed.At(2.2)));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
