namespace TagPS.Tests;

/// <summary>Short last years in simulated returns, whose months are drawn alike in every year.</summary>
public sealed class ShortYearsTests
{
    private const int LastYear = 2019;

    [Theory]
    [InlineData(2, 40)]
    [InlineData(10, 15)]
    [InlineData(40, 4)]
    [InlineData(40, 12)]
    public void Sound_studies_of_many_small_groups_draw_next_to_nothing(int lakes, int returnsPerYear)
    {
        const int Studies = 500;
        var random = new Random(lakes + returnsPerYear);
        var warned = Enumerable.Range(0, Studies).Count(_ => Find(Simulate(random, lakes, returnsPerYear)).Count > 0);

        // The aim is at most 1 in 500, and chance makes that more than 4 about once in 270 tries.
        Assert.InRange(warned, 0, 4);
    }

    [Fact]
    public void A_late_lake_is_named_once_and_not_by_its_sexes()
    {
        var returns = Simulate(new Random(1), lakes: 10, returnsPerYear: 30);
        var late = returns.Where(each => each.Group["Lake"] == "3" && each.Returns.Year == LastYear);
        foreach (var months in late.Select(each => each.Returns))
        {
            Array.Clear(months.Months, 5, 7);
            months.Last = new DateTime(LastYear, Array.FindLastIndex(months.Months, count => count > 0) + 1, 15);
        }
        var found = Assert.Single(Find(returns));
        Assert.Equal("Lake=3", Assert.Single(found.Scope.Groups).Text);
        Near(7 / 12.0, found.ShortYear!.MissingShare, 0.1);
    }

    private static List<GroupFacts> Find(List<GroupReturns> returns) =>
        [.. ShortYears.OfGroups(returns, LastYear, new GroupScope([]))];

    private static List<GroupReturns> Simulate(Random random, int lakes, int returnsPerYear)
    {
        var returns = new List<GroupReturns>();
        for (var group = 0; group < 2 * lakes; group++)
        {
            var labels = Labels.None.With("Lake", $"{group / 2}").With("Sex", group % 2 == 0 ? "F" : "M");
            for (var year = LastYear - 4; year <= LastYear; year++)
            {
                var months = new MonthlyReturns(year);
                for (var i = 0; i < returnsPerYear; i++)
                {
                    months.Months[random.Next(12)]++;
                }
                months.Last = new DateTime(year, Array.FindLastIndex(months.Months, count => count > 0) + 1, 15);
                returns.Add(new GroupReturns(labels, months));
            }
        }
        return returns;
    }
}
