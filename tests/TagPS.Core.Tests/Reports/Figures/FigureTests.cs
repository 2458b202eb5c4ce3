using System.Buffers.Binary;
using TagPS.Reports;

namespace TagPS.Tests;

public class FigureTests
{
    [Theory]
    [InlineData(null, null, null, 1950, 300)]
    [InlineData(1000, 700, 150, 1000, 150)]
    public void A_png_has_its_size_and_its_resolution(int? width, int? height, int? dpi, int pixels, int resolution)
    {
        var png = new PlotSize(width, height, dpi).Render(
            TagPlot.Of(new Results { Fits = [Published.Fit(Trout)] }, null, null, Work.Quiet),
            isPng: true
        );
        int NumberAfter(ReadOnlySpan<byte> chunk, int offset) =>
            BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf(chunk) + 4 + offset));
        Assert.Equal(pixels, NumberAfter("IHDR"u8, 0));
        Assert.Equal(height ?? NumberAfter("IHDR"u8, 4), NumberAfter("IHDR"u8, 4));
        Near(resolution / 0.0254, NumberAfter("pHYs"u8, 0), 1);
    }

    [Fact]
    public void A_png_that_is_stopped_is_not_drawn()
    {
        var figure = TagPlot.Of(new Results { Fits = [Published.Fit(Trout)] }, null, null, Work.Quiet);
        var stopped = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new PlotSize(8000, 8000, null).Render(figure, isPng: true, stopped)
        );
    }
}
