using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>One cell of a fit: what came back, and what the model expects.</summary>
public sealed record TagResidual
{
    /// <summary>The <see cref="Fate"/> of a cohort's last cell: the tags that never came back.</summary>
    public const string NeverSeen = nameof(NeverSeen);

    internal TagResidual(string model, Cohort cohort, string fate, double observed, double expected)
    {
        Model = model;
        Cohort = cohort.Key;
        Fate = fate;
        Observed = (int)observed;
        Expected = expected;
    }

    public string Model { get; }

    public int ReleaseYear => Cohort.Year;

    /// <summary>Age at tagging.</summary>
    public int? Age => Cohort.Age;

    public string Reward => Cohort.Reward.ToString();

    /// <summary>Null for the tags never seen again.</summary>
    public int? RecoveryYear { get; internal init; }

    /// <summary>From 1; null for yearly counts.</summary>
    public int? Part { get; internal init; }

    public string Fate { get; }

    public int Observed { get; }

    public double Expected { get; }

    /// <summary>Pearson's residual: (observed - expected) / sqrt(expected).</summary>
    public double Residual => Expected > 0 ? (Observed - Expected) / Math.Sqrt(Expected) : 0;

    /// <summary>The cohort's labels, such as "Lake=West, Sex=M"; null in a study without labels.</summary>
    public string? Group => Cohort.Labels.Text;

    /// <summary>The cohort's own time of release, if the data give one.</summary>
    public double? ReleaseTime => Cohort.ReleaseTime;

    public string? ReleaseRegion => Cohort.Region;

    /// <summary>Null if the counts do not say, and for the tags never seen again.</summary>
    public string? RecoveryRegion { get; internal init; }

    /// <summary>Null if the counts do not say.</summary>
    public int? TagsAtRelease => Cohort.Labels[LabelText.TagsAtRelease] is null ? null : Cohort.Tags;

    /// <summary>Null if the counts do not say, and for the tags never seen again.</summary>
    public int? TagsAtRecovery { get; internal init; }

    internal CohortKey Cohort { get; }
}
