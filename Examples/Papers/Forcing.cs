namespace ContinuationKit.Examples;

/// <summary>Cushing 1979, chapter 4: the gestation model with the birth rate b + ε cos ωt.</summary>
internal static class Forcing
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["cushing-1979-forced"];

        // Theorem 5: the response, whose mean moves with ε².
        var response = model.Expand(new("eps", 0, 1.5), order: 4);
        report.Warn(response.Warnings);
        report.Value("ε^2 term of the mean", response.Series[0].Mean("P")[2]);
        report.Save(Figure.Panels(response.Plot("P"), response.Plot("mean(P)")), "forcing-response");

        // Fig. 4: the amplitude of the term of order ε, against the gestation delay T.
        double Amplitude(double b, double T)
        {
            var series = model.With("w", 1).With("b", b).With("T", T).WithInitial("P", 1 - 1 / b).ExpandResponse("eps", order: 1);
            return double.Hypot(series.Cosine("P", 1)[1], series.Sine("P", 1)[1]);
        }
        IEnumerable<(double, double)> Graph(double b) => Enumerable.Range(1, 150).Select(i => (i / 25.0, Amplitude(b, i / 25.0)));
        report.Value("amplitude at b = 4, T = 1", Amplitude(4, 1));
        var frame = new Figure(new() { X = new() { Title = "$T$", Min = 0, Max = 6 }, Y = new() { Title = "amplitude $M$" } });
        report.Save(frame.WithCurve(Graph(1.5), "$b = 1.5 < 2d$").WithCurve(Graph(4), "$b = 4 > 2d$"), "forcing-amplitude");

        // Theorem 6: where the unforced model would oscillate at half the frequency, a subharmonic is born.
        var resonant = model.With("T", 4).With("d", 0.375).With("eps", 0.1).With("w", 1).With("b", 3.5).WithInitial("P", 0.9);
        var diagram = resonant.Diagram("b", 3.5, 4);
        report.Print(diagram);
        report.Save(diagram.Plot("P"), "forcing-subharmonic");
    }
}
