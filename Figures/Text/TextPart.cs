namespace ContinuationKit;

/// <summary>A piece of a line of text. As a string it is written in one line, with nothing raised or stacked.</summary>
internal abstract record TextPart;

/// <summary>The shape of letters.</summary>
[Flags]
internal enum TextFace
{
    Upright = 0,
    Italic = 1,
    Bold = 2,

    /// <summary>Without serifs, also where the rest has them.</summary>
    Sans = 4,
}

/// <summary>What TeX takes characters for.</summary>
internal enum TextMode
{
    Prose,

    /// <summary>Its blanks are those that TeX would add by itself.</summary>
    Mathematics,

    /// <summary>The name of a function, as sin is.</summary>
    Operator,
}

/// <summary>Characters in one face.</summary>
internal sealed record TextRun(string Text, TextFace Face = TextFace.Upright, TextMode Mode = TextMode.Prose) : TextPart
{
    public bool Italic => (Face & TextFace.Italic) != 0;

    public bool Bold => (Face & TextFace.Bold) != 0;

    public override string ToString() => Text;
}

/// <summary>A space in a formula, in eighteenths of the font size.</summary>
internal sealed record TextGap(int Width) : TextPart
{
    public override string ToString() => Width > 0 ? " " : "";
}

/// <summary>The subscript and the superscript of what stands before. Either may be empty.</summary>
internal sealed record TextScripts(Lettering Below, Lettering Above) : TextPart
{
    public override string ToString() => $"{Below}{Above}";
}

/// <summary>A fraction. Unless it is large, its parts have the size of scripts.</summary>
internal sealed record TextFraction(Lettering Above, Lettering Below, bool IsLarge) : TextPart
{
    public override string ToString() => $"{Above.Bracketed()}/{Below.Bracketed()}";
}

/// <summary>A root. The degree of a square root is empty.</summary>
internal sealed record TextRoot(Lettering Body, Lettering Degree) : TextPart
{
    public override string ToString() => $"{Degree}√{Body.Bracketed()}";
}

/// <summary>Letters under an accent, or over a line.</summary>
internal sealed record TextAccent(Lettering Body, Accent Accent) : TextPart
{
    public override string ToString() => $"{Body}{Accent.Combining}";
}

/// <summary>Brackets that grow with what they hold. Either may be empty.</summary>
internal sealed record TextFence(string Open, Lettering Body, string Close) : TextPart
{
    public override string ToString() => $"{Open}{Body}{Close}";
}
