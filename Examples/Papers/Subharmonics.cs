namespace ContinuationKit.Examples;

/// <summary>Cushing 1979, Theorem 6: subharmonics of m₀ forcing periods, where the model's own frequency is near n₀/m₀.</summary>
internal static class Subharmonics
{
    public static void Run(Report report)
    {
        // The theorem is local, and does not feel the cut-off of eq. 4.1 at P = 1. It is left out, as large orbits meet it.
        var model = Model.Parse("""
            par b=2.5, d=0.25, T=6, eps=0.2
            init P=0.9
            forcing 2*pi
            P' = -d*P + (b + eps*cos(t))*conv(gamma(2, T), (1 - P)*P)
            """);
        Figure Tongue(int n0, int m0, ParameterRange b, ParameterRange d)
        {
            string ratio = $"{n0}:{m0}";
            var chart = model.With("b", b.From).With("d", (d.From + d.To) / 2).Chart(b, d, new() { Tongues = m0 });
            report.Warn(chart.Warnings);

            // For ε → 0 the tongue shrinks to the theorem's (b₀, d₀). At 1:2 it cuts a gap into the torus curve.
            double square = Math.Pow(6.0 * n0 / m0, 2), b0 = (square * square + 4 * square - 1) / 12, d0 = (square - 1) / 12;
            if (chart.SpecialPoints.OfType<ResonancePoint>().Where(point => point.Ratio == ratio).ToList() is [var tip])
            {
                report.Value($"{ratio} b", tip.Parameters["b"], paper: FormattableString.Invariant($"{b0:G7} at ε = 0"));
                report.Value($"{ratio} d", tip.Parameters["d"], paper: FormattableString.Invariant($"{d0:G7} at ε = 0"));
            }
            report.Value($"{ratio} forcing periods",
                chart.Regions.SelectMany(region => region.Stable).Max(solution => solution.ForcingPeriods));

            // With one name for every order, the panels share their key.
            foreach (var region in chart.Regions)
                chart = chart.Rename(region, region.Name.Replace($" 1/{m0}", "").Replace("harmonic response", "harmonic"));
            return chart.Plot(options: new() { Title = ratio });
        }

        Figure[] panels =
        [
            Tongue(1, 2, new("b", 9.2, 10.2), new("d", 0.63, 0.69)), Tongue(2, 5, new("b", 4.57, 4.7), new("d", 0.395, 0.399)),
            Tongue(1, 3, new("b", 2.57, 2.592), new("d", 0.2475, 0.2515)),
            Tongue(1, 4, new("b", 1.08, 1.11), new("d", 0.103, 0.105)),
        ];
        report.Save(Figure.Panels(panels), "forcing-tongues");
    }
}
