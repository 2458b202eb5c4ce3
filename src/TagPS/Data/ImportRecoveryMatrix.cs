using System.Collections;
using System.Text;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Import, "RecoveryMatrix", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RecoveryMatrix))]
public sealed class ImportRecoveryMatrix : ReadingCmdlet
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".inp"];

    private readonly StringBuilder lines = new();
    private readonly ObjectTable rows = new();
    private bool rowsHadNotes;

    [Parameter, SupportsWildcards]
    public string[]? Worksheet { get; set; }

    [Parameter]
    public IDictionary? Column { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? FirstYear { get; set; }

    [Parameter, PlainNumber(isList: true)]
    public double[]? PartLength { get; set; }

    [Parameter]
    public string[]? Age { get; set; }

    [Parameter]
    public Fate? Fate { get; set; }

    [Parameter]
    public Reward? Reward { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? GroupBy { get; set; }

    private MatrixImport Options =>
        new()
        {
            Worksheets = Worksheet,
            Column = Arguments.Headers(Column),
            FirstYear = FirstYear,
            PartLength = PartLength,
            Age = Age,
            Fate = Fate,
            Reward = Reward,
            GroupBy = GroupArguments.OfMatrix(GroupBy),
        };

    private protected override void Read(string path) =>
        WriteEach(
            MatrixFile.Read(path, Options, Work).MadeBy(this.Recipe(this.FileArgument(nameof(LiteralPath), [path])))
        );

    /// <summary>Piped text is a table, unless it names a file.</summary>
    private protected override bool IsPath(string text)
    {
        if (lines.Length > 0 || text.AsSpan().ContainsAny('\n', '\0'))
        {
            return false;
        }
        var path = TypedPaths.Unquoted(text);
        return Extensions.Contains(System.IO.Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            || File.Exists(System.IO.Path.Combine(SessionState.Path.CurrentFileSystemLocation.ProviderPath, path));
    }

    private protected override void Receive(object item)
    {
        if (item is TagRecord)
        {
            throw Arguments.WrongInput(item, "the table of a matrix");
        }
        if (item is not string text)
        {
            rows.Add(item, "files, text, or rows such as those of Import-Csv");
            rowsHadNotes |= PSObject
                .AsPSObject(item)
                .TypeNames.Any(name => name.Contains(StudyNotes.CsvType, StringComparison.Ordinal));
        }
        else if (lines.Length == 0 && text.Trim().Contains('\n'))
        {
            WriteEach(MatrixFile.Parse(text, Options, Work));
        }
        else
        {
            lines.Append(text).Append('\n');
        }
    }

    private protected override void End()
    {
        if (lines.Length > 0)
        {
            ForEach([lines.ToString()], text => WriteEach(MatrixFile.Parse(text, Options, Work)));
        }
        if (!rows.IsEmpty)
        {
            var data = MatrixFile.Read(rows.ToTable(), Options, Work);
            WriteEach(data.Select(each => rowsHadNotes ? StudyNotes.Dropped(each, Work) : each));
        }
    }
}
