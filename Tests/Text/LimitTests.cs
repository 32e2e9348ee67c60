namespace ContinuationKit.Tests;

public class LimitTests
{
    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(1, count).Select(line));

    private static string Oversized(string kind) => kind switch
    {
        "brackets" => $"x' = {Repeat("(", 100_000)}x{Repeat(")", 100_000)}",
        "kernels" => $"x' = conv({Repeat("shifted(", 900)}lag(1){Repeat(", 1)", 900)}, x)",
        "file" => "x' = 1\n" + new string('#', Limits.FileBytes),
        "tokens" => $"x' = {Repeat("x+", Limits.Tokens / 2 + 1)}x",
        "array" => "x[1..1000000000]' = 1",
        "arrays" => Lines(200, i => $"u{i}_[1..10000] = [j]"),
        "grid" => "x[1..1000000000][-1000000000..1000000000] = 1",
        "renewals" => "x[0..100000](t) = 1",
        "terms" => $"x[1..100000]' = {Repeat("x[j] + ", 50)}1",
        "states" => "x[1..400][1..251]' = -x[j][k]",
        "populations" => "population rho[1..1000]",
        "totals" => "population rho\ndeath(rho) = 1\nbirths(rho) = sum(1, 100)of(total(rho, exp(-i'*age)))",
        "functions" => "f0(u) = sin(u)\n" + Lines(60, i => $"f{i}(u) = f{i - 1}(f{i - 1}(u))") + "\nx' = f60(x)",
        "sum" => "x' = sum(1, 1e300)of(x)",
        "names" => "x' = u1\n" + Lines(20_000, i => $"u{i} = sin(u{i + 1})") + "\nu20001 = x",
        "derivatives" => "u0 = 0\nu[1..6000] = sin(u[j-1] + x[j])\nx[1..6000]' = u6000",
        "memory" => "u0 = x\nu[1..6000] = sin(u[j-1])\nv0 = 0\nv[1..6000] = v[j-1] + delay(u[j], 1)\nx' = v6000",
        _ => $"{new string('x', 1000)}' = 1",
    };

    [Test]
    public void A_text_past_a_limit_is_refused(
        [Values("brackets", "kernels", "file", "tokens", "array", "arrays", "states", "populations", "totals", "functions", "sum",
            "names", "derivatives", "memory", "name", "grid", "renewals", "terms")]
        string kind) =>
        Assert.That(() => Model.Parse(Oversized(kind)), Throws.TypeOf<InputException>().With.Message.Contains("limit"));

    [TestCase("(", ")", 1)]
    [TestCase("-(", ")", 1)]
    [TestCase("max(-1, ", ")", 1)]
    [TestCase("f(", ")", 1)]
    [TestCase("if(x>0)then(", ")else(0)", 1)]
    [TestCase("(x+", ")", 1001)]
    public void A_thousand_levels_work_on_a_small_stack(string open, string close, double slope)
    {
        double[] found = null;
        var thread = new Thread(() =>
        {
            var model = Model.Parse(Model.Parse($"f(u) = abs(u)\nx' = {Repeat(open, 1000)}x{Repeat(close, 1000)}").ToText());
            found = model.Equations.Right.Jacobian.Values.Evaluate([0.5], [], [], 0);
        }, 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.That(found, Is.EqualTo(new[] { slope }));
    }

    [Test]
    public void Calls_with_equal_arguments_are_written_out_once()
    {
        var model = Model.Parse("f0(u) = u\n" + Lines(50, i => $"f{i}(u) = f{i - 1}(u) + f{i - 1}(u)") + "\nx' = f50(x)");
        Assert.That(model.Equations.Right.Values.Evaluate([1], [], [], 0)[0], Is.EqualTo(Math.Pow(2, 50)));
    }
}
