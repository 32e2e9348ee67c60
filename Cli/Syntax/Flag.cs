namespace ContinuationKit;

/// <summary>An option of the command line.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Value">The form of its value, or null if it takes none.</param>
/// <param name="Meaning">Its line in the help.</param>
/// <param name="Repeats">Whether the help invites more than one use.</param>
internal sealed record Flag(string Name, string? Value, string Meaning, bool Repeats = false)
{
    public static readonly Flag
        Set = new("--set", "A=1,B=2", "parameter values", Repeats: true),
        Init = new("--init", "x=1,y=2", "initial values", Repeats: true),
        Plugin = new("--plugin", "FILE.dll", "add its models, kernels and functions; this runs its code", Repeats: true),
        Vary = new("--vary", "A=LO:HI", "a parameter to vary, and its range"),
        At = new("--at", "A=1,2.5", "also solve and report every solution at these values", Repeats: true),
        Times = new("--at", "t=1,2.5", "report the state at these times (default: at the end)", Repeats: true),
        Until = new("--until", "T", "the time to reach"),
        From = new("--from", "LABEL", "start at this point of a saved run; in a saved simulation, at t=T (default: its end)"),
        Phase = new("--phase", "P", "on an orbit, start this share of the period after the first state's peak (default 0)"),
        Kick = new("--kick", "x=0.1,y=-2", "add these amounts to states at the start; the past stays as it was", Repeats: true),
        Order = new("--order", "N", "the highest power of the amplitude"),
        RightOf = new("--right-of", "X", "give every root with a real part above X"),
        Vectors = new("--vectors", "N", "give the right and left eigenvectors of the leading N roots, one of each pair"),
        Start = new("--start", "WHAT", "equilibrium (default), or the orbit that a simulation settles on"),
        NoOrbits = new("--no-orbits", null, "follow equilibria alone"),
        Doublings = new("--doublings", "N", "switch branches at N successive period doublings (default 2)"),
        Connected = new("--connected", null, "only what is connected to the first branch inside the range"),
        Search = new("--search", null, "search thoroughly: for isolas, coexisting attractors and unstable branches"),
        Box = new("--box", "x=0:5,y=-1:1", "where to search (default: some scales round what is known)", Repeats: true),
        Attractors = new("--attractors", "N", "simulate at N values, and add maxima and the largest Lyapunov exponent"),
        FixedPeriod = new("--fixed-period", null, "from each Hopf point, follow the orbits that keep its period"),
        Tongues = new("--tongues", "N", "list the resonances p:q with q up to N, and follow the edges of their tongues"),
        Sensitivities = new("--sensitivities", null, "at each listed point, the derivatives and elasticities by all parameters"),
        PhaseResponse = new("--phase-response", "N", "at each listed orbit, N values of the phase response of each state"),
        Turns = new("--turns", null, "list each place where a curve turns back in one of its parameters"),
        Over = new("--over", "C=LO:HI:N", "a parameter of the grid: N even values, or a list C=1,2,5", Repeats: true),
        Folder = new("--out", "DIR", "the folder of the sweep; the same command again resumes it"),
        Slurm = new("--slurm", null, "run the grid as a Slurm job array, and wait for it"),
        SlurmOption = new("--sbatch", "OPTION", "passed on to sbatch, as in --sbatch=--time=30", Repeats: true),
        Jobs = new("--jobs", "N", "the most tasks in the job array (default 100)"),
        Task = new("--task", "K", "which share of the grid, from 0"),
        Out = new("--out", "FILE", "save by the extension: .json (the whole run), .csv, .html, .svg, .pdf, .png, .tex",
            Repeats: true),
        Port = new("--port", "N", "the port on 127.0.0.1 (default: any that is free)"),
        Json = new("--json", null, "print the summary as JSON, and nothing else"),
        Tolerance = new("--tolerance", "E", "the error allowed, relative to each quantity's scale (default 1e-7)"),
        MaxStep = new("--max-step", "H", "the longest step, where 1 is the whole range"),
        MaxPoints = new("--max-points", "N", "the most points in each direction of a branch"),
        MaxMesh = new("--max-mesh", "N", "the most collocation points on an orbit"),
        MaxBranches = new("--max-branches", "N", "the most branches and curves"),
        MaxSteps = new("--max-steps", "N", "the most steps in time"),
        Method = new("--method", "NAME", "how orbits are discretised: automatic (default), fourier or mesh"),
        Threads = new("--threads", "N", "how many cores to use (default: all)"),
        Algebra = new("--linear-algebra", "NAME", "auto, mkl, openblas, managed, or a LAPACK library's file or folder"),
        Plot = new("--plot", "WHAT", "what a figure shows (see 'ckit plot --help'); one panel for each use", Repeats: true),
        X = new("--x", "FORMULA", "the quantity across a diagram or a chart, such as \"R0=beta/gamma\""),
        Y = new("--y", "FORMULA", "the quantity upwards, such as \"max(I)/N\""),
        Data = new("--data", "FILE.csv", "lay a table of measured points over the first panel", Repeats: true),
        Columns = new("--columns", "X,Y[,ERROR]", "the columns of --data by heading or number; also X,Y,LOW,HIGH", Repeats: true),
        DataName = new("--data-name", "TEXT", "the name of each --data in the legend (default: its file's)", Repeats: true),
        RunName = new("--name", "TEXT", "the name of each in the legend, in their order", Repeats: true),
        Lags = new("--at", "s=1,2.5", "also give the density at these lags", Repeats: true),
        KernelOut = new("--out", "FILE", "save the densities by the extension: .csv, .svg, .pdf, .png, .tex", Repeats: true),
        Size = new("--size", "SIZE", "single or double (columns), or WIDTHxHEIGHT in millimetres"),
        Title = new("--title", "TEXT", "a title above the figure"),
        XLabel = new("--x-label", "TEXT", "the title of the horizontal axis"),
        YLabel = new("--y-label", "TEXT", "the title of the vertical axis"),
        XRange = new("--x-range", "LO:HI", "the limits of the horizontal axis; either may be left out"),
        YRange = new("--y-range", "LO:HI", "the limits of the vertical axis"),
        LogX = new("--log-x", null, "a logarithmic horizontal axis"),
        LogY = new("--log-y", null, "a logarithmic vertical axis"),
        NoLegend = new("--no-legend", null, "leave out the legend"),
        NoLabels = new("--no-labels", null, "leave out the labels of special points"),
        Style = new("--style", "FILE", "a style file, or grey (for print) or slides; later ones win", Repeats: true),
        Font = new("--font", "NAME", "the font family, or the path of a font's file or folder"),
        FontSize = new("--font-size", "PT", "the size of the text, in points"),
        Dpi = new("--dpi", "N", "the resolution of a PNG, and of heat maps");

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
