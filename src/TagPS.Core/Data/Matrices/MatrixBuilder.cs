namespace TagPS.Data;

/// <summary>Checks rows against each other and makes a matrix of them. Every matrix is made here.</summary>
internal static class MatrixBuilder
{
    public static RecoveryMatrix Build(
        string name,
        int firstYear,
        int lastYear,
        IReadOnlyList<double> partLengths,
        IEnumerable<MatrixRow> source
    )
    {
        Limits.CheckYears(firstYear, lastYear, name);
        var register = new LevelRegister();
        var rows = StateRows
            .WithOneSpelling(source)
            .Select(row => row.Labels.IsEmpty ? row : row with { Labels = register.Add(row.Labels, () => row.Place) })
            .ToList();
        if (rows.All(row => row.Tagged == 0))
        {
            throw new TagPSException(
                "NoReleases",
                $"{name}: there are no tagged animals. At least one year needs a release."
            );
        }
        CheckAges(name, rows);
        CheckLabels(rows);
        CheckReleaseTimes(rows);
        var outcomes = StateRows.Outcomes(rows);
        var byCohort = rows.GroupBy(row => row.Key).OrderBy(group => group.Key).ToList();

        // A region in which animals were tagged, and from which nothing could come back, needs no rows.
        var reported = rows.Select(row => row.RecoveryRegion).ToHashSet();
        var needsRow = Array.ConvertAll(outcomes, outcome => reported.Contains(outcome.Region));
        var cohorts = byCohort.Select(group => Merge([.. group], outcomes, needsRow));
        return new RecoveryMatrix(
            name,
            firstYear,
            lastYear,
            partLengths,
            outcomes,
            cohorts,
            rows.Any(row => row.AgeIsOpen)
        );
    }

    /// <summary>
    /// Makes a matrix from arrays. A row starts in its year of release, or is padded with zeros on the left.
    /// </summary>
    public static RecoveryMatrix FromArrays(
        IReadOnlyList<int> tagged,
        IReadOnlyList<IReadOnlyList<int>> recovered,
        int firstYear,
        double[] partLengths
    )
    {
        var parts = partLengths.Length;
        if (tagged.Count == 0 || tagged.Count != recovered.Count)
        {
            throw new TagPSException(
                "InvalidShape",
                $"-Tagged has {Words.Count(tagged.Count, "value")} but -Recovered has "
                    + $"{Words.Count(recovered.Count, "row")}. "
                    + "Give one row for each year, such as -Tagged 100, 90 -Recovered (7, 4), (8)."
            );
        }
        var width = recovered[0].Count;
        if (width % parts != 0 || width / parts < tagged.Count)
        {
            throw new TagPSException(
                "InvalidShape",
                $"-Recovered, row 1 has {Words.Count(width, "count")}, which does not cover "
                    + $"{Words.Count(tagged.Count, "release year")} of {Words.Count(parts, "part")}. "
                    + "Give a count for every period, zeros too."
            );
        }
        var rows = recovered.Select((counts, i) => Row(i, counts));
        return Build("Recovery matrix", firstYear, firstYear + (width / parts) - 1, partLengths, rows);

        MatrixRow Row(int i, IReadOnlyList<int> counts)
        {
            var place = $"-Recovered, row {i + 1}";
            var year = firstYear + i;
            var length = width - (i * parts);
            if (counts.Count != length && counts.Count != width)
            {
                throw new TagPSException(
                    "InvalidShape",
                    $"{place} has {Words.Count(counts.Count, "count")}. "
                        + $"Give {length}, from the year of release on, or {width} with zeros before it."
                );
            }
            if (tagged[i] < 0 || counts.Any(count => count < 0))
            {
                throw new TagPSException(
                    "InvalidCount",
                    $"{place}: cohort {year} has a negative count. Counts are whole numbers from 0 up."
                );
            }
            if (counts.SkipLast(length).Any(count => count != 0))
            {
                throw new TagPSException(
                    "RecoveryBeforeRelease",
                    $"{place}: cohort {year} has recoveries before it was released. Start the row with zeros."
                );
            }
            return new MatrixRow(year, tagged[i], [.. counts.TakeLast(length)]) { Place = place };
        }
    }

    private static void CheckAges(string name, List<MatrixRow> rows)
    {
        if (rows.All(row => row.Age is null))
        {
            return;
        }
        if (rows.Find(row => row.Age is null) is { } ageless)
        {
            throw new TagPSException(
                "InvalidAge",
                $"{ageless.Place}: cohort {ageless.Year} has no age, but others do. Give every cohort an age, or none."
            );
        }
        var youngest = rows.MinBy(row => row.Age)!;
        var oldest = rows.MaxBy(row => row.Age)!;
        if (youngest.Age < 0 || oldest.Age > Limits.OldestAge || oldest.Age - youngest.Age >= Limits.Ages)
        {
            var place = oldest.Place.Length > 0 ? oldest.Place : name;
            throw Limits.Exceeded(
                $"{place}: ages run from {youngest.Age} to {oldest.Age}. "
                    + $"The limit is {Limits.Ages} ages, between 0 and {Limits.OldestAge}. "
                    + "Look for a mistyped age or a code for 'unknown'."
            );
        }
        if (rows.Find(row => row.AgeIsOpen && row.Age != oldest.Age) is { } open)
        {
            throw new TagPSException(
                "InvalidAge",
                $"{open.Place}: age {open.AgeText} overlaps age {oldest.Age}. Only the oldest age can be open-ended."
            );
        }
    }

    private static void CheckLabels(List<MatrixRow> rows)
    {
        foreach (var name in rows.SelectMany(row => row.Labels.Names).Distinct())
        {
            if (rows.Find(row => row.Labels[name] is null) is { } bare)
            {
                throw new TagPSException(
                    "MissingLabel",
                    $"{bare.Place}: cohort {bare.Key} has no {name}, but others do. Give every cohort the same labels."
                );
            }
        }
    }

    private static void CheckReleaseTimes(List<MatrixRow> rows)
    {
        if (rows.Find(row => row.ReleaseTime is not (null or (>= 0 and < 1))) is { } stray)
        {
            throw new TagPSException(
                "InvalidReleaseTime",
                $"{stray.Place}: ReleaseTime is {Words.Number(stray.ReleaseTime!.Value)}. "
                    + "Write the fraction of the year that had passed, from 0 to below 1, "
                    + "such as 0.25 for three months in."
            );
        }
        if (rows.Exists(row => row.ReleaseTime is not null) && rows.Find(row => row.ReleaseTime is null) is { } untimed)
        {
            throw new TagPSException(
                "InvalidReleaseTime",
                $"{untimed.Place}: cohort {untimed.Key} has no ReleaseTime, but others do. "
                    + "Give every cohort one, or none."
            );
        }
    }

    private static Cohort Merge(MatrixRow[] rows, Outcome[] outcomes, bool[] needsRow)
    {
        var first = rows[0];
        var counts = new int[first.Counts.Length * outcomes.Length];
        var seen = new MatrixRow?[outcomes.Length];
        long recovered = 0;
        foreach (var row in rows.Where(row => row.Outcome.IsPossibleFor(row.Key) && outcomes.Contains(row.Outcome)))
        {
            var outcome = Array.IndexOf(outcomes, row.Outcome);
            if (seen[outcome] is { } twin)
            {
                throw new TagPSException(
                    "DuplicateCohort",
                    $"{row.Place}: cohort {row.Key} is already given at {twin.Place}. "
                        + "Add the two together (Join-RecoveryMatrix -Add does), or tell them apart by Age, "
                        + "Reward or Fate, or by a label from -GroupBy."
                );
            }
            if (row.Tagged != first.Tagged)
            {
                throw new TagPSException(
                    "TaggedMismatch",
                    $"{row.Place}: cohort {row.Key} has {Words.Count(row.Tagged)} tagged here but "
                        + $"{Words.Count(first.Tagged)} at {first.Place}. "
                        + "Repeat the whole number tagged on every row of a cohort."
                );
            }
            seen[outcome] = row;
            for (var period = 0; period < row.Counts.Length; period++)
            {
                counts[(period * outcomes.Length) + outcome] = row.Counts[period];
                recovered += row.Counts[period];
            }
            if (recovered > row.Tagged)
            {
                recovered = rows.Sum(each => each.Counts.Sum(count => (long)count));
                throw new TagPSException(
                    "TooManyRecoveries",
                    $"{row.Place}: cohort {row.Key} has {Words.Count(recovered)} recoveries "
                        + $"but only {Words.Count(row.Tagged)} tagged animals. Check the number tagged and the counts."
                );
            }
        }
        var hasStates = outcomes[0] != new Outcome(outcomes[0].Fate);
        var missing = outcomes
            .Where((outcome, o) => seen[o] is null && needsRow[o] && outcome.IsPossibleFor(first.Key))
            .ToList();
        if (first.Tagged > 0 && missing.Count > 0)
        {
            var hasSeveralFates = outcomes[0].Fate != outcomes[^1].Fate;
            var wanted = hasStates
                ? $"row for returns {Words.Quote(missing[0].Describe(hasSeveralFates))}"
                : $"{missing[0].Fate} row, but other cohorts do";
            throw new TagPSException(
                hasStates ? "MissingRow" : "MissingFate",
                $"{first.Place}: cohort {first.Key} has no {wanted}. "
                    + "Add one, with zeros if no tags came back that way."
            );
        }

        return new Cohort(first.Key, first.Tagged, outcomes.Length, counts)
        {
            Places = hasStates ? Array.ConvertAll(seen, row => row?.Place) : null,
        };
    }
}
