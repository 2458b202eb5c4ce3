using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>What a report says of movement, tag loss and abundance.</summary>
internal static class StateSections
{
    private const int MostRows = 150;

    /// <summary>For page one.</summary>
    public static IEnumerable<Point> Findings(Analysis analysis)
    {
        var moves = analysis
            .Rate(RateKind.Movement)
            .FindAll(row => row.Estimate is not null && Ends(row)[Routes.FromName] is not null);
        var stays = moves.FindAll(row => Ends(row)[Routes.FromName] == Ends(row)[Routes.ToName]);
        if (
            analysis.Data.HasMovement
            && stays.Count > 0
            && moves.Except(stays).MaxBy(row => row.Estimate) is { } likeliest
        )
        {
            var least = Percent(stays.Min(row => row.Estimate));
            var most = Percent(stays.Max(row => row.Estimate));
            var period = analysis.Data.PartsPerYear > 1 ? "part of a year" : "year";
            yield return new Point(
                "Movement.",
                $"In each {period}, {(least == most ? least : $"from {least} to {most}")} of every 100 animals "
                    + $"{(analysis.Best.Fit.Model.Homing == true ? "were in the region in which they were tagged" : "stayed in their region")}. "
                    + $"The likeliest move was from {StatePlots.MoveOf(Ends(likeliest))}, "
                    + $"at {Percent(likeliest.Estimate)} in 100."
            );
        }

        string?[] losses =
        [
            Loss(analysis.Rate(RateKind.TagRetention), "of the tags stayed on at first"),
            Loss(analysis.Rate(RateKind.SheddingRate), "of those still on were shed each year"),
        ];
        if (analysis.Data.ShowsTagLoss && losses.Any(loss => loss is not null))
        {
            var fit = analysis.Best.Fit;
            var isHelped = fit.Plan.Measured.Any(rate =>
                rate.Kind == RateKind.TagRetention || rate.Kind == RateKind.SheddingRate
            );
            var known = FitNotes
                .TakenAsKnown(fit)
                .Exists(rate => rate.Word == RateKind.TagRetention.Word || rate.Word == RateKind.SheddingRate.Word);
            yield return new Point(
                "Tag loss.",
                $"{(isHelped ? "Double tags and figures from elsewhere together suggest" : "Double tags show")} that "
                    + $"{Words.List(losses.OfType<string>())}. "
                    + "The other rates allow for "
                    + $"that{(known ? ", and for a further loss that is taken as known" : "")}."
            );
        }
    }

    public static IEnumerable<Block?> Rates(Analysis analysis, Work work)
    {
        var best = analysis.Best;
        var moves = analysis.Data.HasMovement
            ? analysis.Rate(RateKind.Movement).FindAll(row => Ends(row)[Routes.FromName] is not null)
            : [];
        var rows = moves
            .Take(MostRows)
            .Select(row =>
                new Entry[]
                {
                    string.Join(
                        ", ",
                        row.Source.Quantity.Address.Levels.Where(level =>
                                level.Axis is not (Routes.FromName or Routes.ToName)
                            )
                            .Select(RateLabels.Describe)
                    ),
                    Ends(row)[Routes.FromName],
                    Ends(row)[Routes.ToName],
                    Entry.Of(row),
                }
            );
        var caption =
            $"Movement in {best.Name}, with 95% intervals: the fraction of the animals "
            + $"{(best.Fit.Model.Homing == true ? "tagged " : "")}in one region that are in another "
            + "once they have moved, at the start of each period."
            + (moves.Count > MostRows ? $" These are the first {MostRows} of {Words.Count(moves.Count)}." : "");
        return
        [
            new Table("Movement", caption, ["Group", "From", "To", "Fraction"], [.. rows])
            {
                HasSubheadings = true,
            }.WithoutEmptyColumns(),
            Picture.Of(moves.Count == 0 ? null : StatePlots.Movement(analysis.Plotted(RateKind.Movement), "")),
            Picture.Of(
                analysis.Data.ShowsTagLoss ? StatePlots.Retention(best.Fit, best.Name, analysis.Intervals, work) : null
            ),
        ];
    }

    /// <summary>The results of Get-TagAbundance and Measure-TagLoss, which come without their fits.</summary>
    public static IEnumerable<Block?> Supplied(Results results)
    {
        var counts = results.Abundance.ToList();
        var losses = results.TagLoss.ToList();
        var namesData = counts.Select(row => row.Data).Union(results.AllFits.Select(fit => fit.Data.Name)).Count() > 1;
        var rows = counts
            .Take(4 * MostRows)
            .Select(row =>
                new Entry[]
                {
                    Source(row, namesData),
                    Entry.Whole(row.Year),
                    string.Join(", ", new[] { row.Age is { } age ? $"age {age}" : null, row.Group }.OfType<string>()),
                    Entry.Fixed(row.Harvest, 0),
                    Entry.Rate(row.Exploitation),
                    Entry.Of(row, decimals: 0),
                    row.Note,
                }
            );
        var caption =
            "Animals alive at the start of each year: the harvest divided by the fraction that is harvested (u), "
            + "with its interval."
            + (
                counts.Count > 4 * MostRows
                    ? $" These are the first {4 * MostRows} of {Words.Count(counts.Count)}."
                    : ""
            );
        return
        [
            counts.Count == 0 ? null : new Heading(1, "Abundance"),
            Picture.Of(RatePlots.ByYear([.. PlottedRate.Of([.. counts])], "")),
            new Table("Abundance", caption, ["Model", "Year", "Group", "Harvest", "u", "Animals", "Note"], [.. rows])
            {
                HasSubheadings = true,
            }.WithoutEmptyColumns(),
            losses.Count == 0 ? null : new Heading(1, "Tag loss, estimated apart"),
            RateTables.Of(
                "Tag loss",
                "Retention and shedding, from the times at large of double-tagged animals alone.",
                losses.ConvertAll(row => ($"{Words.Count(row.Returns, "return")}", (TagEstimate)row)),
                "Data"
            ),
        ];
    }

    /// <summary>The latest abundance, for the findings.</summary>
    public static IEnumerable<Point> Findings(IEnumerable<AbundanceEstimate> rows, bool namesData) =>
        rows.Where(row => row.Estimate is not null)
            .GroupBy(row => Source(row, namesData))
            .Select(model =>
            {
                var latest = model.GroupBy(row => row.Year).MaxBy(year => year.Key)!.ToList();
                var values = latest.Select(row =>
                    $"{Rounded(row.Estimate)} ({Rounded(row.Lower)} to {Rounded(row.Upper)})"
                    + (row.Group is null ? "" : $" for {row.Group}")
                    + (row.Age is null ? "" : $" of age {row.Age}")
                );
                return new Point(
                    "Abundance.",
                    $"By {model.Key}, the animals alive at the start of {latest[0].Year} numbered about "
                        + $"{Words.List(values, most: 4)}."
                        + (
                            latest[0].Level == 0.95
                                ? ""
                                : $" Those are {Words.Number(100 * latest[0].Level)}% intervals."
                        )
                        + (
                            latest.Exists(row => row.Note is not null)
                                ? " Some of those figures are in doubt, as their table says."
                                : ""
                        )
                );
            });

    private static string Source(AbundanceEstimate row, bool namesData) =>
        namesData ? $"{row.Model} on {row.Data}" : row.Model;

    /// <summary>Three digits are as many as such a number has.</summary>
    private static string Rounded(double? count) =>
        count is { } value && double.IsFinite(value)
            ? Words.Count(
                (long)
                    double.Parse(
                        value.ToString("G3", System.Globalization.CultureInfo.InvariantCulture),
                        System.Globalization.CultureInfo.InvariantCulture
                    )
            )
            : "no limit";

    private static Labels Ends(TagEstimate row) => row.Source.Quantity.Address.Group;

    private static string Percent(double? fraction) => Words.Fixed(100 * fraction, 0);

    private static string? Loss(List<TagEstimate> rows, string what)
    {
        var shares = rows.Where(row => row is { Estimate: not null, Status: not EstimateStatus.Fixed })
            .Select(row =>
                row.Parameter == RateKind.SheddingRate.Word ? 1 - Math.Exp(-row.Estimate!.Value) : row.Estimate!.Value
            )
            .ToList();
        return shares.Count == 0
            ? null
            : $"{string.Join(" to ", new[] { Percent(shares.Min()), Percent(shares.Max()) }.Distinct())}% {what}";
    }
}
