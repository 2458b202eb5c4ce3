namespace TagPS.Files;

/// <summary>
/// Finds the few records of an .xls file that ExcelDataReader keeps to itself. Each is known by its type, its length
/// and its fixed bytes.
/// </summary>
internal sealed class BinaryWorkbook
{
    private readonly byte[] bytes;

    public BinaryWorkbook(Stream stream)
    {
        bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
    }

    /// <summary>A Date1904 record that is set, and the CalcPrecision record that follows it.</summary>
    public bool CountsFrom1904 => bytes.AsSpan().IndexOf((ReadOnlySpan<byte>)[0x22, 0, 2, 0, 1, 0, 0x0E, 0, 2, 0]) >= 0;

    /// <summary>The cells of one worksheet that hold an error, by row and column from 0.</summary>
    public Dictionary<(int, int), string> Errors(int sheet)
    {
        var errors = new Dictionary<(int, int), string>();
        var current = -1;
        for (var at = 0; at < bytes.Length && current <= sheet; at++)
        {
            var record = bytes.AsSpan(at);
            current += record is [0x09, 0x08, 0x10, 0, 0, 0x06, 0x10, 0, ..] ? 1 : 0;
            int? code = record switch
            {
                // A typed error, and then a formula whose result is one.
                [0x05, 0x02, 8, 0, _, _, _, 0, _, _, var typed, 1, ..] => typed,
                [0x06, 0, _, _, _, _, _, 0, _, _, 2, 0, var result, 0, _, _, 0xFF, 0xFF, ..] => result,
                _ => null,
            };
            if (current == sheet && code is not null && Name(code.Value) is { } name)
            {
                errors[(record[4] + (record[5] << 8), record[6])] = name;
            }
        }
        return errors;
    }

    private static string? Name(int code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x0F => "#VALUE!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => null,
        };
}
