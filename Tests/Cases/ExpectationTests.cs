using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>The judge of the cases, on a summary that is made up.</summary>
public class ExpectationTests
{
    private const string Hopf = "{type: 'hopf', parameters: {p: 1.0}}";
    private const string Folds = "count: {fold: 2}";
    private const string Right = $"points: [{Hopf}], {Folds}";

    private static string[] Faults(string fields, string warnings = "", int status = 0)
    {
        string summary = $$"""
            {
              warnings: [{{warnings}}],
              branches: [{on: 'equilibrium', ends: ['range', 'bound']}, {on: 'orbit', ends: ['hopf-point', 'range']}],
              points: [
                {type: 'hopf', on: 'equilibrium', parameters: {p: 1.0}, unstable: 0},
                {type: 'fold', on: 'equilibrium', parameters: {p: 2.0}, unstable: null},
                {type: 'fold', on: 'orbit', parameters: {p: 3.0} },
                {type: 'at', on: 'orbit', parameters: {p: 4.0} }
              ]
            }
            """;
        return [.. new Expectation(JObject.Parse($"{{{fields}}}")).Faults(new(status, summary, "the delay is negative"))];
    }

    [TestCase(Right)]
    [TestCase("count: {hopf: 1, 'fold on orbit': 1}, points: [{type: 'fold', on: 'equilibrium', unstable: 'unknown'}]")]
    [TestCase($"points: [{Hopf}], uncounted: {{fold: 'No source has them.'}}")]
    [TestCase($"{Right}, ends: ['orbit: range, hopf-point', 'equilibrium: range, bound']")]
    [TestCase($"{Right}, mayWarn: ['tail']")]
    public void A_right_result_has_no_fault(string fields) => Assert.That(Faults(fields), Is.Empty);

    [TestCase(Folds, "1 of 'hopf', not 0")]
    [TestCase($"points: [{Hopf}, {{type: 'fold'}}]", "2 of 'fold', not 1")]
    [TestCase($"points: [{Hopf}], uncounted: {{'fold on orbit': 'No source has them.'}}", "1 of 'fold', not 0")]
    [TestCase("count: {hopf: 1, fold: 2, at: 2}", "1 of 'at', not 2")]
    [TestCase($"{Folds}, points: [{Hopf}, {Hopf}]", "no such hopf point")]
    [TestCase($"{Folds}, points: [{{type: 'hopf', parameters: {{p: 1.00001}}}}]", "parameters.p is 1.0")]
    [TestCase($"{Folds}, points: [{{type: 'hopf', unstable: 'unknown'}}]", "unstable is 0")]
    [TestCase($"{Folds}, points: [{{type: 'hopf', omega: 'unknown'}}]", "omega is missing")]
    [TestCase($"{Right}, ends: ['equilibrium: range, bound']", "not expected: orbit")]
    [TestCase($"{Right}, ends: ['equilibrium: range, range', 'orbit: hopf-point, range']", "missing: equilibrium")]
    [TestCase($"{Right}, warnings: ['tail']", "no warning holds 'tail'")]
    [TestCase($"{Folds}, orWarns: true", "1 of 'hopf', not 0")]
    [TestCase($"{Right}, end: []", "no field 'end'")]
    [TestCase($"{Right}, uncounted: {{torus: ''}}", "for no reason")]
    [TestCase("error: ['negative']", "the exit status is 0")]
    public void Each_departure_is_a_fault(string fields, string fault) => Assert.That(Faults(fields), Has.Some.Contain(fault));

    [TestCase(Right, 2)]
    [TestCase($"{Right}, warnings: ['tail']", 1)]
    [TestCase($"{Right}, warnings: ['tail'], mayWarn: ['stops']", 0)]
    [TestCase("orWarns: true", 0)]
    public void Each_warning_must_be_provided_for(string fields, int faults) =>
        Assert.That(Faults(fields, "'a heavy tail', 'a branch stops'"), Has.Length.EqualTo(faults));

    [TestCase("error: ['Negative']", 2, 0)]
    [TestCase("error: ['negative', 'kernel']", 2, 1)]
    [TestCase("orWarns: true", 2, 0)]
    [TestCase("orWarns: true", 1, 1)]
    [TestCase(Right, 2, 1)]
    public void A_refusal_must_be_provided_for(string fields, int status, int faults) =>
        Assert.That(Faults(fields, status: status), Has.Length.EqualTo(faults));
}
