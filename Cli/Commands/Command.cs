namespace ContinuationKit;

/// <summary>A command of ckit.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Operand">What it works on, or null.</param>
/// <param name="Essentials">The flags that its line of usage shows.</param>
/// <param name="Purpose">Its line in the help.</param>
/// <param name="Run">Does it.</param>
internal sealed record Command(
    string Name, string? Operand, string Essentials, string Purpose, Func<Arguments, Terminal, ExitStatus> Run)
{
    private const string Finishing = """
        With a saved RUN.json for the model, it finishes that run; with --vary, it extends it.
        The saved settings hold unless a flag changes them. --set and --init are then refused.
        The saved run changes only if --out names it.
        """;

    private const string OfSweeps = """
        Each --over adds an axis to the grid, which may have 100,000 points. The options of a diagram apply at each point.
        The folder gets sweep.csv, sweep.json and sweep.svg, and each whole diagram under runs.
        --slurm submits the unfinished points. The nodes must see the folder, ckit and any plugin at the same paths.
        The cluster's MaxArraySize may allow fewer tasks than --jobs. Of N tasks, task K takes every Nth point, from the Kth.
        --sbatch=--cpus-per-task=4 lets each task compute four diagrams at once.
        --sbatch=--array=%4 lets at most four tasks run at once. Other indices in --array are ignored, with a warning.
        --sbatch=--clusters=NAME makes the sweep wait for its job, and cancel it, on the cluster that sbatch chose.
        The sweep always waits, so sbatch's --wait does nothing. Its --job-name and --output are ignored, with a warning.
        """;

    private const string OfFigures = """
        The options of figures work in every command whose --out names a figure. --out makes any folder that is missing.
        Without --plot, each kind of result gets its usual figure. Each --plot adds a panel.
        In --plot, @ picks a special point by its label, or a branch by its number.
        A quantity in --plot comes before --y. Of a chart, it draws the diagram that the chart began with.
        Several saved runs are drawn together in each panel, under the names of their files or those of --name.
        Without --size, a figure is one column wide, or two if panels stand side by side. A side may be 20 to 2000 mm.
        In --title, --x-label and --y-label, what stands between dollar signs is mathematics.
        Without --columns, the first two columns of numbers are X and Y, and headings such as sd mark the errors.
        --columns may name roles, as in x=dose,y=2,x-error=3. They are x, y, error, low, high, x-error, left and right.
        Give --columns once for all tables, or once for each. Give --data-name once for each.
        """;

    public static readonly Command[] All =
    [
        new("diagram", "MODEL", "--vary A=LO:HI", "find equilibria, orbits and their bifurcations", Studies.Diagram)
        {
            Flags = [.. Flag.OfDiagram, .. Flag.OfAnswers, .. OfStudy],
            Notes = "It follows an equilibrium both ways, then every branch that bifurcates or that the search meets.\n"
                + "A forced model starts from its periodic response.\n" + Finishing,
            Examples =
            [
                "ckit diagram hutchinson --vary r=0.5:2.1 --at r=2 --out diagram.pdf",
                "ckit diagram hutchinson --vary r=0.5:2.1 --at r=2 --sensitivities --phase-response 8",
                "ckit diagram mackey-glass --vary tau=0.1:1.6 --doublings 1 --out run.json --out run.csv",
            ],
        },
        new("chart", "MODEL", "--vary A=LO:HI --vary B=LO:HI", "follow bifurcations in two parameters", Studies.Chart)
        {
            Flags = [.. Flag.OfDiagram, Flag.FixedPeriod, Flag.Tongues, Flag.Turns, .. Flag.OfAnswers, .. OfStudy],
            Notes = "It makes the diagram in A, and then follows its special points in A and B.\n" + Finishing,
            Examples = ["ckit chart mackey-glass --vary tau=0.1:1.6 --vary n=8.5:11.5 --no-orbits --out chart.pdf"],
        },
        new("explore", "MODEL", "--vary A=LO:HI [--vary B=LO:HI]", "serve a live page with sliders", Exploration.Run)
        {
            Flags = [.. Flag.OfDiagram, Flag.FixedPeriod, Flag.Tongues, Flag.Turns, .. Flag.OfModel, Flag.Port],
            Notes = "It prints the page's address, and runs until Ctrl+C. Only this machine can reach it. It writes no file.",
            Examples = ["ckit explore mackey-glass --vary tau=0.1:1.6"],
        },
        new("roots", "MODEL", "[--right-of X]", "find an equilibrium and its characteristic roots", Studies.Roots)
        {
            Flags = [Flag.RightOf, Flag.Vectors, Flag.Sensitivities, Flag.Algebra, .. OfStudy],
            Examples = ["ckit roots hutchinson --set r=2 --right-of -3 --out roots.svg"],
        },
        new("switches", "MODEL", "--vary TAU=LO:HI", "find the stability switches in a delay", Studies.Switches)
        {
            Flags = [Flag.Vary, Flag.At, Flag.Sensitivities, .. Flag.OfAccuracy, .. OfStudy],
            Examples = ["ckit switches beretta-kuang-5.13 --vary tau=0:30"],
        },
        new("expand", "MODEL", "--vary A=LO:HI --order N", "give Theorem A's series at each Hopf point", Studies.Expand)
        {
            Flags = [Flag.Vary, Flag.Order, Flag.NoOrbits, Flag.Connected, .. Flag.OfAccuracy, .. OfStudy],
            Notes = "A second --vary keeps the period fixed. A forced model's response is expanded in powers of A, from 0.\n"
                + "With --out the orbits are collocated too, and a figure shows each series beside its branch.",
            Examples =
            [
                "ckit expand hutchinson --vary r=1:2 --order 6 --out series.svg",
                "ckit expand cushing-1979-gestation --vary b=4:12 --vary d=0.5:2 --order 4",
                "ckit expand cushing-1979-forced --vary eps=0:0.6 --order 4",
            ],
        },
        new("simulate", "MODEL", "--until T", "solve in time, from the history or from a saved solution", Studies.Simulate)
        {
            Flags =
            [
                Flag.Until, Flag.Times, Flag.From, Flag.Phase, Flag.Kick, Flag.TimeTolerance, Flag.MaxSteps, Flag.Algebra,
                .. OfStudy,
            ],
            Notes = "With a saved RUN.json for the model, it starts at one of that run's solutions, with all its past.\n"
                + "--set, --init and --kick then take effect at t = 0.",
            Examples =
            [
                "ckit simulate hutchinson --set r=1.8 --init x=0.5 --until 50 --at t=10,50 --out course.svg",
                "ckit simulate run.json --from A1 --kick x=0.1 --until 50 --out kicked.svg",
            ],
        },
        new("sweep", "MODEL", "--vary A=LO:HI --over C=LO:HI:N --out DIR", "make a diagram for each point of a grid", Sweeps.Run)
        {
            Flags = [Flag.Over, Flag.Folder, .. Flag.OfSlurm, .. Flag.OfDiagram, .. Flag.OfModel, Flag.Json],
            Notes = OfSweeps,
            Examples =
            [
                "ckit sweep mackey-glass --vary tau=0.1:1.6 --over n=8:12:5 --no-orbits --out sweep",
                "ckit sweep model.ode --vary r=1:9 --over a=0:1:50 --over b=1,2,5 --out sweep --slurm --sbatch=--time=30",
            ],
        },
        new("sweep-task", "DIR", "--task K --jobs N", "compute one share of a sweep, as each task of --slurm does", Sweeps.Task)
        {
            Flags = [Flag.Task, Flag.Shares, Flag.Threads, Flag.Algebra, Flag.Plugin],
            Notes = "Under another scheduler, start and stop the sweep, run this for each K, and run the sweep again to merge.",
            Examples = ["ckit sweep-task sweep --task 0 --jobs 4"],
        },
        new("plot", "RUN.json", "--out FIG", "draw a saved run again, or several in one figure", Plotting.Run)
        {
            TakesSeveral = true,
            Flags = [Flag.RunName, .. Flag.OfAnswers, Flag.Plugin, .. Flag.OfOutput, .. Flag.OfFigure],
            Notes = OfFigures + "\n" + Panel.Forms,
            Examples =
            [
                "ckit plot run.json --plot x --plot period --size double --out figure.pdf",
                "ckit plot run.json --out run.csv",
                "ckit plot run.json --x \"R0=beta/gamma\" --y I --data cases.csv --out figure.pdf",
                "ckit plot narrow.json wide.json --name \"cv = 0.1\" --name \"cv = 0.3\" --out both.pdf",
            ],
        },
        new("kernel", "KERNEL", "", "give a kernel's mass, mean, variance and density", KernelStudy.Run)
        {
            TakesSeveral = true,
            Flags =
            [
                Flag.Lags, Flag.RunName, Flag.Set, Flag.Plugin, Flag.KernelOut, Flag.Json,
                .. Flag.OfFigure.Except([Flag.Plot, Flag.X, Flag.Y, Flag.NoLabels]),
            ],
            Examples =
            [
                "ckit kernel \"gamma(mean=5, cv=0.4)\" \"lognormal(mean=5, cv=0.4)\" --at s=2,5 --out kernels.svg",
                "ckit kernel mackey-glass",
            ],
        },
        new("models", null, "", "list the catalog", Listings.Models)
        {
            Flags = [Flag.Plugin, Flag.Json],
            Examples = ["ckit models"],
        },
        new("info", null, "", "give the version, and say which linear algebra is in use", Listings.Info)
        {
            Flags = [Flag.Algebra, Flag.Json],
            Notes = "Without --linear-algebra, every command takes the variable CKIT_LINEAR_ALGEBRA, if that is set.",
            Examples = ["ckit info", "ckit info --linear-algebra managed --json"],
        },
        new("completion", null, "", "print the script with which bash completes commands, flags and models", Listings.Completion)
        {
            Flags = [],
            Notes = "Put this line into ~/.bashrc: eval \"$(ckit completion)\"",
            Examples = ["ckit completion"],
        },
    ];

    public required Flag[] Flags { get; init; }

    public required string[] Examples { get; init; }

    /// <summary>Whether it may be given more than one operand.</summary>
    public bool TakesSeveral { get; init; }

    /// <summary>More lines for its help.</summary>
    public string Notes { get; init; } = "";

    public string Usage =>
        string.Join(' ', new[] { "ckit", Name, Operand, Essentials, "[options]" }.Where(part => part is [_, ..]));

    private static Flag[] OfStudy => [.. Flag.OfModel, .. Flag.OfOutput, .. Flag.OfFigure];

    public static Command Named(string name) => Array.Find(All, command => command.Name == name)
        ?? throw InputException.Unknown(
            "command", name, All.Select(command => command.Name), "'ckit --help' lists the commands.");
}
