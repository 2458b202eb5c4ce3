using System.Globalization;
using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>What the writer of a report adds to the results.</summary>
internal sealed record Byline(
    string? Title = null,
    string? Author = null,
    IReadOnlyList<string>? Notes = null,
    DateTime? Date = null
);

/// <summary>How much of a large study a format has room for.</summary>
internal sealed record Room(int YearlyRows, int Estimates, int Counts, bool HasCautionsColumn = false)
{
    public static readonly Room OfPages = new(72, 400, 4000);
    public static readonly Room OfSheets = new(4000, 8000, 100_000, HasCautionsColumn: true);
}

/// <summary>
/// Puts a report together. Page one stands alone; then come the rates, the models and the checks; and last what only
/// the analyst needs.
/// </summary>
internal sealed class ReportBuilder
{
    private const int MostCautionsOnPageOne = 5,
        MostModelsInFull = 12,
        MostWarnings = 60;

    private readonly Results results;
    private readonly Room room;
    private readonly Work work;
    private readonly List<Analysis> analyses;
    private readonly List<Analysis> answered;

    private ReportBuilder(Results results, Room room, Work work)
    {
        this.room = room;
        this.work = work;
        analyses = Analysis.Of(results, work);
        answered = analyses.FindAll(analysis => analysis.Ranked.Count > 0);
        this.results = results with { Abundance = AbundanceSection.Widened(results.Abundance, CHatOf, work) };

        double CHatOf(FittedModel fit) =>
            answered.Find(analysis => analysis.Data.Equals(fit.Data))?.Intervals.CHat ?? results.CHat ?? 1;
    }

    /// <summary>
    /// Tests by region name no matrix. They are taken to be of the fitted study if there is only one.
    /// </summary>
    private List<MixingTest> RegionalTests => HasOneStudy ? [.. results.MixingTests.Where(test => test.IsSpatial)] : [];

    /// <summary>Results that come without their fits are then taken to be of that study.</summary>
    private bool HasOneStudy => analyses.Count == 1 && answered.Count == 1;

    /// <summary>The supplied tests that belong to none of the data sets that were fitted.</summary>
    private List<MixingTest> OtherTests =>
        [
            .. results
                .MixingTests.Except(RegionalTests)
                .Where(test => !answered.Exists(analysis => analysis.Data.Equals(test.Run.Data))),
        ];

    public static Document Build(Results results, Byline byline, Room room, Work work)
    {
        var report = new ReportBuilder(results, room, work);
        var subject = results.AllFits.Select(fit => fit.Data.Name).Distinct().ToList() is [var name]
            ? $" of {name}"
            : "";
        var document = new Document(byline.Title ?? $"Tag-return analysis{subject}", byline.Author);
        string?[] credits =
        [
            byline.Author,
            (byline.Date ?? DateTime.Today).ToString("d MMMM yyyy", CultureInfo.InvariantCulture),
            Product.NameAndVersion,
        ];
        document.Add(new Paragraph(string.Join(" \u00B7 ", credits.OfType<string>()), IsAside: true));
        document.Add(
            (byline.Notes ?? []).SelectMany(note => note.Split('\n')).Select(line => new Paragraph(line.Trim()))
        );
        document.Add(report.analyses.SelectMany(report.Summary));
        document.Add(report.FurtherFindings());
        foreach (var analysis in report.answered)
        {
            document.Add(report.Rates(analysis));
            document.Add(report.Models(analysis));
            document.Add(report.Checks(analysis));
        }
        document.Add(AbundanceSection.Of(report.results));
        document.Add(StateSections.SuppliedTagLoss(results));
        if (report.OtherTests.Count > 0)
        {
            document.Add(new Heading(1, "Tests of mixing"));
            document.Add(MixingSection.Of(report.OtherTests));
        }
        document.Add(StudiesOfMethod.Windows(results, room.Estimates, work));
        document.Add(StudiesOfMethod.Simulations(results, room.Estimates));
        document.Add(report.Appendix());
        if (room.HasCautionsColumn)
        {
            document.ChangeTables(table => table.WithCautions());
        }
        return document;
    }

    private bool IsOfTheStudy(AbundanceEstimate row) => HasOneStudy && row.Data == answered[0].Data.Name;

    private string Label(string heading, Analysis analysis)
    {
        if (analyses.Count <= 1)
        {
            return heading;
        }
        var number = analyses.IndexOf(analysis) + 1;
        var method = analysis.Method.Mark is { } mark ? $", {mark}" : "";
        return $"{heading}: data set {number}, {analysis.Data.Name}{method}";
    }

    private Verdict[] VerdictsOn(Analysis analysis) =>
        [Verdicts.OnFit(analysis), MixingVerdict.Of([.. analysis.Mixing, .. RegionalTests], analysis)];

    /// <summary>The gravest first, split into those on page one and those that wait for the checks.</summary>
    private (List<Point> First, List<Point> Later) Cautions(Analysis analysis)
    {
        var verdicts = VerdictsOn(analysis)
            .Where(verdict => verdict.IsCaution)
            .Select(verdict => new Point("", verdict.Summary));
        var said = analysis.Best.Fit.Findings.Concat(analysis.Data.Account.Findings).ToList();
        var ofAbundance = AbundanceSection.Cautions(results.Abundance.Where(IsOfTheStudy), said, namesData: false);
        var others = Verdicts.OtherCautions(analysis).Concat(ofAbundance).OrderBy(caution => caution.Gravity).ToList();
        List<Point> all = [.. verdicts, .. others.Select(caution => caution.Point)];

        var grave = all.Count - others.Count(caution => caution.Gravity != Gravity.Misleading);
        var shown = Math.Max(grave, MostCautionsOnPageOne - 1);
        // A line that points to one more caution would take the room of that caution.
        return all.Count <= shown + 1 ? (all, []) : (all[..shown], all[shown..]);
    }

    private IEnumerable<Block?> Summary(Analysis analysis)
    {
        const int FigureHeight = 320,
            PanelsHeight = 400,
            MostPanels = 6;
        yield return new Heading(1, Label("Findings", analysis), StartsPage: analysis != analyses[0]);
        yield return new Paragraph(StudyInWords.Of(analysis.Data));
        if (analysis.Ranked.Count == 0)
        {
            yield return new Bullets(
                [new Point("No result.", "None of the models converged, so there are no estimates.")],
                AreCautions: true
            );
            yield break;
        }
        var passed = VerdictsOn(analysis)
            .Where(verdict => !verdict.IsCaution)
            .Select(verdict => verdict.Summary)
            .ToList();
        var abundance = AbundanceSection.Findings(results.Abundance.Where(IsOfTheStudy), namesData: false);
        Point[] checks = passed.Count == 0 ? [] : [new Point("Checks.", string.Join(' ', passed))];
        yield return new Bullets([.. Answers.Of(analysis), .. abundance, .. checks]);

        var rates = analysis.Plotted(analysis.Family.PlottedRates);
        var figure = RatePlots.ByYear(rates, "", MostPanels);
        figure?.Height = figure is Panels ? PanelsHeight : FigureHeight;
        yield return Picture.Of(figure);
        if (Cautions(analysis) is ([_, ..] cautions, var later))
        {
            Point[] more = later.Count == 0 ? [] : [new Point("", $"There are {later.Count} more, under Checks.")];
            yield return new Heading(2, "Cautions");
            yield return new Bullets([.. cautions, .. more], AreCautions: true);
            var key = RateLabels.Key(
                cautions.Concat(later).Select(caution => caution.Text),
                analysis.Best.Fit.Plan.Quantities.Select(quantity => quantity.Kind)
            );
            yield return key is null ? null : new Paragraph(key, IsAside: true);
        }
    }

    private IEnumerable<Block?> FurtherFindings()
    {
        var mixing = OtherTests.GroupBy(test => test.Run).Select(tests => MixingVerdict.Of([.. tests], null));
        var ofOtherData = results.Abundance.Where(row => !IsOfTheStudy(row)).ToList();
        var abundance = AbundanceSection.Findings(ofOtherData, namesData: true);
        var cautions = AbundanceSection
            .Cautions(ofOtherData, [], namesData: true)
            .OrderBy(caution => caution.Gravity)
            .Select(caution => caution.Point)
            .ToList();
        List<Point> points =
        [
            .. mixing.Select(verdict => new Point(verdict.Lead, $"{verdict.Summary} {verdict.Evidence}")),
            .. abundance,
            .. StudiesOfMethod.Findings(results),
        ];
        var heading = new Heading(1, analyses.Count == 0 ? "Findings" : "Further findings");
        return points.Count + cautions.Count == 0
            ? []
            : [heading, new Bullets(points), new Bullets(cautions, AreCautions: true)];
    }

    private IEnumerable<Block?> Rates(Analysis analysis) =>
        [
            new Heading(1, Label("Rates by year", analysis), StartsPage: true),
            RateTables.ByYear(analysis, room.YearlyRows),
            RateTables.Others(analysis),
            .. StateSections.Rates(analysis, work),
        ];

    private IEnumerable<Block?> Models(Analysis analysis)
    {
        const string Caption =
            "The models, best first. A weight is a model's share of the support among these models. "
            + "A fit P below 0.05 is a sign of poor fit.";
        var parameters = analysis.Best.Sections.ParametersHeader;
        var criterion = analysis.Best.Rank!.Criterion;
        string[] header = ["Model", parameters, "Log-likelihood", criterion, "Difference", "Weight", "Fit P"];
        var rows = analysis.Ranked.ConvertAll(model => ModelRow(model, analysis));
        var described = analysis.Ranked.Take(MostModelsInFull);
        var assumptions = described.Select(model => new Point(model.Name + ".", Assumptions.Of(model)));
        return
        [
            new Heading(1, Label("Models", analysis)),
            new Table("Models", Caption, header, rows).WithoutEmptyColumns(),
            new Paragraph(Assumptions.OfAll),
            new Bullets([.. assumptions]),
            .. analysis.Best.Sections.AfterModels(analysis.Ranked),
        ];
    }

    private static Entry[] ModelRow(ReportedModel model, Analysis analysis)
    {
        var rank = model.Rank!;
        // A tiny weight reads better as 0.000 than with an exponent.
        var weight = Entry.Fixed(rank.Weight, 3) with { Text = Words.Fixed(rank.Weight, 3) };
        return
        [
            model.Name,
            Entry.Fixed(rank.Parameters, model.Sections.ParametersDecimals),
            Entry.Fixed(rank.LogLikelihood, 2),
            Entry.Fixed(rank.Score, 2),
            Entry.Fixed(rank.Delta, 2),
            weight,
            Entry.PValue(analysis.FitPValue(model)),
        ];
    }

    private IEnumerable<Block?> Checks(Analysis analysis)
    {
        var verdicts = VerdictsOn(analysis)
            .Select(verdict => new Point(verdict.Lead, $"{verdict.Summary} {verdict.Evidence}".TrimEnd()));
        var groups = analysis.GroupTests.Select(group => new[] { group.Group, Entry.PValue(group.Test.PValue) });

        var caption = $"The fit of {analysis.Best.Name} in each group.";
        return
        [
            new Heading(1, Label("Checks", analysis)),
            new Bullets([.. verdicts.Append(analysis.Best.Sections.Check).OfType<Point>()]),
            new Bullets(Cautions(analysis).Later, AreCautions: true),
            new Table("Fit by group", caption, ["Group", "Fit P"], [.. groups]),
            .. MixingSection.Of([.. analysis.Mixing, .. RegionalTests]),
            Picture.Of(new ResidualMap(analysis.Best.Fit).Draw(analysis.Best.Name)),
        ];
    }

    private List<Block?> Appendix()
    {
        List<Block?> blocks = [new Heading(1, "Appendix", StartsPage: true)];
        var advice = Advice().ToList();
        if (advice.Count > MostWarnings)
        {
            advice = [.. advice.Take(MostWarnings), new Point("", $"There are {advice.Count - MostWarnings} more.")];
        }
        if (advice.Count > 0)
        {
            blocks.Add(new Heading(2, "Notes for the analyst"));
            blocks.Add(new Bullets(advice));
        }
        foreach (var analysis in answered)
        {
            blocks.Add(new Heading(2, Label("Estimates", analysis)));
            blocks.Add(Estimates(analysis));
        }
        foreach (var analysis in analyses)
        {
            blocks.Add(new Heading(2, Label("Data", analysis)));
            blocks.AddRange(DataTables.Of(analysis.Data, room.Counts / analyses.Count));
        }
        blocks.Add(new Heading(2, "How to repeat this"));
        blocks.AddRange(Commands.Of(results, analyses));
        return blocks;
    }

    /// <summary>Every warning with its cure, once, under the names of the models that drew it.</summary>
    private IEnumerable<Point> Advice()
    {
        var models = analyses
            .SelectMany(analysis => analysis.Models)
            .Concat(results.Windows.Select(fit => new ReportedModel(fit.Name, fit, null)))
            .ToList();
        var ofFits = models.SelectMany(model => model.Fit.Findings).ToList();
        var ofAbundance =
            from row in results.Abundance
            from finding in row.Findings
            where finding.IsWarning && !finding.IsAmong(ofFits)
            select (Name: $"Abundance by {row.Model}", Text: finding.Warning);
        var advice =
            from analysis in answered
            from text in Verdicts.Advice(analysis)
            select (analysis.Best.Name, Text: text);
        var byText = models
            .SelectMany(WarningsOf)
            .Concat(advice)
            .Concat(ofAbundance)
            .GroupBy(each => each.Text, each => each.Name);

        var ownTests = answered.SelectMany(analysis => analysis.Mixing).Concat(RegionalTests);
        var tests = ownTests.Select(test => test.WithoutDispersionWarning()).Concat(OtherTests);
        var ofTests = MixingTest.WarningsOf(tests.Select(test => test.Keeping(finding => !finding.IsAmong(ofFits))));
        return [.. byText.Select(UnderNames), .. ofTests.Select(warning => new Point("Test of mixing:", warning))];

        static Point UnderNames(IGrouping<string, string> names)
        {
            var given = names.Where(name => name.Length > 0).Distinct().ToList();
            return new Point(given.Count == 0 ? "" : Words.List(given, most: 8) + ":", names.Key);
        }
    }

    /// <summary>Each with the name to put before it, which is empty where the text gives that itself.</summary>
    private static IEnumerable<(string Name, string Text)> WarningsOf(ReportedModel model)
    {
        var warnings = model.Fit.Findings.Where(finding => finding.IsWarning);
        return
        [
            .. warnings.Select(finding =>
                (finding.Kind == FindingKind.NotConverged ? "" : model.Name, finding.Warning)
            ),
            .. model.Fit.Notes.Select(note => (model.Name, note)),
        ];
    }

    /// <summary>Each model's parameters. The derived rates of the best are in its table by year.</summary>
    private Table Estimates(Analysis analysis)
    {
        var most = room.Estimates / answered.Count;
        var parameters =
            from model in analysis.Ranked
            from row in analysis.EstimatesOf(model)
            where row.Source.Quantity is { IsDerived: false, IsRandomEffect: false }
            select (model.Name, row);
        var rows = parameters.Take(most + 1).ToList();
        var method = analysis.Best.Sections.HowEstimated;
        var caption =
            $"The parameters of each model, with 95% intervals. {method}"
            + (rows.Count > most ? $" These are the first {Words.Count(most)}; Get-TagEstimate gives them all." : "");
        return RateTables.Of("Estimates", caption, [.. rows.Take(most)], "Model");
    }
}
