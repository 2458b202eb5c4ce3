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
        foreach (var (_, fits) in Results.Series(results.Windows))
        {
            var model = fits[0].Model;
            var years = fits[0].Data.Years;
            var name = model.Name.Replace(
                $" {Words.Years(fits[0].Data.FirstYear, fits[0].Data.LastYear)}",
                "",
                StringComparison.Ordinal
            );
            lines.Add(
                $"$fits {(lines.Count == 0 ? "=" : "+=")} @({Source(fits[0])} | {Fit(fits[0], name)} -Window {years})"
            );
        }
        var ranking = results.CHat is { } cHat ? $" -CHat {Words.Number(cHat)}" : "";
        var criterion = results is { CHat: null, Criterion: { } by } ? $" | Compare-TagModel -Criterion {by}" : "";
        List<Point> others =
        [
            .. results
                .MixingTests.Select(test => test.Run)
                .Distinct()
                .Select(run => new Point(
                    $"Test-TagMixing, on {run.Subject}:",
                    run.Settings.Length > 0 ? run.Settings : "the default settings"
                )),
            .. results
                .Abundance.Select(row => new Point(
                    $"Get-TagAbundance, of {row.Model}:",
                    "with the harvest in its table"
                ))
                .Distinct(),
            .. results
                .TagLoss.Select(row => new Point("Measure-TagLoss:", $"on {Words.Count(row.Returns, "return")}"))
                .Distinct(),
            .. results
                .Simulations.Select(row => new Point(
                    $"Invoke-TagSimulation, of {row.Scenario}:",
                    $"{row.Model} {row.Settings}".TrimEnd()
                ))
                .Distinct(),
        ];
        return
        [
            new Paragraph(
                $"Made with {Product.NameAndVersion}."
                    + (
                        lines.Count == 0
                            ? ""
                            : " Run these commands in PowerShell, in the folder in which the analysis was made."
                    )
            ),
            lines.Count == 0
                ? null
                : new Script([.. lines.Select(Shorten), $"$fits{criterion} | Export-TagReport repeated.html{ranking}"]),
            others.Count == 0
                ? null
                : new Paragraph(
                    "The report also holds these results, which must be made again and piped in with any fits."
                ),
            new Bullets(others),
        ];
    }

    private static IEnumerable<string> Fitting(Analysis analysis, bool isFirst) =>
        [
            $"$data = {Source(analysis.Models[0].Fit)}",
            $"$fits {(isFirst ? "=" : "+=")} @(",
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
        var sampled = fit as TagBayesFit;
        string?[] words =
        [
            sampled is null ? "Invoke-TagModelFit" : "Invoke-TagBayesFit",
            $"{model.Kind}",
            ModelSettings.InFull(model),
            sampled?.PriorSetting,
            sampled is null ? null : $"-Chains {sampled.Chains} -Draws {sampled.Draws} -Seed {sampled.Seed}",
            sampled?.Options.WarmUp is { } warmUp ? $"-WarmUp {warmUp}" : null,
            name == $"{model.Kind}" ? null : $"-Name {Words.Literal(name)}",
        ];
        return string.Join(' ', words.Where(word => word is [_, ..]));
    }

    private static string Shorten(string line) =>
        line.Length <= LongestLine
            ? line
            : $"{line[..200]} ... <# too long to print: keep the fits with Export-TagFit #>";
}
