namespace ContinuationKit;

/// <summary>An option of the command line.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Value">The form of its value, or null if it takes none.</param>
/// <param name="Meaning">Its line in the help.</param>
/// <param name="Repeats">Whether the help invites more than one use.</param>
internal sealed record Flag(string Name, string? Value, string Meaning, bool Repeats = false)
{
    public static readonly Flag
        Set = new("--set", "A=1,B=2", "set the values of parameters", Repeats: true),
        Init = new("--init", "x=1,y=2", "set the initial values of states", Repeats: true),
        Plugin = new("--plugin", "FILE.dll", "add its models, kernels and functions; this runs its code", Repeats: true),
        Vary = new("--vary", "A=LO:HI", "a parameter and its range; the run starts at the model's value, or at the nearer limit"),
        At = new("--at", "A=1,2.5", "also solve and report every solution at these values", Repeats: true),
        Times = new("--at", "t=1,2.5", "report the state at these times (default: at the end)", Repeats: true),
        Until = new("--until", "T", "the time to reach"),
        From = new("--from", "LABEL", "start at this point of a saved run; in a saved simulation, at t=T (default: its end)"),
        Phase = new("--phase", "P", "on an orbit, start this share of the period after the first state's peak (default 0)"),
        Kick = new("--kick", "x=0.1,y=-2", "add these amounts to states at the start; the past stays as it was", Repeats: true),
        Order = new("--order", "N", "the highest power of the amplitude ε, from 1 to 100"),
        RightOf = new("--right-of", "X", "give every root with a real part above X"),
        Vectors = new("--vectors", "N", "give the right and left eigenvectors of the leading N roots (one of a pair), up to 100"),
        Start = new("--start", "WHAT", "equilibrium (default); or orbit, to begin at the orbit that a simulation settles on"),
        NoOrbits = new("--no-orbits", null, "follow equilibria alone"),
        Doublings = new("--doublings", "N", "switch branches at N successive period doublings (default 2)"),
        Connected = new("--connected", null, "give only what is connected to the first branch inside the range, with no search"),
        Search = new("--search", null, "search thoroughly: for isolas, coexisting attractors and unstable branches"),
        Box = new("--box", "x=0:5,y=-1:1", "where to search (default: some scales round what is known)", Repeats: true),
        Attractors = new("--attractors", "N",
            "simulate at N values (2 to 10,000), and add maxima and the largest Lyapunov exponent"),
        FixedPeriod = new("--fixed-period", null, "from each Hopf point, follow the orbits that keep its period"),
        Tongues = new("--tongues", "N", "list the resonances p:q with q up to N (at most 32), and follow their tongues"),
        Sensitivities = new("--sensitivities", null,
            "at each listed point, give the derivatives and elasticities by all parameters"),
        PhaseResponse = new("--phase-response", "N",
            "at each listed orbit, give N values (up to 100,000) of each state's phase response"),
        Turns = new("--turns", null, "list each place where a curve turns back in one of its parameters"),
        Over = new("--over", "C=LO:HI:N", "a parameter of the grid: N even values, or a list C=1,2,5", Repeats: true),
        Folder = new("--out", "DIR", "the folder of the sweep; the same command again resumes it"),
        Slurm = new("--slurm", null, "run the grid as a Slurm job array, and wait for it"),
        SlurmOption = new("--sbatch", "OPTION", "pass an option on to sbatch, as in --sbatch=--time=30", Repeats: true),
        Jobs = new("--jobs", "N", "the most tasks in the job array (default 100)"),
        Shares = new("--jobs", "N", "how many shares there are"),
        Task = new("--task", "K", "which share, from 0 to N - 1; it takes every Nth point of the grid, from the Kth"),
        Out = new("--out", "FILE",
            "save as .json (the whole run), .csv, .html (a page), .svg, .pdf, .png or .tex", Repeats: true),
        Port = new("--port", "N", "the port on 127.0.0.1 (default: any that is free)"),
        Json = new("--json", null, "print the summary as JSON, and nothing else on standard output"),
        Tolerance = new("--tolerance", "E", "the error allowed, relative to each quantity's scale: 1e-13 to 0.01 (default 1e-7)"),
        TimeTolerance = new("--tolerance", "E", "the error allowed, relative to each state's scale: 1e-12 to 0.1 (default 1e-7)"),
        MaxStep = new("--max-step", "H",
            "the longest step along a branch, where 1 is the whole range: 1e-6 to 10 (default 0.12)"),
        MaxPoints = new("--max-points", "N",
            "the most points each way along a branch (default 1000; more with a shorter --max-step)"),
        MaxMesh = new("--max-mesh", "N", "the most collocation points on an orbit, at least 16 (default 1600)"),
        MaxBranches = new("--max-branches", "N", "the most branches and curves (default 60)"),
        MaxSteps = new("--max-steps", "N", "the most steps in time (default: as many as fit in about 400 MB, up to a million)"),
        Method = new("--method", "NAME", "how orbits are discretised: automatic (default), fourier or mesh"),
        Threads = new("--threads", "N", "how many cores to use (default: all); results do not depend on it"),
        Algebra = new("--linear-algebra", "NAME", "auto (default), mkl, openblas, managed, or a LAPACK library's file or folder"),
        Plot = new("--plot", "WHAT", "add a panel to the figure; 'ckit plot --help' lists what it can show", Repeats: true),
        X = new("--x", "FORMULA", "the quantity across a diagram or a chart, such as \"R0=beta/gamma\""),
        Y = new("--y", "FORMULA", "the quantity upwards in a diagram or a chart, such as \"max(I)/N\""),
        Data = new("--data", "FILE.csv",
            "lay a table of measured points, with any error bars, over the first panel", Repeats: true),
        Columns = new("--columns", "X,Y[,ERROR]", "the columns of --data by heading or number; also X,Y,LOW,HIGH", Repeats: true),
        DataName = new("--data-name", "TEXT", "the name of each --data in the legend (default: its file's)", Repeats: true),
        RunName = new("--name", "TEXT", "the name in the legend of each run or kernel, in their order", Repeats: true),
        Lags = new("--at", "s=1,2.5", "also give the density at these lags", Repeats: true),
        KernelOut = new("--out", "FILE", "save the densities by the extension: .csv, .svg, .pdf, .png, .tex", Repeats: true),
        Size = new("--size", "SIZE", "single (85x64, one column of a journal), double (175x105), or millimetres as in 120x80"),
        Title = new("--title", "TEXT", "a title above the figure"),
        XLabel = new("--x-label", "TEXT", "the title of the horizontal axis"),
        YLabel = new("--y-label", "TEXT", "the title of the vertical axis"),
        XRange = new("--x-range", "LO:HI", "the limits of the horizontal axis; either may be left out"),
        YRange = new("--y-range", "LO:HI", "the limits of the vertical axis; either may be left out"),
        LogX = new("--log-x", null, "make the horizontal axis logarithmic"),
        LogY = new("--log-y", null, "make the vertical axis logarithmic"),
        NoLegend = new("--no-legend", null, "leave out the legend"),
        NoLabels = new("--no-labels", null, "leave out the labels of special points"),
        Style = new("--style", "FILE", "a style file, or grey (for print) or slides; later ones win", Repeats: true),
        Font = new("--font", "NAME", "the font family (default: Arial or its like), or the path of a font's file or folder"),
        FontSize = new("--font-size", "PT", "the size of the text, from 3 to 72 points (default 8)"),
        Dpi = new("--dpi", "N", "the resolution of a PNG and of heat maps, from 30 to 2400 (default 600)");

    public static Flag[] OfModel => [Set, Init, Plugin];

    public static Flag[] OfOutput => [Out, Json];

    public static Flag[] OfAnswers => [Sensitivities, PhaseResponse];

    public static Flag[] OfSlurm => [Slurm, Jobs, SlurmOption];

    public static Flag[] OfAccuracy => [Tolerance, MaxStep, MaxPoints, Algebra];

    public static Flag[] OfDiagram =>
    [
        Vary, At, Start, NoOrbits, Doublings, Connected, Search, Box, Attractors, .. OfAccuracy, MaxMesh, MaxBranches, Method,
        Threads,
    ];

    public static Flag[] OfFigure =>
    [
        Plot, X, Y, Data, Columns, DataName, Size, Title, XLabel, YLabel, XRange, YRange, LogX, LogY, NoLegend, NoLabels, Font,
        FontSize, Dpi, Style,
    ];

    public override string ToString() => Value is null ? Name : $"{Name} {Value}";
}
