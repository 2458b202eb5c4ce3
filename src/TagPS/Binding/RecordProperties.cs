using System.Reflection;
using TagPS.Data;

namespace TagPS.Commands;

/// <summary>
/// A record's properties as the user sees them: any that were added in the pipeline, its own, and its file's other
/// columns.
/// </summary>
internal static class RecordProperties
{
    private static readonly Dictionary<string, PropertyInfo> Own = typeof(TagRecord)
        .GetProperties()
        .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);

    private static readonly string[] Amendable =
    [
        "TagId",
        "SecondTagId",
        "ReleaseDate",
        "RecoveryDate",
        "Age",
        "Reward",
        "Fate",
        "Region",
        "Count",
    ];

    /// <summary>PowerShell keeps these names for itself.</summary>
    private static readonly string[] Reserved = ["PSObject", "PSBase", "PSAdapted", "PSExtended", "PSTypeNames"];

    /// <summary>A record with a property for each of its files' other columns.</summary>
    public static object WithColumns(TagRecord record)
    {
        record.Reading.OfferedReturns.Add(record);
        if (record.ColumnNames.Count == 0)
        {
            return record;
        }
        record.Reading.Offered.Add(record);
        var item = new PSObject(record);
        foreach (var name in record.ColumnNames)
        {
            var property = Reserved.Contains(name, StringComparer.OrdinalIgnoreCase) ? name + "_" : name;
            item.Properties.Add(new PSNoteProperty(property, record.GetColumn(name)), preValidated: true);
        }
        return item;
    }

    /// <summary>Whether any of a record's own properties has been given another value.</summary>
    public static bool IsAmended(PSObject item)
    {
        var added = ((PSMemberSet)item.Members["PSExtended"]).Members;
        return Array.Exists(Amendable, name => added[name] is not null);
    }

    public static IEnumerable<string> Names(TagRecord record, PSObject? item) =>
        Own
            .Keys.Union(record.ColumnNames, StringComparer.OrdinalIgnoreCase)
            .Union(item?.Properties.Select(property => property.Name) ?? [], StringComparer.OrdinalIgnoreCase);

    /// <summary>A property that was added or changed in the pipeline, or null.</summary>
    public static PSPropertyInfo? Added(PSObject? item, string name) =>
        item?.Properties[name] switch
        {
            PSNoteProperty note when Equals(note.Value, ((TagRecord)item.BaseObject).GetColumn(name)) => null,
            var property and (PSNoteProperty or PSScriptProperty or PSAliasProperty) => property,
            _ => null,
        };

    public static bool TryGet(TagRecord record, PSObject? item, string name, out object? value)
    {
        if (Added(item, name) is { } added)
        {
            value = Arguments.Unwrap(added.Value);
            return true;
        }
        if (Own.TryGetValue(name, out var own))
        {
            value = own.GetValue(record);
            return true;
        }
        value = record.GetValue(name);
        return value is not null || record.ColumnNames.Contains(name, StringComparer.OrdinalIgnoreCase);
    }
}
