namespace TagPS.Data;

/// <summary>Finds whether so many returns were skipped for faults that the recovery rates are too low.</summary>
internal static class SkippedReturns
{
    private const double TellingShare = 0.05;

    /// <summary>A loss that is small in a long study may still spoil one year's rate.</summary>
    private const double TellingShareOfYear = 0.2;
    private const int FewestInYear = 10;

    /// <summary>The fewest skipped returns for which one group is singled out.</summary>
    private const int FewestInGroup = 3;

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

    public static List<ScopedFinding> Of(RecoveryMatrix data)
    {
        // Groups that have been pooled share their rates, and so their loss.
        var losses = GroupFacts
            .Of(data)
            .Where(part => part.Returns.Length > 0)
            .Select(part => new Loss(part.Source, part.Scope.In(data), YearsWithin(data, part.Returns)))
            .GroupBy(loss => (loss.Source, Groups: string.Join('\n', loss.Scope.Groups.AsEnumerable())))
            .Select(same => Loss.Together([.. same]));

        // Groups that lost unlike shares are judged apart, so that a large sound one does not hide the others' loss.
        var alike = UnevenLoss.Split([.. losses], loss => loss.Total).ConvertAll(Loss.Together);
        var telling = alike.Where(loss => alike.Count == 1 || loss.Total.Skipped >= FewestInGroup);
        return [.. telling.SelectMany(loss => Judge(data, loss))];
    }

    /// <summary>Those of the matrix as a whole, without any that are kept group by group.</summary>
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
        return skipped == 0 ? [] : [new ReturnTally(null, counted, skipped)];
    }

    /// <summary>The returns in the matrix's years. Those of no known year are shared out evenly.</summary>
    private static List<ReturnTally> YearsWithin(RecoveryMatrix data, ReturnTally[] tallies)
    {
        var dated = Array.FindAll(tallies, tally => tally.Year is not null);
        var allDated = dated.Sum(tally => tally.Total);
        if (allDated == 0)
        {
            return [.. tallies];
        }
        var undated = tallies.Where(tally => tally.Year is null).Sum(tally => tally.Skipped);
        return
        [
            .. dated
                .Where(tally => tally.Year >= data.FirstYear && tally.Year <= data.LastYear)
                .Select(tally => tally with { Skipped = tally.Skipped + (undated * tally.Total / allDated) }),
        ];
    }

    private static IEnumerable<ScopedFinding> Judge(RecoveryMatrix data, Loss loss)
    {
        var years = loss.Years.FindAll(tally => tally.Year is not null);
        if (loss.Total.Share < TellingShare)
        {
            var spoilt = years.FindAll(tally => tally is { Skipped: >= FewestInYear, Share: >= TellingShareOfYear });
            return spoilt.Count == 0 ? [] : [Describe(data, loss.Scope, spoilt, namesYears: true)];
        }
        var alike = UnevenLoss.Split(years, tally => tally);
        var uneven = alike.FindAll(some => alike.Count > 1 && ReturnTally.Sum(some).Share >= TellingShare);
        return uneven.Count == 0
            ? [Describe(data, loss.Scope, loss.Years, namesYears: false)]
            : uneven.Select(some => Describe(data, loss.Scope, some, namesYears: true));
    }

    private static ScopedFinding Describe(
        RecoveryMatrix data,
        GroupScope scope,
        List<ReturnTally> tallies,
        bool namesYears
    )
    {
        var loss = ReturnTally.Sum(tallies);
        var skipped = Math.Max(1, (long)Math.Round(loss.Skipped));
        var returns = Words.Count(skipped + (long)Math.Round(loss.Counted), "return");
        var about = Math.Abs(loss.Skipped - skipped) > 1e-6 ? "About " : "";
        var were = skipped == 1 ? "was" : "were";

        var years = tallies.Select(tally => tally.Year).Order().Select(year => $"{year}");
        var inYears = namesYears ? $" in {Words.List(years, most: 8)}" : "";
        var forGroups = scope.Outside(data).Groups.Length > 0 ? scope.For(data) : "";
        var where = forGroups + inYears;

        // One lower reporting rate makes up only for a loss that is the same throughout.
        var otherCure = where.Length == 0 ? ", or lower -ReportingRate by as much" : "";
        var finding = new Finding(
            FindingKind.SkippedReturns,
            data.Name + where,
            $"{about}{Words.Count(skipped)} of {returns}{where} {were} skipped for faults, "
                + "and the model takes such tags as never reported. "
                + $"So F and the recovery rates{where} are about {Words.Fixed(100 * loss.Share, 0)}% too low.",
            $"Mend the faults that Test-TagRecord lists{otherCure}."
        );
        return new ScopedFinding(finding, scope)
        {
            IsOfLastYear = namesYears && tallies.TrueForAll(tally => tally.Year == data.LastYear),
        };
    }

    /// <summary>The returns of some groups, year by year.</summary>
    private sealed record Loss(string? Source, GroupScope Scope, List<ReturnTally> Years)
    {
        public ReturnTally Total { get; } = ReturnTally.Sum(Years);

        public static Loss Together(List<Loss> losses)
        {
            var years = losses.SelectMany(loss => loss.Years).GroupBy(tally => tally.Year);
            var scope = GroupScope.Union(losses.Select(loss => loss.Scope));
            return new Loss(losses[0].Source, scope, [.. years.Select(same => ReturnTally.Sum(same, same.Key))]);
        }
    }
}
