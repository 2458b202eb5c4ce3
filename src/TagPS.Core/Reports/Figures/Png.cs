using ChartForgeX;
using ChartForgeX.Core;
using ChartForgeX.SvgRaster;

namespace TagPS.Reports;

/// <summary>Turns a drawing into pixels.</summary>
internal static class Png
{
    public static byte[] Of(string svg, int width, int height, int dpi, CancellationToken cancellation)
    {
        // The rasteriser cannot be interrupted, so it gets a thread of its own, which Ctrl+C leaves to run out.
        var drawing = Task.Run(Rasterise, cancellation);
        return drawing.WaitAsync(cancellation).GetAwaiter().GetResult();

        byte[] Rasterise()
        {
            RequireFont();
            return SvgRasterizer.ToPng(svg, width, height, new RasterImageOptions { Dpi = dpi });
        }
    }

    /// <summary>The rasteriser has letters of its own to fall back on, but its g reads as q and its y as u.</summary>
    private static void RequireFont()
    {
        if (!ChartForgeX.Core.Chart.Create().WithFontFamily(Chart.FontFamily).GetPngFontInfo().UsesOutlineFont)
        {
            throw new TagPSException(
                "NoFonts",
                "This computer has no font with which to letter a .png, or the figures of a .docx. "
                    + "Install one, such as DejaVu Sans (the package fonts-dejavu-core on Debian and Ubuntu), "
                    + "and start PowerShell again. Or write an .svg or an .html, which need none."
            );
        }
    }
}
