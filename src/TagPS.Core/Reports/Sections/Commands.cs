using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The script that repeats an analysis.</summary>
internal static class Commands
{
    /// <summary>Settings that are longer than this would fill pages.</summary>
    private const int LongestLine = 20_000;

    public static IEnumerable<Block?> Of(Results results, List<Analysis> analyses)
    {
        var lines = analyses.SelectMany((analysis, i) => Fitting(analysis, isFirst: i == 0)).ToList();
        foreach (var (_, fits) in WindowSeries.Of(results.Windows))
        {
            lines.Add(Windows(fits[0], isFirst: lines.Count == 0));
        }

        var credit = $"Made with {Product.NameAndVersion}.";
        if (lines.Count == 0)
        {
            yield return new Paragraph(credit);
        }
        else
        {
            yield return new Paragraph(
                $"{credit} Run these commands in PowerShell, in the folder in which the analysis was made."
            );
            yield return new Script([.. lines.Select(Shorten), Export(results)]);
        }

        var others = OtherResults(results);
        if (others.Count > 0)
        {
            yield return new Paragraph(
                "The report also holds these results, which must be made again and piped in with any fits."
            );
            yield return new Bullets(others);
        }
    }

    private static string Export(Results results)
    {
        var cHat = results.CHat is { } given ? $" -CHat {Words.Number(given)}" : "";
        var ranking = results is { CHat: null, Criterion: { } by } ? $" | Compare-TagModel -Criterion {by}" : "";
        return $"$fits{ranking} | Export-TagReport repeated.html{cHat}";
    }

    /// <summary>The results that the script does not make, each with what is known of its settings.</summary>
    private static List<Point> OtherResults(Results results)
    {
        var runs = results.MixingTests.Select(test => test.Run).Distinct();
        var mixing = runs.Select(run => new Point(
            $"Test-TagMixing, on {run.Subject}:",
            run.Settings.Length > 0 ? run.Settings : "the default settings"
        ));
        var abundance = results.Abundance.Select(row => new Point(
            $"Get-TagAbundance, of {row.Model}:",
            "with the harvest in its table"
        ));
        var tagLoss = results.TagLoss.Select(row => new Point(
            "Measure-TagLoss:",
            $"on {Words.Count(row.Returns, "return")}"
        ));
        var simulations = results.Simulations.Select(row => new Point(
            $"Invoke-TagSimulation, of {row.Scenario}:",
            $"{row.Model} {row.Settings}".TrimEnd()
        ));
        return [.. mixing, .. abundance.Distinct(), .. tagLoss.Distinct(), .. simulations.Distinct()];
    }

    private static string Windows(FittedModel first, bool isFirst)
    {
        var fit = Fit(first, WindowSeries.NameWithoutYears(first));
        return $"{Assignment(isFirst)} @({Source(first)} | {fit} -Window {first.Data.Years})";
    }

    private static string Assignment(bool isFirst) => isFirst ? "$fits =" : "$fits +=";

    private static IEnumerable<string> Fitting(Analysis analysis, bool isFirst) =>
        [
            $"$data = {Source(analysis.Models[0].Fit)}",
            $"{Assignment(isFirst)} @(",
            .. analysis.Models.Select(model => $"    $data | {Fit(model.Fit, model.Fit.Name)}"),
            ")",
            $"$hash = '{analysis.Data.Hash}'",
            "if ($fits[-1].Data.Hash -ne $hash) { throw 'These are not the counts that were analysed. "
                + "Put back any step of your own, such as Where-Object.' }",
        ];

    private static string Source(FittedModel fit) =>
        fit.Data.Origin.Recipe ?? "Import-RecoveryMatrix counts.csv <# the counts in this report, as a file #>";

    private static string Fit(FittedModel fit, string name)
    {
        var model = fit.Model;
        string?[] words =
        [
            fit.Method.Command,
            $"{model.Kind}",
            ModelSettings.InFull(model),
            fit.PriorSetting,
            fit.RunSettings,
            name == $"{model.Kind}" ? null : $"-Name {Words.Literal(name)}",
        ];
        return string.Join(' ', words.Where(word => word is [_, ..]));
    }

    private static string Shorten(string line) =>
        line.Length <= LongestLine
            ? line
            : $"{line[..200]} ... <# too long to print: keep the fits with Export-TagFit #>";
}
