using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Files;

/// <summary>
/// A fit as it is stored. The names here are the file format, which docs/data.md describes: add to them, but never
/// change them.
/// </summary>
/// <param name="Study">The years that the model's lists refer to, if they are not those of the data.</param>
/// <param name="SeasonSurvival">The survival with which a season of catches was adjusted.</param>
/// <param name="Results">Of a fit by maximum likelihood.</param>
/// <param name="Posterior">Of a Bayesian fit.</param>
internal sealed record SavedFit(
    SavedMatrix Data,
    TagModel Model,
    StudyYears? Study,
    YearSeries? SeasonSurvival,
    SavedResults? Results,
    SavedPosterior? Posterior
)
{
    /// <summary>True for a fit with effort in which the range of each q goes by the effort that it meets.</summary>
    public bool? ScalesEachCatchability { get; init; }

    public static SavedFit Of(FittedModel fit) =>
        new(
            SavedMatrix.Of(fit.Data),
            fit.Model,
            fit.Model.Years,
            fit.Model.SeasonSurvival,
            fit is TagFit maximised ? SavedResults.Of(maximised) : null,
            fit is TagBayesFit sampled ? SavedPosterior.Of(sampled) : null
        )
        {
            ScalesEachCatchability = fit.Model is { Effort: not null, HasOneUnitPerGear: false } ? true : null,
        };

    public FittedModel Restore(FitSource source)
    {
        var data = Data.Restore();
        if (!Enum.IsDefined(Model.Kind) || (Study is not null && !AreValid(Study, data)))
        {
            throw Altered("its model or study years are not valid");
        }
        var model = Model with
        {
            Years = Study,
            SeasonSurvival = SeasonSurvival,
            HasOneUnitPerGear = Model.Effort is not null && ScalesEachCatchability is not true,
        };
        var plan = new Plan(model, data);
        return (Results, Posterior) switch
        {
            ({ } results, null) => results.Restore(plan, source),
            (null, { } posterior) when plan.Parameters.Length > 0 => posterior.Restore(plan, source),
            _ => throw Altered("a fit needs either Results or a Posterior"),
        };
    }

    public static TagPSException Altered(string fault) => new("InvalidFitFile", fault + ".");

    private static bool AreValid(StudyYears years, RecoveryMatrix data) =>
        years.First >= 0
        && years.First <= data.Releases.Max(cohort => cohort.Year)
        && years.Count is >= 1 and <= Limits.Years
        && years.Releases.Length > 0;
}

internal sealed record SavedEstimate(
    string Name,
    string Parameter,
    int? Year,
    int? Age,
    int? Part,
    string? Gear,
    double? Estimate,
    double? StandardError,
    string Status,
    string? Group
)
{
    public static SavedEstimate Of(TagEstimate row) =>
        new(
            row.Name,
            row.Parameter,
            row.Year,
            row.Age,
            row.Part,
            row.Gear,
            row.Estimate,
            row.StandardError,
            row.Status,
            row.Group
        );
}

internal sealed record SavedRow(
    int Year,
    int? Age,
    Reward Reward,
    Fate Fate,
    int Tagged,
    int[] Recovered,
    IReadOnlyDictionary<string, string>? Labels,
    double? ReleaseTime,
    string? RecoveryRegion,
    int? TagsAtRecovery
)
{
    public static SavedRow Of(MatrixRow row) =>
        new(
            row.Year,
            row.Age,
            row.Reward,
            row.Fate,
            row.Tagged,
            row.Counts,
            row.Labels.IsEmpty ? null : row.Labels.ToDictionary(),
            row.ReleaseTime,
            row.RecoveryRegion,
            row.TagsAtRecovery
        );

    public MatrixRow Restore() =>
        MatrixRow.Of(new CohortKey(Year, Age, Reward, Data.Labels.From(Labels), ReleaseTime), Tagged, Recovered) with
        {
            Outcome = new Outcome(Fate, RecoveryRegion, TagsAtRecovery),
        };
}

/// <param name="Findings">Of its reading. Before version 3, the account kept only their texts.</param>
internal sealed record SavedMatrix(
    string Name,
    int FirstYear,
    int LastYear,
    double[] PartLengths,
    bool OldestAgeIsOpen,
    SavedRow[] Rows,
    RecordProblem[] Skipped,
    DataAccount? Account,
    SavedFinding[]? Findings,
    StudyFacts? Facts,
    string? Recipe
)
{
    public static SavedMatrix Of(RecoveryMatrix data) =>
        new(
            data.Name,
            data.FirstYear,
            data.LastYear,
            [.. data.PartLengths],
            data.OldestAgeIsOpen,
            [.. data.Rows().Select(SavedRow.Of)],
            [.. data.Skipped],
            data.Account.Files.Count > 0 ? data.Account : null,
            data.Account.Findings.Count > 0 ? [.. data.Account.Findings.Select(SavedFinding.Of)] : null,
            data.Origin.Facts == StudyFacts.None ? null : data.Origin.Facts,
            data.Origin.Recipe
        );

    public RecoveryMatrix Restore()
    {
        Limits.CheckYears(FirstYear, LastYear, Name);
        var oldest = Rows.Max(row => row.Age);
        MatrixRow RestoreRow(SavedRow row)
        {
            if (!Fits(row))
            {
                throw SavedFit.Altered($"the row for {row.Year} does not fit its matrix");
            }
            return row.Restore() with
            {
                AgeIsOpen = OldestAgeIsOpen && oldest is not null && row.Age == oldest,
                Place = Name,
            };
        }
        return MatrixBuilder
            .Build(Name, FirstYear, LastYear, YearParts.Fractions(PartLengths, "PartLengths"), Rows.Select(RestoreRow))
            .WithSkipped(Skipped)
            .WithAccount(RestoreAccount())
            .WithFacts(Facts ?? StudyFacts.None)
            .WithRecipe(Recipe);
    }

    private DataAccount RestoreAccount()
    {
        var account = Account ?? DataAccount.None;
        return Findings is null
            ? account
            : account with
            {
                Findings = [.. Findings.Select(finding => finding.Restore())],
            };
    }

    private bool Fits(SavedRow row) =>
        row.Year >= FirstYear
        && row.Year <= LastYear
        && row.Recovered.Length == (LastYear - row.Year + 1) * YearParts.Equal(PartLengths.Length).Length
        && row.Recovered.Append(row.Tagged).Min() >= 0;
}

/// <summary>One of the named seasons, or patterns and their periods.</summary>
internal sealed record SavedSeason(
    string? Name,
    double[][] Patterns,
    double[] Lengths,
    int? FirstYear,
    bool AdjustForSurvival
)
{
    public static SavedSeason Of(TagSeason season) =>
        new(
            TagSeason.Named.Contains(season) ? season.ToString() : null,
            [.. season.Patterns.Select(pattern => pattern.ToArray())],
            [.. season.Lengths],
            season.FirstYear,
            season.AdjustForSurvival
        );

    public TagSeason Restore() =>
        Array.Find(TagSeason.Named, season => season.ToString() == Name)
        ?? TagSeason.FromPatterns(Patterns, Lengths, FirstYear, AdjustForSurvival);
}
