using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The models of Brownie et al. (1985) and Seber (1970), and Waterhouse's (2010) model 0' for tag fouling.
/// </summary>
internal sealed class FiniteRates : FamilySteps
{
    private readonly IRate survival;
    private readonly IRate recovery;
    private readonly IRate? newTagRecovery;

    public FiniteRates(Study study, IRateSource source)
        : base(study, source)
    {
        survival = Use(RateKind.Survival, Model.SurvivalOrDefault);
        var reported = IsSeber
            ? new RateUse(RateKind.DeadReportingRate, Model.ReportingRate ?? Rate.OfFishing(Data))
            : new RateUse(RateKind.RecoveryRate, Model.RecoveryRateOn(Data));
        recovery = Use(reported with { Parts = Data.PartsPerYear });
        if (Model.Kind is ModelKind.Brownie0 or ModelKind.Brownie0Prime)
        {
            var newParts = Data.Releases.Max(cohort => NewParts(cohort.Year));
            newTagRecovery = Use(
                new RateUse(RateKind.NewTagRecoveryRate, Model.NewTagRecoveryRate ?? Rate.OfFishing(Data))
                {
                    Parts = newParts,
                }
            );
        }
        UseSharedRates();
        ModelChecks.Suits(
            !ResolutionOf(RateKind.SheddingRate).Has(RateFactor.Part),
            $"-SheddingRate cannot vary by Part in {Model.Kind}, which has one survival for the whole year. "
                + "Use -Model Mixed."
        );
    }

    public override IEnumerable<Finding> Findings
    {
        get
        {
            var latestRelease = Data.Releases.Max(cohort => cohort.ReleaseTime) ?? Model.ReleaseTime?.Max();
            if (latestRelease is > 0 and var latest)
            {
                var fault =
                    "treats every animal as tagged at the start of its year, "
                    + $"though some were released {Words.Fixed(12 * latest, 1)} months in. That biases its rates.";
                var times = Model.ReleaseTime is null ? "release times" : "-ReleaseTime";
                yield return new Finding(
                    FindingKind.LateReleases,
                    Data.Name,
                    $"{Model.Kind} cannot allow for {times}, and {fault}",
                    "Use -Model Mixed, which allows for them."
                )
                {
                    PlainText = $"The model {fault}",
                };
            }
        }
    }

    private bool IsSeber => Model.Kind == ModelKind.Seber;

    public override bool IsNew(Cohort cohort, Cell cell) => cell.Year == cohort.Year && IsNewInYearOfRelease(cell);

    /// <summary>
    /// Every part's f is per animal alive at the start of the year, so the whole year's survival falls in its last
    /// part. Survival through the last year affects nothing. S is the animal's: a tag must also not be shed.
    /// </summary>
    public override Chances Step(Cohort cohort, Cell cell, int tags = 1)
    {
        var endsYear = (cell.Part ?? 1) == Data.PartsPerYear && cell.Year < Data.LastYear;
        return new Chances(
            endsYear ? survival.At(cell) * Formula.Decay(tags * Shedding(cell)) : 1,
            [Recovery(cell, IsNew(cohort, cell))]
        );
    }

    protected override Formula FindOwn(RateKind kind, Cell cell, string? gear)
    {
        if (kind == RateKind.RecoveryRate || kind == RateKind.NewTagRecoveryRate)
        {
            var mayBeNew = kind.IsForNewTags && Study.Years.Releases.Contains(cell.Year);
            return Formula.Sum(PartsOf(cell).Select(part => Recovery(part, mayBeNew && IsNewInYearOfRelease(part))));
        }
        if (kind == RateKind.Survival)
        {
            return survival.At(cell);
        }
        if (kind == RateKind.TotalMortality)
        {
            return -1 * Formula.Log(survival.At(cell));
        }
        return kind == RateKind.DeadReportingRate && IsSeber && (cell.Part is null) == (Data.PartsPerYear == 1)
            ? recovery.At(cell)
            : Formula.Missing;
    }

    public override IEnumerable<DerivedRate> DerivedRates()
    {
        yield return new(RateKind.TotalMortality, survival.Resolution);
        if (IsSeber || Data.PartsPerYear > 1)
        {
            yield return new(RateKind.RecoveryRate, FinestOf(recovery, IsSeber ? survival : null));
        }
    }

    private bool IsNewInYearOfRelease(Cell cell) =>
        newTagRecovery is not null && (cell.Part ?? 1) <= NewParts(cell.Year);

    private Formula Recovery(Cell cell, bool isNew)
    {
        var rate = (isNew ? newTagRecovery! : recovery).At(Data.PartsPerYear == 1 ? cell with { Part = null } : cell);
        return IsSeber ? (1 - survival.At(cell)) * rate : rate;
    }

    /// <summary>The number of parts of the release year in which tags are new.</summary>
    private int NewParts(int year)
    {
        // Lets a mixing time of 0.34 stand for a third.
        const double Rounding = 0.009;
        if (Model.Kind == ModelKind.Brownie0)
        {
            return Data.PartsPerYear;
        }
        if (Model.MixingTime is not { } times)
        {
            return 1;
        }
        bool StartsUnmixed(int part) =>
            PartStart(part) < Study.Years.InReleaseYear(times, year, "-MixingTime") - Rounding;
        return 1 + Sequences.Between(2, Data.PartsPerYear).Count(StartsUnmixed);
    }
}
