using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// Competing fishing and natural mortality: Hoenig et al. (1998a, b), Jiang et al. (2007) and Waterhouse (2010).
/// </summary>
internal sealed class InstantaneousRates : FamilySteps
{
    private readonly FishingSchedule schedule;
    private readonly IRate? fishing;
    private readonly IRate[] catchability = [];
    private readonly IRate? unmixedFishing;
    private readonly IRate? catchRelease;
    private readonly IRate? unmixedCatchRelease;
    private readonly IRate natural;
    private readonly IRate? selectivity;
    private readonly IRate reporting;
    private readonly IRate releasedReporting;

    /// <summary>
    /// Whether some rate changes within the year, so that a yearly rate must be put together from the parts.
    /// </summary>
    private readonly bool variesByPart;

    public InstantaneousRates(Study study, IRateSource source)
        : base(study, source)
    {
        schedule = study.Schedule;
        if (Model.Effort is null)
        {
            fishing = Use(RateKind.FishingMortality, Model.FishingMortality ?? Rate.OfFishing(Data));
        }
        else
        {
            catchability = [.. schedule.Gears.Select((_, gear) => Use(CatchabilityUse(gear)))];
        }
        if (Model.Kind != ModelKind.Mixed)
        {
            unmixedFishing = Use(
                RateKind.UnmixedFishingMortality,
                Model.UnmixedFishingMortality ?? Model.FishingMortality?.WithOutside(_ => null) ?? Rate.OfFishing(Data)
            );
        }
        catchRelease = Data.Fates.Contains(Fate.Released)
            ? Use(RateKind.CatchReleaseRate, Model.CatchReleaseRate ?? Rate.OfFishing(Data))
            : null;
        unmixedCatchRelease = Model.UnmixedCatchReleaseRate is { } ofNewTags
            ? Use(RateKind.UnmixedCatchReleaseRate, ofNewTags)
            : null;
        natural = Use(RateKind.NaturalMortality, Model.NaturalMortality ?? Rate.Constant);
        var curve = Model.Selectivity ?? (Model.FullyRecruitedAge is null ? null : Rate.Age);
        selectivity = curve is null ? null : Use(RateKind.Selectivity, curve);
        reporting = Use(RateKind.ReportingRate, Model.ReportingRate ?? Rate.Constant);
        releasedReporting = Model.ReleasedReportingRate is null
            ? reporting
            : Use(RateKind.ReleasedReportingRate, Model.ReleasedReportingRate);
        UseSharedRates();
        variesByPart = Resolution.Has(RateFactor.Part);
    }

    public override Resolution Resolution => Resolution.Finest(base.Resolution, schedule.Resolution);

    public override IEnumerable<Finding> Findings
    {
        get
        {
            foreach (var finding in schedule.Findings)
            {
                yield return finding;
            }
            if (
                unmixedFishing is not null
                && Model is { UnmixedFishingMortality: null, FishingMortality.IsKnown: true }
            )
            {
                yield return new Finding(
                    FindingKind.NewTagsTakenAsMixed,
                    RateKind.UnmixedFishingMortality.Word,
                    "F* follows the known F, so new tags are treated as mixed.",
                    "To estimate F*, give -UnmixedFishingMortality Year."
                );
            }
            if (
                unmixedFishing is not null
                && catchRelease is not null
                && unmixedCatchRelease is null
                && Model.CatchReleaseRate?.IsKnown != true
            )
            {
                yield return new Finding(
                    FindingKind.SharedCatchReleaseRate,
                    RateKind.CatchReleaseRate.Word,
                    "New tags have their own F, but are caught and let go at the same rate F' as old ones. "
                        + "If they have not mixed, that biases M.",
                    "To give them their own, add -UnmixedCatchReleaseRate Year."
                );
            }
        }
    }

    public override bool IsNew(Cohort cohort, Cell cell) =>
        cell.Year - cohort.Year + Start(cell) < MixedAt(cohort) - FishingSchedule.Instant;

    public override bool IsAtLarge(Cohort cohort, Cell cell) =>
        cell.Year - cohort.Year + End(cell) > ReleasedAt(cohort) + FishingSchedule.Instant;

    public override Chances Step(Cohort cohort, Cell cell, int tags = 1)
    {
        var elapsed = cell.Year - cohort.Year;
        var from = Math.Max(Start(cell), ReleasedAt(cohort) - elapsed);
        var passage = Walk(cell, from, End(cell), new Unmixed(cohort.Year, MixedAt(cohort) - elapsed), tags);
        return new Chances(passage.Survival, Returns(passage, cell, cohort.Reward));
    }

    protected override Formula FindOwn(RateKind kind, Cell cell, string? gear) =>
        kind.Word switch
        {
            nameof(RateKind.FishingMortality) => Fishing(cell),
            nameof(RateKind.UnmixedFishingMortality) => unmixedFishing?.At(cell) ?? Fishing(cell),
            nameof(RateKind.CatchReleaseRate) => OverSeason(catchRelease, cell),
            nameof(RateKind.UnmixedCatchReleaseRate) when catchRelease is not null => OverSeason(
                unmixedCatchRelease ?? catchRelease,
                cell
            ),
            nameof(RateKind.Catchability) => CatchabilityOf(gear)?.At(cell),
            nameof(RateKind.NaturalMortality) => OverYear(natural, cell, part => End(part) - Start(part)),
            nameof(RateKind.Selectivity) => Selected(cell),
            nameof(RateKind.ReportingRate) when kind != RateKind.DeadReportingRate => reporting.At(cell),
            nameof(RateKind.ReleasedReportingRate) => releasedReporting.At(cell),
            nameof(RateKind.TotalMortality) => TotalMortality(cell with { Part = null }),
            nameof(RateKind.Survival) => Formula.Decay(TotalMortality(cell with { Part = null })),
            nameof(RateKind.Exploitation) => Walk(cell with { Part = null }, 0, 1, tags: 0).Harvested,
            nameof(RateKind.RecoveryRate) => RecoveryRate(cell),
            nameof(RateKind.NewTagRecoveryRate) when unmixedFishing is null => RecoveryRate(cell),
            _ => (Formula?)null,
        } ?? Formula.Missing;

    public override IEnumerable<DerivedRate> DerivedRates()
    {
        var mortality = Resolution.Finest(
            FinestOf([fishing, catchRelease, natural, selectivity, .. catchability]),
            schedule.Resolution
        );
        if (fishing?.Resolution.Has(RateFactor.Part) != false)
        {
            yield return new(
                RateKind.FishingMortality,
                Resolution.Finest(FinestOf([fishing, .. catchability]), schedule.Resolution)
            );
        }
        if (natural.Resolution.Has(RateFactor.Part))
        {
            yield return new(RateKind.NaturalMortality, natural.Resolution);
        }
        yield return new(RateKind.TotalMortality, mortality);
        yield return new(RateKind.Survival, mortality);
        yield return new(RateKind.Exploitation, mortality);
        if (Data.PartsPerYear > 1)
        {
            yield return new(
                RateKind.RecoveryRate,
                Resolution.Finest(mortality, FinestOf(reporting, releasedReporting))
            );
        }
    }

    /// <summary>
    /// The fraction of animals removed by one hazard when it competes with others (Baranov's equation).
    /// </summary>
    private static Formula Removed(Formula hazard, Formula totalHazard) => hazard * Formula.MeanSurvival(totalHazard);

    /// <summary>
    /// Follows tags, which end at any capture and can be shed, or animals, which may survive being let go.
    /// </summary>
    /// <param name="tags">How many must stay on; 0 to follow animals.</param>
    private Passage Walk(Cell whole, double from, double to, Unmixed unmixed = default, int tags = 1)
    {
        Formula alive = 1;
        Formula harvested = 0;
        Formula released = 0;
        foreach (var (cell, stretch) in Stretches(whole, from, to, unmixed.Until))
        {
            var (harvest, release, total) = HazardsIn(cell, stretch, unmixed, tags);
            harvested += alive * Removed(harvest, total);
            released += alive * Removed(release, total);
            alive *= Formula.Decay(total);
        }
        return new Passage(alive, harvested, released);
    }

    private IEnumerable<(Cell Cell, Stretch Stretch)> Stretches(
        Cell whole,
        double from,
        double to,
        double unmixedUntil = 0
    )
    {
        if (!variesByPart)
        {
            return schedule.Stretches(whole, from, to, unmixedUntil).Select(stretch => (whole, stretch));
        }
        return PartsOf(whole)
            .SelectMany(part =>
                schedule
                    .Stretches(part, Math.Max(from, Start(part)), Math.Min(to, End(part)), unmixedUntil)
                    .Select(stretch => (part, stretch))
            );
    }

    private Hazards HazardsIn(Cell cell, Stretch stretch, Unmixed unmixed, int tags)
    {
        var followsAnimals = tags == 0;
        Formula harvest = 0;
        Formula release = 0;
        if (stretch.Share > 0)
        {
            harvest = Harvest(cell, stretch, unmixed);
            release =
                stretch.IsUnmixed && unmixedCatchRelease is not null
                    ? Selected(cell) * unmixedCatchRelease.At(cell with { Year = unmixed.ReleaseYear }) * stretch.Share
                    : CaughtAndReleased(cell, followsAnimals) * stretch.Share;
        }
        var total = harvest + release;
        if (stretch.Length > 0)
        {
            total += (natural.At(cell) + (followsAnimals ? 0 : tags * Shedding(cell))) * stretch.Length;
        }
        return new Hazards(harvest, release, total);
    }

    private Formula Harvest(Cell cell, Stretch stretch, Unmixed unmixed)
    {
        var selected = Selected(cell);
        if (stretch.IsUnmixed)
        {
            return selected * unmixedFishing!.At(cell with { Year = unmixed.ReleaseYear }) * stretch.Share;
        }
        return fishing is null
            ? selected * FromEffort(cell, stretch.Effort)
            : selected * fishing.At(cell) * stretch.Share;
    }

    private Formula[] Returns(Passage passage, Cell cell, Reward reward)
    {
        var surveyed = Model.SurveyedFraction is { } fractions
            ? Study.Years.InYear(fractions, cell.Year, "-SurveyedFraction")
            : 0;
        return [.. Data.Fates.Select(Returned)];

        Formula Returned(Fate fate) =>
            fate switch
            {
                Fate.Harvested => Reported(passage.Harvested * (1 - surveyed), reporting),
                Fate.Released => Reported(passage.Released, releasedReporting),
                _ => passage.Harvested * surveyed,
            };

        Formula Reported(Formula caught, IRate rate) =>
            caught.IsZero || reward == Reward.High ? caught : caught * rate.At(cell);
    }

    private Formula RecoveryRate(Cell cell)
    {
        if (variesByPart && cell.Part is null)
        {
            return Formula.Sum(PartsOf(cell).Select(RecoveryRate));
        }
        var returns = Returns(Walk(cell, Start(cell), End(cell)), cell, Reward.Standard);
        return Walk(cell with { Part = null }, 0, Start(cell)).Survival * Formula.Sum(returns);
    }

    private Formula TotalMortality(Cell cell)
    {
        if (variesByPart)
        {
            return Formula.Sum(
                Stretches(cell, 0, 1).Select(each => HazardsIn(each.Cell, each.Stretch, default, tags: 0).Total)
            );
        }
        return schedule.HasFishing(cell)
            ? (Selected(cell) * Fishing(cell)) + CaughtAndReleased(cell, followsAnimals: true) + natural.At(cell)
            : natural.At(cell);
    }

    private Formula CaughtAndReleased(Cell cell, bool followsAnimals) =>
        catchRelease is null
            ? 0
            : Selected(cell) * catchRelease.At(cell) * (followsAnimals ? Model.HookingMortality ?? 0 : 1);

    private Formula Selected(Cell cell) => selectivity?.At(cell) ?? 1;

    private Formula Fishing(Cell cell)
    {
        if (fishing is not null)
        {
            return OverYear(fishing, cell, ShareOfFishing);
        }
        return variesByPart && cell.Part is null
            ? Formula.Sum(Stretches(cell, 0, 1).Select(each => FromEffort(each.Cell, each.Stretch.Effort)))
            : FromEffort(cell, schedule.YearlyEffort(cell));
    }

    /// <summary>
    /// A rate at a cell. Where the rate varies by part and the cell is a whole year, it is the weighted mean of the
    /// parts.
    /// </summary>
    private Formula OverYear(IRate rate, Cell cell, Func<Cell, double> weight) =>
        cell.Part is null && rate.Resolution.Has(RateFactor.Part)
            ? Formula.Sum(PartsOf(cell).Where(part => weight(part) > 0).Select(part => rate.At(part) * weight(part)))
            : rate.At(cell);

    private Formula? OverSeason(IRate? rate, Cell cell) =>
        rate is null ? (Formula?)null : OverYear(rate, cell, ShareOfFishing);

    private RateUse CatchabilityUse(int gear) =>
        new(RateKind.Catchability, Model.Catchability ?? Rate.Constant)
        {
            Gear = schedule.Gears[gear],
            Unit = 1 / schedule.MeanEffort(gear),
            EffortAt = Model.HasOneUnitPerGear ? null : cell => MeanEffortAt(cell, gear),
        };

    private double MeanEffortAt(Cell cell, int gear) => schedule.MeanEffort(gear, cell, Start(cell), End(cell));

    private IRate? CatchabilityOf(string? gear) => catchability.ElementAtOrDefault(Array.IndexOf(schedule.Gears, gear));

    private double ShareOfFishing(Cell part) =>
        schedule.Stretches(part, Start(part), End(part), 0).Sum(stretch => stretch.Share);

    private Formula FromEffort(Cell cell, double[] effort) =>
        Formula.Sum(
            Enumerable
                .Range(0, effort.Length)
                .Where(gear => effort[gear] != 0)
                .Select(gear => catchability[gear].At(cell) * effort[gear])
        );

    private double Start(Cell cell) => PartStart(cell.Part ?? 1);

    private double End(Cell cell) => cell.Part is { } part ? PartStart(part + 1) : 1;

    private double ReleasedAt(Cohort cohort) =>
        cohort.ReleaseTime
        ?? (Model.ReleaseTime is { } times ? Study.Years.InReleaseYear(times, cohort.Year, "-ReleaseTime") : 0);

    /// <summary>
    /// When a cohort comes to share the rates of older tags, counted from the start of its release year.
    /// </summary>
    private double MixedAt(Cohort cohort)
    {
        if (Model.Kind != ModelKind.PartialMixing)
        {
            return Model.Kind == ModelKind.NonMixed ? 1 : ReleasedAt(cohort);
        }
        var mixed = ReleasedAt(cohort) + Study.Years.InReleaseYear(Model.MixingTime!, cohort.Year, "-MixingTime");
        // Yearly counts cannot separate F from F* in the first year, so the first cohort is unmixed throughout it.
        return Data.PartsPerYear == 1 && cohort.Year == Study.FirstReleaseYear ? Math.Max(mixed, 1) : mixed;
    }

    /// <summary>New tags meet the F* of their release year until this fraction of the present year.</summary>
    private readonly record struct Unmixed(int ReleaseYear, double Until);

    private readonly record struct Hazards(Formula Harvest, Formula Release, Formula Total);

    private readonly record struct Passage(Formula Survival, Formula Harvested, Formula Released);
}
