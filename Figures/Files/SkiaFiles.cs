using OxyPlot;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace ContinuationKit;

/// <summary>PDF, PNG and a user's own fonts. Nothing else touches Skia, so a usual SVG never loads it.</summary>
internal static class SkiaFiles
{
    private const double MostPixels = 2e8;

    // Skia's fonts are shared by the whole process, which dies if two threads use them at once.
    private static readonly Lock Fonts = new();

    public static byte[] Pdf(PageLayout page)
    {
        using var alone = Fonts.EnterScope();
        using var typefaces = Load(page.Options);
        FindGlyphs(page, typefaces);
        typefaces.KeepUsedGlyphs();
        using var stream = new MemoryStream();

        // Skia rounds the page to the pixels of this resolution. A quality above 100 keeps images lossless. No date is written.
        var metadata = new SKDocumentPdfMetadata { RasterDpi = 720, EncodingQuality = 101, Creator = "ContinuationKit" };
        using (var document = SKDocument.CreatePdf(stream, metadata))
        {
            var (width, height) = (page.Bounds.Width * page.Magnification, page.Bounds.Height * page.Magnification);
            Draw(page, document.BeginPage((float)width, (float)height), page.Magnification, typefaces);
            document.Close();
        }
        return stream.ToArray();
    }

    public static byte[] Png(PageLayout page)
    {
        var (width, height) = Pixels(page, page.Options.Dpi);
        using var alone = Fonts.EnterScope();
        using var typefaces = Load(page.Options);
        using var bitmap = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Premul);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            Draw(page, canvas, page.Magnification * page.Options.Dpi / 72, typefaces);
        }
        return ContinuationKit.Png.Encode(width, height, page.Options.Dpi, (j, row) =>
        {
            var pixels = bitmap.GetPixelSpan()[(j * bitmap.RowBytes)..];
            for (int i = 0; i < width; i++)
                (row[3 * i], row[3 * i + 1], row[3 * i + 2]) = (pixels[4 * i], pixels[4 * i + 1], pixels[4 * i + 2]);
        });
    }

    /// <summary>A PNG of what is drawn in a box of the page, with so many pixels in a unit. The rest of it is clear.</summary>
    public static byte[] Layer(OxyRect box, double resolution, Action<IRenderContext> draw)
    {
        var (width, height) = HeatImage.Pixels(box, resolution);
        using var alone = Fonts.EnterScope();
        using var bitmap = WithSkia(() => new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Premul));
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.Transparent);
            canvas.Scale((float)(width / box.Width), (float)(height / box.Height));
            canvas.Translate((float)-box.Left, (float)-box.Top);
            using var context = new SkiaRenderContext { SkCanvas = canvas, RenderTarget = RenderTarget.VectorGraphic };
            draw(context);
        }
        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    /// <summary>Meets every fault that making the file would.</summary>
    public static void Rehearse(PageLayout page, bool isPng)
    {
        if (isPng)
            Pixels(page, page.Options.Dpi);
        using var alone = Fonts.EnterScope();
        using var typefaces = Load(page.Options);
        FindGlyphs(page, typefaces);
    }

    /// <summary>The family of a user's file or folder: its only one, or that of this name.</summary>
    public static string FamilyIn(string path, string? name) => Read(path, fonts => fonts.Family(name, path));

    /// <summary>The user's own font, for the elements of an SVG.</summary>
    public static WebFonts? Embedded(string path, string family, string elements) =>
        Read(path, fonts => WebFonts.Of(fonts, family, elements));

    private static (int Width, int Height) Pixels(PageLayout page, int dpi)
    {
        var (width, height) = ((int)Math.Round(page.Size.Width / 25.4 * dpi), (int)Math.Round(page.Size.Height / 25.4 * dpi));
        return (double)width * height <= MostPixels
            ? (width, height)
            : throw new InputException(
                $"a PNG of {width} by {height} pixels is too large. Lower the resolution, or save as PDF or SVG.");
    }

    private static void FindGlyphs(PageLayout page, Typefaces typefaces)
    {
        using var nowhere = new SKNoDrawCanvas(1, 1);
        Draw(page, nowhere, 1, typefaces);
    }

    private static void Draw(PageLayout page, SKCanvas surface, double scale, Typefaces typefaces)
    {
        surface.Scale((float)scale);
        using var canvas = new SkiaCanvas(surface, typefaces);
        PanelModel.Draw(page, canvas);
    }

    private static Typefaces Load(FigureOptions options)
    {
        try
        {
            return WithSkia(() => new Typefaces(options.Font, options.FontPath));
        }
        catch (InputException fault) when (options.FontOrigin.Length > 0)
        {
            throw new InputException(options.FontOrigin + fault.Message, fault);
        }
    }

    private static T Read<T>(string path, Func<OwnFonts, T> read)
    {
        using var alone = Fonts.EnterScope();
        using var fonts = WithSkia(() => OwnFonts.At(path));
        return read(fonts);
    }

    private static T WithSkia<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure) when (failure is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw new ComputationException(
                "PDF and PNG need the native library libSkiaSharp, as a font file does, and it cannot be loaded on this system. "
                + "Save the figure as SVG, which does not need it.");
        }
    }
}
