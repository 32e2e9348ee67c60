using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ContinuationKit.Tests;

/// <summary>A plugin that was compiled against version 0.1.0 still works. See the README beside it.</summary>
public class ReleasedPluginTests
{
    private static string Plugin => Path.Combine(AppContext.BaseDirectory, "Catalog", "Released", "ReleasedPlugin.dll");

    private static Ckit Diagram(string model, params string[] more) =>
        Ckit.Run(["diagram", model, "--vary", "r=1:2", "--no-orbits", "--json", "--plugin", Plugin, .. more], default);

    // At x = 1 the characteristic equation is λ (1 + λ)² + 3r/2 = 0, which has the roots ±i at r = 4/3.
    [TestCase(null)]
    [TestCase("par r=1\ninit x=0.9\nx' = r*x*(1 - power(conv(stages(2), x)))")]
    public void The_command_finds_the_Hopf_point_with_its_model_or_its_kernel_and_function(string? text)
    {
        using var folder = new ScratchFolder();
        var ckit = Diagram(text is null ? "released-growth" : folder.Write("growth.ode", text));

        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        var hopf = ckit.Json["points"].Single();
        Assert.That((double)hopf["parameters"]["r"], Is.EqualTo(4.0 / 3).Within(1e-7));
        Assert.That((double)hopf["omega"], Is.EqualTo(1).Within(1e-7));
    }

    [Test]
    public void Its_InputException_is_bad_input()
    {
        var ckit = Diagram("released-growth", "--set", "mean=-1");
        Assert.That(ckit.Status, Is.EqualTo(2), ckit.Errors);
        Assert.That(ckit.Errors, Does.Contain("two stages need a positive mean"));
    }

    [TestCase("Models", typeof(InputException))]
    [TestCase("Models", typeof(ComputationException))]
    [TestCase("Continuation", typeof(LinearAlgebra))]
    [TestCase("Collocation", typeof(Simulation))]
    [TestCase("Collocation", typeof(SimulationEnd))]
    [TestCase("Collocation", typeof(SimulationOptions))]
    [TestCase("Collocation", typeof(TimeCourse))]
    [TestCase("Collocation", typeof(Trajectory))]
    [TestCase("Diagrams", typeof(AxisOptions))]
    [TestCase("Diagrams", typeof(FigureOptions))]
    [TestCase("Diagrams", typeof(FigureSize))]
    public void It_asks_the_old_assembly_for_a_moved_type_and_gets_it(string project, Type moved)
    {
        using var file = new PEReader(File.OpenRead(Plugin));
        var metadata = file.GetMetadataReader();
        var reference = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Single(type => metadata.GetString(type.Name) == moved.Name);
        var asked = metadata.GetAssemblyReference((AssemblyReferenceHandle)reference.ResolutionScope).GetAssemblyName();

        Assert.That(asked.Name, Is.EqualTo($"ContinuationKit.{project}"));
        Assert.That(Assembly.Load(asked).GetType(moved.FullName), Is.EqualTo(moved));
    }
}
