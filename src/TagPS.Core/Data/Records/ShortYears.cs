using MathNet.Numerics;

namespace TagPS.Data;

/// <summary>Some returns of one study year, by its months.</summary>
internal sealed class MonthlyReturns(int year)
{
    public int Year => year;

    public long[] Months { get; } = new long[12];

    public DateTime Last { get; set; }
}

/// <param name="Group">That of their release, and in a count by region, the region that they came back from.</param>
internal sealed record GroupReturns(Labels Group, MonthlyReturns Returns);

/// <summary>Finds a last year whose returns stop at a time after which the other years still had many.</summary>
internal static class ShortYears
{
    /// <summary>
    /// A year is cut short if this share of its returns is missing, and so many that chance cannot explain it.
    /// </summary>
    private const double TellingShare = 0.1,
        TellingReturns = 7;

    /// <summary>The chance that any group of a sound study is said to be cut short.</summary>
    private const double FalseAlarms = 0.002;

    public static ShortYear? OfStudy(List<GroupReturns> returns, int lastYear) =>
        Ending.Of(returns, lastYear) is { HasManyMissing: true } ending ? ending.Year : null;

    /// <summary>
    /// Tries each level of each label, and each group. The clearest is taken out before the rest are tried again, so
    /// that a late lake is not blamed on the sex that is commonest there.
    /// </summary>
    /// <param name="goingOn">The groups that have returns after the last year, which is therefore whole.</param>
    public static IEnumerable<GroupFacts> OfGroups(List<GroupReturns> returns, int lastYear, GroupScope goingOn)
    {
        var suspects = returns
            .GroupBy(each => each.Group)
            .SelectMany(group => SetsWith(group.Key), (group, set) => (Set: set, Returns: group))
            .GroupBy(each => each.Set, each => each.Returns)
            .Where(set => !goingOn.Meets(set.Key))
            .ToDictionary(set => set.Key, set => set.SelectMany(group => group).ToList());
        var telling = Math.Log(FalseAlarms / Math.Max(1, suspects.Count));
        var clearestFirst = suspects
            .Select(suspect => (Set: suspect.Key, Ending: Ending.Of(suspect.Value, lastYear)))
            .Where(each => each.Ending?.LogChance < telling)
            .OrderBy(each => each.Ending!.LogChance)
            .ThenBy(each => each.Set.All.Count)
            .ThenBy(each => each.Set);

        var found = new List<Labels>();
        foreach (var (set, _) in clearestFirst)
        {
            var unexplained = suspects[set].FindAll(each => !found.Exists(each.Group.IsWithin));
            if (Ending.Of(unexplained, lastYear) is { HasManyMissing: true } ending && ending.LogChance < telling)
            {
                found.Add(set);
                yield return new GroupFacts { Scope = new GroupScope([set]), ShortYear = ending.Year };
            }
        }
    }

    private static IEnumerable<Labels> SetsWith(Labels group) =>
        group.All.Select(label => Labels.Of([label])).Append(group).Where(set => !set.IsEmpty).Distinct();

    /// <summary>Where the last year's returns stop.</summary>
    /// <param name="Own">The returns of the last year.</param>
    /// <param name="Earlier">Those of other years, up to the same month.</param>
    /// <param name="Later">Those of other years, after it.</param>
    private sealed record Ending(ShortYear Year, long Own, long Earlier, long Later)
    {
        public bool HasManyMissing =>
            Year.MissingShare >= TellingShare && Own * Later >= TellingReturns * Math.Max(Earlier, 1);

        /// <summary>
        /// That none of the later returns falls in the last year, if all years are alike (Fisher's test).
        /// </summary>
        public double LogChance =>
            SpecialFunctions.BinomialLn((int)(Earlier + Own), (int)Own)
            - SpecialFunctions.BinomialLn((int)(Earlier + Own + Later), (int)Own);

        public static Ending? Of(List<GroupReturns> returns, int lastYear)
        {
            var byYear = returns.Select(each => each.Returns).ToLookup(each => each.Year == lastYear);
            if (byYear[true].MaxBy(each => each.Last) is not { } latest)
            {
                return null;
            }
            var covered = Array.FindLastIndex(latest.Months, count => count > 0) + 1;
            var earlier = byYear[false].Sum(each => each.Months[..covered].Sum());
            var later = byYear[false].Sum(each => each.Months[covered..].Sum());
            var share = later / Math.Max(1.0, earlier + later);
            var year = new ShortYear(lastYear, $"{new DateRange(latest.Last)}", covered / 12.0, share);
            return new Ending(year, byYear[true].Sum(each => each.Months.Sum()), earlier, later);
        }
    }
}
