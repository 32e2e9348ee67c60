using System.Globalization;
using System.Text.RegularExpressions;

namespace ContinuationKit.Tests;

// The blocks use the current folder and the console, which belong to the whole process, so no other test may run meanwhile.
[NonParallelizable]
[Category("Manual")]
[SetCulture("")]
public class ManualTests
{
    private const string NoFont = "PDF and PNG need";

    private static IEnumerable<string> Pages => Page.Names;

    [TestCaseSource(nameof(Pages))]
    public void Every_block_runs_in_an_empty_folder_and_prints_the_numbers_that_the_page_shows(string name)
    {
        var blocks = new Page(name).Blocks.ToList();
        Assert.That(blocks.Select(block => block.Language), Is.All.AnyOf("csharp", "ode", "sh", "style", "text"));

        using var folder = new ScratchFolder();
        string before = Environment.CurrentDirectory;
        var skipped = new List<string>();
        Environment.CurrentDirectory = folder.Root;
        try
        {
            foreach (var block in blocks.OrderBy(block => block.Language is not ("ode" or "style")))
                try
                {
                    CheckNumbers(block, Run(block));
                }
                catch (ComputationException fault) when (fault.Message.Contains(NoFont))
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
    }

    [TestCaseSource(nameof(Pages))]
    public void Every_link_and_image_resolves(string name)
    {
        static bool Resolves((string Path, string Anchor) link) => Path.Exists(Path.Combine(Page.Root, link.Path))
            && (link.Anchor.Length == 0 || new Page(link.Path).Anchors.Contains(link.Anchor));

        Assert.That(new Page(name).Links.Where(link => !Resolves(link)), Is.Empty);
    }

    [Test]
    public void The_README_links_to_every_page() =>
        Assert.That(Pages.Skip(1).Except(new Page("README.md").Links.Select(link => link.Path)), Is.Empty);

    private static string Run(Block block) => block.Language switch
    {
        "ode" or "style" => Load(block),
        "csharp" => Script.Run(block.Code, block.Place),
        "sh" => string.Concat(block.Code.Replace("\\\n", " ").Split('\n').Select(line => RunCommand(line, block.Place))),
        _ => "",
    };

    private static string Load(Block block)
    {
        if (Regex.Match(block.Code, @"\A# (\S+\.(?:ode|style))\n") is { Success: true } title)
            File.WriteAllText(title.Groups[1].Value, block.Code);
        return block.Language == "ode"
            ? Model.Parse(block.Code, block.Place).ToText()
            : new Figure().WithStyle(FigureStyle.Parse(block.Code)).ToSvg();
    }

    private static string RunCommand(string line, string place)
    {
        string[] words =
        [
            .. Regex.Matches(line, """(?:'[^']*'|"[^"]*"|\S)+""").Select(word => word.Value)
                .TakeWhile(word => word[0] != '#').Select(word => Regex.Replace(word, """(['"])(.*?)\1""", "$2")),
        ];
        if (words is not ["ckit", .. var arguments])
            return "";
        var run = Ckit.Run(arguments, default);
        if (run.Status == 1 && run.Errors.Contains(NoFont))
            throw new ComputationException(run.Errors);
        Assert.That(run.Status, Is.Zero, $"{place}: {line}\n{run.Errors}");
        return run.Output;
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
