using System.Security.Cryptography;
using System.Text;

namespace TagPS.Data;

/// <summary>The numbers of animals tagged, and of their tags returned in each later year or part of a year.</summary>
public sealed class RecoveryMatrix : IEquatable<RecoveryMatrix>
{
    internal RecoveryMatrix(
        string name,
        int firstYear,
        int lastYear,
        IEnumerable<double> partLengths,
        Outcome[] outcomes,
        IEnumerable<Cohort> cohorts,
        bool oldestAgeIsOpen
    )
    {
        Name = name;
        FirstYear = firstYear;
        LastYear = lastYear;
        OldestAgeIsOpen = oldestAgeIsOpen;
        PartLengths = partLengths.ToReadOnly();
        Outcomes = outcomes;
        Fates = outcomes.Select(outcome => outcome.Fate).Distinct().ToReadOnly();
        Cohorts = cohorts.ToReadOnly();
        Releases = [.. Cohorts.Where(cohort => cohort.Tagged > 0)];
        Origin = new MatrixOrigin(Path.GetFileNameWithoutExtension(name));
        Labels = Cohorts[0].Key.Labels.Names.ToReadOnly();
        GroupLabels = [.. Releases.Select(cohort => cohort.Key.Labels).Distinct().Order()];
        var regions = HasRecoveryRegions
            ? outcomes.Select(outcome => outcome.Region)
            : Releases.Select(cohort => cohort.Key.Region);
        Regions = regions.OfType<string>().Distinct().Order(LabelText.Order).ToReadOnly();
        Ages = Releases
            .Where(cohort => cohort.Age is not null)
            .Select(cohort => cohort.Age!.Value)
            .Distinct()
            .Order()
            .ToReadOnly();
    }

    /// <summary>Where the data came from, usually a file name.</summary>
    public string Name { get; }

    public int FirstYear { get; }

    /// <summary>The last year of recoveries.</summary>
    public int LastYear { get; }

    public int PartsPerYear => PartLengths.Count;

    /// <summary>The length of each part as a fraction of the year.</summary>
    public IReadOnlyList<double> PartLengths { get; }

    public IReadOnlyList<Fate> Fates { get; }

    /// <summary>The ages at tagging; empty in a study without ages.</summary>
    public IReadOnlyList<int> Ages { get; }

    /// <summary>Whether the oldest age stands for that age and all older ones.</summary>
    public bool OldestAgeIsOpen { get; }

    public IReadOnlyList<Cohort> Cohorts { get; }

    /// <summary>The names of the labels, such as Lake and Sex; empty in a study without groups.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each combination of labels that has animals, such as "Lake=West, Sex=M".</summary>
    public IReadOnlyList<string> Groups => GroupLabels.Select(group => group.Text).OfType<string>().ToReadOnly();

    /// <summary>Where animals were tagged or came back; empty in a study without regions.</summary>
    public IReadOnlyList<string> Regions { get; }

    public long TotalTagged => Cohorts.Sum(cohort => (long)cohort.Tagged);

    public long TotalRecovered => Cohorts.Sum(cohort => (long)cohort.Counts.Sum());

    /// <summary>For a matrix made from tag records, each release or return that it does not count, and why.</summary>
    public IReadOnlyList<RecordProblem> Skipped => Origin.Skipped;

    /// <summary>
    /// The files that the counts came from, how their columns were read, and what became of every row.
    /// </summary>
    public DataAccount Account => Origin.Account;

    /// <summary>What the counts cannot be trusted for, as values that a script can go by.</summary>
    public IReadOnlyList<Finding> Findings => field ??= Account.Findings.Concat(MatrixFindings.Of(this)).ToReadOnly();

    /// <summary>
    /// A SHA-256 digest of the counts and their labels. The name and the file layout play no part in it.
    /// </summary>
    public string Hash =>
        field ??= Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Content))).ToLowerInvariant();

    /// <summary>The cohorts that have animals in them.</summary>
    internal Cohort[] Releases { get; }

    /// <summary>The groups that have animals, in order. A study without labels has one, which is empty.</summary>
    internal Labels[] GroupLabels { get; }

    internal MatrixOrigin Origin { get; private init; }

    /// <summary>The cells of each period, in order.</summary>
    internal Outcome[] Outcomes { get; }

    internal bool HasRecoveryRegions => Outcomes[0].Region is not null;

    /// <summary>Whether the counts can show animals moving.</summary>
    internal bool HasMovement => HasRecoveryRegions && Regions.Count > 1;

    internal bool HasDoubleTags => Array.Exists(GroupLabels, group => group[LabelText.TagsAtRelease] == "2");

    /// <summary>Whether the counts can show tags being lost.</summary>
    internal bool ShowsTagLoss => HasDoubleTags && Outcomes[0].Tags is not null;

    internal bool HasReleaseTimes => Cohorts[0].ReleaseTime is not null;

    internal int Years => LastYear - FirstYear + 1;

    internal bool HasHighReward => Releases.Any(cohort => cohort.Reward == Reward.High);

    private string Content => field ??= WriteContent();

    /// <summary>Makes a matrix with one cohort a year.</summary>
    /// <param name="recovered">
    /// A row for each cohort, from its year of release on or padded with zeros on the left.
    /// </param>
    public static RecoveryMatrix Create(
        IReadOnlyList<int> tagged,
        IReadOnlyList<IReadOnlyList<int>> recovered,
        int firstYear = 1,
        int partsPerYear = 1
    ) => MatrixBuilder.FromArrays(tagged, recovered, firstYear, YearParts.Equal(partsPerYear));

    /// <summary>The triangle that the papers print, as text of the given width.</summary>
    public string ToText(int width = 80)
    {
        var table = new MatrixTable(this);
        var lines = TextGrid.Lines(table.Rows, table.FirstPeriod, width, table.LabelColumns);
        return string.Join(Environment.NewLine, [.. Words.Wrap(ToString(), width - 1), "", .. lines]);
    }

    public override string ToString() =>
        $"{Name}: {Words.Years(FirstYear, LastYear)}, {Words.Count(TotalTagged)} tagged, "
        + $"{Words.Count(TotalRecovered)} recovered"
        + (Skipped.Count > 0 ? $", {Words.Count(Skipped.Count)} skipped" : "");

    /// <summary>Whether both hold the same counts for the same cohorts and periods, whatever their names.</summary>
    public bool Equals(RecoveryMatrix? other) => ReferenceEquals(this, other) || Content == other?.Content;

    public override bool Equals(object? obj) => Equals(obj as RecoveryMatrix);

    public override int GetHashCode() => Content.GetHashCode(StringComparison.Ordinal);

    internal RecoveryMatrix WithOrigin(MatrixOrigin origin) =>
        new(Name, FirstYear, LastYear, PartLengths, Outcomes, Cohorts, OldestAgeIsOpen) { Origin = origin };

    internal RecoveryMatrix WithSkipped(IEnumerable<RecordProblem> skipped) =>
        WithOrigin(Origin with { Skipped = skipped.ToReadOnly() });

    internal RecoveryMatrix WithAccount(DataAccount account) => WithOrigin(Origin with { Account = account });

    internal RecoveryMatrix WithFacts(StudyFacts facts) => WithOrigin(Origin with { Facts = facts });

    internal RecoveryMatrix WithRecipe(string? recipe) => WithOrigin(Origin with { Recipe = recipe });

    /// <summary>A matrix of other rows, with the same periods and origin.</summary>
    internal RecoveryMatrix Rebuild(IEnumerable<MatrixRow> rows, string? name = null) =>
        MatrixBuilder.Build(name ?? Name, FirstYear, LastYear, PartLengths, rows).AsPartOf(this);

    /// <summary>
    /// With the origin of the matrix that it was cut from, and a note of the levels that it has lost.
    /// </summary>
    internal RecoveryMatrix AsPartOf(RecoveryMatrix whole)
    {
        var ofLabels = Labels
            .Intersect(whole.Labels)
            .SelectMany(label => whole.LevelsOf(label).Except(LevelsOf(label)));
        var ofRegions = Regions.Count > 0 ? whole.Regions.Except(Regions) : [];
        var origin = whole.Origin.LeftIn(this);
        return WithOrigin(origin with { Facts = origin.Facts.LeavingOut([.. ofLabels.Union(ofRegions)]) });
    }

    /// <summary>The levels of one label that have animals, in order.</summary>
    internal string[] LevelsOf(string label) =>
        [.. GroupLabels.Select(group => group[label]!).Distinct().Order(LabelText.Order)];

    internal IEnumerable<MatrixRow> Rows() =>
        Cohorts
            .SelectMany(cohort => Outcomes.Select((_, outcome) => RowOf(cohort, outcome)))
            .Where(row => row.Outcome.IsPossibleFor(row.Key));

    internal IEnumerable<string> PeriodNames() =>
        Sequences
            .Between(FirstYear, LastYear)
            .SelectMany(year => Sequences.Between(1, PartsPerYear).Select(part => PeriodName(year, part)));

    internal string PeriodName(int year, int part) => PartsPerYear == 1 ? $"{year}" : $"{year}{YearParts.Letter(part)}";

    /// <summary>The cells of all releases in one run, as the likelihood takes them.</summary>
    internal double[] Cells() => [.. Releases.SelectMany(cohort => cohort.Counts).Select(count => (double)count)];

    /// <summary>The same design with other counts, given in the order of <see cref="Cells"/>.</summary>
    internal RecoveryMatrix WithCells(string name, ReadOnlySpan<double> cells)
    {
        var cohorts = new List<Cohort>();
        foreach (var cohort in Cohorts)
        {
            var counts = new int[cohort.Counts.Length];
            if (cohort.Tagged > 0)
            {
                for (var cell = 0; cell < counts.Length; cell++)
                {
                    counts[cell] = (int)Math.Round(cells[cell]);
                }
                cells = cells[counts.Length..];
            }
            cohorts.Add(new Cohort(cohort.Key, cohort.Tagged, Outcomes.Length, counts));
        }
        return new RecoveryMatrix(name, FirstYear, LastYear, PartLengths, Outcomes, cohorts, OldestAgeIsOpen);
    }

    private MatrixRow RowOf(Cohort cohort, int outcome)
    {
        var counts = new int[cohort.Counts.Length / Outcomes.Length];
        for (var period = 0; period < counts.Length; period++)
        {
            counts[period] = cohort.Counts[(period * Outcomes.Length) + outcome];
        }
        return MatrixRow.Of(cohort.Key, cohort.Tagged, counts) with
        {
            AgeIsOpen = OldestAgeIsOpen && cohort.Age == Ages[^1],
            Outcome = Outcomes[outcome],
            Place = cohort.Places?[outcome] ?? Name,
        };
    }

    /// <summary>All that makes two matrices equal, as text: a line for the design, and one for each cohort.</summary>
    private string WriteContent()
    {
        var lengths = string.Join(',', PartLengths.Select(length => Words.Fixed(length, 8)));
        var outcomes = string.Join(',', Outcomes.Select(outcome => outcome.Describe(withFate: true)));
        var design = $"{FirstYear};{LastYear};{lengths};{outcomes};{OldestAgeIsOpen}";
        var cohorts = Releases.Select(cohort =>
            $"{cohort}{Words.Fixed(cohort.ReleaseTime, 10)};{cohort.Tagged};{string.Join(',', cohort.Counts)}"
        );
        return string.Join('\n', cohorts.Prepend(design));
    }
}
