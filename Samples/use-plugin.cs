// Uses the sample plugin by reference: dotnet run Samples/use-plugin.cs
#:project ../Diagrams/Diagrams.csproj
#:project Plugin/SamplePlugin.csproj
#:property PublishAot=false

using ContinuationKit;
using SamplePlugin;

var catalog = Catalog.BuiltIn.With(new CrowdedGrowth()).With(new Triangle()).With(new Crowding());
var fromClass = catalog["crowded-growth"];
var fromText = Model.Parse("par r=1\ninit x=0.9\nx' = r*x*(1 - crowding(conv(triangle(1, 0.5), x)))", catalog: catalog);

foreach (var model in new[] { fromClass, fromText })
    foreach (var point in model.Diagram("r", 1, 2.4).SpecialPoints)
        Console.WriteLine(point);
