namespace TagPS.Data;

/// <summary>Finds whether so many returns were skipped for faults that the recovery rates are too low.</summary>
internal static class SkippedReturns
{
    private const double TellingShare = 0.05;

    /// <summary>A loss that is small in a long study may still spoil one year's rate.</summary>
    private const double TellingShareOfYear = 0.2;
    private const int FewestInYear = 10;

    /// <summary>Files of earlier releases list their skipped rows, and only the kind tells a return there.</summary>
    private static readonly string[] ListedFaults =
    [
        "MissingRecoveryDate",
        "RecoveryBeforeRelease",
        "UnknownTag",
        "UnknownRelease",
        "UnknownFate",
        "TooManyReturns",
        "MissingRegion",
        "UnknownTagCount",
        "TooManyTags",
    ];

    /// <summary>A release can have these faults too, so there the file must tell a return.</summary>
    private static readonly string[] SharedFaults =
    [
        "InvalidDate",
        "ImpreciseDate",
        "FutureDate",
        "InvalidCount",
        "MissingTagId",
        "BrokenCell",
    ];

    public static Finding? Of(RecoveryMatrix data)
    {
        // Each reading is judged alone, so that joining it to a large sound one does not hide its loss.
        var readings = TalliesOf(data).GroupBy(tally => tally.Source).ToList();
        var spoilt = readings
            .Select(reading => Within(data, reading))
            .Where(loss => loss.Share >= TellingShare)
            .ToList();
        if (spoilt.Count > 0)
        {
            var total = new ReturnTally(
                data.Name,
                null,
                spoilt.Sum(loss => loss.Counted),
                spoilt.Sum(loss => loss.Skipped)
            );
            return Describe(data, total);
        }
        var worstYear = readings
            .SelectMany(reading => reading)
            .Where(tally =>
                IsInStudy(data, tally) && tally is { Skipped: >= FewestInYear, Share: >= TellingShareOfYear }
            )
            .MaxBy(tally => tally.Share);
        return worstYear is null ? null : Describe(data, worstYear);
    }

    public static ReturnTally[] TalliesOf(RecoveryMatrix data) => data.Origin.Facts.Returns ?? FromList(data);

    private static ReturnTally[] FromList(RecoveryMatrix data)
    {
        if (data.Skipped.Count == 0)
        {
            return [];
        }
        var ofReturns = data.Account.Files.Where(file => file.Holds == "Returns").ToList();
        var ofReleases = data.Account.Files.Where(file => file.Holds == "Releases").Select(file => file.File);
        var onlyOfReturns = ofReturns.Select(file => file.File).Except(ofReleases).ToHashSet();
        bool IsLostReturn(RecordProblem row) =>
            ListedFaults.Contains(row.Kind) || (SharedFaults.Contains(row.Kind) && onlyOfReturns.Contains(row.File));

        var skipped = data.Skipped.Where(IsLostReturn).DistinctBy(row => (row.File, row.Line)).Count();
        var counted = Math.Max(data.TotalRecovered, ofReturns.Sum(file => file.Counted));
        return skipped == 0 ? [] : [new ReturnTally(data.Name, null, counted, skipped)];
    }

    private static bool IsInStudy(RecoveryMatrix data, ReturnTally tally) =>
        tally.Year >= data.FirstYear && tally.Year <= data.LastYear;

    /// <summary>One reading's returns in the matrix's years. Those of no known year are shared out evenly.</summary>
    private static ReturnTally Within(RecoveryMatrix data, IGrouping<string, ReturnTally> reading)
    {
        var counted = reading.Where(tally => tally.Year is null || IsInStudy(data, tally)).Sum(tally => tally.Counted);
        var allCounted = reading.Sum(tally => tally.Counted);
        var part = allCounted == 0 ? 1 : counted / (double)allCounted;
        var dated = reading.Where(tally => IsInStudy(data, tally)).Sum(tally => tally.Skipped);
        var undated = reading.Where(tally => tally.Year is null).Sum(tally => tally.Skipped);
        return new ReturnTally(reading.Key, null, counted, dated + (long)Math.Round(part * undated));
    }

    private static Finding Describe(RecoveryMatrix data, ReturnTally loss)
    {
        var returns = Words.Count(loss.Skipped + loss.Counted, "return");
        var inYear = loss.Year is null ? "" : $" in {loss.Year}";
        var were = loss.Skipped == 1 ? "was" : "were";
        var otherCure = loss.Year is null ? ", or lower -ReportingRate by as much" : "";
        return new Finding(
            FindingKind.SkippedReturns,
            data.Name,
            $"{Words.Count(loss.Skipped)} of {returns}{inYear} {were} skipped for faults, "
                + "and the model takes such tags as never reported. "
                + $"So F and the recovery rates{inYear} are about {Words.Fixed(100 * loss.Share, 0)}% too low.",
            $"Mend the faults that Test-TagRecord lists{otherCure}."
        );
    }
}
