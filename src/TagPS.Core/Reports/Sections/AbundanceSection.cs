using System.Globalization;
using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>What a report says of the results of Get-TagAbundance.</summary>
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
            + Widening(counts, results.CHat ?? 1)
            + Excerpt.First(MostRows, counts.Count);
        string[] header = ["Model", "Year", "Group", "Harvest", "u", "Animals", "Note"];
        var rows = counts.Take(MostRows).Select(row => Row(row, namesData));
        var table = new Table("Abundance", caption, header, [.. rows]) { HasSubheadings = true };
        var figure = RatePlots.ByYear([.. PlottedRate.Of([.. counts])], "");
        return [new Heading(1, "Abundance"), Picture.Of(figure), table.WithoutEmptyColumns()];
    }

    /// <summary>The rows, made again wherever the report allows for more overdispersion than they did.</summary>
    /// <param name="cHatOf">The overdispersion that the report allows for in a fit.</param>
    public static List<AbundanceEstimate> Widened(
        IReadOnlyList<AbundanceEstimate> rows,
        Func<FittedModel, double> cHatOf,
        Work work
    )
    {
        var repeated = new Dictionary<AbundanceRun, Dictionary<string, AbundanceEstimate>>(
            ReferenceEqualityComparer.Instance
        );
        foreach (var run in rows.Select(row => row.Run))
        {
            var cHat = cHatOf(run.Fit);
            if (run.Fit.Method.TakesCHat && cHat > Math.Max(1, run.Options.CHat) && !repeated.ContainsKey(run))
            {
                repeated[run] = run.Repeat(cHat, work with { Warning = null }).ToDictionary(row => row.Name);
            }
        }
        return [.. rows.Select(row => repeated.GetValueOrDefault(row.Run)?[row.Name] ?? row)];
    }

    /// <summary>What touches these rows, once for each model, but for what the report says elsewhere.</summary>
    public static IEnumerable<ReportedCaution> Cautions(
        IEnumerable<AbundanceEstimate> rows,
        IReadOnlyList<Finding> saidElsewhere,
        bool namesData
    )
    {
        foreach (var model in rows.GroupBy(row => Source(row, namesData)))
        {
            var findings = model.SelectMany(row => row.Findings).Distinct();
            foreach (var finding in findings.Where(finding => !finding.IsAmong(saidElsewhere)))
            {
                yield return ReportedCaution.Of(finding, $"Abundance by {model.Key}.");
            }
        }
    }

    /// <summary>The latest abundance by each model, for the findings.</summary>
    public static IEnumerable<Point> Findings(IEnumerable<AbundanceEstimate> rows, bool namesData) =>
        rows.Where(row => row.Estimate is not null)
            .GroupBy(row => Source(row, namesData))
            .Select(model => new Point("Abundance.", Latest(model.Key, model)));

    /// <summary>Sentences on the overdispersion that the rows allow for, each with a space before it.</summary>
    private static string Widening(IEnumerable<AbundanceEstimate> rows, double ofReport)
    {
        var byCHat = rows.GroupBy(row => Math.Max(1, row.Run.Options.CHat), row => row.Model);
        return string.Concat(byCHat.Select(models => Sentence(models.Key, Words.List(models.Distinct(), most: 4))));

        string Sentence(double cHat, string models)
        {
            if (cHat > 1)
            {
                return $" The intervals from {models} allow for an overdispersion (c-hat) of {Words.Fixed(cHat, 2)}.";
            }
            return ofReport > 1 ? $" The intervals from {models} are not widened for overdispersion." : "";
        }
    }

    private static string Latest(string source, IEnumerable<AbundanceEstimate> rows)
    {
        var latest = rows.GroupBy(row => row.Year).MaxBy(year => year.Key)!.ToList();
        var values = Words.List(latest.Select(Value), most: 4);
        var text = $"By {source}, the animals alive at the start of {latest[0].Year} numbered about {values}.";
        if (latest[0].Level != 0.95)
        {
            text += $" Those are {Words.Number(100 * latest[0].Level)}% intervals.";
        }
        if (latest.Exists(row => row.Findings.Count > 0))
        {
            text += " Some of those figures are in doubt: see the cautions.";
        }
        else if (latest.Exists(row => row.Note is not null))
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
