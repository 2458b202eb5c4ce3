using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// A model translated into steps for one shape of data. The counts play no part. It takes two passes through the study.
/// The first notes every year, age and group at which a rate is asked for, and the design gives parameters only to
/// those. The second writes each step's chances as formulas in those parameters.
/// </summary>
internal sealed class CohortPaths
{
    /// <summary>The engine keeps a gradient for each step, and this holds that table under 1 GB.</summary>
    private const long MostStepsTimesParameters = 100_000_000;

    private readonly Study study;
    private readonly FamilySteps family;

    /// <param name="fitted">
    /// The design of a fit whose rates are to hold in this study, in place of one made for it.
    /// </param>
    /// <param name="askForRates">Lets the study's other data ask for the rates that they need.</param>
    public CohortPaths(TagModel model, RecoveryMatrix data, Action<Study, FamilySteps> askForRates, Design? fitted)
    {
        ModelChecks.CheckSettings(model);
        ModelChecks.CheckAgainst(model, data);
        study = new Study(model, data);
        var survey = new RateSurvey(study);
        var surveying = FamilySteps.Of(study, survey);
        _ = new CohortWalk(study, surveying);
        askForRates(study, surveying);
        if (fitted?.FirstLacking(survey) is { } lacking)
        {
            throw new TagPSException(
                "UnknownTruth",
                $"The fit has no {lacking}, which this design needs. "
                    + "Keep to the fit's years, ages, groups and parts of the year, or give the truth as a model."
            );
        }
        Design = fitted ?? new Design(survey, study);
        family = FamilySteps.Of(study, Design);
        var walk = new CohortWalk(study, family);
        if ((long)walk.Steps.Count * Design.Parameters.Length > MostStepsTimesParameters)
        {
            throw CohortWalk.TooLarge(study);
        }
        Releases = walk.Releases;
        Resolution = walk.Resolution;
        States = walk.States;
        Steps = [.. walk.Steps.OrderBy(step => step.Period)];
        var moves = family.Movement?.Quantities() ?? [];
        var derived = family.DerivedRates().SelectMany(Derived);
        Quantities = [.. Quantity.Sort(Design.Quantities.Where(IsReported).Concat(moves).Concat(derived))];
        Parameters = WithStarts();
    }

    public Study Study => study;

    public TagModel Model => study.Model;

    public RecoveryMatrix Data => study.Data;

    public Design Design { get; }

    /// <summary>How finely the steps are told apart.</summary>
    public Resolution Resolution { get; }

    /// <summary>The states that a tag can be in. With one, releases have steps, and with more, stages.</summary>
    public int States { get; }

    /// <summary>In order of time, so that a step's successor always comes later.</summary>
    public Step[] Steps { get; }

    /// <summary>The cohorts, in the order of the data.</summary>
    public Release[] Releases { get; }

    public FreeParameter[] Parameters { get; }

    public Quantity[] Quantities { get; }

    /// <summary>A row for each free parameter.</summary>
    public IEnumerable<Quantity> ParameterRows =>
        Quantities.Where(quantity => quantity.ParameterIndex >= 0).Select(quantity => quantity.AsParameter);

    /// <summary>Where an animal can be; null in a study without regions.</summary>
    public LabelAxis? Region => study.Region;

    /// <summary>Things about the model that the user should hear of, whatever the counts are.</summary>
    public IEnumerable<Finding> Findings => family.Findings.Concat(Design.Findings).Distinct();

    /// <summary>A rate at any cell of the study.</summary>
    public Formula Find(RateKind kind, Cell cell, string? gear = null) =>
        cell.Year < Data.FirstYear || cell.Year > Data.LastYear || cell.Part > Data.PartsPerYear
            ? Formula.Missing
            : family.Find(kind, cell, gear);

    public Resolution ResolutionOf(RateKind kind) => family.ResolutionOf(kind);

    /// <summary>
    /// The values of a rate of movement are only shares or odds. The chances that they make are reported in their
    /// place.
    /// </summary>
    private bool IsReported(Quantity row) =>
        row.Kind != RateKind.Movement
        || row.IsCoefficient
        || (row.FreeIndex >= 0 && Design.Parameters[row.FreeIndex].Outside is not null);

    private IEnumerable<Quantity> Derived(DerivedRate rate)
    {
        var resolution = rate.Resolution.Without(RateFactor.Part);
        var cells = resolution.YearlyCells(Data).Take(CohortWalk.MostSteps + 1).ToList();
        if (cells.Count > CohortWalk.MostSteps)
        {
            throw CohortWalk.TooLarge(study);
        }
        foreach (var cell in cells)
        {
            var formula = family.Find(rate.Kind, cell);
            if (!formula.IsMissing)
            {
                yield return new Quantity(rate.Kind, resolution.AddressOf(cell), formula)
                {
                    IsDerived = true,
                    Cells = [cell],
                    Resolution = resolution,
                };
            }
        }
    }

    private FreeParameter[] WithStarts()
    {
        var parameters = Design.Parameters.ToArray();
        var estimated = parameters.Select(parameter => parameter.Kind.Word);
        var unused = Model.Bound?.Keys.Except(estimated, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (Model.Years is null && unused is not null)
        {
            throw ModelSettings.Unused(
                $"-Bound names {unused}, which {Model.Name} does not estimate here. Leave it out."
            );
        }
        foreach (var (word, values) in Model.Start ?? new Dictionary<string, IReadOnlyList<double>>())
        {
            var indices = Quantities
                .Where(quantity =>
                    quantity.FreeIndex >= 0 && quantity.Kind.Word.Equals(word, StringComparison.OrdinalIgnoreCase)
                )
                .Select(quantity => quantity.FreeIndex)
                .Where(index => !parameters[index].IsContrast)
                .ToList();
            ModelChecks.Require(
                indices.Count > 0,
                $"-Start names {word}, which {Model.Name} does not estimate here. Leave it out.",
                "UnusedSetting"
            );
            if (values.Count != 1 && values.Count != indices.Count)
            {
                throw StudyYears.WrongLength(
                    "-Start for " + word,
                    values.Count,
                    $"one for each of its {indices.Count} parameters"
                );
            }
            foreach (var (index, value) in indices.Select((index, i) => (index, values[values.Count == 1 ? 0 : i])))
            {
                var unit = parameters[index].Unit * Math.Exp(parameters[index].LogOfRateUnit);
                parameters[index] = parameters[index] with { Start = value / unit };
            }
        }
        return parameters;
    }
}
