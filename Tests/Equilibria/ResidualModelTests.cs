namespace ContinuationKit.Tests;

public class ResidualModelTests
{
    // Bratu's problem on n inner points.
    private static double[] Bratu(double[] u, double[] p) => Vectors.Tabulate(u.Length, i =>
        (u.ElementAtOrDefault(i - 1) - 2 * u[i] + u.ElementAtOrDefault(i + 1)) * Math.Pow(u.Length + 1, 2)
        + p[0] * Math.Exp(u[i]));

    // u(r + u² − u⁴) has a pitchfork at r = 0, whose sides fold at r = −1/4, u² = 1/2.
    [Test]
    public void A_pitchfork_is_switched_at_and_its_folds_are_found([Values] bool hasJacobian)
    {
        var model = ResidualModel.Of(
            (u, p) => [u[0] * (p[0] + u[1] - u[1] * u[1]), u[0] * u[0] - u[1]], [0, 0], [("r", -1)],
            !hasJacobian ? null : (u, p, i, j) => (i, j) switch
            {
                (0, 0) => p[0] + u[1] - u[1] * u[1],
                (0, 1) => u[0] * (1 - 2 * u[1]),
                _ => j == 0 ? 2 * u[0] : -1,
            });
        var diagram = model.Diagram("r", -1, 0.1, new() { Orbits = false });
        var folds = diagram.SpecialPoints.OfType<FoldPoint>().ToList();
        Assert.That(diagram.SpecialPoints.OfType<BranchPoint>().Single().Parameters["r"], Is.Zero.Within(1e-8));
        Assert.That(folds.Select(fold => fold.Parameters["r"]), Is.EqualTo([-0.25, -0.25]).Within(1e-8));
        Assert.That(folds.Select(fold => fold.Solution.Mean["u0"]).Order(),
            Is.EqualTo([-Math.Sqrt(0.5), Math.Sqrt(0.5)]).Within(1e-6));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // The rod buckles at the least eigenvalue of the second difference. At u = 0 only the equations tell the unknowns' sizes.
    [Test]
    public void A_straight_rod_buckles_to_both_sides()
    {
        const int N = 6;
        static double[] Rod(double[] u, double[] p) => Vectors.Tabulate(N, i =>
            ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i < N - 1 ? u[i + 1] : 0)) * (N + 1) * (N + 1) + p[0] * Math.Sin(u[i]));
        var diagram = ResidualModel.Of(Rod, new double[N], [("load", 1)]).Diagram("load", 1, 12, new() { Connected = true });
        Assert.That(diagram.SpecialPoints.Single().Parameters["load"],
            Is.EqualTo(Math.Pow(2 * (N + 1) * Math.Sin(Math.PI / (2 * N + 2)), 2)).Within(1e-7));
        Assert.That(diagram.EquilibriumBranches[1].At("load", 11).Select(bent => Math.Sign(bent["u0"])),
            Is.EquivalentTo([-1, 1]));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // The differential equation folds at 3.513830719, and the grid's error falls as h².
    [Test]
    public void Bratus_fold_converges_to_that_of_the_differential_equation()
    {
        static double Fold(int n) => ResidualModel.Of(Bratu, new double[n], [("lambda", 1)], dependsOn: i => [i - 1, i + 1])
            .FindEquilibrium().Continue(new("lambda", 1, 4)).Folds[0].Parameters["lambda"];
        Assert.That((4 * Fold(39) - Fold(19)) / 3, Is.EqualTo(3.513830719).Within(1e-5));
    }

    [Test]
    public void Mistakes_are_named()
    {
        static void Refused(Func<Model> make, string cause) =>
            Assert.That(() => make(), Throws.TypeOf<InputException>().With.Message.Contains(cause));

        Refused(() => ResidualModel.Of((u, p) => [u[0]], [0, 0], [("r", 1)]), "1 values for 2 unknowns");
        Refused(() => ResidualModel.Of((u, p) => [u[0] * u[0]], [1], [("r", 1)], (u, p, i, j) => u[0]), "entry (0, 0)");
        Refused(() => ResidualModel.Of(Bratu, new double[5], [("r", 1)], dependsOn: i => [i + 1]), "F[1] holds an unknown");
        Refused(() => ResidualModel.Of(Bratu, new double[51], [("r", 1)]), "dependsOn");
        Refused(() => ResidualModel.Of(Bratu, [], [("r", 1)]), "the guess");
    }
}
