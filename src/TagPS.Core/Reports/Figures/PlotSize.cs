using System.Text;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The size of a plot's file, in pixels. What is left null suits a printed page.</summary>
internal sealed record PlotSize(int? Width, int? Height, int? Dpi)
{
    private const int PrintDpi = 300,
        LeastPixels = 200,
        MostPixels = 8000;
    private const double PageInches = 6.5;

    public byte[] Render(Figure figure, bool isPng, CancellationToken cancellation = default)
    {
        ModelChecks.Require(
            isPng || Dpi is null,
            "-Dpi is for a .png. An .svg is sharp at any size, so leave it out.",
            "UnusedSetting"
        );
        ModelChecks.Require(
            Dpi is null or (>= 50 and <= 1200),
            $"-Dpi {Dpi} is out of range. Give 50 to 1200, such as 300 for print."
        );
        foreach (var (setting, pixels) in new[] { ("-Width", Width), ("-Height", Height) })
        {
            ModelChecks.Require(
                pixels is null or (>= LeastPixels and <= MostPixels),
                $"{setting} {pixels} is out of range. Give {LeastPixels} to {MostPixels} pixels. "
                    + "For 6 inches or 15 cm at 300 dpi, give 1800."
            );
        }
        var width = Width ?? (isPng ? (int)(PageInches * (Dpi ?? PrintDpi)) : Figure.FullWidth);
        ModelChecks.Require(
            Height is null || (3 * Height >= width && Height <= 3 * width),
            $"-Height {Height} does not suit a width of {width} pixels. "
                + $"Give {(width + 2) / 3} to {3 * width}, or give -Width too."
        );
        figure.Height = Height is { } height ? (int)Math.Round((double)height * Figure.FullWidth / width) : null;
        var drawing = figure.Draw();
        return isPng
            ? drawing.ToPng(width, Height, Dpi ?? PrintDpi, cancellation)
            : Encoding.UTF8.GetBytes(drawing.ToSvg(width, Height));
    }
}
