using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>What a report says of movement and tag loss.</summary>
internal static class StateSections
{
    private const int MostRows = 150;

    /// <summary>For page one.</summary>
    public static IEnumerable<Point> Findings(Analysis analysis) =>
        new[] { Movement(analysis), TagLoss(analysis) }.OfType<Point>();

    public static IEnumerable<Block?> Rates(Analysis analysis, Work work)
    {
        var best = analysis.Best;
        var moves = Moves(analysis);
        if (moves.Count > 0)
        {
            yield return MovementTable(best, moves);
            yield return Picture.Of(MovementPlot.Draw(analysis.Plotted(RateKind.Movement), ""));
        }
        if (analysis.Data.ShowsTagLoss)
        {
            yield return Picture.Of(RetentionPlot.Draw(best.Fit, best.Name, analysis.Intervals, work));
        }
    }

    /// <summary>The results of Measure-TagLoss, which come without a fit.</summary>
    public static IEnumerable<Block?> SuppliedTagLoss(Results results)
    {
        if (results.TagLoss.Count == 0)
        {
            return [];
        }
        const string Caption = "Retention and shedding, from the times at large of double-tagged animals alone.";
        var rows = results.TagLoss.Select(row => (Words.Count(row.Returns, "return"), (TagEstimate)row));
        return [new Heading(1, "Tag loss, estimated apart"), RateTables.Of("Tag loss", Caption, [.. rows], "Data")];
    }

    private static List<TagEstimate> Moves(Analysis analysis) =>
        analysis.Data.HasMovement
            ? analysis.Rate(RateKind.Movement).FindAll(row => Ends(row)[Routes.FromName] is not null)
            : [];

    private static Point? Movement(Analysis analysis)
    {
        var moves = Moves(analysis).FindAll(row => row.Estimate is not null);
        var stays = moves.FindAll(row => Ends(row)[Routes.FromName] == Ends(row)[Routes.ToName]);
        var likeliest = moves.Except(stays).MaxBy(row => row.Estimate);
        if (stays.Count == 0 || likeliest is null)
        {
            return null;
        }

        var least = Percent(stays.Min(row => row.Estimate));
        var most = Percent(stays.Max(row => row.Estimate));
        var share = least == most ? least : $"from {least} to {most}";
        var period = analysis.Data.PartsPerYear > 1 ? "part of a year" : "year";
        var stayed =
            analysis.Best.Fit.Model.Homing == true
                ? "were in the region in which they were tagged"
                : "stayed in their region";
        var move = MovementPlot.MoveOf(Ends(likeliest));
        return new Point(
            "Movement.",
            $"In each {period}, {share} of every 100 animals {stayed}. "
                + $"The likeliest move was from {move}, at {Percent(likeliest.Estimate)} in 100."
        );
    }

    private static Point? TagLoss(Analysis analysis)
    {
        string?[] kinds =
        [
            Loss(analysis.Rate(RateKind.TagRetention), "of the tags stayed on at first"),
            Loss(analysis.Rate(RateKind.SheddingRate), "of those still on were shed each year"),
        ];
        var losses = kinds.OfType<string>().ToList();
        if (!analysis.Data.ShowsTagLoss || losses.Count == 0)
        {
            return null;
        }

        RateKind[] rates = [RateKind.TagRetention, RateKind.SheddingRate];
        var fit = analysis.Best.Fit;
        var isHelped = fit.Plan.Outside.Measured.Any(rate => rates.Contains(rate.Kind));
        var isPartlyKnown = FitNotes.TakenAsKnown(fit).Exists(known => rates.Any(rate => rate.Word == known.Word));
        var source = isHelped ? "Double tags and figures from elsewhere together suggest" : "Double tags show";
        var further = isPartlyKnown ? ", and for a further loss that is taken as known" : "";
        return new Point("Tag loss.", $"{source} that {Words.List(losses)}. The other rates allow for that{further}.");
    }

    private static Table MovementTable(ReportedModel best, List<TagEstimate> moves)
    {
        var animals = best.Fit.Model.Homing == true ? "animals tagged" : "animals";
        var caption =
            $"Movement in {best.Name}, with 95% intervals: "
            + $"the fraction of the {animals} in one region that are in another once they have moved, "
            + "at the start of each period."
            + Excerpt.First(MostRows, moves.Count);
        var table = new Table(
            "Movement",
            caption,
            ["Group", "From", "To", "Fraction"],
            [.. moves.Take(MostRows).Select(Row)]
        );
        return (table with { HasSubheadings = true }).WithoutEmptyColumns();
    }

    private static Entry[] Row(TagEstimate move)
    {
        var levels = move.Source.Quantity.Address.Levels;
        var others = levels.Where(level => level.Axis is not (Routes.FromName or Routes.ToName));
        var group = string.Join(", ", others.Select(RateLabels.Describe));
        return [group, Ends(move)[Routes.FromName], Ends(move)[Routes.ToName], Entry.Of(move)];
    }

    private static Labels Ends(TagEstimate row) => row.Source.Quantity.Address.Group;

    private static string Percent(double? fraction) => Words.Fixed(100 * fraction, 0);

    private static string? Loss(List<TagEstimate> rows, string what)
    {
        var shares = rows.Where(row => row is { Estimate: not null, Status: not EstimateStatus.Fixed })
            .Select(row =>
                row.Parameter == RateKind.SheddingRate.Word ? 1 - Math.Exp(-row.Estimate!.Value) : row.Estimate!.Value
            )
            .ToList();
        if (shares.Count == 0)
        {
            return null;
        }
        var least = Percent(shares.Min());
        var most = Percent(shares.Max());
        return least == most ? $"{least}% {what}" : $"{least} to {most}% {what}";
    }
}
