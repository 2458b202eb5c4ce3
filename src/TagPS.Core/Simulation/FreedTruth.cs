using TagPS.Data;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>
/// Makes a model to fit from a scenario's truth. A true F of 0.2, 0.3, 0.4 becomes an F to estimate for each year,
/// while the reporting rate stays known.
/// </summary>
internal sealed class FreedTruth(TagScenario scenario)
{
    private TagModel Truth => scenario.Truth;

    private RecoveryMatrix Design => scenario.Design;

    public TagModel For(ModelKind kind)
    {
        // Mixed and NonMixed share their F and M. Brownie's models differ in just which rates go by year.
        var sharesRates = Truth.Family.SplitsMortality && Family.Of(kind) == Truth.Family;
        var keepsStructure = kind == Truth.Kind || sharesRates;
        var model = Truth;
        foreach (var setting in ModelSettings.Rates)
        {
            model = setting.Set(model, TakeOver(setting.Kind, setting.Get(Truth), keepsStructure));
        }

        // Double tags are put on in order to estimate the loss.
        if (Design.ShowsTagLoss)
        {
            model = WithFreeTagLoss(model);
        }

        var isReportingKnown = model.ReportingRate?.IsKnown == true;
        bool IsIdle(string bound) =>
            isReportingKnown && bound.EndsWith("ReportingRate", StringComparison.OrdinalIgnoreCase);
        return model.WithFixedEffects() with
        {
            Name = null!,
            Bound = model.Bound?.Where(bound => !IsIdle(bound.Key)).ToDictionary(),
            PlantedTags = null,
            PlantedReturned = null,
            Start = null,
            ByYear = false,
        };
    }

    /// <summary>Every move has a value of its own in any case, so the formula need not name the routes.</summary>
    private static Rate? FreeMovement(Rate rate)
    {
        var unknown = rate.WithGroups(group => group with { Known = null });
        var freed = unknown.Without(factor => LabelText.Same(factor.Name, Routes.RouteName));
        return freed.Factors.Any() ? freed : null;
    }

    /// <returns>Null where the model is to have its usual structure.</returns>
    private Rate? TakeOver(RateKind kind, Rate? rate, bool keepsStructure)
    {
        if (kind.IsTagLoss)
        {
            return rate;
        }
        return keepsStructure || kind == RateKind.Movement ? Free(kind, rate) : null;
    }

    private TagModel WithFreeTagLoss(TagModel model)
    {
        var retention = FreeLoss(RateKind.TagRetention, Truth.TagRetentionFormula, Truth.TagRetention is not null);
        var shedding = FreeLoss(RateKind.SheddingRate, Truth.SheddingRateFormula, Truth.SheddingRate is not null);
        return model with
        {
            TagRetention = null,
            TagRetentionFormula = retention,
            SheddingRate = null,
            SheddingRateFormula = shedding,
        };
    }

    private Rate? FreeLoss(RateKind kind, Rate? formula, bool hasNumbers) =>
        formula is null && !hasNumbers ? null : Free(kind, formula) ?? Rate.Constant;

    private Rate? Free(RateKind kind, Rate? rate)
    {
        if (Truth.Family.HasReportingRate && (kind == RateKind.ReportingRate || kind == RateKind.ReleasedReportingRate))
        {
            var isGiven = rate?.IsKnown == true || rate?.OutsideEstimates.Any() == true;
            return isGiven ? rate : Estimated(kind) ?? rate;
        }
        if (rate?.IsKnown != true)
        {
            return rate;
        }
        if (kind == RateKind.Selectivity)
        {
            return FreeSelectivity(rate);
        }
        if (rate.Values is not { } list)
        {
            return kind == RateKind.Movement
                ? FreeMovement(rate)
                : rate.WithGroups(group => group with { Known = null });
        }

        // A list that does not change needs no more than the model's usual structure.
        var isConstant = list.Distinct().Count() == 1;
        return isConstant && kind != RateKind.UnmixedCatchReleaseRate ? null : Rate.Year;
    }

    /// <summary>Selectivities of 1 stay known, since they anchor the others.</summary>
    private Rate? FreeSelectivity(Rate rate)
    {
        if (rate.Values is not { } curve)
        {
            return rate.WithGroups(group => group.Known == 1 ? group : group with { Known = null });
        }
        if (Truth.FullyRecruitedAge is not null)
        {
            return null;
        }

        // The oldest ages become one group if they share a value.
        var alikeAtEnd = Enumerable.Reverse(curve).TakeWhile(value => value == curve[^1]).Count();
        var length = curve.Length - Math.Max(0, alikeAtEnd - 1);
        if (length == 1)
        {
            return rate;
        }

        var youngest = Design.Ages is [var first, ..] ? first : 0;
        var ages = curve.Take(length).Select(AgeGroup);
        return new Rate(null, new RateTerm(new RateFactor(RateFactor.Age, [.. ages])));

        RateGroup AgeGroup(double value, int i)
        {
            var age = youngest + i;
            var member = i == length - 1 ? RateMember.From(age) : RateMember.Between(age, age);
            return new RateGroup([member], value == 1 ? 1 : null);
        }
    }

    /// <summary>A fitted reporting rate as known values, where a list by year can hold them.</summary>
    private Rate? Estimated(RateKind kind)
    {
        var paths = scenario.Plan.Paths;
        if (!paths.Quantities.Any(quantity => quantity.Kind == kind) || paths.ResolutionOf(kind).Axes.Any())
        {
            return null;
        }

        var years = Truth.Years ?? StudyYears.Of(Design);
        var cells = years.All.Select(year => new Cell(Math.Clamp(year, Design.FirstYear, Design.LastYear)));
        var rates = cells.Select(cell => new Quantity(kind, Address.Everywhere, 0) { Cells = [cell] });
        var byYear = scenario.TrueValues([.. rates]);
        if (byYear.Contains(null))
        {
            return null;
        }
        return Rate.Known(byYear.Distinct().Count() == 1 ? [byYear[0]!.Value] : byYear.OfType<double>());
    }
}
