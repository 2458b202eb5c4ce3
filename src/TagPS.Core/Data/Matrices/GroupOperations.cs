namespace TagPS.Data;

/// <summary>Ways to select, pool and label the groups of matrices. Each gives a new matrix.</summary>
public static class GroupOperations
{
    /// <summary>Only the cohorts that have, for each label named, one of the levels given.</summary>
    public static RecoveryMatrix SelectGroups(
        this RecoveryMatrix data,
        IReadOnlyDictionary<string, IReadOnlyList<string>> levels
    )
    {
        var wanted = levels.Select(pair => Choice.Of(data, pair.Key, pair.Value)).ToList();
        var rows = data.Rows().Where(row => wanted.TrueForAll(choice => choice.Keeps(row.Labels))).ToList();
        if (!rows.Exists(row => row.Tagged > 0))
        {
            throw new TagPSException(
                "EmptySelection",
                $"{data.Name} has no animals with {Words.List(wanted.Select(choice => $"{choice}"))}. "
                    + $"Its groups are {Words.List(data.Groups.Select(Words.Quote))}."
            );
        }
        return data.Rebuild(rows, wanted.Count == 0 ? null : $"{data.Name} ({string.Join(", ", wanted)})");
    }

    /// <summary>Adds up the cohorts that differ only in these labels. ReleaseTime counts as one, and * stands for all
    /// the others. Region or ReleaseRegion adds up the regions of recovery too, and TagsAtRelease the numbers of tags
    /// that came back.</summary>
    public static RecoveryMatrix PoolGroups(this RecoveryMatrix data, params IReadOnlyList<string> labels)
    {
        bool Pools(params string[] names) =>
            labels.Any(label => label == "*" || names.Contains(label, LabelText.Equality));
        var poolsRegions =
            data.HasRecoveryRegions && Pools(LabelText.Region, LabelText.ReleaseRegion, LabelText.RecoveryRegion);
        var poolsTags = data.Outcomes[0].Tags is not null && Pools(LabelText.TagsAtRelease, LabelText.TagsAtRecovery);
        if (poolsTags)
        {
            var loss = new DoubleReturns(CameBackWith(data, 1), CameBackWith(data, 2));
            data = data.WithFacts(data.Origin.Facts with { UncountedLoss = loss });
        }
        if (poolsRegions || poolsTags)
        {
            data = data.PoolOutcomes(outcome => new Outcome(
                outcome.Fate,
                poolsRegions ? null : outcome.Region,
                poolsTags ? null : outcome.Tags
            ));
        }
        return data.PoolLabels([.. labels.Where(name => !IsPooledOutcome(name)).Select(AsCohortLabel)]);

        bool IsPooledOutcome(string name) =>
            (poolsRegions && LabelText.Same(name, LabelText.RecoveryRegion))
            || (poolsTags && LabelText.Same(name, LabelText.TagsAtRecovery));

        string AsCohortLabel(string name) =>
            data.Regions.Count > 0 && LabelText.Same(name, LabelText.Region) ? LabelText.ReleaseRegion : name;
    }

    private static long CameBackWith(RecoveryMatrix data, int tags) =>
        data.Rows().Where(row => row.Key.Tags == 2 && row.TagsAtRecovery == tags).Sum(row => (long)row.Counts.Sum());

    private static RecoveryMatrix PoolLabels(this RecoveryMatrix data, IReadOnlyList<string> labels)
    {
        var poolsTimes = data.HasReleaseTimes && labels.Contains(LabelText.ReleaseTime, LabelText.Equality);
        var names = labels
            .Where(name => !poolsTimes || !LabelText.Same(name, LabelText.ReleaseTime))
            .SelectMany(name => name == "*" ? data.Labels : [data.RequireLabel(name, "-PoolGroups")])
            .ToList();
        var facts = data.Origin.Facts.Pooling(names.Where(name => data.LevelsOf(name).Length > 1));
        var earlierTimings = facts.Timings.Where(timing => data.Releases.Any(timing.AreIn));
        var pooledTimings = poolsTimes ? data.Releases.Select(TimingOf) : [];
        MatrixRow Pooled(MatrixRow row) =>
            row with
            {
                Labels = row.Labels.Without(names),
                ReleaseTime = poolsTimes ? null : row.ReleaseTime,
            };
        return data.WithFacts(facts with { Timings = [.. earlierTimings, .. pooledTimings] })
            .Rebuild(MatrixOperations.AddUp(data.Rows().Select(Pooled)));
    }

    private static ReleaseTiming TimingOf(Cohort cohort)
    {
        var time = cohort.ReleaseTime!.Value;
        return new ReleaseTiming(
            cohort.Year,
            cohort.Age,
            cohort.Key.Labels.ToDictionary(),
            cohort.Tagged,
            time,
            Math.Pow(time, 2)
        );
    }

    /// <summary>
    /// Gives every cohort a label. If the level is left out, it is the matrix's own name: its sheet, MARK group or
    /// file.
    /// </summary>
    public static RecoveryMatrix WithLabel(this RecoveryMatrix data, string label, string? level = null)
    {
        var name = LabelText.NameFrom(label);
        if (LabelText.Find(data.Labels, name) is { } own)
        {
            // The groups of a MARK file that TagPS wrote come back with their labels on.
            return level is null && data.LevelsOf(own).Length == 1
                ? data
                : throw new TagPSException(
                    "InvalidLabel",
                    $"{data.Name} already has the label {own}. Leave -GroupBy out, or give another name."
                );
        }
        var rows = data.Rows().Select(row => row with { Labels = row.Labels.With(name, level ?? data.Origin.OwnName) });
        return data.WithFacts(data.Origin.Facts.Regrouped(scope => scope.Without(name))).Rebuild(rows);
    }

    internal static RecoveryMatrix SelectGroup(this RecoveryMatrix data, Labels group) =>
        data.Rebuild(data.Rows().Where(row => row.Labels.IsWithin(group)), $"{data.Name} ({group})");

    /// <summary>The label that the user means, as the data spell it.</summary>
    internal static string RequireLabel(this RecoveryMatrix data, string name, string setting) =>
        LabelText.Find(data.Labels, name)
        ?? throw new TagPSException(
            "UnknownLabel",
            $"{setting} names {Words.Quote(name)}, which is not a label. {data.DescribeLabels()}"
        );

    internal static string DescribeLabels(this RecoveryMatrix data) =>
        data.Labels.Count switch
        {
            0 => $"{data.Name} has no labels: make them with -GroupBy when you read or count the data.",
            1 => $"{data.Name} has the label {data.Labels[0]}.",
            _ => $"{data.Name} has the labels {Words.List(data.Labels)}.",
        };

    /// <summary>The levels of one label that are to be kept.</summary>
    private sealed record Choice(string Name, string[] Levels)
    {
        public static Choice Of(RecoveryMatrix data, string label, IEnumerable<string> wanted)
        {
            var name = data.RequireLabel(label, "-Group");
            var levels = data.LevelsOf(name);
            string Find(string level) =>
                LabelText.FindLevel(levels, level)
                ?? throw new TagPSException(
                    "UnknownLevel",
                    $"-Group names {Words.Quote(level)}, which is not a level of {name} in {data.Name}. "
                        + $"Use {Words.List(levels, "or", most: 30)}."
                );
            return new Choice(name, [.. wanted.Select(Find)]);
        }

        public bool Keeps(Labels group) => Levels.Contains(group[Name]);

        public override string ToString() => $"{Name}={string.Join(',', Levels)}";
    }
}
