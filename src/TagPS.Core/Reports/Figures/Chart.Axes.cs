using OxyPlot;
using OxyPlot.Axes;

namespace TagPS.Reports;

internal sealed partial class Chart
{
    private static readonly int[] TickSteps = [1, 2, 5, 10, 20, 50];

    public Chart Numbers(AxisPosition position, string title, double least, double most)
    {
        var margin = most > least ? 0.05 * (most - least) : Math.Max(0.1 * Math.Abs(most), 0.1);
        return Add(
            new LinearAxis
            {
                Position = position,
                Title = title.Length > 0 ? title : null,
                Minimum = least == 0 ? -margin / 2 : least - margin,
                Maximum = most + margin,
                MajorGridlineStyle = LineStyle.Solid,
                IntervalLength = position == AxisPosition.Left ? 28 : 70,
            }
        );
    }

    /// <summary>An axis of years or ages, with ticks only at whole numbers.</summary>
    public Chart WholeNumbers(AxisPosition position, string title, int first, int last, int mostTicks = 12) =>
        Add(
            new LinearAxis
            {
                Position = position,
                Title = title.Length > 0 ? title : null,
                Minimum = first - 0.5,
                Maximum = last + 0.5,
                MajorStep = TickSteps.FirstOrDefault(step => (last - first) / step <= mostTicks, 100),
                StringFormat = "0",
            }
        );

    /// <summary>An axis with a label at 0, 1, 2 and so on, thinned out if they would not fit.</summary>
    public Chart Labels(AxisPosition position, string title, IReadOnlyList<string> labels, int across = 1)
    {
        var isVertical = position == AxisPosition.Left;
        var texts = labels.Select(label => Plain(label, isVertical ? LongestLabel : 24)).ToList();
        var widthNeeded = (texts.Max(text => text.Length) + 2) * 7.5 * texts.Count;
        var widthGiven = (FullWidth / across) - (across > 1 ? 160 : 260);
        if (isVertical)
        {
            height = Math.Clamp(100 + (22 * texts.Count), 200, 760);
        }
        return Add(
            new LinearAxis
            {
                Position = position,
                Title = title,
                Minimum = -0.5,
                Maximum = texts.Count - 0.5,
                StartPosition = isVertical ? 1 : 0,
                EndPosition = isVertical ? 0 : 1,
                MajorStep = Math.Ceiling(isVertical ? texts.Count / 40.0 : widthNeeded / widthGiven),
                LabelFormatter = value => texts.ElementAtOrDefault((int)Math.Round(value)) ?? "",
            }
        );
    }

    private Chart Add(Axis axis)
    {
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 10;
        axis.ClipTitle = false;
        axis.MajorGridlineColor = OxyColor.FromRgb(230, 230, 230);
        model.Axes.Add(axis);
        return this;
    }
}
