using ChartForgeX.Core;
using ChartForgeX.SvgRaster;
using ChartForgeX.Typography;

namespace TagPS.Reports;

/// <summary>Turns a drawing into pixels.</summary>
internal static class Png
{
    /// <summary>
    /// Figures are laid out for Arial, and Liberation Sans has letters of the same widths. TagPS carries it, so that a
    /// picture is the same on every computer, even on a server with no fonts.
    /// </summary>
    static Png()
    {
        RegisterAsArial("LiberationSans-Regular", weight: 400);
        RegisterAsArial("LiberationSans-Bold", weight: 700);
    }

    public static Task<byte[]> Start(string svg, int width, int height, int dpi, CancellationToken cancellation)
    {
        // The rasteriser cannot be interrupted, so it gets a thread of its own, which Ctrl+C leaves to run out.
        return Task.Run(Rasterise, cancellation).WaitAsync(cancellation);

        byte[] Rasterise() => SvgRasterizer.ToPng(svg, width, height, new RasterImageOptions { Dpi = dpi });
    }

    private static void RegisterAsArial(string resource, int weight)
    {
        using var font = typeof(Png).Assembly.GetManifestResourceStream(resource)!;
        FontRegistry.Register("Arial", font, weight);
    }
}
