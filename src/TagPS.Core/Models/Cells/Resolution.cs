using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// How finely a rate, or a whole model, tells cells apart: the axes along which it varies, and how far.
/// </summary>
internal sealed class Resolution
{
    public static readonly Resolution None = new([]);

    private readonly Reach[] reaches;

    /// <summary>Years are always told apart, so they need not be among the axes.</summary>
    public Resolution(IEnumerable<Reach> reaches) =>
        this.reaches = [
            .. reaches
                .Where(reach => reach.Axis is not YearAxis)
                .GroupBy(reach => reach.Axis.Name)
                .Select(same => same.MaxBy(reach => reach.Top)!),
        ];

    public IEnumerable<string> Labels =>
        reaches.Where(reach => reach.Axis is LabelAxis).Select(reach => reach.Axis.Name);

    public IEnumerable<Axis> Axes => reaches.Select(reach => reach.Axis);

    public static Resolution Finest(params IEnumerable<Resolution?> resolutions) =>
        new(resolutions.SelectMany(each => each?.reaches ?? []));

    public bool Has(string axis) => Array.Exists(reaches, reach => reach.Axis.Name == axis);

    public Resolution Without(string axis) => new(reaches.Where(reach => reach.Axis.Name != axis));

    /// <summary>The cell with only the coordinates along these axes.</summary>
    public Cell Project(Cell cell) => Keep(cell, capped: false);

    /// <summary>The same, with everything past the last class of an axis put at the start of that class.</summary>
    public Cell Coarsen(Cell cell) => Keep(cell, capped: true);

    /// <summary>What a coarsened cell is called.</summary>
    /// <param name="marksOpenClasses">Writes the last class of an axis as 8+.</param>
    public Address AddressOf(Cell cell, bool marksOpenClasses = true)
    {
        var levels = new List<Level> { new(RateFactor.Year, cell.Year, $"{cell.Year}") };
        foreach (var (axis, top) in reaches)
        {
            if (axis.ValueAt(cell) is { } value)
            {
                levels.Add(axis.LevelOf(value, isOpen: marksOpenClasses && value >= top));
            }
        }
        return new Address(levels);
    }

    /// <summary>The groups that are told apart, each in every place that is.</summary>
    public IEnumerable<Labels> Groups(RecoveryMatrix data) =>
        Axes.OfType<LabelAxis>()
            .Where(axis => axis.IsOfPlace)
            .Aggregate(data.GroupLabels.Select(each => each.Only(Labels)).Distinct(), (groups, axis) =>
                axis.Cross(groups)
            );

    /// <summary>
    /// A cell for every whole year, age and group that is told apart, whether or not any tag passes through it.
    /// </summary>
    public IEnumerable<Cell> YearlyCells(RecoveryMatrix data)
    {
        int?[] ages = [null];
        if (Array.Find(reaches, reach => reach.Axis is AgeAxis) is { } byAge)
        {
            var oldest = Math.Clamp(byAge.Top!.Value, data.Ages[0], Study.OldestAgeReached(data));
            ages = [.. Sequences.Between(data.Ages[0], oldest).Cast<int?>()];
        }
        var releaseYears = data.Releases.Select(cohort => cohort.Year).Distinct().Order().ToList();
        var followsCohorts = Has(RateFactor.AtLarge) || Has(RateFactor.ReleaseYear);
        return (
            from labels in Groups(data)
            from year in Sequences.Between(data.FirstYear, data.LastYear)
            from released in followsCohorts ? releaseYears.Where(each => each <= year) : [year]
            from age in ages
            select Coarsen(Cell.Of(new CohortKey(released, null, default, labels, null), year) with { Age = age })
        ).Distinct();
    }

    private Cell Keep(Cell cell, bool capped)
    {
        var kept = new Cell(cell.Year);
        var hasLabels = false;
        foreach (var (axis, top) in reaches)
        {
            hasLabels |= axis is LabelAxis;
            if (axis is not LabelAxis && axis.ValueAt(cell) is { } value)
            {
                var isPastTop = capped && top < value;
                kept = axis.Set(kept, isPastTop ? Math.Max(top!.Value, Math.Min(axis.FirstReported, value)) : value);
            }
        }
        // The labels are kept in one step, which needs no copy when all of them stay.
        return hasLabels ? kept with { Labels = cell.Labels.Only(Labels) } : kept;
    }
}

/// <param name="Top">On an axis that rises, the value from which nothing changes.</param>
internal sealed record Reach(Axis Axis, int? Top = null);
