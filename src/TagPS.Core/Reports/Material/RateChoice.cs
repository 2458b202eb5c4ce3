using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>Whether a rate is the one that -Parameter asks for: by its word, its symbol or its whole name.</summary>
internal static class RateChoice
{
    public static bool Is(TagEstimate row, string parameter) => Is(row.Parameter, row.Name, parameter);

    public static bool Is(string word, string name, string parameter) =>
        word.Equals(parameter, StringComparison.OrdinalIgnoreCase)
        || name == parameter
        || name.Split('[')[0] == parameter;
}
