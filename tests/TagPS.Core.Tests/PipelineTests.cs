using TagPS.Reports;

namespace TagPS.Tests;

/// <summary>
/// Every combination of features goes through all that follows a fit. Each step gives a result or a refusal of our own,
/// and never a crash.
/// </summary>
public sealed class PipelineTests : IDisposable
{
    private static readonly Work Listening = new() { Warning = _ => { } };

    private readonly ScratchFolder folder = new();
    private readonly List<string> faults = [];
    private readonly HashSet<string> tried = [];
    private readonly HashSet<string> answered = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Random_studies_go_through_the_whole_pipeline()
    {
        foreach (var seed in Enumerable.Range(1, 25))
        {
            var study = new RandomStudy(seed);
            if (study.Plan.Parameters.Length > 30 || study.Plan.Returns.Length > 1500)
            {
                continue;
            }

            var data = study.Plan.Paths.Data.WithCells("Study", study.Counts);
            var model = study.Plan.Model with
            {
                PlantedReturned = study.Plan.Model.PlantedTags?.Select(planted => planted / 2).ToList(),
            };
            foreach (var (step, action) in Steps(model, data, new Random(seed)))
            {
                Try(seed, step, action);
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.NotEmpty(tried);
        Assert.Empty(tried.Except(answered));
    }

    private void Try(int seed, string step, Action action)
    {
        tried.Add(step);
        var fault = Record.Exception(action);
        if (fault is null)
        {
            answered.Add(step);
        }
        else if (fault is not TagPSException)
        {
            faults.Add($"Seed {seed}, {step}: {fault}");
        }
    }

    private IEnumerable<(string Step, Action Action)> Steps(TagModel model, RecoveryMatrix data, Random random)
    {
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        var fit = model.Fit(data);
        if (!fit.Converged)
        {
            yield break;
        }

        var label = data.Labels.Count == 0 ? null : Pick([.. data.Labels]);
        var design = new StudyDesign
        {
            Tagged = Pick<int[]?>(null, [500], [0]),
            DoubleTagged = Pick<int[]?>(null, null, [0], [100]),
            HighReward = Pick<int[]?>(null, null, null, [0], [50]),
            Years = Pick<int?>(null, null, data.Years - 1, data.Years + 1),
            PartLengths = Pick<double[]?>(null, null, null, [1], [0.5, 0.5]),
        };
        var harvest = new Harvest(data.FirstYear, 1000)
        {
            Age = data.Ages.Cast<int?>().FirstOrDefault(),
            Labels = data.GroupLabels[0]
                .All.ToDictionary(each => each.Name == "ReleaseRegion" ? "Region" : each.Name, each => each.Level),
        };
        var rival = new TagModel
        {
            Kind = Pick(ModelKind.Brownie1, ModelKind.Seber, ModelKind.Mixed),
            ByYear = model.ByYear,
        };
        var results = new Results { Fits = [fit] };

        yield return ("saving", () => Reopen(fit));
        yield return ("exporting", () => Export(data, Pick("csv", "xlsx", "inp")));
        yield return ("window", () =>
            (model with { Years = StudyYears.Of(data) }).Fit(
                Pick(() => data.SelectYears(data.FirstYear + 1), () => data.SelectYears(toYear: data.LastYear - 1))()
            )
        );
        yield return ("pooling", () =>
            rival.Fit(Pick(data.ByYear, data.PoolFates, data.PoolAges, () => data.PoolGroups(label ?? "*"))())
        );
        yield return ("one group", () =>
            (model with { Years = StudyYears.Of(data) }).Fit(data.SelectGroup(Pick(data.GroupLabels)))
        );
        yield return ("averaging", () =>
            ModelAveraging.Average(ModelComparison.Compare([fit, rival.Fit(data)], work: Listening), work: Listening)
        );
        yield return ("abundance", () =>
            Abundance.Estimate(
                fit,
                [harvest],
                model.Family.SplitsMortality ? null : (Rate)"0.5 +- 0.05",
                work: Listening
            )
        );
        yield return ("bootstrap", () =>
            fit.GetEstimates(
                new IntervalOptions { Method = IntervalMethod.Bootstrap, Replicates = 40 },
                work: Listening
            )
        );
        yield return ("precision", () => TagScenario.Create(fit, design).Measure(work: Listening));
        yield return ("power", () => TagScenario.Create(fit).MeasurePower(work: Listening));
        yield return ("simulation", () =>
            Simulator.Run(
                TagScenario.Create(fit),
                Pick<TagModel[]?>(null, [rival with { ByYear = true }]),
                new SimulationOptions { Replicates = 3 },
                Listening
            )
        );
        yield return ("plot", () =>
            Assert.DoesNotContain("NaN", results.ToSvg(Pick(Enum.GetValues<PlotKind>()), work: Listening))
        );
        yield return ("report", () => Report(results));
        yield return ("posterior", () => Sampled(model, data, harvest));
    }

    private void Sampled(TagModel model, RecoveryMatrix data, Harvest harvest)
    {
        var fit = model.FitBayes(
            data,
            new BayesOptions
            {
                Chains = 2,
                Draws = 20,
                WarmUp = 20,
                ThrottleLimit = 1,
            }
        );
        Reopen(fit);
        Report(new Results { BayesFits = [fit] });
        Abundance.Estimate(fit, [harvest], model.Family.SplitsMortality ? null : (Rate)0.5, work: Listening);
    }

    private static void Report(Results results)
    {
        var html = TagReport.ToHtml(results, work: Listening);
        Assert.DoesNotMatch(@"\bNaN\b|Infinity|>2,00[1-9]<", html);
    }

    private void Reopen(FittedModel fit)
    {
        FitFile.WriteAll(folder["fit.json"], [fit], overwrite: true);

        // What we wrote must open, so here even a refusal of our own is a fault.
        var opened = Record.Exception(() =>
            Assert.Equal(fit.Warnings, FitFile.ReadAll(folder["fit.json"]).Single().Warnings)
        );
        Assert.Null(opened);
    }

    private void Export(RecoveryMatrix data, string extension)
    {
        var path = folder[$"matrix.{extension}"];
        MatrixFile.Write(path, [data], overwrite: true);
        Assert.Null(Record.Exception(() => Assert.Equal(data, MatrixOperations.Join(MatrixFile.Read(path)))));
    }
}
