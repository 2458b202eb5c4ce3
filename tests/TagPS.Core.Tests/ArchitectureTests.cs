namespace TagPS.Tests;

/// <summary>The shape that docs/architecture.md describes.</summary>
public class ArchitectureTests
{
    /// <summary>Every folder of the library. A folder may use only those above it.</summary>
    private static readonly List<string> Order =
    [
        "FindingKinds",
        ".",
        "Text",
        "Data",
        "Data/Groups",
        "Data/Matrices",
        "Data/Records",
        "Models/Language",
        "Models/Specification",
        "Models/Cells",
        "Models/Resolving",
        "Models/Design",
        "Models/Families",
        "Estimation/Engine",
        "Estimation/Sampling",
        "Estimation/Components",
        "Estimation/Components/Returns",
        "Estimation/Components/Planted",
        "Estimation/Components/Outside",
        "Estimation/Plans",
        "Estimation/Optimiser",
        "Estimation/Nuts",
        "Estimation/Bayes",
        "Estimation/Results",
        "Estimation",
        "Simulation",
        "Inference",
        "Files/Tables",
        "Files/Matrices",
        "Files/OtherPrograms",
        "Files/Records",
        "Files/SavedFits",
        "Files",
        "Reports/Material",
        "Reports/Figures",
        "Reports/Content",
        "Reports/Formats",
        "Reports/Sections",
        "Reports",
    ];

    [Fact]
    public void Every_folder_of_the_library_has_its_place_in_the_order()
    {
        var folders = Checkout.Folders(LibrarySource.Folder, "*.cs").ToList();
        AssertNone("Give these folders a place in the order", folders.Except(Order));
        AssertNone("Take these folders out of the order", Order.Except(folders));
    }

    [Fact]
    public void A_folder_uses_only_those_above_it()
    {
        var backward = new LibrarySource().Uses((user, used) => Order.IndexOf(used) > Order.IndexOf(user));
        AssertNone("These go against the order", backward);
    }

    [Fact]
    public void A_use_is_traced_to_the_subfolder_that_declares_its_type()
    {
        var uses = new LibrarySource().Uses(
            (user, used) => user == "Models/Specification" && used == "Models/Language"
        );
        Assert.Contains(uses, use => use is { File: "Models/Specification/TagModel.cs", Type: nameof(Rate) });
    }

    [Fact]
    public void The_library_holds_no_PowerShell()
    {
        var libraries = typeof(RecoveryMatrix).Assembly.GetReferencedAssemblies();
        Assert.All(libraries, library => Assert.DoesNotMatch("PowerShell|Management.Automation", library.Name));
        AssertNone("These belong in the module", Checkout.Files(LibrarySource.Folder, "*.ps*1"));
    }

    [Theory]
    [InlineData("tests/TagPS.Core.Tests", "*.cs", LibrarySource.Folder, "Support")]
    [InlineData("tests/Pester", "*.ps1", "src/TagPS", "Support", "Module")]
    public void Every_folder_of_tests_has_its_twin_in_the_source(
        string tests,
        string pattern,
        string source,
        params string[] exempt
    )
    {
        var sourceFiles = Checkout.Files(source, "*.cs").ToList();
        bool HasTwin(string folder) =>
            folder == "." || sourceFiles.Exists(file => file.StartsWith(folder + "/", StringComparison.Ordinal));

        var folders = Checkout.Folders(tests, pattern).Except(exempt);
        AssertNone($"These are not folders of {source}", folders.Where(folder => !HasTwin(folder)));
    }

    /// <summary>Lists every fault in full, where Assert.Empty would cut the list short.</summary>
    private static void AssertNone(string complaint, IEnumerable<object> faults)
    {
        var list = string.Join('\n', faults.Distinct());
        Assert.True(list.Length == 0, $"{complaint}:\n{list}");
    }
}
