using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Finds a change of model that separates confounded rates. Each is tried on the design before it is suggested.
/// </summary>
internal sealed class Cures(Plan plan)
{
    /// <summary>
    /// Trying a cure costs about as much as a few iterations, so a very large model gets fewer tries.
    /// </summary>
    private readonly int mostTries = (int)Math.Clamp(3e8 / plan.IterationCost, 1, 16);
    private readonly Dictionary<string, Plan?> tried = [];

    private TagModel Model => plan.Model;

    public string For(List<Quantity> members)
    {
        var kinds = members.Select(member => member.Kind).Distinct().ToList();
        return Candidates(members, kinds).FirstOrDefault(cure => Works(cure, kinds))?.Advice
            ?? "no one change of model cures that, "
                + "so give some of them known values, or release tags in more years or at more ages";
    }

    private bool Works(Cure cure, List<RateKind> kinds)
    {
        if (!tried.TryGetValue(cure.Advice, out var changed) && tried.Count < mostTries)
        {
            try
            {
                changed = new Plan(cure.Model with { Start = null, Bound = null }, plan.Paths.Data);
            }
            catch (TagPSException)
            {
                // The change does not suit this model, so it is no cure.
            }
            tried[cure.Advice] = changed;
        }
        if (changed is null)
        {
            return false;
        }
        var confounded = changed.Quantities.Where((_, q) => changed.Structure.Confounded[q]);
        return !confounded.Any(quantity => quantity.ParameterIndex >= 0 && kinds.Contains(quantity.Kind));
    }

    private IEnumerable<Cure> Candidates(List<Quantity> members, List<RateKind> kinds)
    {
        if (kinds.Contains(RateKind.ReportingRate) || kinds.Contains(RateKind.ReleasedReportingRate))
        {
            yield return new(
                "give a known -ReportingRate, or add planted tags, high-reward tags or a survey",
                Model with
                {
                    ReportingRate = 0.5,
                    ReleasedReportingRate = null,
                    PlantedTags = null,
                    PlantedReturned = null,
                }
            );
        }
        foreach (var loss in kinds.Where(kind => kind.IsTagLoss))
        {
            yield return new(
                $"give -{loss} as a known value, or as an outside estimate",
                SettingOf(loss).Set(Model, 0.5)
            );
        }
        var data = plan.Paths.Data;
        var untagged = data.Regions.Except(data.Releases.Select(cohort => cohort.ReleaseRegion));
        if (data.HasMovement && untagged.FirstOrDefault() is { } region)
        {
            yield return ShareFishingWith(region);
        }
        if (kinds.Contains(RateKind.Selectivity) && Model.FullyRecruitedAge is null)
        {
            yield return new(
                "fix selectivity at 1 for some age with -FullyRecruitedAge",
                Model with
                {
                    FullyRecruitedAge = data.Ages.DefaultIfEmpty().Max(),
                }
            );
        }
        if (members.Exists(member => member.Gear is not null))
        {
            var ratios = Model
                .Effort!.Select(row => row.Gear!)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .ToDictionary(gear => gear, _ => 1.0);
            yield return new(
                "give the ratio between gears with -RelativeCatchability",
                Model with
                {
                    RelativeCatchability = ratios,
                }
            );
        }
        // Mortality and survival vary less from year to year than fishing does, so they are the first to be simplified.
        var rates = kinds
            .OrderBy(kind => kind != RateKind.NaturalMortality && kind != RateKind.Survival)
            .Select(kind => (Kind: kind, Rate: plan.Paths.Design.RateOf(kind)))
            .ToList();
        foreach (var cure in rates.SelectMany(each => Simplifications(each.Kind, each.Rate)))
        {
            yield return cure;
        }
        RateKind[] knowable = [RateKind.NaturalMortality, RateKind.Survival, RateKind.DeadReportingRate];
        foreach (var kind in rates.Select(each => each.Kind).Where(knowable.Contains))
        {
            yield return new(
                $"give {kind.Symbol} a known value, or an outside estimate, with -{kind}",
                SettingOf(kind).Set(Model, 0.5)
            );
        }
    }

    private Cure ShareFishingWith(string region)
    {
        var fishing = Model switch
        {
            { Kind: ModelKind.Seber } => RateKind.DeadReportingRate,
            { Effort: not null } => RateKind.Catchability,
            _ => Model.Family.Fishing,
        };
        var byRegion = plan.Paths.Design.RateOf(fishing)!;
        var shared = byRegion.Without(factor => Data.LabelText.Same(factor.Name, Data.LabelText.Region));
        var setting = $"-{fishing} {Words.Argument(shared.ToString())}";
        return new(
            $"tag animals in {region} too, or let the regions share {fishing.Symbol} ({setting})",
            SettingOf(fishing).Set(Model, shared)
        );
    }

    private IEnumerable<Cure> Simplifications(RateKind kind, Rate? rate)
    {
        Cure Try(string advice, Rate simpler) =>
            new($"{advice} (-{kind} {Words.Argument(simpler.ToString())})", SettingOf(kind).Set(Model, simpler));
        var names = rate?.Factors.Select(factor => factor.Name) ?? [];
        var words = names.Distinct().OrderBy(word => word != RateFactor.Year).ToList();
        foreach (var word in words.Count > 1 ? words : [])
        {
            var simpler = rate!.Without(factor => factor.Name == word);
            yield return Try(
                word == RateFactor.Year
                    ? $"hold {kind.Symbol} constant over years"
                    : $"let {kind.Symbol} be the same for every {word}",
                simpler
            );
        }
        if (words.Count > 0)
        {
            yield return Try($"hold {kind.Symbol} constant", Rate.Constant);
        }
    }

    private static ModelSettings.RateSetting SettingOf(RateKind kind) =>
        Array.Find(ModelSettings.Rates, setting => setting.Kind.Word == kind.Word)!;

    private sealed record Cure(string Advice, TagModel Model);
}
