using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>The number of animals harvested in one study year.</summary>
public sealed record Harvest(int Year, double Count)
{
    public double StandardError { get; init; }

    public int? Age { get; init; }

    /// <summary>Whether it takes in all older ages too, as 3+ does.</summary>
    public bool IncludesOlder { get; init; }

    /// <summary>The region and the group, such as Region = Bay and Sex = F. Other names are passed over.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }
}

/// <summary>Finds where in a fitted study each row of harvest belongs.</summary>
internal static class HarvestCells
{
    private static readonly string[] PartsOfYear = ["Part", "Half", "Quarter", "Month", "Wave", "Week"];

    /// <param name="kind">The rate by which the harvest is to be divided.</param>
    /// <returns>For each row, that rate. Its formula is missing if the fit has no value there.</returns>
    public static Quantity[] Rates(FittedModel fit, Study study, IReadOnlyList<Harvest> harvests, RateKind kind)
    {
        var needed = fit
            .Plan.Quantities.Where(quantity => quantity.Kind == kind)
            .SelectMany(quantity => quantity.Resolution.Axes)
            .Where(axis => axis is not PartAxis)
            .DistinctBy(axis => axis.Name)
            .ToList();
        if (needed.Find(axis => axis is AtLargeAxis or ReleaseYearAxis || LabelText.IsState(axis.Name)) is { } ofTags)
        {
            var cure = ofTags.Name switch
            {
                LabelText.ReleaseRegion => "Fit a model whose rates go by Region instead.",
                LabelText.TagsAtRelease => "Fit a model in which it does not.",
                _ => "Fit a model in which it does not, such as NonMixed or Brownie0 for new tags.",
            };
            ModelChecks.Suits(
                false,
                $"In {fit.Name}, {kind.Symbol} varies by {ofTags.Name}, which untagged animals do not have. {cure}"
            );
        }

        var rates = harvests.Select(harvest => RateOf(harvest, fit, study, kind, needed)).ToArray();
        var twice = rates.GroupBy(rate => rate.Name).FirstOrDefault(same => same.Count() > 1);
        return twice is null
            ? rates
            : throw new TagPSException(
                "DuplicateCell",
                $"-Harvest has two rows for {twice.Key}. "
                    + $"Add them together, or tell them apart by Age, Region or a label. {fit.Data.DescribeLabels()}"
            );
    }

    private static Quantity RateOf(Harvest harvest, FittedModel fit, Study study, RateKind kind, List<Axis> needed)
    {
        static bool IsAmount(double value) => value is >= 0 and < double.PositiveInfinity;
        ModelChecks.Require(
            IsAmount(harvest.Count) && IsAmount(harvest.StandardError) && harvest.Age is null or >= 0,
            $"-Harvest for {harvest.Year} has a Harvest, a StandardError or an Age below 0. Correct it."
        );
        var labels = Labels.Of(
            (harvest.Labels ?? Labels.None.ToDictionary())
                .Where(label => !LabelText.IsBlank(label.Value))
                .Select(label => LabelOf(label, study))
                .OfType<Label>()
        );
        var cell = new Cell(harvest.Year) { Age = harvest.Age, Labels = labels };
        if (needed.Find(axis => axis.ValueAt(cell) is null) is { } lacking)
        {
            throw new TagPSException(
                "MissingColumn",
                $"In {fit.Name}, {kind.Symbol} varies by {lacking.Name}, and -Harvest for {harvest.Year} has none. "
                    + $"Give the harvest for each {lacking.Name}, in a column of that name, or fit a model without it."
            );
        }

        var levels = labels.All.Select(label => new Level(label.Name, 0, label.Level));
        var ageLevel = harvest.Age is { } age ? study.Age.LevelOf(age) : null;
        var address = new Address([study.Year.LevelOf(harvest.Year), .. levels]).With(ageLevel);
        return new Quantity(kind, address, fit.Plan.Paths.Find(kind, cell))
        {
            Name = address.Name(RateKind.Abundance.Symbol),
            IsDerived = true,
            Cells = [cell],
        };
    }

    /// <summary>A region is kept even if the study had none: one rate then holds for all.</summary>
    private static Label? LabelOf(KeyValuePair<string, string> given, Study study)
    {
        if (study.FindAxis(given.Key) is not LabelAxis axis)
        {
            ModelChecks.Require(
                LabelText.Find(PartsOfYear, given.Key) is null,
                $"-Harvest has a column {given.Key}, but it is divided by the exploitation rate of a whole year. "
                    + "Add up each year's harvest, and leave that column out."
            );
            return LabelText.Same(given.Key, LabelText.Region) ? new Label(LabelText.Region, given.Value) : null;
        }

        var level = LabelText.FindLevel(axis.Levels, given.Value)
            ?? throw new TagPSException(
                "UnknownLevel",
                $"-Harvest has {axis.Mention(Words.Quote(given.Value))}, which {study.Data.Name} does not. "
                    + $"Use {Words.List(axis.Levels, "or", most: 30)}."
            );
        return new Label(axis.Name, level);
    }
}
