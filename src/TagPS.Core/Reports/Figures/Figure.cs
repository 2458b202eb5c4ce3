using System.Globalization;
using System.Xml.Linq;

namespace TagPS.Reports;

/// <summary>A picture: one chart, or several as panels. It is laid out at one width, and scaled to any other.</summary>
internal abstract class Figure(string title, string subtitle)
{
    public const int FullWidth = 760;

    public string Title { get; set; } = title;

    public string Subtitle => subtitle;

    /// <summary>At <see cref="FullWidth"/>; null for whatever suits the content.</summary>
    public int? Height { get; set; }

    /// <summary>What a screen reader says of it.</summary>
    public string Description => Chart.Plain($"{Title}. {Subtitle}", 400);

    /// <summary>The picture as it is laid out, without its title if that is to be set as text.</summary>
    public Drawing Draw(bool withHeading = true)
    {
        var heading = withHeading ? Chart.Heading(Title, Subtitle) : null;
        var top = (int?)heading?.Attribute("height") ?? 0;
        var svg = new XElement(Drawing.Svg + "svg", Backdrop(), heading);
        var number = 0;
        foreach (var row in DrawRows(Height is { } height ? Math.Max(height - top, 1) : null))
        {
            var left = 0;
            foreach (var chart in row)
            {
                chart.SetAttributeValue("x", left);
                chart.SetAttributeValue("y", top);
                Drawing.RenameClips(chart, $"panel{++number}-");
                svg.Add(chart);
                left += (int)chart.Attribute("width")!;
            }
            top += row.Max(chart => (int)chart.Attribute("height")!);
        }
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Description);
        return new Drawing(svg, Height ?? top);
    }

    /// <param name="height">What all the rows together may take; null for whatever suits them.</param>
    protected abstract IEnumerable<XElement[]> DrawRows(int? height);

    private static XElement Backdrop() =>
        new(
            Drawing.Svg + "rect",
            new XAttribute("width", "100%"),
            new XAttribute("height", "100%"),
            new XAttribute("fill", "white")
        );
}

/// <summary>A chart for each group, in rows below one title.</summary>
/// <param name="across">The number of panels in a row.</param>
internal sealed class Panels(string title, string subtitle, IReadOnlyList<Chart> charts, int across)
    : Figure(title, subtitle)
{
    /// <summary>More than this would not fit on a page.</summary>
    public const int Most = 12;

    /// <summary>How many of so many panels stand side by side.</summary>
    public static int Across(int panels) =>
        panels switch
        {
            1 => 1,
            2 or 4 => 2,
            _ => 3,
        };

    protected override IEnumerable<XElement[]> DrawRows(int? height)
    {
        var rows = charts.Chunk(across).ToList();
        var legend = charts.Any(chart => chart.HasLegend) ? Chart.Legend(charts) : null;
        var rowHeight = (height - ((int?)legend?.Attribute("height") ?? 0)) / rows.Count;
        foreach (var row in rows)
        {
            yield return Array.ConvertAll(row, chart => chart.DrawPanel(FullWidth / across, rowHeight));
        }
        if (legend is not null)
        {
            yield return [legend];
        }
    }
}

/// <summary>A figure that has been laid out.</summary>
internal sealed record Drawing(XElement Picture, int Height)
{
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Every chart numbers its clipping paths from 1, and in one picture or page they must differ.</summary>
    public static void RenameClips(XElement picture, string prefix)
    {
        foreach (var attribute in picture.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => prefix + attribute.Value,
                "clip-path" => attribute.Value.Replace("url(#", "url(#" + prefix, StringComparison.Ordinal),
                _ => attribute.Value,
            };
        }
    }

    public int HeightAt(int width) => (int)Math.Round((double)Height * width / Figure.FullWidth);

    public string ToSvg(int width = Figure.FullWidth, int? height = null)
    {
        Picture.SetAttributeValue("width", width);
        Picture.SetAttributeValue("height", height ?? HeightAt(width));
        Picture.SetAttributeValue(
            "viewBox",
            string.Create(CultureInfo.InvariantCulture, $"0 0 {Figure.FullWidth} {Height}")
        );
        return Picture.ToString();
    }

    public byte[] ToPng(int width, int? height, int dpi, CancellationToken cancellation = default) =>
        StartPng(width, height, dpi, cancellation).GetAwaiter().GetResult();

    /// <summary>The same, on another thread.</summary>
    public Task<byte[]> StartPng(int width, int? height, int dpi, CancellationToken cancellation) =>
        Png.Start(ToSvg(), width, height ?? HeightAt(width), dpi, cancellation);
}
