using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// The live page of a model, and the answers to its requests. It opens no port: a host, such as <c>ckit explore</c>, serves
/// <see cref="Page"/>, and hands to <see cref="Answer"/> each body that the page posts to its own address. It writes no file, and
/// reads only the model's text and the tables in its folder. Any thread may call it.
/// </summary>
public sealed class Explorer
{
    // A longer text, in characters, is not edited by hand.
    private const int MostText = 300_000;

    // A page shows two runs and one simulation, and more may be on their way to it.
    private const int HeldRuns = 8, HeldCourses = 2;

    // The branches so far are sent this often, if that takes little of the time.
    private static readonly TimeSpan DraftInterval = TimeSpan.FromMilliseconds(100);

    private readonly Manuscript source;
    private readonly Setting first;
    private readonly ParameterRange[] firstRanges;
    private readonly DiagramOptions options;
    private readonly Lane main = new(), slices = new(), simulations = new();
    private readonly Shelf<ShownRun> runs = new(HeldRuns);
    private readonly Shelf<ShownCourse> courses = new(HeldCourses);

    /// <summary>Checks what the page will begin with, and computes nothing yet.</summary>
    /// <param name="model">The model, with the values to begin with.</param>
    /// <param name="ranges">One for a diagram, or two for a chart.</param>
    /// <param name="options">Those of every run.</param>
    /// <param name="path">The file that the model was loaded from. Without one, its text is written out for it.</param>
    /// <param name="catalog">Where the model, or its functions and kernels of C# code, come from.</param>
    /// <exception cref="InputException">A range or an option does not fit, or a table lies outside the folder.</exception>
    public Explorer(
        Model model, IReadOnlyList<ParameterRange> ranges, DiagramOptions? options = null, string? path = null,
        Catalog? catalog = null)
    {
        (this.options, firstRanges) = (options ?? new(), Checked(model, ranges));
        this.options.CheckFor(model, firstRanges);
        source = new(model, path, catalog);
        RequireEditable(source.Text);
        first = Setting.Of(model, source);
    }

    /// <summary>The page, as one HTML document.</summary>
    public string Page => field ??= PageFile.Html(PageJson.Object(json =>
    {
        // A browser keeps the reader's edits under this name, so that they come back in this exploration alone.
        json.Name("session").Value(Session);
        json.Name("name").Value(source.Name);
        json.Name("editedName").Value(Path.GetFileName(source.EditedPath));
        json.Name("title").Lettering(source.Name);
        json.Name("text").Value(source.Text);
        SavedSettings.Write(json.Name("ranges"), firstRanges);
        json.Name("values").Objects(first.Values, each =>
        {
            json.Name("name").Value(each.Name);
            json.Name("value").Value(each.Value);
            json.Name("replaces").Value(first.Written.Parameters[each.Name]);
        });
        Parameters(json, first);
    }), isLive: true);

    private string Session { get; } = Guid.NewGuid().ToString();

    /// <summary>Answers one request, and returns when that is done. A fault is told in the answer, and is not thrown.</summary>
    /// <param name="request">The body that the page posted.</param>
    /// <param name="send">Takes each line of the answer as it is ready, perhaps on another thread.</param>
    /// <param name="cancellation">Says that the page no longer waits.</param>
    public void Answer(string request, Action<string> send, CancellationToken cancellation = default)
    {
        void Send(Action<JsonWriter> members) => send(PageJson.Object(members));
        try
        {
            Dispatch(Request.Parse(request), Send, cancellation);
        }
        catch (OperationCanceledException)
        {
            Send(json => json.Name("cancelled").Value(true));
        }
        catch (Exception fault)
        {
            Send(json => Fault(json, fault is AggregateException several ? several.Flatten().InnerExceptions[0] : fault));
        }
    }

    private static ParameterRange[] Checked(Model model, IReadOnlyList<ParameterRange> ranges) => ranges.Count is 1 or 2
        ? ParameterRange.Check(model, [.. ranges])
        : throw new InputException($"a page varies one parameter or two, not {ranges.Count}.");

    private static void RequireEditable(string text)
    {
        if (text.Length > MostText)
            throw new InputException($"the model's text has {text.Length} characters, and the live page takes {MostText}.");
    }

    private static void Parameters(JsonWriter json, Setting setting) =>
        json.Name("parameters").Objects(setting.Written.Parameters.Names, name =>
        {
            double written = setting.Written.Parameters[name];
            json.Name("name").Value(name);
            json.Name("written").Value(written);
            json.Name("value").Value(Array.Find(setting.Values, each => each.Name == name)?.Value ?? written);
        });

    private void Dispatch(Request request, Action<Action<JsonWriter>> send, CancellationToken gone)
    {
        void In(Lane lane, Action<Request, Action<Action<JsonWriter>>, CancellationToken> work) =>
            lane.Run(request.Number("serial"), cancellation => work(request, send, cancellation), gone);
        void Table(Action<TextWriter> write)
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            write(text);
            send(json => json.Name("text").Value(text.ToString()));
        }

        Atlas Run() => runs[request.Number("run")].Atlas;
        Station Station() => Run().Stations.ElementAtOrDefault((int)request.Number("station"))
            ?? throw new InputException("the run has no such point.");

        Action answer = request.Text("ask") switch
        {
            "study" => () => In(main, Study),
            "slice" => () => In(slices, Study),
            "simulation" => () => In(simulations, Simulate),
            "view" => () => send(json => json.Name("view").Raw(Run().View(request.Text("x"), request.Text("y"), Grain.Fine))),
            "station" => () => send(json => Station().Write(
                json, Run().Diagram, Portraits.Of(Station().Solution, request.OptionalText("variables")), Grain.Coarse)),
            "recipe" => () => send(RecipeFor(request).Write),
            "table" => () => Table(text => CsvTables.Write(text, Run().Diagram)),
            "summary" => () => Table(text => text.Write(Run().Diagram.Summary().ToJson())),
            "page" => () => Table(text => text.Write(
                PageFile.Html(SavedPage.Of(Run().Diagram, request.Text("x"), request.Text("y"), null), isLive: false))),
            "station-table" => () => Table(Station().WriteTable),
            "course-table" => () => Table(text => CsvTables.Write(text, courses[request.Number("course")].Trajectory)),
            _ => throw new InputException("the request asks for nothing that is known."),
        };
        answer();
    }

    // First the parameters, then the branches as they come, and last the whole run.
    private void Study(Request request, Action<Action<JsonWriter>> send, CancellationToken cancellation)
    {
        RequireEditable(request.OptionalText("text") ?? "");
        var setting = first.Edited(request, source);
        send(json => Parameters(json, setting));
        var model = setting.Build();
        var ranges = Checked(model, request.List("ranges").ConvertAll(range =>
            new ParameterRange(range.Text("name"), range.Number("from"), range.Number("to"))));
        var suited = OptionsFor(model, ranges);
        var (x, y) = (request.OptionalText("x"), request.OptionalText("y"));
        void SendDraft(Diagram draft)
        {
            if (!cancellation.IsCancellationRequested && new Atlas(draft, []).TryView(x, y, Grain.Usual, out _) is { } view)
                send(json => json.Name("draft").Raw(view));
        }

        var watched = suited with { Cancellation = cancellation, Checkpoint = SendDraft, CheckpointInterval = DraftInterval };
        var diagram = DiagramStudy.Run(model, ranges, watched, earlier: null);
        cancellation.ThrowIfCancellationRequested();
        if (diagram.Doubts.FirstOrDefault(doubt => doubt.Kind == DoubtKind.Failed) is { } failure)
            throw new ComputationException(failure.Message);

        var atlas = new Atlas(diagram, Station.Of(diagram));
        string whole = atlas.TryView(x, y, Grain.Fine, out string? obstacle) ?? atlas.View(null, null, Grain.Fine);
        send(json =>
        {
            json.Name("run").Object(() =>
            {
                atlas.Write(json);
                json.Name("id").Value(runs.Add(new(setting, ranges, suited, atlas)));
            });
            json.Name("view").Raw(whole);
            json.Name("remark").Value(obstacle is null ? "" : $"These are the usual axes: {obstacle}");
        });
    }

    // The reader may have come to vary other parameters than the options were given for, or over other ranges.
    private DiagramOptions OptionsFor(Model model, ParameterRange[] ranges)
    {
        var marks =
            from at in options.At
            from range in ranges
            where Spelling.IndexOf([range.Name], at.Name) == 0
            select new ParameterValues(range.Name, [.. at.Values.Where(range.Contains)]);
        var suited = options with
        {
            At = [.. marks.Where(at => at.Values.Count > 0)],
            Box = [.. options.Box.Where(side => model.HasVariable(side.Name))],
        };
        return ranges.Length > 1 ? suited : suited with { Tongues = 0, Turns = false, FixedPeriod = false };
    }

    private void Simulate(Request request, Action<Action<JsonWriter>> send, CancellationToken cancellation)
    {
        var launch = new Launch(runs[request.Number("run")], request.Number("parameter"), request.Text("state"),
            request.Number("value"), request.OptionalNumber("until"));
        var model = launch.Setting.Build();
        var course = model.Simulate(launch.Until, new() { LinearAlgebra = options.LinearAlgebra, Cancellation = cancellation });
        cancellation.ThrowIfCancellationRequested();
        if (course.Until == 0)
            throw new ComputationException(course.Message);
        send(json =>
        {
            json.Name("caption").Value(launch.Caption);
            json.Name("doubts").Texts(course.Warnings.Union(course.End == SimulationEnd.Completed ? [] : [course.Message])
                .Concat(launch.Warnings(model)));
            json.Name("portraits").Objects(Portraits.Of(course, request.OptionalText("variables"), launch.Scale), portrait =>
            {
                cancellation.ThrowIfCancellationRequested();
                portrait.Write(json, Grain.Coarse);
            });
            json.Name("course").Value(courses.Add(new(launch.Setting, launch.Until, course)));
        });
    }

    private Recipe RecipeFor(Request request)
    {
        var recipe = new Recipe(source);
        foreach (var view in new[] { request.Part("main"), request.Part("slice") }.OfType<Request>())
        {
            var run = runs[view.Number("run")];
            recipe.Add(run.Ranges.Length > 1 ? "chart" : "diagram", run, view);
        }
        if (request.OptionalNumber("course") is { } course)
            recipe.Add("simulation", courses[course]);
        return recipe;
    }

    private void Fault(JsonWriter json, Exception fault)
    {
        json.Name("error").Value(fault.IsFailure() ? fault.Message : Failures.Describe(fault));
        if (fault is InputException && source.PlaceOf(fault.Message) is var (line, column))
        {
            json.Name("line").Value(line);
            json.Name("column").Value(column);
        }
    }
}
