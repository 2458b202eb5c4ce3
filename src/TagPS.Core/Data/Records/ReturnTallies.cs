namespace TagPS.Data;

/// <summary>Some returns of one group.</summary>
/// <param name="Year">The study year in which they came back; null if that is not known.</param>
internal readonly record struct ReturnCount(Labels Group, int? Year, double Animals);

/// <summary>Sets the returns that were skipped beside those that were counted, by group and year.</summary>
internal static class ReturnTallies
{
    /// <summary>
    /// Returns that match no release, shared among the groups as the counted returns of their year are.
    /// </summary>
    /// <param name="counted">Of the same reading. It includes every group, if only with no animals.</param>
    public static IEnumerable<ReturnCount> ShareOut(double animals, int? year, List<ReturnCount> counted)
    {
        var returned = counted.FindAll(each => each.Animals > 0);
        var ofYear = returned.FindAll(each => each.Year == year);
        var guide = ofYear.Count > 0 ? ofYear : returned;
        if (guide.Count == 0)
        {
            guide = counted.ConvertAll(each => each with { Animals = 1 });
        }
        var total = guide.Sum(each => each.Animals);
        return guide
            .GroupBy(each => each.Group)
            .Select(group => new ReturnCount(group.Key, year, animals * (group.Sum(each => each.Animals) / total)));
    }

    /// <summary>Empty if no return was skipped.</summary>
    public static IEnumerable<GroupFacts> ByGroup(List<ReturnCount> counted, List<ReturnCount> skipped, string source)
    {
        if (!skipped.Exists(each => each.Animals > 0))
        {
            return [];
        }
        var tallies = counted
            .Select(each => (each.Group, Tally: new ReturnTally(each.Year, each.Animals, 0)))
            .Concat(skipped.Select(each => (each.Group, Tally: new ReturnTally(each.Year, 0, each.Animals))));
        return tallies
            .Where(each => each.Tally.Total > 0)
            .GroupBy(each => each.Group, each => each.Tally)
            .OrderBy(group => group.Key)
            .Select(group => new GroupFacts
            {
                Scope = new GroupScope([group.Key]),
                Source = source,
                Returns = ByYear(group),
            });
    }

    private static ReturnTally[] ByYear(IEnumerable<ReturnTally> tallies) =>
        [
            .. tallies
                .GroupBy(tally => tally.Year, (year, same) => ReturnTally.Sum(same, year))
                .Select(tally => tally with { Skipped = Math.Round(tally.Skipped, 4) })
                .OrderBy(tally => tally.Year),
        ];
}
