namespace TagPS.Tests;

public class GroupOperationsTests
{
    [Fact]
    public void Groups_are_selected_pooled_and_added()
    {
        var (females, males) = (Sexes.SelectGroups(Levels("sex", "f")), Sexes.SelectGroups(Levels("Sex", "M")));
        Assert.Equal("simulated-sexes.csv (Sex=F)", females.Name);
        Assert.Equal(Sexes, MatrixOperations.Join(males, females));
        Assert.Equal(Sexes.PoolGroups("Sex"), MatrixOperations.Add(females.PoolGroups("*"), males.PoolGroups("*")));
        Assert.Equal(
            (2211 + 3628, 226 + 375),
            (Sexes.PoolGroups("Sex").Cohorts[0].Tagged, Sexes.PoolGroups("Sex").Cohorts[0].Recovered[0])
        );
        Refuses("UnknownLevel", () => Sexes.SelectGroups(Levels("Sex", "Male")), "F or M");
        Refuses("UnknownLabel", () => Lakes.PoolGroups("Lak"), "Lake and Sex");
        Refuses("MissingLabel", () => MatrixOperations.Join(females, males.PoolGroups("Sex")), "has no Sex");
    }
}
