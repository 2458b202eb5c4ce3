namespace TagPS.Tests;

public class RateParserTests
{
    [Theory]
    [InlineData("constant", "Constant")]
    [InlineData(" year * AGE ", "Year*Age")]
    [InlineData("0.2,0.3, 0.25", "0.2, 0.3, 0.25")]
    [InlineData("Year(1961, 1964;*)", "Year(1961,1964; *)")]
    [InlineData("Year(1991–1999;2000+)*Age(1-3 = 0.4; *)", "Year(1991-1999; 2000+)*Age(1-3=0.4; *)")]
    [InlineData("trend( Temperature )", "Trend(Temperature)")]
    [InlineData("Sex*age+atlarge( 0;1+ )+Trend(Heat)", "Sex*Age + AtLarge(0; 1+) + Trend(Heat)")]
    [InlineData("Payment(0;20 ; 150 = 1)", "Payment(0; 20; 150=1)")]
    [InlineData("Lake(\"St. Mary's (upper)\", North; *)", "Lake(\"St. Mary's (upper)\",North; *)")]
    [InlineData("Year + part(a-b; c+)", "Year + Part(1-2; 3+)")]
    public void Rates_are_read_and_written_back(string text, string expected) =>
        Assert.Equal(expected, Rate.Parse(text).ToString());

    [Theory]
    [InlineData("Sex +", "Constant, Year, Age")]
    [InlineData("Sex + 0.2", "Constant, Year, Age")]
    [InlineData("Lake(\"North; *)", "quotes")]
    [InlineData("Trend(Heat)*Trend(Flow)", "cannot be crossed")]
    [InlineData("Sex*Random(Year)", "Random(Year*Sex)")]
    [InlineData("", "Constant, Year, Age")]
    [InlineData("Year(1960-1962", "brackets")]
    [InlineData("Year)1960(", "brackets")]
    [InlineData("Year(1960-1962; 1962+)", "names 1962 twice")]
    [InlineData("Year(1962-60)", "backwards")]
    [InlineData("Year(1960;;1961)", "empty group")]
    [InlineData("Year(1960-1962, 1963+)", "semicolon")]
    [InlineData("Year(*; *)", "more than once")]
    [InlineData("Age(1=high; 2+)", "known value")]
    [InlineData("Year*Year", "cannot be crossed")]
    [InlineData("Year(1960)Age", "closing bracket")]
    [InlineData("Trend()", "Trend(Year)")]
    [InlineData("0,18", "Write 0.18")]
    public void A_mistake_in_a_rate_is_quoted_with_a_correct_form(string text, string phrase) =>
        Refuses("InvalidRate", () => Rate.Parse(text), $"'{text}'", phrase);
}
