namespace ContinuationKit;

/// <summary>Reads the kernel of a memory term. Kernels' names are special only here.</summary>
internal sealed class KernelReader(FormulaReader formulas, TextSource source)
{
    private readonly TokenCursor cursor = formulas.Cursor;

    public static string[] Names =>
        ["lag", "exponential", "gamma", "uniform", "lognormal", "weibull", "density", "table", "shifted", "damped"];

    public Kernel Read(int nesting = 0)
    {
        var name = cursor.Take();
        if (!name.IsName || !cursor.Next.Is("("))
            throw name.Error($"expected a kernel, such as gamma(shape, scale), not {name}. Write conv(kernel, formula).");
        if (nesting > Limits.KernelNesting)
            throw name.Error($"kernels are nested too deeply: the limit is {Limits.KernelNesting} levels.");
        return (name.Kind == TokenKind.Name ? name.Text.ToLowerInvariant() : "") switch
        {
            "lag" => Make(name, 1, a => Kernel.Lag(a[0])),
            "exponential" => Make(name, 1, a => Kernel.Exponential(a[0])),
            "gamma" => Member(name, KernelFamily.Gamma, Kernel.Gamma),
            "uniform" => Member(name, KernelFamily.Uniform, Kernel.Uniform),
            "lognormal" => Member(name, KernelFamily.Lognormal, Kernel.Lognormal),
            "weibull" => Member(name, KernelFamily.Weibull, Kernel.Weibull),
            "density" => Density(name),
            "table" => Table(name),
            "shifted" or "damped" => Modified(name, nesting),
            SurvivalKernel.Word when !IsPluginsSurvival() => Survival(nesting),
            _ => Custom(name),
        };
    }

    private Kernel Make(Token name, int arity, Func<Expr[], Kernel> make)
    {
        var arguments = formulas.ReadArguments(name, arity);
        return At(name, () => make(arguments));
    }

    private Kernel Member(Token name, KernelFamily family, Func<Expr, Expr, Kernel> byOwnArguments)
    {
        if (!cursor.Ahead(2).Is("="))
            return Make(name, 2, a => byOwnArguments(a[0], a[1]));
        string usage = $"{name.Text}(mean=…, cv=…)";
        Expr Named(string word)
        {
            cursor.Word(word, usage);
            return cursor.Take("=")
                ? formulas.Read()
                : throw cursor.Next.Error($"expected '=', not {cursor.Next}. Write {usage}.");
        }

        var bracket = cursor.Open();
        bool isMeanFirst = !cursor.Next.IsWord("cv");
        var first = Named(isMeanFirst ? "mean" : "cv");
        cursor.Comma(usage);
        var second = Named(isMeanFirst ? "cv" : "mean");
        cursor.Close(bracket);
        return At(name, () => isMeanFirst ? Kernel.ByMean(family, first, second) : Kernel.ByMean(family, second, first));
    }

    // A plugin's kernel of this name takes numbers, and ours a kernel. In a saved run the plugin may be missing.
    private bool IsPluginsSurvival()
    {
        string word = cursor.Second.Text.ToLowerInvariant();
        bool isCall = cursor.Second.IsName && cursor.Ahead(2).Is("(");
        return source.Catalog.FindKernel(SurvivalKernel.Word) is not null
            ? !(isCall && (Names.Contains(word) || source.Catalog.FindKernel(word) is not null))
            : source.ToleratesMissingCode && (!isCall || StandardFunctions.Names.Contains(word));
    }

    private Kernel Survival(int nesting)
    {
        var bracket = cursor.Open();
        var inner = Read(nesting + 1);
        cursor.Close(bracket);
        return Kernel.Survival(inner);
    }

    private static Kernel At(Token name, Func<Kernel> make)
    {
        try
        {
            return make();
        }
        catch (InputException fault)
        {
            throw name.Error(fault.Message);
        }
    }

    private Kernel Density(Token name)
    {
        const string usage = "density(a formula in s, from, to)";
        var bracket = cursor.Open();
        var density = formulas.ReadWith(name.As(TokenKind.Name, "s"), Kernel.S);
        cursor.Comma(usage);
        var from = formulas.Read();
        cursor.Comma(usage);
        var to = formulas.Read();
        cursor.Close(bracket);
        return At(name, () => Kernel.Density(_ => density, from, to));
    }

    private Kernel Table(Token name)
    {
        var bracket = cursor.Open();
        if (cursor.Next.Kind == TokenKind.String)
        {
            var file = cursor.Take();
            cursor.Close(bracket);
            return At(name, () => source.Table(file.Text));
        }
        var kernel = cursor.ReadOnce(() => InlineTable(name));
        cursor.Close(bracket);
        return kernel;
    }

    private Kernel InlineTable(Token name)
    {
        var values = new List<double>();
        do
        {
            var first = cursor.Next;
            values.Add(formulas.Read() is { IsConstant: true } number
                ? number.Value
                : throw first.Error("a table holds only numbers."));
        }
        while (cursor.Take(","));
        if (values.Count % 2 != 0 || values.Count > 2 * Limits.TableRows)
            throw name.Error($"a table holds up to {Limits.TableRows} pairs: "
                + "write table(s1, k1, s2, k2, …) or table(\"file.csv\").");
        return At(name, () => Kernel.Table([.. values.Where((_, i) => i % 2 == 0)], [.. values.Where((_, i) => i % 2 == 1)]));
    }

    private Kernel Modified(Token name, int nesting)
    {
        bool shifted = name.IsWord("shifted");
        var bracket = cursor.Open();
        var inner = Read(nesting + 1);
        cursor.Comma(shifted ? "shifted(kernel, tau)" : "damped(kernel, rate)");
        var amount = formulas.Read();
        cursor.Close(bracket);
        return At(name, () => shifted ? Kernel.Shifted(inner, amount) : Kernel.Damped(inner, amount));
    }

    private Kernel Custom(Token name)
    {
        if (source.Catalog.FindKernel(name.Text) is { } plugin)
            return Make(name, plugin.Arity, arguments => Kernel.Custom(plugin.Name, plugin.Create, arguments));
        if (source.ToleratesMissingCode && name.Kind == TokenKind.Name)
        {
            var arguments = formulas.ReadArguments();
            return At(name, () => Kernel.Custom(name.Text, _ => throw TextSource.Missing("kernel", name.Text), arguments));
        }
        string[] known = [.. Names.Append(SurvivalKernel.Word).Union(source.Catalog.Kernels.Select(kernel => kernel.Name))];
        throw name.Error($"unknown kernel {name}.{Spelling.Suggest(name.Text, known)} The kernels are: "
            + $"{string.Join(", ", known)}.");
    }
}
