using TagPS.Data;

namespace TagPS.Models;

/// <summary>A model meeting the shape of some data, which gives meaning to the words of its rates.</summary>
internal sealed class Study
{
    public Study(TagModel model, RecoveryMatrix data)
    {
        Model = model;
        Data = data;
        Years = model.Years ?? StudyYears.Of(data);
        FirstReleaseYear = data.Releases.Min(cohort => cohort.Year);
        Year = new YearAxis(Years, data);
        Age = new AgeAxis(Years, data);
        Part = new PartAxis(data.PartsPerYear);
        string[] regions =
            data.HasRecoveryRegions || data.Regions.Count == 0 ? [.. data.Regions] : LevelsOf(LabelText.ReleaseRegion);
        Region = regions.Length == 0 ? null : new LabelAxis(LabelText.Region, regions) { IsOfPlace = true };
        Labels =
        [
            .. data.Labels.Select(name => new LabelAxis(name, LevelsOf(name))).Prepend(Region).OfType<LabelAxis>(),
        ];
        Axes = [Year, Age, Part, new AtLargeAxis(Years), new ReleaseYearAxis(Years), .. Labels];
    }

    public TagModel Model { get; }

    public RecoveryMatrix Data { get; }

    public StudyYears Years { get; }

    public int FirstReleaseYear { get; }

    public Axis Year { get; }

    public Axis Age { get; }

    public Axis Part { get; }

    /// <summary>Where an animal is now; null in a study without regions.</summary>
    public LabelAxis? Region { get; }

    /// <summary>Those of the cohorts, and the region.</summary>
    public LabelAxis[] Labels { get; }

    /// <summary>Every direction in which a rate can vary.</summary>
    public Axis[] Axes { get; }

    /// <summary>Only instantaneous models ask for it.</summary>
    public FishingSchedule Schedule => field ??= new FishingSchedule(this);

    /// <summary>
    /// Whether a tag can be in more than one state: in several regions, or with one or two tags left.
    /// </summary>
    public bool HasStates => Data.HasMovement || Data.HasDoubleTags;

    /// <summary>Only a study in which animals can move asks for them.</summary>
    public Routes Routes => field ??= new Routes(this);

    public static int OldestAgeReached(RecoveryMatrix data) =>
        data.Releases.Max(cohort => (cohort.Age ?? 0) + data.LastYear - cohort.Year);

    /// <summary>The axis that a word of a formula names, or null.</summary>
    public Axis? FindAxis(string word) =>
        LabelText.Find(Axes.Select(axis => axis.Name), word) is { } name
            ? Array.Find(Axes, axis => axis.Name == name)
            : null;

    /// <summary>Whether a level belongs to the study, or to a larger one from which it was selected.</summary>
    public bool Knows(LabelAxis axis, string level)
    {
        string[] levels = [.. axis.Levels, .. Data.Origin.Facts.LeftOutLevels ?? [], .. Years.LeftOutLevels ?? []];
        return LabelText.FindLevel(levels, level) is not null;
    }

    /// <summary>
    /// A window of years, or one group, keeps the levels of the whole study, so that its formulas may name them.
    /// </summary>
    private string[] LevelsOf(string label) =>
        [
            .. Data.LevelsOf(label)
                .Union(Years.Levels?.GetValueOrDefault(label) ?? [], LabelText.Equality)
                .Order(LabelText.Order),
        ];
}
