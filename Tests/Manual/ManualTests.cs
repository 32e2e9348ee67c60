using System.Globalization;
using System.Text.RegularExpressions;

namespace ContinuationKit.Tests;

// The blocks use the current folder and the console, which belong to the whole process, so no other test may run meanwhile.
[NonParallelizable]
[Category("Manual")]
[SetCulture("")]
public class ManualTests
{
    private static IEnumerable<string> Pages => Repository.Pages;

    [TestCaseSource(nameof(Pages))]
    public void Every_block_runs_in_an_empty_folder_and_prints_the_numbers_that_the_page_shows(string name)
    {
        var blocks = new Page(name).Blocks.ToList();
        Assert.That(blocks.Select(block => block.Language), Is.All.AnyOf("csharp", "csv", "math", "ode", "sh", "style", "text"));

        using var folder = new ScratchFolder();
        string before = Environment.CurrentDirectory;
        var skipped = new List<string>();
        Environment.CurrentDirectory = folder.Root;
        try
        {
            foreach (var block in blocks)
                try
                {
                    CheckNumbers(block, Learner.Follow(block));
                }
                catch (ComputationException fault) when (fault.Message.Contains(Learner.NoFont))
                {
                    skipped.Add($"{block.Place} was not run to its end: {fault.Message}");
                }
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
        if (skipped.Count > 0)
            Assert.Ignore(string.Join('\n', skipped));
        CheckFigures(name, folder);
    }

    [TestCaseSource(nameof(Pages))]
    public void Every_link_and_image_resolves(string name)
    {
        static bool Resolves((string Path, string Anchor) link) => Path.Exists(Repository.PathOf(link.Path))
            && (link.Anchor.Length == 0 || new Page(link.Path).Anchors.Contains(link.Anchor));

        Assert.That(new Page(name).Links.Where(link => !Resolves(link)), Is.Empty);
    }

    [Test]
    public void The_contents_list_every_page() => Assert.That(
        Repository.FilesIn("docs", "*.md").Except(new Page(Repository.Contents).Links.Select(link => link.Path)),
        Is.EqualTo(new[] { Repository.Contents }));

    [Test]
    public void Every_image_stands_on_a_page() => Assert.That(
        Repository.Images.Except(Pages.SelectMany(name => new Page(name).Links).Select(link => link.Path)),
        Is.Empty);

    [Test]
    public void The_reference_of_the_command_says_what_its_help_does() => Assert.That(
        Repository.Read(CommandPage.Name), Is.EqualTo(CommandPage.Text()),
        "Write it anew with: dotnet run --project Site");

    // A page of the tutorials or the guide shows only drawings that its own blocks make.
    private static void CheckFigures(string name, ScratchFolder folder)
    {
        if (name.Split('/') is not [_, "tutorials" or "guide", _])
            return;
        foreach (string figure in new Page(name).Links.Select(link => link.Path).Where(path => Path.GetExtension(path) == ".svg"))
        {
            string drawn = folder[Path.GetFileName(figure)];
            Assert.That(drawn, Does.Exist, $"{name} shows {figure}, and does not draw it.");
            if (Environment.GetEnvironmentVariable("REDRAW_MANUAL") == "1")
                File.Copy(drawn, Repository.PathOf(figure), overwrite: true);
        }
    }

    // This keeps the page true of the program. That the program is right is for the other tests to show.
    private static void CheckNumbers(Block block, string printed)
    {
        static IEnumerable<double> Numbers(string text, int decimals) => Regex.Matches(text, $@"\d+\.\d{{{decimals},}}")
            .Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture));

        if (block.Language is not ("csharp" or "sh"))
            return;
        var comments = Regex.Matches(block.Code, @"Console\.WriteLine.*//(.*)").Select(comment => comment.Groups[1].Value);
        var missing = Numbers(string.Join(' ', [block.Printed, .. comments]), 6)
            .Where(shown => !Numbers(printed, 1).Any(number => Math.Abs(number - shown) <= 1e-6 * (1 + shown)));
        Assert.That(missing, Is.Empty, $"{block.Place} shows numbers that it does not print:\n{printed}");
        TestContext.Out.WriteLine($"{block.Place}\n{printed}");
    }
}
