namespace TagPS.Tests;

/// <summary>Labels and release times in records. The small tables are made up.</summary>
public sealed class RecordLabelTests : IDisposable
{
    private const string Records =
        "Tag,ReleaseDate,RecoveryDate,Sex\n1,2020-04-01,2020-06-01,F\n2,2020-04-16,,f\n3,2020-10-01,2021-02-01,M\n4,2021-04,,M\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Columns_of_records_become_labels_whatever_their_case()
    {
        var data = Count(Records, new() { GroupBy = [new("Sex")] });
        Assert.Equal(
            [("2020, Sex=F", 2), ("2020, Sex=M", 1), ("2021, Sex=M", 1)],
            data.Cohorts.Select(cohort => ($"{cohort}", cohort.Tagged))
        );
        Assert.Equal(Count(Records, new()), data.PoolGroups("sex"));
    }

    [Fact]
    public void Each_month_of_release_is_a_cohort_at_its_mean_time()
    {
        // The 1st and the 16th of April are 3 and 3.5 months in; a month without a day is taken at its middle.
        var times = Count(Records, new() { ByReleaseMonth = true, PartLengths = [1, 1] })
            .Cohorts.Select(cohort => 12 * cohort.ReleaseTime!.Value);
        Assert.All(new[] { 3.25, 9, 3 + (14.0 / 30) }.Zip(times), pair => Near(pair.First, pair.Second, 1e-8));
        Refuses(
            "InvalidRecords",
            () => Count(Records.Replace("2021-04", "2021"), new() { ByReleaseMonth = true }),
            "line 5",
            "-ByReleaseMonth"
        );
    }

    [Fact]
    public void A_month_that_lies_in_two_parts_is_cut_so_that_no_return_precedes_its_cohort()
    {
        var data = Count(
            "ReleaseDate,RecoveryDate,Count\n2020-01-02,2020-01-03,5\n2020-01-30,,90\n",
            new() { ByReleaseMonth = true, PartLengths = YearParts.Equal(52) }
        );
        Assert.True(
            new TagModel { ReportingRate = 1, NaturalMortality = 0.2 }
                .Fit(data)
                .Converged
        );
    }

    [Theory]
    [InlineData("staggered-releases.csv", 1)]
    [InlineData("staggered-releases.csv", 4)]
    [InlineData("october-releases.csv", 1)]
    public void Releases_late_in_the_year_give_the_true_rates(string file, int parts)
    {
        var options = new TabulationOptions { ByReleaseMonth = true, PartLengths = YearParts.Equal(parts) };
        var fit = new TagModel { ReportingRate = 1, FishingMortality = "Constant" }.Fit(
            RecordFile.Read(DataFile("misleading/" + file)).ToRecoveryMatrix(options)
        );
        Near(0.4, fit.Row("F").Estimate, 0.001);
        Near(0.2, fit.Row("M").Estimate, 0.001);
    }

    [Fact]
    public void A_blank_label_is_a_fault_and_a_wrong_one_lists_the_columns()
    {
        var blank = Records.Replace(",f\n", ",NA\n");
        Refuses(
            "InvalidRecords",
            () => Count(blank, new() { GroupBy = [new("Sex")] }),
            "MissingLabel",
            "line 3",
            "Unknown"
        );
        Assert.Equal(
            "MissingLabel",
            Count(blank, new() { GroupBy = [new("Sex")], SkipInvalid = true }).Skipped.Single().Kind
        );
        Refuses("UnknownLabel", () => Count(Records, new() { GroupBy = [new("Sx")] }), "'Sx'", "Use Sex");
        Refuses("InvalidLabel", () => Count(Records, new() { GroupBy = [new("AtLarge", _ => "x")] }), "its own use");
        Refuses("MissingLabel", () => Parse("Year,Sex,Tagged,1\n1,F,9,1\n1,,9,2"), "line 3", "Sex is blank");
    }

    [Fact]
    public void Too_many_levels_are_refused_as_soon_as_they_are_met()
    {
        Refuses("LimitExceeded", () => Count(Records, new() { GroupBy = [new("TagId")] }), "every tag");
        var many =
            "Tag,ReleaseDate,RecoveryDate,Length\n"
            + string.Concat(Enumerable.Range(1, 500).Select(i => $"{i},2020-04-01,,{i}\n"));
        Refuses("LimitExceeded", () => Count(many, new() { GroupBy = [new("Length")] }), "line 202", "200");
    }

    [Fact]
    public void One_age_can_be_given_to_every_record()
    {
        Assert.Equal([0], Count(Records, new() { Age = 0 }).Ages);
    }

    [Fact]
    public void Release_times_export_in_full_except_to_MARK()
    {
        var data = Count(Records, new() { ByReleaseMonth = true, GroupBy = [new("Sex")] });
        Assert.All(["a.csv", "a.xlsx"], name =>
        {
            MatrixFile.Write(folder[name], [data]);
            Assert.Equal(data, MatrixFile.Read(folder[name]).Single());
        });
        Assert.Equal(
            "FormatCannotHold",
            Assert.Throws<TagPSException>(() => MatrixFile.Write(folder["a.inp"], [data])).Id
        );
        Refuses("InvalidReleaseTime", () => Parse("Year,ReleaseTime,Tagged,1\n1,4,9,1"), "line 2", "0.25");
    }

    private RecoveryMatrix Count(string records, TabulationOptions options) =>
        RecordFile.Read(folder.Write("tags.csv", records)).ToRecoveryMatrix(options);
}
