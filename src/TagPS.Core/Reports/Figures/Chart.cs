using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace TagPS.Reports;

/// <summary>The look that all plots share, and the shapes that they are drawn from.</summary>
internal sealed partial class Chart(string title, string subtitle) : Figure(title, subtitle)
{
    public const string FontFamily = "Arial, Helvetica, sans-serif";

    private const int LongestLabel = 44;

    /// <summary>
    /// The palette of Okabe and Ito, which readers with any common colour blindness can tell apart. Shapes differ too.
    /// </summary>
    private static readonly OxyColor[] Colours =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse),
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];
    private static readonly OxyColor Grey = OxyColor.FromRgb(90, 90, 90);

    private readonly PlotModel model = new()
    {
        TitleFontSize = 16,
        SubtitleFontSize = 12,
        SubtitleColor = Grey,
        ClipTitle = false,
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        DefaultFont = FontFamily,
        DefaultFontSize = 13,
        Culture = CultureInfo.InvariantCulture,
        Padding = new OxyThickness(12, 12, 24, 8),
        PlotAreaBorderColor = Grey,
    };

    private readonly List<(string Name, int Style)> named = [];

    /// <summary>The styles that are drawn as points somewhere. The legend shows the others as lines.</summary>
    private readonly HashSet<int> dotted = [];
    private int height = 340;

    public bool HasLegend => named.Count > 0;

    /// <summary>A chart that is one of several, under the name of its group.</summary>
    /// <param name="across">How many stand side by side.</param>
    public static Chart Panel(string group, int across = 1)
    {
        var chart = new Chart(group, "") { height = across > 2 ? 190 : 230 };
        chart.model.Title = Plain(group, Math.Min(2 * LongestLabel, 88 / across));
        chart.model.TitleFontSize = 12;
        chart.model.DefaultFontSize = 11;
        chart.model.TitlePadding = 4;
        chart.model.Padding = new OxyThickness(8, 6, 14, 4);
        return chart;
    }

    /// <summary>Only a title and a subtitle, to stand above the charts.</summary>
    public static XElement Heading(string title, string subtitle)
    {
        var titles = Lines(title, 70);
        var subtitles = Lines(subtitle, 105);
        var chart = new Chart(title, subtitle);
        chart.model.Title = string.Join('\n', titles);
        chart.model.Subtitle = string.Join('\n', subtitles);
        chart.model.PlotAreaBorderThickness = new OxyThickness(0);
        return chart.Export(FullWidth, 14 + (20 * titles.Count) + (15 * subtitles.Count));

        static List<string> Lines(string text, int width) =>
            [.. Words.Wrap(Plain(text, 3 * width), width).Select(line => Plain(line, width))];
    }

    /// <summary>One legend for the series of all the charts, to stand below them.</summary>
    public static XElement Legend(IEnumerable<Chart> charts)
    {
        var entries = charts.SelectMany(chart => chart.named).Distinct().OrderBy(entry => entry.Style).ToList();
        var key = new Chart("", "");
        foreach (var (name, style) in entries)
        {
            var sample = key.AddPoints([], style, hollow: false);
            sample.Title = name;
            if (!charts.Any(chart => chart.dotted.Contains(style)))
            {
                sample.MarkerType = MarkerType.None;
                sample.LineStyle = LineStyle.Solid;
            }
        }
        key.model.Legends.Add(
            new Legend
            {
                LegendPosition = LegendPosition.TopCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 24,
                LegendMargin = 0,
                LegendPadding = 2,
                LegendLineSpacing = 2,
            }
        );
        key.model.Axes.Add(new LinearAxis { Position = AxisPosition.Left, IsAxisVisible = false });
        key.model.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, IsAxisVisible = false });
        key.model.PlotAreaBorderThickness = new OxyThickness(0);
        key.model.Padding = new OxyThickness(2);
        key.model.PlotMargins = new OxyThickness(0);
        var widest = entries.Max(entry => GenerousMeasurer.WidthOf(entry.Name, 12)) + 50;
        var perLine = Math.Max(1, Math.Floor((FullWidth - 20) / widest));
        var lines = (int)Math.Ceiling(entries.Count / perLine);
        return key.Export(FullWidth, 12 + (18 * lines));
    }

    public static bool RunsOffTheEdge(List<Mark> marks) =>
        marks.Count > 0 && marks.Max(mark => mark.Upper) > Reach(marks);

    /// <summary>
    /// Marks with their intervals, side by side where several series share an x, and the axis that they need.
    /// </summary>
    /// <param name="scaleTo">The marks of all panels, so that they share one scale.</param>
    public Chart Intervals(
        string axisTitle,
        IReadOnlyList<(string Name, List<Mark> Marks)> series,
        bool joined = false,
        AxisPosition axis = AxisPosition.Left,
        List<Mark>? scaleTo = null
    )
    {
        var all = scaleTo ?? [.. series.SelectMany(each => each.Marks)];
        var isUpright = axis == AxisPosition.Left;
        var reach = Reach(all);
        var ends = all.SelectMany(mark => new[] { mark.Value, mark.Lower, mark.Upper })
            .OfType<double>()
            .Where(double.IsFinite)
            .Select(end => isUpright ? Math.Clamp(end, -reach, reach) : end)
            .ToList();
        var least = Math.Min(0, ends.Min());
        var most = Math.Max(0, ends.Max());
        Numbers(axis, axisTitle, least, most);
        if (!isUpright)
        {
            var rows = all.DistinctBy(mark => mark.X).Count();
            height = Math.Clamp(120 + (13 * (series.Count + 1) * rows), height, 1400);
        }

        var spacing = Math.Min(isUpright ? 0.18 : 0.3, 0.8 / series.Count);
        DataPoint At(double x, double value) => isUpright ? new DataPoint(x, value) : new DataPoint(value, x);
        foreach (var ((name, marks), s) in series.Select((each, s) => (each, s)))
        {
            var colour = Colours[s % Colours.Length];
            var shift = (s - ((series.Count - 1) / 2.0)) * spacing;
            foreach (var mark in marks)
            {
                var lower = Math.Max(mark.Lower ?? double.NaN, least - most - 1);
                var upper = Math.Min(mark.Upper ?? double.NaN, (2 * most) - least + 1);
                if (mark.Until is { } until)
                {
                    Band(mark.X - 0.45, until + 0.45, lower, upper, colour);
                    Line([At(mark.X - 0.45, mark.Value), At(until + 0.45, mark.Value)], colour);
                }
                else if (!double.IsNaN(lower + upper))
                {
                    Line([At(mark.X + shift, lower), At(mark.X + shift, upper)], colour);
                }
            }
            DataPoint Centre(Mark mark) => At(((mark.X + (mark.Until ?? mark.X)) / 2) + shift, mark.Value);
            Line(joined ? marks.Select(Centre) : [], OxyColor.FromAColor(110, colour));
            var solid = marks.Where(mark => !mark.IsHollow && mark.Until is null);
            Points(solid.Select(Centre), s, series.Count > 1 ? name : null);
            Points(marks.Where(mark => mark.IsHollow).Select(Centre), s, null, hollow: true);
        }
        return this;
    }

    public Chart Points(IEnumerable<DataPoint> points, int style, string? name, bool hollow = false)
    {
        AddPoints(points, style, hollow);
        if (points.Any())
        {
            dotted.Add(style);
        }
        if (name is not null)
        {
            named.Add((Plain(name, 2 * LongestLabel), style));
        }
        return this;
    }

    public Chart Line(IEnumerable<DataPoint> points, OxyColor? colour = null)
    {
        if (points.ToList() is [_, _, ..] some)
        {
            model.Series.Add(
                new LineSeries
                {
                    ItemsSource = some,
                    Color = colour ?? Colours[0],
                    StrokeThickness = 1.8,
                }
            );
        }
        return this;
    }

    /// <summary>One of several lines, which the legend names.</summary>
    public Chart Curve(IEnumerable<DataPoint> points, int style, string name, double thickness = 1.8)
    {
        var colour = OxyColor.FromAColor(thickness < 1 ? (byte)170 : byte.MaxValue, Colours[style % Colours.Length]);
        model.Series.Add(
            new LineSeries
            {
                ItemsSource = points.ToList(),
                Color = colour,
                StrokeThickness = thickness,
            }
        );
        named.Add((Plain(name, 2 * LongestLabel), style));
        return this;
    }

    /// <summary>
    /// A dashed line to measure against: y = intercept + slope × x, or if the slope is null, x = intercept.
    /// </summary>
    public Chart Reference(double intercept, double? slope)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = slope is null ? LineAnnotationType.Vertical : LineAnnotationType.LinearEquation,
                X = intercept,
                Intercept = intercept,
                Slope = slope ?? 0,
                Color = Grey,
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        return this;
    }

    /// <summary>Residuals on a scale centred on zero, from blue for too few to orange for too many.</summary>
    /// <param name="largest">The largest residual of all panels, so that they share one scale.</param>
    public Chart HeatMap(IReadOnlyList<(int Column, int Row, double Residual)> cells, double? largest = null)
    {
        // One return where almost none is expected has a huge residual, which must not bleach the rest.
        var reach = Math.Clamp(Math.Ceiling(largest ?? cells.Max(cell => Math.Abs(cell.Residual))), 3, 5);
        var palette = OxyPalette.Interpolate(
            41,
            OxyColor.Parse("#3B8FC6"),
            OxyColor.Parse("#F7F7F7"),
            OxyColor.Parse("#E2772B")
        );
        Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = "Residual (SD)",
                Minimum = -reach,
                Maximum = reach,
                Palette = palette,
                AxisDistance = 8,
            }
        );
        var hasRoom = cells.Max(cell => cell.Column) < 14 && cells.Max(cell => cell.Row) < 36;
        var series = new RectangleSeries();
        series.Items.AddRange(
            cells.Select(cell => new RectangleItem(
                cell.Column - 0.49,
                cell.Column + 0.49,
                cell.Row - 0.48,
                cell.Row + 0.48,
                Math.Clamp(cell.Residual, -reach, reach)
            ))
        );
        model.Series.Add(series);
        foreach (var (column, row, residual) in hasRoom ? cells : [])
        {
            model.Annotations.Add(
                new TextAnnotation
                {
                    Text = Words.Fixed(Math.Round(residual, 1) + 0.0, 1),
                    TextPosition = new DataPoint(column, row),
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    StrokeThickness = 0,
                    FontSize = 11,
                }
            );
        }
        return this;
    }

    public XElement DrawPanel(int width, int? givenHeight) => Export(width, givenHeight ?? height);

    /// <summary>
    /// The user's text as OxyPlot will leave it alone: no characters that XML forbids, and nothing that marks a
    /// subscript.
    /// </summary>
    public static string Plain(string text, int longest)
    {
        text = string.Concat(text.Select(c => char.IsControl(c) || !XmlConvert.IsXmlChar(c) ? ' ' : c))
            .Replace("_{", "_\u200B{")
            .Replace("^{", "^\u200B{");
        return text.Length <= longest ? text : $"{text[..((longest / 2) - 1)]}...{text[^((longest / 2) - 2)..]}";
    }

    protected override IEnumerable<XElement[]> DrawRows(int? height)
    {
        var legend = HasLegend ? Legend([this]) : null;
        var legendHeight = (int?)legend?.Attribute("height") ?? 0;
        yield return [DrawPanel(FullWidth, height - legendHeight)];
        if (legend is not null)
        {
            yield return [legend];
        }
    }

    /// <summary>One wild interval must not squash the rest, so it runs off the edge instead.</summary>
    private static double Reach(List<Mark> marks) =>
        marks.Max(mark => Math.Abs(mark.Value)) is > 0 and var largest ? 3 * largest : double.MaxValue;

    private XElement Export(int width, int total) =>
        XElement.Parse(
            SvgExporter
                .ExportToString(model, width, Math.Max(total, 1), isDocument: false, new GenerousMeasurer())
                .TrimStart('\uFEFF')
        );

    private LineSeries AddPoints(IEnumerable<DataPoint> points, int style, bool hollow)
    {
        var colour = Colours[style % Colours.Length];
        var series = new LineSeries
        {
            ItemsSource = points.ToList(),
            Color = colour,
            LineStyle = LineStyle.None,
            MarkerType = Markers[style % Markers.Length],
            MarkerSize = 3.5,
            MarkerFill = hollow ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.5,
        };
        model.Series.Add(series);
        return series;
    }

    private void Band(double from, double to, double lower, double upper, OxyColor colour)
    {
        if (!double.IsNaN(lower + upper))
        {
            var fill = OxyColor.FromAColor(45, colour);
            model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = from,
                    MaximumX = to,
                    MinimumY = lower,
                    MaximumY = upper,
                    Fill = fill,
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }
    }
}
