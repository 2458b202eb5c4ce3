using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>Tables of estimates.</summary>
internal static class RateTables
{
    /// <summary>
    /// The best model's rates by year, for each age and group that has its own. Of very many, it shows an even
    /// selection.
    /// </summary>
    public static Table ByYear(Analysis analysis, int mostRows)
    {
        var kinds = analysis.Family.YearlyRates;
        var paths = analysis.Best.Fit.Plan.Paths;
        RateColumn ColumnOf(RateKind kind) => new(analysis.Rate(kind), cell => paths.Find(kind, cell));
        var columns = Array.ConvertAll(kinds, ColumnOf);
        var resolution = Resolution.Finest(columns.Select(column => column.Resolution)).Without(RateFactor.Part);
        var all = Strata(resolution, analysis, columns);
        var strata = Excerpt.Spread(all, Math.Max(1, mostRows / analysis.Data.Years));
        Entry[] Row(Stratum stratum, Cell cell) =>
            [stratum.Name, Entry.Whole(cell.Year), .. columns.Select(column => Entry.Of(column.At(cell)))];
        var rows = strata.SelectMany(stratum => stratum.Cells, Row).ToList();

        var hasSelectivity = analysis.Rate(RateKind.Selectivity).Count > 0;
        string Header(RateKind kind) => kind == RateKind.FishingMortality && hasSelectivity ? "Full F" : kind.Symbol;
        var meanings = analysis.Family.SplitsMortality
            ? "F, M and Z are fishing, natural and total mortality per year. "
                + "S is the fraction that survives the year, and u the fraction that is harvested."
            : "S is the fraction that survives the year, and Z is total mortality per year. "
                + "The recovery rate f is the fraction of tags at large that come back.";
        var caption = $"Rates from {analysis.Best.Name}, with 95% intervals. {meanings}";
        if (hasSelectivity)
        {
            caption +=
                " Full F is that of fully recruited animals. "
                + "Younger ones meet only part of it, as their Z, S and u show.";
        }
        var rates = rows.SelectMany(row => row[2..]);
        if (rates.Any(entry => entry.Number is null))
        {
            caption += " A dash is a rate that these data cannot determine.";
        }
        if (rates.Any(entry => entry.RestsOnPrior))
        {
            caption += " A star marks a rate that rests on its prior.";
        }
        caption += Excerpt.Some(strata.Count, all.Count, "ages or groups");

        string[] header = ["Group", "Year", .. kinds.Select(Header)];
        return new Table("Rates by year", caption, header, rows) { HasSubheadings = true }.WithoutEmptyColumns();
    }

    /// <summary>
    /// The best model's other rates, such as selectivity, where they are few enough to stand beside the main ones.
    /// </summary>
    public static Table Others(Analysis analysis)
    {
        const int MostValues = 8;
        RateKind[] kinds =
        [
            RateKind.Selectivity,
            RateKind.Catchability,
            RateKind.ReportingRate,
            RateKind.ReleasedReportingRate,
            RateKind.DeadReportingRate,
            RateKind.TagRetention,
            RateKind.SheddingRate,
            RateKind.TaggingSurvival,
        ];
        var rows = kinds
            .Select(analysis.Rate)
            .Where(rate => rate.Count <= MostValues && rate.Exists(row => row.Status != EstimateStatus.Fixed))
            .SelectMany(rate => rate);
        return Of(
            "Other rates",
            $"Other rates from {analysis.Best.Name}, with 95% intervals.",
            [.. rows.Select(row => ("", row))],
            ""
        );
    }

    /// <param name="rows">Each with the subheading under which it stands.</param>
    public static Table Of(string name, string caption, List<(string Under, TagEstimate Row)> rows, string subheading)
    {
        string[] header = [subheading, "Name", "Rate", "Estimate", "SE", "Status"];
        var entries = rows.ConvertAll(each => Entries(each.Under, each.Row));
        return new Table(name, caption, header, entries) { HasSubheadings = true }.WithoutEmptyColumns();
    }

    private static Entry[] Entries(string subheading, TagEstimate row) =>
        [
            subheading,
            row.Name,
            RateLabels.Name(row.Parameter),
            Entry.Of(row),
            Entry.Rate(row.StandardError),
            Status(row),
        ];

    private static string Status(TagEstimate row) =>
        row switch
        {
            { Status: EstimateStatus.AtBound, Estimate: null } => "No finite estimate",
            { Status: EstimateStatus.AtBound } => "At a bound",
            { Status: EstimateStatus.Fixed } => "Known",
            { Status: EstimateStatus.RestsOnPrior } => "Rests on its prior",
            { LeansOnBound: true } => "Leans on a bound",
            _ => row.Status,
        };

    /// <summary>
    /// The sets of cells that make one table each. Neighbouring ages with the same rates are one set.
    /// </summary>
    private static List<Stratum> Strata(Resolution resolution, Analysis analysis, RateColumn[] columns)
    {
        var strata = new List<Stratum>();
        var bySet = resolution.YearlyCells(analysis.Data).GroupBy(cell => cell with { Year = 0 });
        foreach (var cells in bySet.OrderBy(set => (set.Key.Labels, set.Key.ReleaseYear, set.Key.AtLarge, set.Key.Age)))
        {
            var stratum = new Stratum(
                [.. cells.OrderBy(cell => cell.Year)],
                resolution.AddressOf(cells.Key).Without(RateFactor.Year)
            );
            if (strata is [.., var younger] && DifferOnlyInAge(younger, stratum))
            {
                strata[^1] = younger with { Oldest = stratum.Address };
            }
            else
            {
                strata.Add(stratum);
            }
        }
        return strata;

        bool DifferOnlyInAge(Stratum a, Stratum b) =>
            a.Cells[0] with { Age = null } == b.Cells[0] with { Age = null }
            && a.Cells.Zip(b.Cells).All(pair => HaveSameRates(pair.First, pair.Second));

        bool HaveSameRates(Cell a, Cell b) => columns.All(column => column.At(a)?.Estimate == column.At(b)?.Estimate);
    }

    /// <param name="Oldest">The last of several ages that it stands for.</param>
    private sealed record Stratum(List<Cell> Cells, Address Address, Address? Oldest = null)
    {
        public string Name
        {
            get
            {
                var levels = Address.Levels.Select(level => level.Axis == RateFactor.Age ? AllAges(level) : level);
                var name = string.Join(", ", levels.Select(RateLabels.Describe));
                return name.Length == 0 ? "" : char.ToUpperInvariant(name[0]) + name[1..];
            }
        }

        private Level AllAges(Level youngest) =>
            Oldest?.Levels.First(level => level.Axis == RateFactor.Age) switch
            {
                null => youngest,
                { Text: [.., '+'] } => youngest with { Text = $"{youngest.First}+" },
                var oldest => youngest with { Text = $"{youngest.First}-{oldest.First}" },
            };
    }

    /// <summary>Finds the row of one rate that holds at a cell.</summary>
    private sealed class RateColumn
    {
        private readonly Dictionary<Cell, TagEstimate> byCell = [];
        private readonly Dictionary<Formula, TagEstimate> byFormula = [];
        private readonly Func<Cell, Formula> formulaAt;

        /// <param name="formulaAt">Finds the rate at a cell that no tag passed through.</param>
        public RateColumn(List<TagEstimate> rows, Func<Cell, Formula> formulaAt)
        {
            this.formulaAt = formulaAt;
            Resolution = Resolution
                .Finest(rows.Select(row => row.Source.Quantity.Resolution).Distinct())
                .Without(RateFactor.Part);
            foreach (var row in rows)
            {
                byFormula.TryAdd(row.Source.Quantity.Formula, row);
                foreach (var cell in row.Source.Quantity.Cells)
                {
                    byCell.TryAdd(Resolution.Coarsen(cell), row);
                }
            }
        }

        public Resolution Resolution { get; }

        public TagEstimate? At(Cell cell) =>
            byCell.GetValueOrDefault(Resolution.Coarsen(cell)) ?? byFormula.GetValueOrDefault(formulaAt(cell));
    }
}
