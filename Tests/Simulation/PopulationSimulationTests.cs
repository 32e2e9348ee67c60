using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class PopulationSimulationTests
{
    // With no births, ρ = e^(−(a − t)) e^(−(at − t²/2)) for a > t. The state y, which stays 1, makes the ages need a mesh.
    [TestCase("age")]
    [TestCase("age*y")]
    public void A_cohort_with_no_births_dies_out_along_its_characteristics(string death)
    {
        var trajectory = Parse($"init y=1; y'=0; population rho; rho(0)=exp(-age); death(rho)={death}; births(rho)=0;" +
            "aux n=total(rho,1)").Simulate(2);
        double error = LargestError(trajectory, "n", t => Math.Exp(-t * t / 2) / (1 + t));
        Assert.That(error, Is.LessThan(trajectory.Warnings.Count == 0 ? 1e-7 : 1e-4));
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

    [Test]
    public void A_trajectory_with_refined_ages_is_rebuilt_from_its_arrays_alone()
    {
        var model = Parse("population rho; init rho=1; W=total(rho,age^4*exp(-2*age)); death(rho)=0.1+6*exp(-6*age)*W;" +
            "births(rho)=3*W; aux adults=W");
        var trajectory = model.Simulate(3);
        var copy = new Trajectory(model, trajectory.Output, trajectory.End, trajectory.Message, trajectory.Warnings);
        Assert.That(copy.Solved.Equations.Size, Is.GreaterThan(model.Equations.Size));
        Assert.That(copy.At(2)["rho"], Is.EqualTo(3 * copy.At(2)["adults"]).Within(1e-7));
        Assert.That(copy.AgeDensity("rho", 2, 0), Is.EqualTo(trajectory["rho"].At(2)));
    }
}
