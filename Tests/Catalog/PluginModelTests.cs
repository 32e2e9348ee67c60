namespace ContinuationKit.Tests;

/// <summary>Runs of a model plugin that makes its kernels and functions in its Define.</summary>
public class PluginModelTests
{
    // With a uniform kernel on [0, w], x′ = −r K∗x has λ = iπ/w at r = π²/2w.
    private const double Width = 2, Hopf = Math.PI * Math.PI / 2 / Width;

    private static readonly Catalog Plugins = Catalog.BuiltIn.With(new Windowed(1));

    private ScratchFolder folder;

    [SetUp]
    public void SaveRun()
    {
        folder = new();
        Plugins["windowed"].With("w", Width).WithInitial("x", 0.25).Diagram("r", 1, 2).Save(folder["run.json"]);
    }

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [Test]
    public void The_plugin_alone_carries_a_run_further()
    {
        var diagram = SavedRun.Load<Diagram>(folder["run.json"], Plugins);
        var hopf = diagram.Branches[0].Extend(new("r", 1, 3)).SpecialPoints.Single();
        Assert.That(hopf.Parameters["r"], Is.EqualTo(Hopf).Within(1e-6));
        Assert.That(diagram.Model.Simulate(0.1)["x"].At(0), Is.EqualTo(0.25));
    }

    [Test]
    public void The_plugin_alone_computes_a_share_of_a_sweep()
    {
        var stopped = new DiagramOptions { Orbits = false, Cancellation = new(canceled: true) };
        Plugins["windowed"].Sweep(new("r", 1, 3), [new("w", Width)], new() { Folder = folder["out"], Diagram = stopped });
        var hopf = SweepStudy.RunShare(folder["out"], 0, 1, catalog: Plugins).Single().SpecialPoints.Single();
        Assert.That(hopf.Parameters["r"], Is.EqualTo(Hopf).Within(1e-6));
    }

    [Test]
    public void A_plugin_with_other_equations_lends_no_code() => Assert.That(
        () => SavedRun.Load<Diagram>(folder["run.json"], Catalog.BuiltIn.With(new Windowed(2))),
        Throws.TypeOf<InputException>().With.Message.Contains("other equations"));

    private sealed class Windowed(double gain) : IModelPlugin
    {
        public string Name => "windowed";

        public string Description => "Feedback from the mean over a window";

        public void Define(ModelBuilder model)
        {
            var x = model.State("x", initial: 0.1);
            var kernel = Kernel.Custom("window", values => new Window(values[0]), model.Parameter("w", 1));
            var response = new OpaqueFunction("response", Math.Sinh, Math.Cosh);
            model.Rate(x, -gain * model.Parameter("r", 1) * response.Of(Terms.Conv(kernel, x)));
        }
    }

    private sealed class Window(double width) : IKernel
    {
        public double Abscissa => double.NegativeInfinity;

        public (double Start, double Finish) Support => (0, width);

        public double Density(double s) => 1 / width;

        public Complex Transform(Complex lambda) => lambda * width is var z && z.Magnitude < 1e-4
            ? 1 - z / 2 + z * z / 6
            : (1 - Complex.Exp(-z)) / z;
    }
}
