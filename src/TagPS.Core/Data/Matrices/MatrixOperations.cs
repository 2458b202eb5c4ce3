namespace TagPS.Data;

/// <summary>Ways to cut, pool and join matrices. Each gives a new matrix.</summary>
public static class MatrixOperations
{
    /// <summary>The study as if it had begun in one year and ended in another.</summary>
    public static RecoveryMatrix SelectYears(this RecoveryMatrix data, int? fromYear = null, int? toYear = null)
    {
        var first = Math.Max(fromYear ?? 0, data.FirstYear);
        var last = Math.Min(toYear ?? int.MaxValue, data.LastYear);
        if (!data.Releases.Any(cohort => cohort.Year >= first && cohort.Year <= last))
        {
            var years = Words.Years(data.Releases.Min(cohort => cohort.Year), data.Releases.Max(cohort => cohort.Year));
            throw new TagPSException(
                "EmptySelection",
                $"{data.Name} has no releases from {fromYear ?? first} to {toYear ?? last}. "
                    + $"Choose -FromYear and -ToYear around {years}."
            );
        }
        var rows = data.Rows()
            .Where(row => row.Year >= first && row.Year <= last)
            .Select(row => row with { Counts = row.Counts[..((last - row.Year + 1) * data.PartsPerYear)] });
        return MatrixBuilder.Build(data.Name, first, last, data.PartLengths, rows).AsPartOf(data);
    }

    /// <summary>Only the cohorts tagged at the given ages.</summary>
    public static RecoveryMatrix SelectAges(this RecoveryMatrix data, params IReadOnlyList<int> ages)
    {
        var absent = ages.Except(data.Ages).Select(age => $"{age}").ToList();
        if (absent.Count > 0)
        {
            var cure =
                data.Ages.Count == 0
                    ? "It has no Age column: add one, or leave -Age out."
                    : $"Choose from {Words.List(data.Ages.Select(age => $"{age}"))}.";
            throw new TagPSException(
                "EmptySelection",
                $"{data.Name} has no animals tagged at age {Words.List(absent, "or")}. {cure}"
            );
        }
        return data.Rebuild(data.Rows().Where(row => ages.Contains(row.Age!.Value)));
    }

    /// <summary>Only the cohorts with one kind of tag.</summary>
    public static RecoveryMatrix SelectReward(this RecoveryMatrix data, Reward reward) =>
        data.Releases.Any(cohort => cohort.Reward == reward)
            ? data.Rebuild(data.Rows().Where(row => row.Reward == reward))
            : throw new TagPSException(
                "EmptySelection",
                $"{data.Name} has no {reward} tags. Leave -Reward out, or add a Reward column."
            );

    /// <summary>Adds up the parts of each year.</summary>
    public static RecoveryMatrix ByYear(this RecoveryMatrix data)
    {
        if (data.PartsPerYear == 1)
        {
            return data;
        }
        int[] Yearly(int[] counts) => [.. counts.Chunk(data.PartsPerYear).Select(year => year.Sum())];
        var rows = data.Rows().Select(row => row with { Counts = Yearly(row.Counts) });
        return MatrixBuilder.Build(data.Name, data.FirstYear, data.LastYear, [1], rows).WithOrigin(data.Origin);
    }

    /// <summary>Counts every returned tag as harvested.</summary>
    public static RecoveryMatrix PoolFates(this RecoveryMatrix data)
    {
        var letGo = data.Rows().Where(row => row.Fate == Fate.Released && row.Counts.Any(count => count > 0));
        var scope = new GroupScope(letGo.Select(row => row.Labels));
        var pooled = data.PoolOutcomes(outcome => outcome with { Fate = Fate.Harvested });
        if (scope.Groups.Length == 0)
        {
            return pooled;
        }
        var facts = pooled.Origin.Facts;
        return scope.Outside(data).Groups.Length == 0
            ? pooled.WithFacts(facts with { PoolsReleased = true })
            : pooled.WithFacts(facts.Adding(new GroupFacts { Scope = scope, PoolsReleased = true }));
    }

    /// <summary>Adds up the ages tagged in each year.</summary>
    public static RecoveryMatrix PoolAges(this RecoveryMatrix data) =>
        data.Rebuild(AddUp(data.Rows().Select(row => row with { Age = null, AgeIsOpen = false })))
            .WithFacts(data.Origin.Facts.Pooling(data.Ages.Count > 1 ? ["ages"] : []));

    /// <summary>Puts matrices of different ages, fates, rewards or groups into one.</summary>
    public static RecoveryMatrix Join(params IReadOnlyList<RecoveryMatrix> matrices) =>
        Combine(matrices, matrices.SelectMany(data => data.Rows()));

    /// <summary>Puts matrices of different animals into one, and adds up the cohorts that match.</summary>
    public static RecoveryMatrix Add(params IReadOnlyList<RecoveryMatrix> matrices)
    {
        if (matrices.FirstOrDefault(other => !other.Fates.SequenceEqual(matrices[0].Fates)) is { } unlike)
        {
            throw new TagPSException(
                "MissingFate",
                $"{matrices[0].Name} and {unlike.Name} have different fates, so they cannot be added. "
                    + "If they are returns of the same animals, leave -Add out. "
                    + "If not, give both the same fates, with zeros where none came back."
            );
        }
        var elsewhere = matrices.FirstOrDefault(other =>
            other.HasRecoveryRegions && !HaveSameRegions(other, matrices[0])
        );
        if (elsewhere is not null)
        {
            throw new TagPSException(
                "MissingRow",
                $"{matrices[0].Name} and {elsewhere.Name} have different regions, so they cannot be added. "
                    + "Give both a row for every region, with zeros where none came back."
            );
        }

        return Combine(matrices, AddUp(matrices.SelectMany(data => data.Rows())));
    }

    /// <summary>Adds up the rows of each cohort whose outcomes become the same.</summary>
    internal static RecoveryMatrix PoolOutcomes(this RecoveryMatrix data, Func<Outcome, Outcome> change) =>
        data.Rebuild(
            data.Rows()
                .GroupBy(row => (row.Key, Outcome: change(row.Outcome)))
                .Select(rows => rows.First() with { Outcome = rows.Key.Outcome, Counts = TotalCounts(rows) })
        );

    /// <summary>One row for each cohort and outcome, from rows that may repeat them with other animals.</summary>
    internal static IEnumerable<MatrixRow> AddUp(IEnumerable<MatrixRow> rows) =>
        rows.GroupBy(row => (row.Key, row.Outcome))
            .Select(same =>
                same.First() with
                {
                    AgeIsOpen = same.Any(row => row.AgeIsOpen),
                    Tagged = TotalTagged(same),
                    Counts = TotalCounts(same),
                }
            );

    private static RecoveryMatrix Combine(IReadOnlyList<RecoveryMatrix> matrices, IEnumerable<MatrixRow> rows)
    {
        if (matrices is not [var first, ..])
        {
            throw new TagPSException("NoData", "There are no matrices to join. Give two or more.");
        }
        if (matrices.FirstOrDefault(other => other.LastYear != first.LastYear) is { } longer)
        {
            throw new TagPSException(
                "DifferentPeriods",
                $"Recoveries end in {first.LastYear} in {first.Name} but in {longer.LastYear} in {longer.Name}. "
                    + $"Cut both with Select-RecoveryMatrix -ToYear {Math.Min(first.LastYear, longer.LastYear)}."
            );
        }
        if (matrices.FirstOrDefault(other => !YearParts.Same(other.PartLengths, first.PartLengths)) is { } finer)
        {
            throw new TagPSException(
                "DifferentPeriods",
                $"{first.Name} and {finer.Name} cut the year into different parts. "
                    + "Add up the parts of both with Select-RecoveryMatrix -ByYear."
            );
        }
        var regional = matrices.Where(data => data.HasRecoveryRegions).ToList();
        if (regional.Find(other => !HaveSameRegions(other, regional[0])) is { } elsewhere)
        {
            throw new TagPSException(
                "MissingRow",
                $"{regional[0].Name} has the regions {Words.List(regional[0].Regions)}, "
                    + $"but {elsewhere.Name} has {Words.List(elsewhere.Regions)}. "
                    + "Count their records together, or give both a row for every region of recovery."
            );
        }
        var name = Together(matrices.Select(data => data.Name));
        var origin = new MatrixOrigin(Together(matrices.Select(data => data.Origin.OwnName)))
        {
            Skipped = matrices.SelectMany(data => data.Skipped).Distinct().ToReadOnly(),
            Facts = StudyFacts.Together(matrices),
            Account = DataAccount.Together([.. matrices.Select(data => data.Account)]),
        };
        return MatrixBuilder
            .Build(name, matrices.Min(data => data.FirstYear), first.LastYear, first.PartLengths, rows)
            .WithOrigin(origin);
    }

    private static bool HaveSameRegions(RecoveryMatrix first, RecoveryMatrix second) =>
        first.Regions.SequenceEqual(second.Regions, LabelText.Equality);

    /// <summary>One name for several matrices. It goes on every estimate, so a long list is cut short.</summary>
    private static string Together(IEnumerable<string> names)
    {
        const int Most = 6;
        var distinct = names.Distinct().ToList();
        return distinct.Count <= Most ? string.Join(" + ", distinct) : $"{distinct[0]} + {distinct.Count - 1} more";
    }

    private static int[] TotalCounts(IEnumerable<MatrixRow> rows) =>
        rows.Select(row => row.Counts).Aggregate((sum, counts) => [.. sum.Zip(counts, (a, b) => a + b)]);

    private static int TotalTagged(IEnumerable<MatrixRow> rows) =>
        rows.Sum(row => (long)row.Tagged) is <= int.MaxValue and var total
            ? (int)total
            : throw Limits.Exceeded(
                $"A cohort cannot hold more than {Words.Count(int.MaxValue)} animals. Keep the ages or groups apart."
            );
}
