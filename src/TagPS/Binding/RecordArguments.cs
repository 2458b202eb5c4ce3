using System.Collections;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>The parameters that say how to read records, for the cmdlets that read them from files and from objects.</summary>
internal interface IRecordParameters
{
    static readonly string[] Names = [nameof(Column), nameof(DateFormat), nameof(FateCode), nameof(RewardCode), nameof(MissingCode)];

    IDictionary? Column { get; }

    string? DateFormat { get; }

    IDictionary? FateCode { get; }

    IDictionary? RewardCode { get; }

    string[]? MissingCode { get; }
}

internal static class RecordArguments
{
    public static RecordImport ToImport(this IRecordParameters given) => new()
    {
        Column = Arguments.Map<IReadOnlyList<string>>(given.Column, (headers, _) => [.. Arguments.Items(headers).Select(Arguments.Text).Where(header => header.Length > 0)], "-Column"),
        DateFormat = given.DateFormat,
        FateCode = Arguments.Map(given.FateCode, Meaning<Fate>, "-FateCode"),
        RewardCode = Arguments.Map(given.RewardCode, Meaning<Reward>, "-RewardCode"),
        MissingCode = given.MissingCode,
    };

    private static T Meaning<T>(object? word, string setting)
        where T : struct, Enum => Enum.GetNames<T>().Contains(Arguments.Text(word), StringComparer.OrdinalIgnoreCase)
        ? Enum.Parse<T>(Arguments.Text(word), ignoreCase: true)
        : throw new TagPSException("InvalidSetting", $"{setting} is {Words.Quote(Arguments.Text(word))}. Use {Words.List(Enum.GetNames<T>(), "or")}.");
}
