namespace TagPS.Tests;

/// <summary>The regions and double tags of a random study. A quarter of the studies have one or both.</summary>
internal sealed class RandomStates
{
    private readonly Random random;
    private readonly string[] regions;
    private readonly bool hasDoubleTags;

    public RandomStates(int seed)
    {
        random = new Random(seed);
        var draw = random.NextDouble();
        regions = draw < 0.15 ? Pick<string[]>(["A", "B"], ["A", "B", "C"]) : [];
        hasDoubleTags = draw is >= 0.12 and < 0.25;
    }

    /// <summary>
    /// Each group, for every region of release and number of tags. Some studies release nothing in their last region.
    /// </summary>
    public Labels[] Divide(Labels[] groups)
    {
        var released = regions.Length > 0 && Chance(0.15) ? regions[..^1] : regions;
        var tags = hasDoubleTags ? Pick<string[]>(["1", "2"], ["1", "2"], ["2"]) : [];
        return Cross(Cross(groups, LabelText.ReleaseRegion, released), LabelText.TagsAtRelease, tags);

        static Labels[] Cross(Labels[] groups, string label, string[] levels) =>
            levels.Length == 0
                ? groups
                : [.. groups.SelectMany(group => levels.Select(level => group.With(label, level)))];
    }

    public Outcome[] Outcomes(Fate[] fates) =>
        Outcome.All(fates, regions.Length > 0 ? regions : null, hasDoubleTags ? 2 : null);

    public TagModel Apply(TagModel model, RecoveryMatrix shape)
    {
        model = hasDoubleTags ? WithTagLoss(model) : model;
        return regions.Length > 0 ? WithMovement(model, shape) : model;
    }

    private TagModel WithTagLoss(TagModel model) =>
        model with
        {
            TagRetention = null,
            TagRetentionFormula = Pick<Rate>("Constant", "Constant", "0.85 +- 0.03"),
            SheddingRate = null,
            SheddingRateFormula = Pick<Rate?>("Constant", "Constant", null),
            TaggingSurvival = Pick<Rate?>(null, null, 0.9, "0.9 +- 0.02"),
        };

    private TagModel WithMovement(TagModel model, RecoveryMatrix shape)
    {
        List<Rate?> formulas = [null, null, null, "Year(2000; 2001+)", 0.1, "Trend(Year)"];
        formulas.AddRange(shape.Labels.Contains("Sex") ? ["Sex", "Sex + Year(2000; 2001+)"] : []);
        formulas.AddRange(shape.Ages.Count > 0 ? ["Age(1; 2+)"] : []);
        var fishing = Pick<Rate?>(null, "Region", "Region + Year");
        return model with
        {
            Movement = Pick([.. formulas]),
            Homing = Chance(0.2),
            Route = regions.Length == 3 && Chance(0.3) ? ["A<>B", "B<>C"] : null,
            FishingMortality = model is { Family.SplitsMortality: true, Effort: null }
                ? fishing ?? model.FishingMortality
                : null,
            RecoveryRate = model is { Family.SplitsMortality: false, Kind: not ModelKind.Seber }
                ? fishing ?? model.RecoveryRate
                : null,
        };
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];
}
