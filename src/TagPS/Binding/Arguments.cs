using System.Collections;
using System.Globalization;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Files;
using TagPS.Inference;

namespace TagPS.Commands;

/// <summary>Reads the loosely typed values that PowerShell passes: numbers, lists, hashtables and rows.</summary>
internal static class Arguments
{
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    public static bool IsList(object? value) => Unwrap(value) is IEnumerable and not (string or IDictionary);

    /// <summary>The items of a list, or a single value as a list of one.</summary>
    public static List<object?> Items(object? value) =>
        IsList(value) ? [.. ((IEnumerable)Unwrap(value)!).Cast<object?>().Select(Unwrap)] : [Unwrap(value)];

    /// <summary>Whether a value is an object with named fields, such as a row from Import-Csv or a database.</summary>
    public static bool IsRow(object? value) => Unwrap(value) is not (null or IConvertible) && !IsList(value);

    public static string Text(object? value) =>
        Unwrap(value) switch
        {
            null or DBNull => "",
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTimeOffset date => Text(date.DateTime),
            DateOnly date => Text(date.ToDateTime(default)),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A typed number. Its comma could mark decimals or separate a list, so it is refused.</summary>
    public static double Number(object? value, string setting) =>
        Unwrap(value) is string text && text.Contains(',')
            ? throw new TagPSException(
                "InvalidSetting",
                $"{setting} has {Words.Quote(text)}, with a comma. "
                    + "Write plain numbers with a decimal point, such as 1048 or 0.25, and a list without quotes."
            )
            : Cell(value, setting);

    /// <summary>A number in a row of a table, which may come from a file with decimal commas.</summary>
    public static double Cell(object? value, string setting)
    {
        var text = Text(value).Trim();
        var mayBeThousands = text.Length > 4 && text[^4] == ',' && text[0] != '0';
        if (!mayBeThousands && CellReader.Number(text) is { } number && !double.IsNaN(number))
        {
            return number;
        }

        var found = text.Length == 0 ? "a blank" : Words.Quote(text);
        throw new TagPSException(
            "InvalidSetting",
            $"{setting} has {found} where a number belongs. Write plain numbers, such as 1048 or 0.25."
        );
    }

    public static double[] Numbers(object? value, string setting) =>
        [.. Items(value).Select(item => Number(item, setting))];

    /// <summary>PowerShell would round 10.5 to a whole number without a word.</summary>
    public static int Whole(object? value, string setting)
    {
        var whole = CellReader.Whole(Text(value).Trim());
        if (whole is >= int.MinValue and <= int.MaxValue)
        {
            return (int)whole;
        }

        var found = value is null ? "a blank" : Words.Quote(Text(value));
        throw new TagPSException(
            "InvalidCount",
            $"{setting} has {found} where a whole number belongs. Write one such as 1048, or 0 for none."
        );
    }

    public static int[]? Wholes(IEnumerable? values, string setting) =>
        values is null ? null : [.. Items(values).Select(item => Whole(item, setting))];

    public static Dictionary<string, T>? Map<T>(IDictionary? table, Func<object?, string, T> convert, string setting) =>
        table?.Keys.Cast<object>().ToDictionary(Text, key => convert(table[key], $"{setting} {Text(key)}"));

    /// <summary>A table such as @{ TagId = 'Fish'; Age = $null }.</summary>
    public static Dictionary<string, IReadOnlyList<string>>? Headers(IDictionary? table) =>
        Map<IReadOnlyList<string>>(
            table,
            (headers, _) => [.. Items(headers).Select(Text).Where(header => header.Length > 0)],
            "-Column"
        );

    /// <summary>A table such as @{ West = 'A', 'C' }.</summary>
    public static Dictionary<string, IReadOnlyList<string>>? Regions(IDictionary? table) =>
        Map<IReadOnlyList<string>>(table, (members, _) => Items(members).ConvertAll(Text), "-MergeRegion");

    /// <summary>The lengths of a year's parts as fractions, or null if neither parameter was given.</summary>
    public static double[]? Parts(int? partsPerYear, double[]? partLength)
    {
        if (partLength is null)
        {
            return partsPerYear is { } parts ? YearParts.Equal(parts) : null;
        }

        // Making equal parts also checks that a year can have so many.
        var equal = YearParts.Equal(partsPerYear ?? partLength.Length);
        if (partLength.Length != equal.Length)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"-PartsPerYear is {partsPerYear}, but -PartLength has {Words.Count(partLength.Length, "value")}. "
                    + "Give one length for each part."
            );
        }
        return YearParts.Fractions(partLength, "-PartLength");
    }

    /// <summary>The named values of an object or a hashtable.</summary>
    public static IEnumerable<(string Name, object? Value)> Fields(object row) =>
        Unwrap(row) switch
        {
            IDictionary table => table.Keys.Cast<object>().Select(key => (Text(key), table[key])),
            System.Data.DataRow data => data
                .Table.Columns.Cast<System.Data.DataColumn>()
                .Select(column => (column.ColumnName, (object?)data[column])),
            _ => PSObject.AsPSObject(row).Properties.Select(property => (property.Name, (object?)property.Value)),
        };

    public static object? Field(object row, string name) =>
        Fields(row).FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public static FittedModel Fit(object? item) =>
        item as FittedModel
        ?? (item as IComparisonRow)?.Fit
        ?? Unwrap((item as PSObject)?.Properties["Fit"]?.Value) as FittedModel
        ?? throw WrongInput(item, "fits, or rows from Compare-TagModel");

    /// <param name="refusal">What cannot be done with a Bayesian fit, and what to do instead.</param>
    public static TagFit MaximumLikelihood(FittedModel fit, string refusal) =>
        fit as TagFit
        ?? throw new TagPSException("InvalidInput", $"{fit.Name} is a Bayesian fit. {refusal}")
        {
            SpoilsAllInput = true,
        };

    public static IEnumerable<RecoveryMatrix> Matrices(object[] items) =>
        Items(items).ConvertAll(item => item as RecoveryMatrix ?? throw WrongInput(item, "a recovery matrix"));

    /// <summary>
    /// The overdispersion that comparison rows were ranked by; null if there are none, or they allow for none.
    /// </summary>
    public static double? CHatOf(IEnumerable<object?> items) =>
        items.OfType<ComparisonRow>().FirstOrDefault(row => row.Criterion == nameof(InformationCriterion.QAICc))?.CHat;

    /// <summary>
    /// The file that an object stands for, as one from Get-ChildItem still does after a job or Select-Object; null if
    /// it has no PSPath.
    /// </summary>
    public static string? PSPathOf(object? value) =>
        Unwrap(value) is PSObject item && Text(item.Properties["PSPath"]?.Value) is [_, ..] path ? path : null;

    /// <summary>Whether a piped value is a file or a path, and not a row of data.</summary>
    public static bool NamesFiles(object? value) =>
        Unwrap(value) is string or FileSystemInfo || PSPathOf(value) is not null;

    /// <summary>
    /// A step that is missing from the pipeline spoils every input alike, so that error ends the command, and comes
    /// once.
    /// </summary>
    public static TagPSException WrongInput(object? value, string wanted)
    {
        var wantsMatrix = wanted.Contains("matrix", StringComparison.Ordinal);
        var afterCounting = wantsMatrix ? "." : ", and fit that with Invoke-TagModelFit.";
        var missing = value switch
        {
            _ when Copies.IsCopy(value) => Copies.Refusal(wanted),
            _ when Unwrap(value) is TagRecord => $"These are tag records, and this command takes {wanted}. "
                + $"Count them first with ConvertTo-RecoveryMatrix{afterCounting}",
            AveragedEstimate =>
                $"These are averaged estimates, and this command takes {wanted}. Give it the models that you averaged.",
            TagEstimate => $"These are estimates, and this command takes {wanted}. Pipe in what they came from.",
            RecoveryMatrix =>
                $"This is a matrix, and this command takes {wanted}. Fit it first with Invoke-TagModelFit.",
            FittedModel or Models.TagModel when wanted.Contains("scenario", StringComparison.Ordinal) =>
                $"This command takes {wanted}. Make one first with New-TagScenario.",
            FittedModel => $"This is a fit, and this command takes {wanted}. Its matrix is in its Data property.",
            PSObject when wantsMatrix => $"These are rows, and this command takes {wanted}. Make one first, "
                + "with ConvertTo-RecoveryMatrix for tag records, or Import-RecoveryMatrix for a table of counts.",
            _ => null,
        };
        return new TagPSException(
            "InvalidInput",
            missing ?? $"{Words.Quote(Text(value))} cannot be used here. Give {wanted}."
        )
        {
            SpoilsAllInput = missing is not null,
        };
    }
}
