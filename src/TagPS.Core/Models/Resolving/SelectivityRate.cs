namespace TagPS.Models;

/// <summary>
/// Selectivity, which is 1 from the fully recruited age on, and whose list of known values runs by age.
/// </summary>
internal sealed class SelectivityRate : ResolvedRate
{
    private readonly Study study;
    private readonly int? recruitedAge;

    /// <summary>Null for a list by age.</summary>
    private readonly ResolvedRate? belowRecruitment;

    /// <summary>The classes of a list by age, or else the one class of all ages below recruitment.</summary>
    private readonly Factor? ages;

    /// <summary>Ages that a group names outright overrule -FullyRecruitedAge, which is how a dome is written.</summary>
    private readonly NumberRange[] named;

    public SelectivityRate(RateUse use, Study study)
        : base(use)
    {
        this.study = study;
        recruitedAge = study.Model.FullyRecruitedAge;
        var groups = use
            .Rate.Factors.Where(factor => factor.Name == RateFactor.Age)
            .SelectMany(factor => factor.Groups ?? []);
        named = [.. groups.SelectMany(group => group.Members).Select(member => member.Range!)];
        if (use.Rate.Values is { Length: > 1 } list)
        {
            ages = new EachValue(study.Age, TopOfList(list), isOpen: true);
        }
        else
        {
            if (recruitedAge is { } recruited && !use.Rate.Names(RateFactor.Age))
            {
                var young = new RateGroup([RateMember.Between(Youngest, recruited - 1)], null);
                ages = new Grouped(study.Age, [young], recruited);
            }
            belowRecruitment = Plain(use, study, ages);
        }
        FactorResolver.CheckOpenAgeClass(use, study, ages?.Top);
        var own = (ages?.Top ?? recruitedAge) is { } top ? new Resolution([new Reach(study.Age, top)]) : null;
        Resolution = Resolution.Finest(own, belowRecruitment?.Resolution);
    }

    public override Resolution Resolution { get; }

    public override IReadOnlyList<ResolvedTerm> Terms => belowRecruitment?.Terms ?? [];

    public override IReadOnlyList<Finding> Findings => belowRecruitment?.Findings ?? [];

    private int Youngest => study.Age.First;

    public override Standing Locate(Cell cell)
    {
        if (cell.Age is not { } age)
        {
            return Resolution.Has(RateFactor.Age) ? TooCoarse : belowRecruitment!.Locate(cell);
        }
        if (age >= recruitedAge && !Array.Exists(named, range => range.Contains(age)))
        {
            var isDomed = Array.Exists(named, range => range.Last >= recruitedAge);
            var recruited = new Level(
                RateFactor.Age,
                recruitedAge.Value,
                isDomed ? "fully recruited" : $"{recruitedAge}+"
            );
            return new Standing.Known(new Address([recruited]), 1);
        }
        if (belowRecruitment is null)
        {
            var list = Use.Rate.Values!;
            var level = ages!.LevelOf(age)!;
            return age < Youngest
                ? TooCoarse
                : new Standing.Known(new Address([level]), list[Math.Min(level.First - Youngest, list.Length - 1)]);
        }
        var standing = belowRecruitment.Locate(cell);
        if (standing is Standing.Known known && Use.Rate.Values is not null)
        {
            return known with { Address = known.Address.With(ages?.LevelOf(age)) };
        }
        return standing;
    }

    private int TopOfList(double[] values)
    {
        var last = Youngest + values.Length - 1;
        if (recruitedAge is { } recruited)
        {
            ModelChecks.Require(
                last >= recruited - 1 && values.Skip(recruited - Youngest).All(value => value == 1),
                $"{Use.Setting} does not match -FullyRecruitedAge {recruited}. "
                    + $"Give one value for each age from {Youngest} to {recruited - 1}.",
                "WrongLength"
            );
            return recruited;
        }
        if (last < study.Data.Ages[^1] && values[^1] != 1)
        {
            throw StudyYears.WrongLength(
                "-Selectivity",
                values.Length,
                $"one for each age from {Youngest} to {study.Data.Ages[^1]}"
            );
        }
        return last - Enumerable.Reverse(values).TakeWhile(value => value == values[^1]).Count() + 1;
    }
}
