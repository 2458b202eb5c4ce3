using System.Globalization;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>What a report says of the results of Get-TagAbundance, which come without their fits.</summary>
internal static class AbundanceSection
{
    private const int MostRows = 600;

    public static IEnumerable<Block?> Of(Results results)
    {
        var counts = results.Abundance;
        if (counts.Count == 0)
        {
            return [];
        }

        var dataNames = counts.Select(row => row.Data).Union(results.AllFits.Select(fit => fit.Data.Name));
        var namesData = dataNames.Count() > 1;
        var caption =
            "Animals alive at the start of each year: the harvest divided by the fraction that is harvested (u), "
            + "with its interval."
            + Excerpt.First(MostRows, counts.Count);
        string[] header = ["Model", "Year", "Group", "Harvest", "u", "Animals", "Note"];
        var rows = counts.Take(MostRows).Select(row => Row(row, namesData));
        var table = new Table("Abundance", caption, header, [.. rows]) { HasSubheadings = true };
        var figure = RatePlots.ByYear([.. PlottedRate.Of([.. counts])], "");
        return [new Heading(1, "Abundance"), Picture.Of(figure), table.WithoutEmptyColumns()];
    }

    /// <summary>The latest abundance by each model, for the findings.</summary>
    public static IEnumerable<Point> Findings(IEnumerable<AbundanceEstimate> rows, bool namesData) =>
        rows.Where(row => row.Estimate is not null)
            .GroupBy(row => Source(row, namesData))
            .Select(model => new Point("Abundance.", Latest(model.Key, model)));

    private static string Latest(string source, IEnumerable<AbundanceEstimate> rows)
    {
        var latest = rows.GroupBy(row => row.Year).MaxBy(year => year.Key)!.ToList();
        var values = Words.List(latest.Select(Value), most: 4);
        var text = $"By {source}, the animals alive at the start of {latest[0].Year} numbered about {values}.";
        if (latest[0].Level != 0.95)
        {
            text += $" Those are {Words.Number(100 * latest[0].Level)}% intervals.";
        }
        if (latest.Exists(row => row.Note is not null))
        {
            text += " Some of those figures are in doubt, as their table says.";
        }
        return text;
    }

    private static string Value(AbundanceEstimate row)
    {
        var group = row.Group is null ? "" : $" for {row.Group}";
        var age = row.Age is null ? "" : $" of age {row.Age}";
        return $"{Rounded(row.Estimate)} ({Rounded(row.Lower)} to {Rounded(row.Upper)}){group}{age}";
    }

    private static Entry[] Row(AbundanceEstimate row, bool namesData)
    {
        string?[] traits = [row.Age is { } age ? $"age {age}" : null, row.Group];
        return
        [
            Source(row, namesData),
            Entry.Whole(row.Year),
            string.Join(", ", traits.OfType<string>()),
            Entry.Fixed(row.Harvest, 0),
            Entry.Rate(row.Exploitation),
            Entry.Of(row, decimals: 0),
            row.Note,
        ];
    }

    private static string Source(AbundanceEstimate row, bool namesData) =>
        namesData ? $"{row.Model} on {row.Data}" : row.Model;

    /// <summary>To three significant digits, since abundance is never known more closely.</summary>
    private static string Rounded(double? count)
    {
        if (count is not { } value || !double.IsFinite(value))
        {
            return "no limit";
        }
        var digits = value.ToString("G3", CultureInfo.InvariantCulture);
        return Words.Count((long)double.Parse(digits, CultureInfo.InvariantCulture));
    }
}
