using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// One table of records. It is surveyed whole before it is read, so a fault of the file stops it before any record is
/// out. A fault of one row stays with that row's record.
/// </summary>
internal sealed class RecordTable
{
    private static readonly string[] OwnProperties =
    [
        .. typeof(TagRecord).GetProperties().Select(property => property.Name),
    ];

    private readonly RecordCodes codes;
    private readonly Work work;
    private readonly RecordSurvey survey;
    private readonly int[] releaseCells,
        returnCells;
    private RecordSource source = null!;

    public RecordTable(RecordLayout layout, ReturnIndex? returns, Work work)
    {
        (Layout, codes, this.work) = (layout, layout.Codes, work);
        survey = new RecordSurvey(layout, returns, work);
        int[] shared = [layout.Tag, layout.SecondTag, layout.Count];
        releaseCells =
        [
            .. shared
                .Concat([layout.LastTag, layout.Age, layout.Reward, .. layout.ReleaseDate?.Columns ?? []])
                .Where(column => column >= 0),
        ];
        returnCells =
        [
            .. (layout.Role == RecordRole.Tags ? [] : shared)
                .Concat([layout.Fate, layout.Region, .. layout.RecoveryDate?.Columns ?? []])
                .Where(column => column >= 0),
        ];
    }

    public RecordLayout Layout { get; }

    public RecordSource Source => source;

    public bool HasRuns => survey.HasRuns;

    /// <summary>Names the table's other columns, and enters it among those that are read together.</summary>
    /// <param name="takenNames">The names that its other columns must not go under.</param>
    /// <param name="matched">The headers by which recoveries find their totals.</param>
    public void Join(
        RecordReading reading,
        IEnumerable<string> takenNames,
        EventLog? log,
        IReadOnlyList<string>? matched = null
    )
    {
        var (table, columns) = (Layout.Table, Layout.Columns);
        columns.Claim("Event", log?.Column ?? -1, staysProperty: true);
        var uses = columns.Uses.Select(use =>
            use.Role == ColumnUse.NotUsed && LabelText.Find(matched ?? [], use.Header) is not null
                ? use with
                {
                    Role = "Match",
                }
                : use
        );
        var sex = codes.IsLaboratoryFile ? BandingCodes.FindSex(Layout.Header) : -1;
        reading.HasRewards |= Layout.Reward >= 0;
        source = new RecordSource(table.Name, table.Unit, reading)
        {
            OtherColumns = columns.Others(
                takenNames.Concat(OwnProperties),
                except: log is not null && columns.HasReleases ? log.OfReturnsOnly : []
            ),
            MissingCodes = codes.Missing,
            Account = new FileAccount(table.Name, "", 0, 0, 0, 0)
            {
                OtherLines = survey.OtherLines,
                Columns = [.. uses],
                HeaderLine = Layout.Header.Line,
            },
            LastLine = survey.LastLine,
            Releases = Layout.Role is RecordRole.Returns or RecordRole.Recoveries ? null : survey.Rows,
            Returns = columns.HasReturns ? survey.CountReturns(HasReturn) : null,
            States = Layout.States with { RecoveryRegion = Layout.Region, HasSecondTag = Layout.SecondTag >= 0 },
            Text = text => CellReader.IsUnknown(text) ? null : codes.Text(text),
            TagCount = CellReader.ParseTagCount,
            Flag = CellReader.ParseFlag,
            Watched = WatchList.Of(Layout, log?.Column ?? -1, reading.HasRewards),
            SexCodes = sex < 0 ? null : (sex, BandingCodes.Sexes),
        };
        reading.Sources.Add(source);
        reading.OtherColumns.AddRange([
            .. source.OtherColumns.Keys.Except(reading.OtherColumns, StringComparer.OrdinalIgnoreCase),
        ]);
        if (
            Layout.Role == RecordRole.Returns
            && source.States is { ShowsTagsBack: true, TagsAtRecovery: [] }
            && !reading.OtherColumns.Contains(LabelText.TagsAtRecovery, LabelText.Equality)
        )
        {
            reading.OtherColumns.Add(LabelText.TagsAtRecovery);
        }
        foreach (
            var doubt in ColumnDoubts
                .Of(Layout)
                .Concat(RepeatedAnimals.Doubts(Layout))
                .Append(Layout.Tally?.Doubt(Layout))
                .OfType<Finding>()
        )
        {
            work.Warn(doubt);
        }
    }

    /// <summary>
    /// Each row's release and return, as far as the table has them. A run of tags gives a release for each tag.
    /// </summary>
    public IEnumerable<(TagEvent? Release, TagEvent? Return)> Read()
    {
        foreach (var row in Layout.Body(work.Cancellation))
        {
            var release = Layout.ReleaseDate is null ? null : ReadRelease(row);
            var recovery = Layout.RecoveryDate is not null && HasReturn(row) ? ReadReturn(row) : null;
            if (!survey.HasRuns || RunIn(row, release!) is not { } text)
            {
                yield return (release, recovery);
            }
            else if (
                TagRanges.Parse(text) is { } run
                && recovery is null
                && (row[Layout.Count].Length == 0 || release!.Count == run.Count)
            )
            {
                foreach (var tag in run.Tags())
                {
                    yield return (release! with { TagId = tag, SecondTagId = null, Count = 1, IsBatch = false }, null);
                }
            }
            else
            {
                yield return (
                    release!.WithFault(
                        "InvalidTagRange",
                        $"{Words.Quote(text)} is not a run of tags from a first number to a last, "
                            + "with a Count to match and no return. "
                            + "Correct it, and give each tag that came back a row of its own."
                    ),
                    recovery
                );
            }
        }
    }

    private string? RunIn(TableRow row, TagEvent release)
    {
        if (release.TagId is not { } first)
        {
            return null;
        }
        return Layout.TagIn(row, Layout.LastTag) is { } last && last != first ? $"{first}-{last}"
            : TagRanges.IsJoined(first) && row[Layout.Count] != "1" ? first
            : null;
    }

    private bool HasReturn(TableRow row) =>
        Layout.Role != RecordRole.Tags
        || Layout.RecoveryDate!.Read(row).Form != DateForm.Blank
        || (Layout.Fate >= 0 && codes.ShowsReturn(row[Layout.Fate]))
        || (Layout.ReturnFlag >= 0 && ColumnGuesses.SaysReturned(row[Layout.ReturnFlag]))
        || row[Layout.RecoveryFault].Length > 0;

    private TagEvent ReadRelease(TableRow row)
    {
        var release = ReadEvent(row, Layout.ReleaseDate!, "release");
        if (Broken(row, release, releaseCells) is { } broken)
        {
            return broken;
        }
        if (IsUntagged(row, release))
        {
            var cure =
                Layout.Role == RecordRole.Tags && release.TagId is null
                    ? "Fill it in, or if every row is a tagged animal, give -Column @{ TagId = $null }."
                    : "If there was one, fill it in.";
            return release with
            {
                Faults = [release.Problem("MissingTagId", $"this row has no tag that could come back. {cure}")],
            };
        }
        if (Layout.Age < 0 && Layout.Reward < 0)
        {
            return release;
        }
        var age = Layout.Age < 0 ? null : codes.AgeOf(row[Layout.Age]);
        release = release with
        {
            Age = age?.Age,
            AgeIsOpen =
                age?.IsOpen == true || row[Layout.OpenAge].Equals(bool.TrueString, StringComparison.OrdinalIgnoreCase),
            Reward = Layout.Reward < 0 ? null : codes.RewardOf(row[Layout.Reward]),
        };
        if (Layout.Age >= 0 && age is null)
        {
            var fault =
                codes.IsLaboratoryFile && row[Layout.Age] == "0"
                    ? "the age code is 0, which means unknown"
                    : $"the age is {Words.QuoteOrBlank(row[Layout.Age])}";
            release = release.WithFault(
                "InvalidAge",
                $"{fault}. Correct it, say what the code means with -AgeCode @{{ {Words.Literal(row[Layout.Age])} = "
                    + $"'1+' }}, or do without ages with -Column @{{ Age = $null }}."
            );
        }
        return Layout.Reward >= 0 && release.Reward is null
            ? release.WithFault(
                "UnknownReward",
                $"the reward is {Words.QuoteOrBlank(row[Layout.Reward])}. "
                    + $"Say what it means with -RewardCode @{{ {Words.Literal(row[Layout.Reward])} = 'High' "
                    + $"}} or 'Standard'."
            )
            : release;
    }

    /// <summary>
    /// In a table of tags, UNK is a tag whose number was not written down, and whose return would still be on its row.
    /// </summary>
    private bool IsUntagged(TableRow row, TagEvent release) =>
        release.TagId is null && survey.BlankIsUntagged
            ? Layout.Role != RecordRole.Tags || !CellReader.IsUnknown(row[Layout.Tag])
            : Layout.TaggedFlag >= 0 && release.TagId is null && CellReader.ParseFlag(row[Layout.TaggedFlag]) == false;

    private TagEvent ReadReturn(TableRow row)
    {
        var fate = Layout.Fate < 0 ? null : codes.FateOf(row[Layout.Fate]);
        var recovery = ReadEvent(row, Layout.RecoveryDate!, "recovery") with
        {
            Fate = fate,
            Region = codes.Text(row[Layout.Region]),
        };
        if (Broken(row, recovery, returnCells) is { } broken)
        {
            return broken;
        }
        if (Layout.Role == RecordRole.Returns && recovery.TagId is null)
        {
            recovery = recovery.WithFault(
                "MissingTagId",
                "there is no tag number, so release and return cannot be matched. Fill it in."
            );
        }
        return Layout.Fate >= 0 && fate is null
            ? (recovery with { UnknownFate = row[Layout.Fate] }).WithFault(
                "UnknownFate",
                $"the fate is {Words.QuoteOrBlank(row[Layout.Fate])}. "
                    + $"Say what it means with -FateCode, or do without fates with -Column @{{ Fate = $null }}."
            )
            : recovery;
    }

    /// <summary>A cell that has no value is the only fault of its row, since the others would follow from it.</summary>
    private TagEvent? Broken(TableRow row, TagEvent item, int[] columns)
    {
        foreach (var column in columns)
        {
            if (BrokenCell.Fault(row[column]) is { } fault)
            {
                var isTag = column == Layout.Tag || column == Layout.SecondTag;
                return item with
                {
                    TagId = isTag ? null : item.TagId,
                    SecondTagId = null,
                    Faults = [item.Problem("BrokenCell", $"column {Words.Quote(Layout.Header[column])} {fault}")],
                };
            }
        }
        return null;
    }

    private TagEvent ReadEvent(TableRow row, DateColumn dates, string noun)
    {
        var first = Layout.TagIn(row, Layout.Tag) is { } tag && !survey.MeansNoTag(tag) ? tag : null;
        var second =
            row[Layout.SecondTag] == "0" || LabelText.Same(row[Layout.SecondTag], "Missing")
                ? null
                : Layout.TagIn(row, Layout.SecondTag);
        var (date, form) = dates.Read(row);
        var animals =
            row[Layout.Count].Length > 0 ? CellReader.Whole(row[Layout.Count], Layout.Table.Delimiter == ';')
            : Layout.Role == RecordRole.Totals ? null
            : 1;
        var isRelease = dates == Layout.ReleaseDate;
        var item = new TagEvent(source, row.Line, row.Cells)
        {
            TagId = first ?? second,
            SecondTagId =
                first is null || string.Equals(first, second, StringComparison.OrdinalIgnoreCase) ? null : second,
            Date = date,
            Count = animals is >= 0 and <= int.MaxValue ? (int)animals : 1,
            IsBatch = first is not null && survey.Batches.Count > 0 && survey.Batches.Contains(first),
        };
        // A table of tags gives two events for a row, and the row's own faults go with the first.
        if (item.Count != animals && (isRelease || Layout.Role != RecordRole.Tags))
        {
            item = item.WithFault(
                "InvalidCount",
                $"the count is {Words.QuoteOrBlank(row[Layout.Count])}. Write a whole number from 0 up."
            );
        }
        if (row[isRelease ? Layout.ReleaseFault : Layout.RecoveryFault] is [_, ..] earlier)
        {
            return item.WithFault(
                earlier,
                $"the {noun} had the fault {earlier} when it was first read. Mend it in the original file."
            );
        }
        if (date is not null)
        {
            return item;
        }
        return form == DateForm.Unreadable
            ? item.WithFault(
                "InvalidDate",
                $"the {noun} date {Words.QuoteOrBlank(dates.Text(row))} is not a date. "
                    + "Write one such as 2021-09-14, or give -DateFormat."
            )
            : item.WithFault(
                isRelease ? "MissingReleaseDate" : "MissingRecoveryDate",
                $"the {noun} date is {Words.QuoteOrBlank(dates.Text(row))}. "
                    + $"Give at least its year.{(isRelease ? "" : SignOfReturn(row))}"
            );
    }

    /// <summary>Why a row of tags without a recovery date is taken for a return at all.</summary>
    private string SignOfReturn(TableRow row)
    {
        var (property, column) = ColumnGuesses.SaysReturned(row[Layout.ReturnFlag])
            ? ("Returned", Layout.ReturnFlag)
            : ("Fate", Layout.Fate);
        return Layout.Role != RecordRole.Tags || !codes.ShowsReturn(row[column])
            ? ""
            : $" Column {Words.Quote(Layout.Header[column])} is {Words.Quote(row[column])}, so the tag came back. "
                + $"If the column means something else, give -Column @{{ {property} = $null }}.";
    }
}
