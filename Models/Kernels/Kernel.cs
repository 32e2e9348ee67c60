namespace ContinuationKit;

/// <summary>
/// A distribution of lags, for <see cref="Terms.Conv"/>, in the model's unit of time. Its arguments are numbers or formulas in
/// the parameters, so any of them can be varied. One that is out of range throws <see cref="InputException"/> when the kernel is
/// evaluated.
/// </summary>
public abstract class Kernel
{
    // The latest measures, a few of them since threads and differences alternate. A race costs only a second binding.
    private readonly Remembered?[] recent = new Remembered?[4];
    private int bindings;

    private protected Kernel(string name, Kernel? inner, Expr[] own)
    {
        (Name, Inner, Own) = (name, inner, own);
        Fingerprint = (inner?.Fingerprint ?? default).With(name);
        foreach (var argument in own)
        {
            ArgumentNullException.ThrowIfNull(argument);
            Fingerprint = Fingerprint.With(argument.Fingerprint);
        }
        Arguments = inner is null ? own : [.. inner.Arguments, .. own];
    }

    /// <summary>The full path of the file that its table was read from, if it has one.</summary>
    public IEnumerable<string> Files => Innermost is TableKernel { File: { } file } ? [file] : [];

    /// <summary>The variable s of a density.</summary>
    internal static Expr S { get; } = Expr.Symbol(Op.Lag, "s");

    /// <summary>The kernel's name in model text.</summary>
    internal string Name { get; }

    /// <summary>Equal for kernels of the same kind with the same arguments.</summary>
    internal Fingerprint Fingerprint { get; private protected init; }

    /// <summary>Every expression that the kernel holds, those of an inner kernel included.</summary>
    internal IReadOnlyList<Expr> Arguments { get; }

    /// <summary>τ, if all of the mass lies at τ.</summary>
    internal virtual Expr? PureLag => null;

    /// <summary>Where the file of a table could mean something else.</summary>
    internal virtual Doubt[] Doubts => Inner?.Doubts ?? [];

    /// <summary>The kernel that this one is made from.</summary>
    private protected Kernel? Inner { get; }

    /// <summary>The kernel without its shifts, dampings and survivals.</summary>
    internal Kernel Innermost => Inner?.Innermost ?? this;

    /// <summary>The kernel, and then the durations of any survival inside it.</summary>
    internal IEnumerable<Kernel> WithDurations =>
        (this is SurvivalKernel ? Inner!.WithDurations : Inner?.WithDurations.Skip(1) ?? []).Prepend(this);

    /// <summary>The arguments after the inner kernel, as written.</summary>
    private protected Expr[] Own { get; }

    private int[] ParametersUsed =>
        field ??= [.. Graph.PostOrder(Arguments).FindAll(n => n.Op == Op.Parameter).ConvertAll(n => n.Index)];

    /// <summary>A fixed delay: all of the mass at τ ≥ 0.</summary>
    public static Kernel Lag(Expr tau) => new LagKernel(tau);

    /// <summary>The density e^(−s/mean) / mean.</summary>
    public static Kernel Exponential(Expr mean) => new GammaKernel(mean);

    /// <summary>
    /// The density s^(shape−1) e^(−s/scale) / (Γ(shape) scale^shape), for any real shape above 0. Its mean is shape × scale.
    /// </summary>
    public static Kernel Gamma(Expr shape, Expr scale) => new GammaKernel(shape, scale);

    /// <summary>The density 1/(to − from) between two lags. Where they are equal, it is that lag.</summary>
    public static Kernel Uniform(Expr from, Expr to) => new UniformKernel(from, to);

    /// <summary>The lags whose logarithm is normal, with mean mu and standard deviation sigma.</summary>
    public static Kernel Lognormal(Expr mu, Expr sigma) => new LognormalKernel(mu, sigma);

    /// <summary>The lags that exceed s with probability exp(−(s/scale)^shape).</summary>
    public static Kernel Weibull(Expr shape, Expr scale) => new WeibullKernel(shape, scale);

    /// <summary>
    /// The member of a family that has this mean, and this coefficient of variation: its standard deviation over its mean.
    /// Where that is 0, it is a lag.
    /// </summary>
    public static Kernel ByMean(KernelFamily family, Expr mean, Expr cv) => new FamilyKernel(family, mean, cv);

    /// <summary>
    /// Any density, as a function of the lag, between two lags; the second may be <see cref="double.PositiveInfinity"/>.
    /// It is not normalised, and may change sign, jump, and have an integrable singularity.
    /// </summary>
    public static Kernel Density(Func<Expr, Expr> density, Expr from, Expr to) => new DensityKernel(density(S), from, to);

    /// <summary>
    /// Measured densities at rising lags, joined by straight lines, 0 outside, and not normalised. A lag given twice is a jump.
    /// </summary>
    /// <exception cref="InputException">
    /// There are fewer than two rows, a lag is negative or out of order, or a number is not finite.
    /// </exception>
    public static Kernel Table(IReadOnlyList<double> lags, IReadOnlyList<double> densities) =>
        new TableKernel([.. lags], [.. densities]);

    /// <summary>
    /// Measured densities from a file of pairs (lag, density), with or without a header. They are joined by straight lines, are 0
    /// outside, and are not normalised.
    /// </summary>
    /// <remarks>If the file could mean something else, <see cref="Model.Doubts"/> says how it was read.</remarks>
    /// <exception cref="InputException">The file cannot be read as such a table.</exception>
    public static Kernel Table(string path) => TableReader.Read(TextFile.Read(path), path).ToKernel(path);

    /// <summary>A kernel that begins τ later: K(s − τ) for s ≥ τ, and 0 before.</summary>
    public static Kernel Shifted(Kernel kernel, Expr tau) => new ShiftedKernel(kernel, tau);

    /// <summary>K(s) e^(−rate·s), as when individuals die at this rate during the lag. It is not normalised again.</summary>
    public static Kernel Damped(Kernel kernel, Expr rate) => new DampedKernel(kernel, rate);

    /// <summary>
    /// ∫ K over [s, ∞): the share of the durations K that outlast s. Its mass is their mean. The number who are ill is
    /// <c>Conv(Survival(K), incidence)</c>.
    /// </summary>
    public static Kernel Survival(Kernel kernel) => new SurvivalKernel(kernel ?? throw new ArgumentNullException(nameof(kernel)));

    /// <summary>
    /// A kernel of your own. The function makes it from the values of the arguments, anew for each set of them. Kernels with the
    /// same name and arguments count as one.
    /// </summary>
    /// <exception cref="InputException">
    /// The name is that of a built-in kernel, or is not made of letters, digits and _.
    /// </exception>
    public static Kernel Custom(string name, Func<double[], IKernel> create, params Expr[] arguments)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        if (!ModelWriter.IsPlain(name) || KernelReader.Names.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new InputException(
                $"'{name}' cannot name a kernel of your own: use letters, digits and _, and no built-in kernel's name.");
        return new CustomKernel(name, create, [.. arguments]);
    }

    /// <summary>Reads a kernel whose arguments are numbers, such as <c>gamma(mean=5, cv=0.3)</c>, from model text.</summary>
    /// <param name="text">The kernel. A table is looked for in the current folder.</param>
    /// <param name="catalog">Where its kernels and functions of C# code come from.</param>
    /// <exception cref="InputException">The text is no kernel, or could be read in two ways.</exception>
    public static Kernel Parse(string text, Catalog? catalog = null)
    {
        var fragment = new Fragment(text, "kernel", catalog);
        return fragment.Read(fragment.Tokens, [], (formulas, source) => new KernelReader(formulas, source).Read());
    }

    /// <summary>Its mass, mean, variance and density.</summary>
    /// <param name="model">The model whose parameters the arguments hold, if they hold any.</param>
    /// <exception cref="InputException">An argument has no value, or is out of range.</exception>
    public KernelProfile Profile(Model? model = null)
    {
        bool IsKnown(Expr symbol) => symbol.Op is Op.Constant or Op.Lag || symbol.Op == Op.Parameter
            && Equals(model?.Definition.ParameterNames.ElementAtOrDefault(symbol.Index), symbol.Payload);
        return Graph.PostOrder(Arguments).Find(node => node.Operands.Length == 0 && !IsKnown(node)) is { } unknown
            ? throw Fault($"'{unknown}' has no value. Give the model that has it as a parameter.")
            : new(this, Bind(model?.P ?? []));
    }

    /// <summary>The kernel in the syntax of model text.</summary>
    public sealed override string ToString() => Print(argument => ExprPrinter.Abridged(argument, int.MaxValue));

    /// <summary>The kernel in the syntax of model text, given the text of each argument.</summary>
    internal virtual string Print(Func<Expr, string> text) =>
        $"{Name}({string.Join(", ", Inner is null ? Own.Select(text) : Own.Select(text).Prepend(Inner.Print(text)))})";

    /// <summary>Whether an argument holds the model's parameter j.</summary>
    internal bool DependsOn(int j) => ParametersUsed.Contains(j);

    /// <summary>
    /// The kernel at these parameter values. Throws <see cref="InputException"/> if an argument is out of range.
    /// </summary>
    internal Measure Bind(double[] p)
    {
        double[]? kept = null;
        return Bind(p, ref kept);
    }

    /// <summary>The same, for many kernels in turn, which then keep one copy of the values between them.</summary>
    internal Measure Bind(double[] p, ref double[]? kept)
    {
        foreach (var known in recent)
            if (known is not null && Agree(known.P, p))
                return known.Measure;
        kept ??= [.. p];
        var measure = Create(kept);
        recent[bindings++ & 3] = new(kept, measure);
        return measure;
    }

    /// <summary>The measure of this kernel's survival, at parameter values that it may keep.</summary>
    internal virtual Measure BindSurvival(double[] p, Kernel survival) => new SurvivalMeasure(Bind(p), survival);

    /// <summary>The measure at parameter values that it may keep.</summary>
    private protected abstract Measure Create(double[] p);

    /// <summary>Refuses the value of one of the kernel's own arguments, unless it is finite and the condition holds.</summary>
    private protected void Require(bool condition, string role, int argument, double value, string rule)
    {
        if (condition && double.IsFinite(value))
            return;
        string written = Own[argument].IsConstant ? "" : $" {Own[argument]}";
        string cause =
            $"the {role}{written} is {value.Show()}; it must {(double.IsFinite(value) ? rule : "be a finite number")}.";
        throw this is LagKernel ? new InputException(cause) : Fault(cause);
    }

    /// <summary>A mistake in this kernel.</summary>
    internal virtual InputException Fault(string cause) => new($"in {Abridged()}, {cause}");

    /// <summary>For messages: long arguments and tables are cut short.</summary>
    internal string Abridged()
    {
        string text = Print(argument => argument.ToString());
        return text.Length > 160 ? text[..150] + "…)" : text;
    }

    /// <summary>The mistake of a tail that does not decay.</summary>
    internal virtual InputException Divergence() =>
        Fault("the density has no finite integral: it must decay faster than 1/s. Give it a finite upper limit, or damp it.");

    private bool Agree(double[] a, double[] b)
    {
        foreach (int j in ParametersUsed)
            if (a[j] != b[j])
                return false;
        return true;
    }

    private sealed record Remembered(double[] P, Measure Measure);
}
