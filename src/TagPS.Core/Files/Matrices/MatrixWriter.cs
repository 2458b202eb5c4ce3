using System.Globalization;
using CsvHelper;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>Lays a matrix out as CSV or as a worksheet, with whatever notes it needs to read back equal.</summary>
internal static class MatrixWriter
{
    public static string ToCsv(RecoveryMatrix data, CancellationToken cancellation)
    {
        var table = new MatrixTable(data, isExact: true);
        using var text = new StringWriter();
        if (StudyNotes.Lines(data) is [_, ..])
        {
            text.WriteLine($"#TYPE {StudyNotes.CsvType}");
        }
        foreach (var note in Notes(data, table, cancellation))
        {
            text.WriteLine(note);
        }
        using var csv = new CsvWriter(
            text,
            new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = Environment.NewLine }
        );
        foreach (var row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < row.Length; column++)
            {
                csv.WriteField(table.LabelColumns.Contains(column) ? LabelColumns.Protect(row[column]) : row[column]);
            }
            csv.NextRecord();
        }
        csv.Flush();
        return text.ToString();
    }

    /// <summary>Numbers as numbers, and labels as text, so that a level such as 007 keeps its zeros.</summary>
    public static IEnumerable<object?[]> ToSheet(RecoveryMatrix data, CancellationToken cancellation)
    {
        var table = new MatrixTable(data, isExact: true);
        var notes = Notes(data, table, cancellation)
            .Select(note =>
                new object?[table.Rows[0].Length - 1]
                    .Prepend(note)
                    .ToArray()
            );
        return notes.Concat(table.Rows.Select(row => row.Select(Cell).ToArray()));

        object? Cell(string text, int column) =>
            text switch
            {
                "" => null,
                _ when table.LabelColumns.Contains(column) => text,
                _ when int.TryParse(text, CultureInfo.InvariantCulture, out var whole) => whole,
                _ => LabelText.Number(text) ?? (object)text,
            };
    }

    private static List<string> Notes(RecoveryMatrix data, MatrixTable table, CancellationToken cancellation)
    {
        List<string> notes = [];
        if (!YearParts.Same(data.PartLengths, YearParts.Equal(data.PartsPerYear)))
        {
            notes.Add(string.Join(' ', data.PartLengths.Select(Words.Number).Prepend(MatrixLayout.PartLengthNote)));
        }
        // Other programs stumble over a note, so it is written only where it is needed.
        var labels = data.Labels.Where(label => !LabelText.IsState(label)).ToList();
        if (labels.Count > 0 && !LabelsSpeakForThemselves(data, table, cancellation))
        {
            notes.Add($"{LabelColumns.Note} {string.Join(" + ", labels)}");
        }
        notes.AddRange(StudyNotes.Lines(data) ?? []);
        return notes;
    }

    private static bool LabelsSpeakForThemselves(RecoveryMatrix data, MatrixTable table, CancellationToken cancellation)
    {
        try
        {
            var rows = table.Rows.Select((cells, line) => new TableRow(line, cells)).ToList();
            var options = new MatrixImport { PartLength = data.PartLengths };
            var readBack = MatrixLayout.Read(
                new Table(data.Name, rows),
                options,
                new Work { Cancellation = cancellation }
            );
            return readBack.Equals(data);
        }
        catch (TagPSException)
        {
            return false;
        }
    }
}
