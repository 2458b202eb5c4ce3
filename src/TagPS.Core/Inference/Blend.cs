using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>An averaged row in the making, with what each model says of its rate.</summary>
internal sealed class Blend(AveragedEstimate row, List<ModelAnswer> parts)
{
    public AveragedEstimate Row { get; set; } = row;

    /// <summary>In the order of the models.</summary>
    public List<ModelAnswer> Parts => parts;

    /// <summary>Whether a model has any real weight in the row.</summary>
    public bool Heeds(int model)
    {
        bool Counts(ModelAnswer part) => Row.Estimate is null ? part.Status is not null : double.IsFinite(part.Value);
        var total = parts.Where(Counts).Sum(part => part.Weight);
        return Counts(parts[model]) && parts[model].Weight > ModelAveraging.NegligibleWeight * total;
    }

    /// <summary>One model's own row for each of the blends that heed it.</summary>
    public static IEnumerable<(Blend Blend, TagEstimate Row)> RowsOf(
        TagFit fit,
        int model,
        List<Blend> blends,
        IntervalOptions options,
        Work work
    )
    {
        var heeding = blends.FindAll(blend => blend.Heeds(model));
        if (heeding.Count == 0)
        {
            return [];
        }
        var targets = heeding.ConvertAll(blend => AveragedRates.In(fit, blend.Row.Source.Quantity));
        return heeding.Zip(fit.Derive(targets, options, work).Select(derived => derived.Row));
    }
}
