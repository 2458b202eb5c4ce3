using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The chance of living through a period, and of a return by each fate, for a tag at large at its start.
/// </summary>
internal readonly record struct Chances(Formula Survival, Formula[] Recovery);

/// <summary>
/// A rate that is reported by year beside the parameters, as finely as the rates that it follows from.
/// </summary>
internal sealed record DerivedRate(RateKind Kind, Resolution Resolution);

/// <summary>A family of models is a way of filling in steps. Everything else is shared.</summary>
internal abstract class FamilySteps(Study study, IRateSource source)
{
    private readonly List<(RateKind Kind, IRate Rate)> rates = [];
    private IRate? retention,
        shedding,
        taggingSurvival;

    /// <summary>How finely the model tells cells apart. Cohorts in one such cell have the same future.</summary>
    public virtual Resolution Resolution => FinestOf([.. rates.Select(each => each.Rate)]);

    /// <summary>Things about the model that the user should hear of, whatever the counts are.</summary>
    public abstract IEnumerable<Finding> Findings { get; }

    /// <summary>Null unless the counts have regions of recovery.</summary>
    public Movement? Movement { get; private set; }

    protected Study Study => study;

    protected TagModel Model => study.Model;

    protected RecoveryMatrix Data => study.Data;

    public static FamilySteps Of(Study study, IRateSource source) =>
        study.Model.Family == Family.Instantaneous
            ? new InstantaneousRates(study, source)
            : new FiniteRates(study, source);

    /// <summary>
    /// The fraction of a single-tagged cohort that starts out alive and with its tag, as far as that is a formula;
    /// otherwise null.
    /// </summary>
    public Formula? Retention(Cell release) =>
        taggingSurvival is null ? retention?.At(release) : taggingSurvival.At(release) * (retention?.At(release) ?? 1);

    /// <summary>Whether a cohort has been released by the end of a period.</summary>
    public virtual bool IsAtLarge(Cohort cohort, Cell cell) => true;

    /// <summary>Whether the cohort's step at this cell differs from that of older tags.</summary>
    public abstract bool IsNew(Cohort cohort, Cell cell);

    /// <param name="tags">For 2, the chances of an animal that must keep both of two tags.</param>
    public abstract Chances Step(Cohort cohort, Cell cell, int tags = 1);

    /// <summary>
    /// A rate at one cell, whether it is a parameter or derived; missing if the model does not have it there.
    /// </summary>
    public Formula Find(RateKind kind, Cell cell, string? gear = null)
    {
        if (kind == RateKind.Movement)
        {
            return Movement?.Find(cell) ?? Formula.Missing;
        }

        if (kind == RateKind.TagRetention)
        {
            return retention?.At(cell) ?? KnownRetention(cell.Year);
        }

        if (kind == RateKind.TaggingSurvival)
        {
            return taggingSurvival?.At(cell) ?? 1;
        }

        return kind == RateKind.SheddingRate ? Shedding(cell) : FindOwn(kind, cell, gear);
    }

    public abstract IEnumerable<DerivedRate> DerivedRates();

    public Resolution ResolutionOf(RateKind kind) =>
        FinestOf([.. rates.Where(each => each.Kind == kind).Select(each => each.Rate)]);

    protected static Resolution FinestOf(params IRate?[] some) =>
        Resolution.Finest(some.Select(rate => rate?.Resolution));

    /// <summary>A rate of the family's own.</summary>
    protected abstract Formula FindOwn(RateKind kind, Cell cell, string? gear);

    /// <summary>Every family calls this once it has its own rates.</summary>
    protected void UseSharedRates()
    {
        retention = Model.TagRetentionFormula is { } kept ? Use(RateKind.TagRetention, kept) : null;
        shedding = Model.SheddingRateFormula is { } shed ? Use(RateKind.SheddingRate, shed) : null;
        taggingSurvival = Model.TaggingSurvival is { } lived ? Use(RateKind.TaggingSurvival, lived) : null;
        var moves = Model.Movement ?? Rate.Constant;
        Movement = Data.HasRecoveryRegions
            ? new Movement(study, Use(RateKind.Movement, moves), hasOdds: moves.IsLinear)
            : null;
    }

    protected Formula Shedding(Cell cell) => shedding?.At(cell) ?? Model.SheddingRate ?? 0;

    protected IRate Use(RateUse use)
    {
        rates.Add((use.Kind, source.Use(use)));
        return rates[^1].Rate;
    }

    protected IRate Use(RateKind kind, Rate rate) => Use(new RateUse(kind, rate));

    protected double PartStart(int part) => part > Data.PartsPerYear ? 1 : Data.PartLengths.Take(part - 1).Sum();

    /// <summary>
    /// The cell itself if it is one part or the counts are yearly, and otherwise each part of its year.
    /// </summary>
    protected IEnumerable<Cell> PartsOf(Cell cell) =>
        cell.Part is not null || Data.PartsPerYear == 1
            ? [cell]
            : Sequences.Between(1, Data.PartsPerYear).Select(part => cell with { Part = part });

    private Formula KnownRetention(int year)
    {
        if (Model.TagRetention is not { } kept)
        {
            return 1;
        }

        return Study.Years.Releases.Contains(year)
            ? Study.Years.InReleaseYear(kept, year, "-TagRetention")
            : Formula.Missing;
    }
}
