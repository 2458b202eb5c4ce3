namespace TagPS.Data;

/// <summary>The largest study that TagPS takes. Each limit is checked before the memory for it is spent.</summary>
internal static class Limits
{
    public const int Years = 200;
    public const int LatestYear = 9999;
    public const int PartsPerYear = 52;
    public const int Ages = 100;
    public const int OldestAge = 200;
    public const int Labels = 10;
    public const int Levels = 200;
    public const int LevelLength = 100;
    public const int Groups = 1000;
    public const int Regions = 30;
    public const int Cells = 20_000_000;
    public const int FreeParameters = 1000;
    public const int WarmUp = 100_000;
    public const long DrawsTimesRates = 25_000_000;
    public const int Records = 20_000_000;
    public const long FileBytes = 50L << 20;
    public const long FitFileBytes = 300L << 20;
    public const long UnpackedMatrixBytes = 200L << 20;
    public const long UnpackedRecordBytes = 1L << 30;

    public static TagPSException Exceeded(string message) => new("LimitExceeded", message);

    public static void CheckYears(int firstYear, int lastYear, string place)
    {
        if (firstYear < 0 || lastYear > LatestYear || lastYear - firstYear >= Years)
        {
            throw Exceeded(
                $"{place}: the study would run from {firstYear} to {lastYear}. The limit is {Years} years, "
                    + $"between 0 and {LatestYear}. Look for a mistyped year."
            );
        }
    }

    public static void CheckLabels(int labels)
    {
        if (labels > Labels)
        {
            throw Exceeded(
                $"There would be more than {Labels} labels, which is the limit. Keep those that a model will use."
            );
        }
    }

    public static void CheckCells(long rows, long columns, string place)
    {
        if (rows * columns > Cells)
        {
            throw Exceeded(
                $"{place}: the matrix would have {Words.Count(rows * columns)} cells, and the limit is "
                    + $"{Words.Count(Cells)}. Use fewer parts of the year, or fewer ages or groups."
            );
        }
    }
}
