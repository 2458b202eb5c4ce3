namespace TagPS.Tests;

public class BrownieAndIrateTests
{
    [Fact]
    public void BROWNIE_has_adults_and_then_young_in_columns_that_may_touch() =>
        Assert.Equal(
            Parse(
                "Year,Age,Tagged,2001,2002\n2001,1,400,30,19\n2002,1,520,,41\n2001,0,12000,900,1100\n2002,0,13000,,1200"
            ),
            Parse("MADE-UP TEAL\n  2  22001 2\n  30  19\n      41\n  400  520\n 9001100\n    1200\n1200013000")
        );

    [OutsideTheory]
    [InlineData("striped-bass")]
    [InlineData("striped-bass-by-age")]
    public void IRATE_files_give_the_striped_bass(string name) =>
        Assert.Equal(OutsideData.Matrix($"{name}.csv"), OutsideData.Matrix($"irate-{name}.dat"));
}
