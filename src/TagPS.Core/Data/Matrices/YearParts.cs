namespace TagPS.Data;

/// <summary>The parts into which a study year is cut: their lengths and their letters.</summary>
internal static class YearParts
{
    public static double[] Equal(int parts) =>
        parts is >= 1 and <= Limits.PartsPerYear
            ? Enumerable.Repeat(1.0 / parts, parts).ToArray()
            : throw Limits.Exceeded($"A year cannot have {parts} parts. Use 1 to {Limits.PartsPerYear}.");

    /// <summary>Turns lengths in any unit (fractions, months, days) into fractions of a year.</summary>
    public static double[] Fractions(IReadOnlyList<double> lengths, string setting, bool allowZero = false)
    {
        var total = lengths.Sum();
        var areFractions = lengths.All(length => length < 1);
        var isValid =
            double.IsFinite(total) && total > 0 && !lengths.Any(length => length < 0 || (length == 0 && !allowZero));
        if (!isValid || (areFractions && Math.Abs(total - 1) > 0.02))
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{setting} {Words.Numbers(lengths)} does not make up one year. "
                    + "Give fractions that add up to 1, such as 0.25, 0.75, or months, such as 3, 9."
            );
        }
        // Fractions are left alone, so that writing and reading them again changes nothing.
        return Math.Abs(total - 1) < 1e-12 ? [.. lengths] : [.. lengths.Select(length => length / total)];
    }

    public static bool Same(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        first.Count == second.Count && first.Zip(second, (a, b) => Math.Abs(a - b)).All(gap => gap < 1e-9);

    /// <summary>How many parts are over by some time of the year. The last part never is.</summary>
    public static int EndedBy(IReadOnlyList<double> lengths, double time)
    {
        // A third of a year may be written as 0.33.
        const double Rounding = 0.004;
        var ended = 0;
        var end = lengths[0];
        while (ended < lengths.Count - 1 && end <= time + Rounding)
        {
            ended++;
            end += lengths[ended];
        }
        return ended;
    }

    /// <summary>a to z for the first 26 parts, then aa to az.</summary>
    public static string Letter(int part) => (part > 26 ? "a" : "") + (char)('a' + ((part - 1) % 26));

    /// <summary>The part, from 1, that a letter stands for; 0 if it stands for none.</summary>
    public static int FromLetter(string letter) =>
        Sequences
            .Between(1, Limits.PartsPerYear)
            .FirstOrDefault(part => Letter(part).Equals(letter, StringComparison.OrdinalIgnoreCase));
}
