using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>A data set that comes with the module.</summary>
public sealed record TagExample
{
    private TagExample(string folder, TableRow row)
    {
        var files = Array.ConvertAll(row[2].Split(' '), file => System.IO.Path.GetFullPath(file, folder));
        Name = row[0];
        Kind = row[1];
        Path = files[0];
        RecoveryPath = files.ElementAtOrDefault(1);
        Description = row[3];
        Source = row[4];
    }

    public string Name { get; }

    /// <summary>Matrix, Regions, Records or Harvest.</summary>
    public string Kind { get; }

    public string Description { get; }

    public string Source { get; }

    public string Path { get; }

    /// <summary>For records, the file of returns.</summary>
    public string? RecoveryPath { get; }

    internal static IEnumerable<TagExample> All
    {
        get
        {
            var folder = System.IO.Path.GetFullPath(
                System.IO.Path.Combine(typeof(TagExample).Assembly.Location, "..", "..", "data")
            );
            return DelimitedText
                .FromFile(System.IO.Path.Combine(folder, "index.csv"), Limits.FileBytes, _ => 0)
                .Rows.Skip(1)
                .Select(row => new TagExample(folder, row));
        }
    }
}

[Cmdlet(VerbsCommon.Get, "TagExample")]
[OutputType(typeof(TagExample), typeof(RecoveryMatrix), typeof(RegionReturn), typeof(TagRecord), typeof(PSObject))]
public sealed class GetTagExample : TagCmdlet
{
    [
        Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true),
        ValidateNotNullOrEmpty,
        ArgumentCompleter(typeof(ExampleCompleter))
    ]
    public string[]? Name { get; set; }

    private protected override void Process()
    {
        var examples = TagExample.All.ToList();
        if (Name is null)
        {
            WriteEach(examples);
        }
        ForEach(Name, name => WriteEach(Load(Find(name, examples))));
    }

    private static TagExample Find(string name, List<TagExample> examples)
    {
        if (examples.Find(example => example.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        var choices = Words.List(examples.Select(example => example.Name), "or", most: 50);
        throw new TagPSException("UnknownName", $"There is no example {Words.Quote(name)}. Use {choices}.");
    }

    private IEnumerable<object> Load(TagExample example)
    {
        var recipe = $"{MyInvocation.MyCommand.Name} {example.Name}";
        if (example.Kind == "Records")
        {
            var file = RecordFile.Open([example.Path], [example.RecoveryPath!], new RecordImport(), Work);
            file.Reading.Recipe = recipe;
            return file.Records().Select(RecordProperties.WithColumns);
        }

        return example.Kind switch
        {
            "Regions" => RegionFile.Read(example.Path, work: Work),
            "Harvest" => InvokeCommand.InvokeScript("param($Path) Import-Csv -LiteralPath $Path", example.Path),
            _ => MatrixFile.Read(example.Path, work: Work).MadeBy(recipe),
        };
    }
}
