namespace ContinuationKit.Tests;

/// <summary>Where the command's syntax differs from the usual one of its parser.</summary>
[NonParallelizable]
public class SyntaxTests
{
    [TestCase("--title= m", "")]
    [TestCase("m --title=--json", "--json")]
    [TestCase("m --title @file", "@file")]
    [TestCase("m --title -1", "-1")]
    [TestCase("m --title roots", "roots")]
    [TestCase("m --title=a:b=c", "a:b=c")]
    [TestCase("--title a m --title b", "b")]
    public void A_value_arrives_as_it_was_typed(string line, string title)
    {
        var arguments = Read("roots", line);
        Assert.That((arguments.Operand, arguments[Flag.Title].Text, arguments.Has(Flag.Json)), Is.EqualTo(("m", title, false)));
    }

    [TestCase("--json true", "true")]
    [TestCase("roots", "roots")]
    [TestCase("-- -m.ode", "-m.ode")]
    [TestCase("-- --json=1", "--json=1")]
    public void A_model_may_have_any_name(string line, string operand) =>
        Assert.That(Read("roots", line).Operand, Is.EqualTo(operand));

    [Test]
    public void An_option_of_sbatch_may_look_like_one_of_ours() => Assert.That(
        Read("sweep", "m --sbatch --time=3 --sbatch --threads=2 --sbatch=-W").All(Flag.SlurmOption).Select(value => value.Text),
        Is.EqualTo(new[] { "--time=3", "--threads=2", "-W" }));

    [Test]
    public void A_repeated_flag_needs_each_value() =>
        Assert.That(() => Read("roots", "m --set r=1 --set"), Throws.TypeOf<InputException>().With.Message.Contains("a value"));

    [TestCase("ckit di", "diagram")]
    [TestCase("ckit diagram hu", "hutchinson hut.ode")]
    [TestCase("ckit diagram hut.ode --no-o", "--no-orbits")]
    [TestCase("ckit diagram hut.ode --out r", "")]
    [Platform("Linux")]
    public void Bash_completes_commands_models_and_flags(string line, string offers)
    {
        using var folder = new ScratchFolder();
        folder.Write("hut.ode", "");
        var shell = CkitProcess.Shell(folder, $$"""
            eval "$(ckit completion)"
            COMP_LINE='{{line}}' COMP_POINT={{line.Length}} COMP_WORDS=({{line}}) COMP_CWORD={{line.Count(c => c == ' ')}}
            _ckit
            echo "${COMPREPLY[*]}"
            """);
        Assert.That((shell.Output.Trim(), shell.Errors), Is.EqualTo((offers, "")));
    }

    private static Arguments Read(string command, string line) => new(Command.Named(command), [command, .. line.Split(' ')]);
}
