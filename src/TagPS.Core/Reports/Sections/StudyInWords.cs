using TagPS.Data;

namespace TagPS.Reports;

/// <summary>The paragraph that opens a report: what was tagged, and what came back.</summary>
internal static class StudyInWords
{
    public static string Of(RecoveryMatrix data)
    {
        string?[] sentences =
        [
            Releases(data),
            Returns(data),
            Ages(data),
            Regions(data),
            DoubleTags(data),
            Groups(data),
            Fates(data),
            Rewards(data),
            StudyYear(data),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Releases(RecoveryMatrix data)
    {
        var first = RateLabels.Year(data.Releases.Min(cohort => cohort.Year));
        var last = RateLabels.Year(data.Releases.Max(cohort => cohort.Year));
        var years = first == last ? $"In {first}" : $"From {first} to {last}";
        return $"{years}, {Words.Count(data.TotalTagged)} animals were tagged.";
    }

    private static string Returns(RecoveryMatrix data)
    {
        var year = RateLabels.Year(data.LastYear);
        var share = Words.Fixed(100.0 * data.TotalRecovered / data.TotalTagged, 1);
        return $"By the end of {year}, {Words.Count(data.TotalRecovered)} of the tags ({share}%) had come back.";
    }

    private static string? Ages(RecoveryMatrix data)
    {
        var andOlder = data.OldestAgeIsOpen ? "+" : "";
        return data.Ages switch
        {
            [var only] => $"All were tagged at age {only}{andOlder}.",
            [var youngest, .., var oldest] => $"They were tagged at ages {youngest} to {oldest}{andOlder}.",
            _ => null,
        };
    }

    private static string? Regions(RecoveryMatrix data) =>
        data.Regions.Count < 2
            ? null
            : $"The study covers {data.Regions.Count} regions: {Words.List(data.Regions, most: 8)}.";

    private static string? DoubleTags(RecoveryMatrix data)
    {
        if (!data.HasDoubleTags)
        {
            return null;
        }
        var animals = data.Releases.Where(cohort => cohort.TagsAtRelease == 2).Sum(cohort => (long)cohort.Tagged);
        return $"{Words.Count(animals)} of the animals had two tags.";
    }

    private static string? Groups(RecoveryMatrix data)
    {
        string WithLevels(string label) => $"{label} ({Words.List(data.LevelsOf(label), most: 5)})";
        var labels = data.Labels.Where(label => !LabelText.IsState(label)).Select(WithLevels).ToList();
        return labels.Count == 0 ? null : $"They are grouped by {Words.List(labels, most: 4)}.";
    }

    private static string? Fates(RecoveryMatrix data) =>
        data.Fates.Contains(Fate.Released)
            ? "Some of the tags came from animals that were caught and let go, "
                + "and those are counted apart from the harvest."
            : null;

    private static string? Rewards(RecoveryMatrix data) =>
        data.HasHighReward
            ? "Some tags carried a high reward, which shows how many of the others go unreported."
            : null;

    private static string StudyYear(RecoveryMatrix data)
    {
        if (data.Account.StudyYear is not { } months)
        {
            return "The data do not say in which month a study year starts.";
        }
        var naming = data.Account.YearStartMonth == 1 ? "" : ", and is named for the year in which it starts";
        return $"A study year runs from {months}{naming}.";
    }
}
