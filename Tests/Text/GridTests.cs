namespace ContinuationKit.Tests;

/// <summary>Arrays in two indices, and models of many states. In the models, a semicolon ends a line.</summary>
public class GridTests
{
    private static Model Parse(string lines) => ExactSolutionTests.Parse(lines);

    [TestCase("u[1..2][3..4]' = [j] - [k]*u[j][k]",
        "u1_3' = 1 - 3*u1_3; u1_4' = 1 - 4*u1_4; u2_3' = 2 - 3*u2_3; u2_4' = 2 - 4*u2_4")]
    [TestCase("u[0..0][1..2] = 7; u[1..1][2..1]' = u[j-1][k]*u[j][3-k]", "u1_2' = 7*u1_1; u1_1' = 7*u1_2")]
    [TestCase("par a[1..1][1..2]=[k]; x' = a[1][2]*x", "par a1_1=1, a1_2=2; x' = a1_2*x")]
    [TestCase("u[1..1][1..2]' = 1; init u[1..1][1..2]=[k]; aux r[1..2] = u[1][j]",
        "u1_1' = 1; u1_2' = 1; init u1_1=1, u1_2=2; aux r1 = u1_1; aux r2 = u1_2")]
    [TestCase("%[1..1][1..2]; u[j][k]' = v[k][j]; v[k][j]' = 1; %", "u1_1' = v1_1; v1_1' = 1; u1_2' = v2_1; v2_1' = 1")]
    [TestCase("u[1..1][2..2](0) = t; du[1..1][2..2]/dt = delay(u[j][k], 1); nonnegative u[1..1][2..2]",
        "u1_2(0) = t; u1_2' = delay(u1_2, 1); nonnegative u1_2")]
    public void An_array_in_two_indices_is_its_lines_written_out(string array, string lines) =>
        Assert.That(Parse(array).ToText(), Is.EqualTo(Parse(lines).ToText()));

    [TestCase("u[0][1..2]' = u[0][j]", "u01' = u01; u02' = u02")]
    [TestCase("%[1..2][1..3]; u[j]' = 1; %", "u1' = 1; u2' = 1")]
    public void Without_such_an_array_indices_are_joined_as_in_XPPAUT(string array, string lines) =>
        Assert.That(Parse(array).ToText(), Is.EqualTo(Parse(lines).ToText()));

    [TestCase("u[1..2][1..2][1..2]' = 1", "two side by side")]
    [TestCase("u[1..2][0..2]' = u[j][k-1]", "negative")]
    [TestCase("u[1..2][1..2]' = 1; u[0][1..2] = u[1][k]", "u[0..0][1..9]")]
    [TestCase("u[1..2][1..2]' = u[j][k+1]", "unknown name 'u1_3'")]
    public void A_mistake_in_a_grid_is_named(string text, string message) =>
        Assert.That(() => Parse(text), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_capital_index_beside_a_parameter_of_its_name_is_in_doubt() =>
        Assert.That(Parse("par K=3; u[1..2][1..2]' = K*u[j][K]").Warnings, Has.One.Contains("array's k"));

    [Test]
    public void Terms_with_equal_kernels_share_one()
    {
        var equations = Parse("par T=2; u[1..3000]' = conv(gamma(2, T), u[j]) - delay(u[j], T)").AsWritten.Equations;
        Assert.That((equations.Memory.Length, equations.Kernels.Length, equations.Inputs.Count), Is.EqualTo((6000, 2, 3000)));
    }

    // Copied from term to term, the gradient of this sum would have 2e8 entries.
    [Test]
    public void A_sum_over_all_states_has_one_derivative_by_each()
    {
        const int N = 20_000;
        var jacobian = Parse($"u[1..{N}]' = m; m(t) = sum(0, {N - 1})of(i'*shift(u1, i'))").AsWritten.Equations.Right.Jacobian;
        double[] values = jacobian.Values.Evaluate(new double[N + 1], [], [], 0);
        Assert.That(values.AsSpan(N).SequenceEqual([.. Enumerable.Range(1, N - 1).Select(i => (double)i), -1]));
    }
}
