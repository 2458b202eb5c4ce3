using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The plot of movement between regions.</summary>
internal static class MovementPlot
{
    private const int MostMoves = 30,
        MostSeries = 4;

    public static string MoveOf(Labels ends) =>
        ends[Routes.FromName] == ends[Routes.ToName]
            ? $"Stays in {ends[Routes.FromName]}"
            : $"{ends[Routes.FromName]} to {ends[Routes.ToName]}";

    /// <summary>The chance of each move, with a series for each model, period or group that has its own.</summary>
    public static Chart? Draw(List<PlottedRate> rates, string subject)
    {
        // An outside estimate has a row under its route's name, beside the row of the move itself.
        rates = rates.FindAll(rate =>
            rate.Groups[0][Routes.FromName] is not null
            && rate.Name.Contains($"{Routes.FromName}=", StringComparison.Ordinal)
        );
        if (rates.Count == 0)
        {
            return null;
        }

        var hasModels = rates.DistinctBy(rate => rate.Model).Count() > 1;
        string SeriesOf(PlottedRate rate)
        {
            string?[] pieces = [hasModels ? rate.Model : null, rate.Period, rate.Class, OtherLabels(rate)];
            return string.Join(", ", pieces.Where(piece => !string.IsNullOrEmpty(piece)));
        }
        var all = rates.GroupBy(rate => MoveOf(rate.Groups[0])).ToList();
        var moves = all.OrderByDescending(move => move.Max(rate => rate.Mark.Value))
            .Take(MostMoves)
            .OrderBy(all.IndexOf)
            .Select(move => move.Key)
            .ToList();
        var everySeries = rates.Where(rate => moves.Contains(MoveOf(rate.Groups[0]))).GroupBy(SeriesOf).ToList();
        Mark Placed(PlottedRate rate) => rate.Mark with { X = moves.IndexOf(MoveOf(rate.Groups[0])) };
        var series = Excerpt.Spread(everySeries, MostSeries).ConvertAll(own => (own.Key, own.Select(Placed).ToList()));

        var subtitle = subject + RatePlots.Key(rates.Select(rate => rate.Mark));
        if (moves.Count < all.Count)
        {
            subtitle += $" These are the {moves.Count} likeliest of {all.Count} moves.";
        }
        subtitle += Excerpt.Some(series.Count, everySeries.Count, "periods or groups");
        return new Chart("Movement between regions", subtitle)
            .Labels(AxisPosition.Left, "Move", moves)
            .Intervals("Fraction of the animals, at the start of each period", series, axis: AxisPosition.Bottom);
    }

    private static string OtherLabels(PlottedRate rate)
    {
        var labels = rate.Groups.Select(group => group.Without([Routes.FromName, Routes.ToName]).Text);
        return string.Join(" or ", labels.OfType<string>().Distinct());
    }
}
