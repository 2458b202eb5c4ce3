namespace TagPS.Data;

/// <summary>Ways to cut, pool and join matrices. Each gives a new matrix.</summary>
public static class MatrixOperations
{
    /// <summary>The study as if it had begun in one year and ended in another.</summary>
    public static RecoveryMatrix SelectYears(this RecoveryMatrix data, int? fromYear = null, int? toYear = null)
    {
        var (first, last) = (Math.Max(fromYear ?? 0, data.FirstYear), Math.Min(toYear ?? int.MaxValue, data.LastYear));
        if (!data.Releases.Any(cohort => cohort.Year >= first && cohort.Year <= last))
        {
            throw new TagPSException("EmptySelection", $"{data.Name} has no releases from {fromYear ?? first} to {toYear ?? last}. "
                + $"Choose -FromYear and -ToYear around {Words.Years(data.Releases.Min(c => c.Year), data.Releases.Max(c => c.Year))}.");
        }
        var rows = data.Rows().Where(row => row.Year >= first && row.Year <= last)
            .Select(row => row with { Counts = row.Counts[..((last - row.Year + 1) * data.PartsPerYear)] });
        return MatrixBuilder.Build(data.Name, first, last, data.PartLengths, rows).WithSkipped(data.Skipped);
    }

    /// <summary>Only the cohorts tagged at the given ages.</summary>
    public static RecoveryMatrix SelectAges(this RecoveryMatrix data, params IReadOnlyList<int> ages)
    {
        if (ages.Except(data.Ages).Select(age => $"{age}").ToList() is [_, ..] absent)
        {
            throw new TagPSException("EmptySelection", $"{data.Name} has no animals tagged at age {Words.List(absent, "or")}. " + (data.Ages.Count == 0
                ? "It has no Age column: add one, or leave -Age out."
                : $"Choose from {Words.List(data.Ages.Select(age => $"{age}"))}."));
        }
        return Rebuild(data, data.Rows().Where(row => ages.Contains(row.Age!.Value)));
    }

    /// <summary>Only the cohorts with one kind of tag.</summary>
    public static RecoveryMatrix SelectReward(this RecoveryMatrix data, Reward reward) => data.Releases.Any(cohort => cohort.Reward == reward)
        ? Rebuild(data, data.Rows().Where(row => row.Reward == reward))
        : throw new TagPSException("EmptySelection", $"{data.Name} has no {reward} tags. Leave -Reward out, or add a Reward column.");

    /// <summary>Adds up the parts of each year.</summary>
    public static RecoveryMatrix ByYear(this RecoveryMatrix data) => data.PartsPerYear == 1
        ? data
        : MatrixBuilder.Build(data.Name, data.FirstYear, data.LastYear, [1],
            data.Rows().Select(row => row with { Counts = [.. row.Counts.Chunk(data.PartsPerYear).Select(year => year.Sum())] })).WithSkipped(data.Skipped);

    /// <summary>Counts every returned tag as harvested.</summary>
    public static RecoveryMatrix PoolFates(this RecoveryMatrix data) => Rebuild(data, data.Rows()
        .GroupBy(row => (row.Year, row.Age, row.Reward))
        .Select(rows => rows.First() with { Fate = Fate.Harvested, Counts = Add(rows) }));

    /// <summary>Adds up the ages tagged in each year.</summary>
    public static RecoveryMatrix PoolAges(this RecoveryMatrix data) => Rebuild(data, data.Rows()
        .GroupBy(row => (row.Year, row.Reward, row.Fate))
        .Select(rows => rows.First() with { Age = null, AgeIsOpen = false, Tagged = TotalTagged(rows), Counts = Add(rows) }));

    /// <summary>Puts matrices of different ages, fates or rewards into one.</summary>
    public static RecoveryMatrix Join(params IReadOnlyList<RecoveryMatrix> matrices)
    {
        if (matrices is not [var first, ..])
        {
            throw new TagPSException("NoData", "There are no matrices to join. Give two or more.");
        }
        if (matrices.FirstOrDefault(other => other.LastYear != first.LastYear) is { } longer)
        {
            throw new TagPSException("DifferentPeriods", $"Recoveries end in {first.LastYear} in {first.Name} but in {longer.LastYear} in {longer.Name}. "
                + $"Cut both with Select-RecoveryMatrix -ToYear {Math.Min(first.LastYear, longer.LastYear)}.");
        }
        if (matrices.FirstOrDefault(other => !YearParts.Same(other.PartLengths, first.PartLengths)) is { } finer)
        {
            throw new TagPSException("DifferentPeriods", $"{first.Name} and {finer.Name} cut the year into different parts. "
                + "Add up the parts of both with Select-RecoveryMatrix -ByYear.");
        }
        return MatrixBuilder.Build(string.Join(" + ", matrices.Select(data => data.Name).Distinct()), matrices.Min(data => data.FirstYear),
            first.LastYear, first.PartLengths, matrices.SelectMany(data => data.Rows())).WithSkipped(matrices.SelectMany(data => data.Skipped).Distinct());
    }

    private static RecoveryMatrix Rebuild(RecoveryMatrix data, IEnumerable<MatrixRow> rows) =>
        MatrixBuilder.Build(data.Name, data.FirstYear, data.LastYear, data.PartLengths, rows).WithSkipped(data.Skipped);

    private static int[] Add(IEnumerable<MatrixRow> rows) =>
        rows.Select(row => row.Counts).Aggregate((sum, counts) => [.. sum.Zip(counts, (a, b) => a + b)]);

    private static int TotalTagged(IEnumerable<MatrixRow> rows) => rows.Sum(row => (long)row.Tagged) is <= int.MaxValue and var total
        ? (int)total
        : throw Limits.Exceeded($"A cohort cannot hold more than {Words.Count(int.MaxValue)} animals. Keep the ages apart.");
}
