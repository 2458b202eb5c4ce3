namespace TagPS.Tests;

/// <summary>
/// Each test plays one of the ways in which Microsoft's documentation of ReplaceFile says that it can end.
/// </summary>
public sealed class FileReplacementTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string source;
    private readonly string target;

    public FileReplacementTests()
    {
        source = folder.Write("new.tmp", "new");
        target = folder.Write("report.docx", "old");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_replacement_leaves_only_the_new_file()
    {
        FileReplacement.OfWindows.Replace(source, target);
        AssertOnlyFileIs("new");
    }

    [Theory]
    [InlineData(1176)]
    [InlineData(1177)]
    public void The_old_file_comes_back_if_the_new_one_could_not_take_its_place(int code)
    {
        var replacement = new FileReplacement(
            (_, old, backup) =>
            {
                File.Move(old, backup);
                throw OfWindows(code);
            }
        );
        Assert.Throws<IOException>(() => replacement.Replace(source, target));
        Assert.Equal("old", File.ReadAllText(target));
    }

    [Fact]
    public void An_old_file_that_cannot_be_put_back_is_kept_and_named()
    {
        var kept = "";
        var replacement = new FileReplacement(
            (_, old, backup) =>
            {
                kept = backup;
                File.Move(old, backup);
                Directory.CreateDirectory(old);
                throw OfWindows(1177);
            }
        );
        var fault = Assert.Throws<TagPSException>(() => replacement.Replace(source, target));
        Assert.Contains(kept, fault.Message);
        Assert.Equal("old", File.ReadAllText(kept));
    }

    [Fact]
    public void A_file_that_a_scanner_holds_for_a_moment_is_tried_again()
    {
        var tries = 0;
        var replacement = new FileReplacement(
            (fresh, old, backup) =>
            {
                if (++tries == 1)
                {
                    throw OfWindows(32);
                }
                File.Replace(fresh, old, backup);
            }
        );
        replacement.Replace(source, target);
        AssertOnlyFileIs("new");
    }

    [Fact]
    public void A_drive_that_cannot_replace_files_has_the_new_one_moved()
    {
        new FileReplacement((_, _, _) => throw OfWindows(50)).Replace(source, target);
        AssertOnlyFileIs("new");
    }

    private static IOException OfWindows(int code) => new("It failed.", unchecked((int)0x80070000) | code);

    private void AssertOnlyFileIs(string content)
    {
        Assert.Equal(target, Assert.Single(Directory.GetFiles(folder.Root)));
        Assert.Equal(content, File.ReadAllText(target));
    }
}
