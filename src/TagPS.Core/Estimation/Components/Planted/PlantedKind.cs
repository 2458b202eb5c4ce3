using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Finds the reporting rate that each batch of a model's planted tags measures.</summary>
internal sealed class PlantedKind : IComponentKind
{
    public void AskForRates(Study study, FamilySteps rates)
    {
        if (study.Model.PlantedTags is not { } planted)
        {
            return;
        }
        Check(study, rates, planted);
        foreach (var index in BatchesInStudy(study))
        {
            _ = rates.Find(RateKind.ReportingRate, CellOf(study, index));
        }
    }

    public Component? Compile(CohortPaths paths, Tape tape, int start)
    {
        if (paths.Model.PlantedTags is not { } planted)
        {
            return null;
        }
        var batches = new List<PlantedBatch>();
        foreach (var index in BatchesInStudy(paths.Study))
        {
            var reportingRate = paths.Find(RateKind.ReportingRate, CellOf(paths.Study, index));
            batches.Add(new PlantedBatch(index, planted[index], tape.Add(reportingRate)));
        }
        return new PlantedTags(paths, [.. batches], start);
    }

    private static void Check(Study study, FamilySteps rates, IReadOnlyList<int> planted)
    {
        _ = study.Years.InYear(planted, study.Years.First, "-PlantedTags");
        if (rates.ResolutionOf(RateKind.ReportingRate).Axes.FirstOrDefault() is { } axis)
        {
            var word = axis.Name == RateFactor.Age ? "age" : axis.Name;
            throw new TagPSException(
                "InvalidSetting",
                $"Planted tags have no {word}, so -ReportingRate cannot vary by {word} with them."
            );
        }

        var rate = study.Model.ReportingRate ?? Rate.Constant;
        var isConstant = !rate.Factors.Any() && rate.Values is null or [_];
        ModelChecks.Require(
            planted.Count > 1 || isConstant,
            $"-ReportingRate varies by year, so -PlantedTags needs a number for each of the {study.Years.Count} "
                + "years, with 0 where none were planted.",
            "WrongLength"
        );
    }

    /// <summary>A fit to some of the study's years leaves out the batches of the others.</summary>
    private static IEnumerable<int> BatchesInStudy(Study study)
    {
        var planted = study.Model.PlantedTags!;
        bool IsInStudy(int year) => year >= study.Data.FirstYear && year <= study.Data.LastYear;
        return Enumerable
            .Range(0, planted.Count)
            .Where(index => planted[index] > 0 && (planted.Count == 1 || IsInStudy(study.Years.First + index)));
    }

    private static Cell CellOf(Study study, int index) =>
        new(Math.Max(study.Years.First + index, study.Data.FirstYear));
}
