using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The rates in plain words, with their units.</summary>
internal static class RateLabels
{
    public static string Name(string parameter) => Meaning(parameter).Name;

    public static string WithUnit(string parameter) => $"{Name(parameter)} ({Meaning(parameter).Unit})";

    /// <summary>In a study whose years are counted from 1, the third is "year 3".</summary>
    public static string Year(int year) => year < 1000 ? $"year {year}" : $"{year}";

    /// <summary>A word of the rate language as a sentence uses it.</summary>
    public static string Axis(string axis) =>
        axis switch
        {
            RateFactor.Year or RateFactor.Age or Data.LabelText.Region or Routes.RouteName => axis.ToLowerInvariant(),
            RateFactor.Part => "part of the year",
            RateFactor.AtLarge => "years since tagging",
            RateFactor.ReleaseYear => "year of tagging",
            Data.LabelText.ReleaseRegion => "region of tagging",
            _ => axis,
        };

    /// <summary>
    /// What the symbols that some sentences use stand for, apart from F, M and S; null if they use no others.
    /// </summary>
    public static string? Key(IEnumerable<string> sentences, IEnumerable<RateKind> kinds)
    {
        var words = sentences.SelectMany(sentence => sentence.Split(' ', '[', ',', '.', ':')).ToHashSet();
        var used = kinds
            .Distinct()
            .Where(kind => kind.Symbol is not ("F" or "M" or "S" or "") && words.Contains(kind.Symbol))
            .ToList();
        var meanings = used.Select(kind => $"{kind.Symbol} is the {Name(kind.Word).ToLowerInvariant()}");
        return used.Count == 0 ? null : $"Here {Words.List(meanings)}.";
    }

    /// <summary>A level in words, such as "ages 3-5".</summary>
    public static string Describe(Level level) =>
        level.Axis switch
        {
            RateFactor.Year => level.Text,
            RateFactor.Age => (level.Text.All(char.IsAsciiDigit) ? "age " : "ages ") + level.Text,
            RateFactor.Part => "part " + level.Text,
            RateFactor.AtLarge => $"{level.Text} years at large",
            RateFactor.ReleaseYear => "those tagged in " + level.Text,
            _ => $"{level.Axis}={level.Text}",
        };

    private static (string Name, string Unit) Meaning(string parameter) =>
        parameter switch
        {
            nameof(RateKind.FishingMortality) => ("Fishing mortality", "per year"),
            nameof(RateKind.UnmixedFishingMortality) => ("Fishing mortality of unmixed tags", "per year"),
            nameof(RateKind.CatchReleaseRate) => ("Catch-and-release rate", "per year"),
            nameof(RateKind.UnmixedCatchReleaseRate) => ("Catch-and-release rate of unmixed tags", "per year"),
            nameof(RateKind.TagRetention) => ("Tag retention", "fraction of tags"),
            nameof(RateKind.SheddingRate) => ("Tag shedding", "per year"),
            nameof(RateKind.TaggingSurvival) => ("Survival of tagging", "fraction of animals"),
            nameof(RateKind.Movement) => ("Movement", "fraction of animals"),
            nameof(RateKind.Abundance) => ("Abundance", "animals"),
            nameof(RateKind.NaturalMortality) => ("Natural mortality", "per year"),
            nameof(RateKind.TotalMortality) => ("Total mortality", "per year"),
            nameof(RateKind.Catchability) => ("Catchability", "per unit of effort"),
            nameof(RateKind.Selectivity) => ("Selectivity", "fraction of full F"),
            nameof(RateKind.ReportingRate) => ("Reporting rate", "fraction of tags"),
            nameof(RateKind.ReleasedReportingRate) => ("Reporting rate of released animals", "fraction of tags"),
            nameof(RateKind.Survival) => ("Survival", "fraction per year"),
            nameof(RateKind.Exploitation) => ("Exploitation", "fraction per year"),
            nameof(RateKind.RecoveryRate) => ("Recovery rate", "fraction of tags"),
            nameof(RateKind.NewTagRecoveryRate) => ("Recovery rate of new tags", "fraction of tags"),
            nameof(RateKind.Product) => ("Product", "fraction of tags"),
            _ => (Coefficient(parameter), "log or logit scale"),
        };

    /// <summary>SurvivalEffect becomes "Survival, effect".</summary>
    private static string Coefficient(string parameter)
    {
        var roles = Enum.GetNames<ParameterRole>();
        var role = Array.Find(roles, name => parameter.EndsWith(name, StringComparison.Ordinal));
        if (role is null)
        {
            return parameter;
        }

        var rate = Name(parameter[..^role.Length]);
        var meaning = role == nameof(ParameterRole.SD) ? "SD of its random effects" : role.ToLowerInvariant();
        return $"{rate}, {meaning}";
    }
}
