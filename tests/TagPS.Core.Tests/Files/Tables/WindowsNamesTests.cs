namespace TagPS.Tests;

public class WindowsNamesTests
{
    [Theory]
    [InlineData(@"C:\tags\a?.csv", "the character '?'")]
    [InlineData(@"C:\tags\run 12:30.csv", "the character ':'")]
    [InlineData(@"C:\F<M\trout.csv", "the character '<'")]
    [InlineData(@"\\server\share\a*.csv", "the character '*'")]
    [InlineData("C:\\tags\trout.csv", "tabs")]
    [InlineData(@"C:\tags\con.csv", "the name 'con'")]
    [InlineData(@"C:\tags\NUL", "the name 'NUL'")]
    [InlineData(@"C:\tags\Com1.report.docx", "the name 'Com1'")]
    [InlineData(@"C:\aux\trout.csv", "the name 'aux'")]
    [InlineData(@"C:\Lake Co.\trout.csv", "ends in a dot or a space")]
    [InlineData(@"C:\tags \trout.csv", "ends in a dot or a space")]
    public void A_forbidden_name_is_told_with_its_fault(string path, string fault) =>
        Assert.Contains(fault, WindowsNames.FaultOf(path));

    [Theory]
    [InlineData(@"C:\tags\St. Lawrence (2024) & co.csv")]
    [InlineData(@"\\?\C:\tags\trout.csv")]
    [InlineData(@"\\server\share\Pêche\trout.csv")]
    [InlineData(@"..\.\control.csv")]
    [InlineData(@"C:/tags/com10.csv")]
    public void An_allowed_name_has_no_fault(string path) => Assert.Null(WindowsNames.FaultOf(path));

    [Fact]
    public void A_name_may_have_255_characters_and_a_path_more()
    {
        var longest = new string('a', 255);
        Assert.Null(WindowsNames.FaultOf($@"C:\{longest}\{longest}"));
        Assert.Contains("255", WindowsNames.FaultOf($@"C:\{longest}a"));
    }
}
