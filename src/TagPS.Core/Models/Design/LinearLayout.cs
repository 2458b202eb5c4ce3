using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// A sum or a trend: linear in the log of a rate, or the logit of a probability. Each level of each term has a column,
/// and another for its slope if the term has a trend. A sum also has an intercept, and drops the columns that it does
/// not need.
/// </summary>
internal sealed class LinearLayout : Layout
{
    /// <summary>Wide enough for several groups without returns to run off together.</summary>
    private const double SumLimit = 60;

    /// <summary>
    /// Columns are counted before the redundant ones go, so there may be more of them than of parameters.
    /// </summary>
    private const int MostColumns = 3 * Limits.FreeParameters;

    private static readonly bool[] LevelOnly = [false];
    private static readonly bool[] LevelAndSlope = [false, true];

    private readonly RateUse use;
    private readonly List<Column> columns;
    private readonly Dictionary<(ResolvedTerm? Term, Address Level, bool IsSlope), int> places = [];

    /// <summary>For each column; null if it was dropped.</summary>
    private readonly Coefficient?[] coefficients;

    /// <summary>For each column, the value from which its coefficient is measured. It is 0 except for q.</summary>
    private readonly double[] origins;

    /// <summary>For a sum, the combinations of columns that the cohorts meet.</summary>
    private readonly RowSpace? met;

    public LinearLayout(ResolvedRate rate, List<MetCell> cells, Study study)
    {
        use = rate.Use;
        columns = Columns(cells);
        if (columns.Count > MostColumns)
        {
            throw Design.TooManyParameters(study);
        }
        if (use.Rate.IsSum && cells.Count > 0)
        {
            var distinct = cells
                .Select(cell => (Standing.Estimated)cell.Standing)
                .DistinctBy(cell => cell.Address)
                .ToList();
            columns = InOrderOfPreference(rate.Terms, columns, cells[0].Order);
            met = Span(distinct);
            // Terms that each cover only some cells need not add up to a constant, and then the sum has no intercept.
            if (!IsImplied(met))
            {
                columns.RemoveAt(0);
                met = Span(distinct);
            }
        }
        Place();
        origins = Origins(cells);
        coefficients =
        [
            .. columns.Select((column, c) => IsKept(c) ? new Coefficient(ParameterOf(c), column.FirstMet) : null),
        ];
        Findings = [.. rate.Terms.Where(HasLostItsSlopes).Select(term => LostTrend(term.Trend!.Name))];

        Finding LostTrend(string series) =>
            new(
                FindingKind.TrendNotEstimable,
                use.Kind.Word,
                $"{use.Setting} has no slope for {series}, because its other terms already fit all that "
                    + $"{series} could.",
                "To estimate the slope, leave out the term that it repeats."
            )
            {
                PlainText = $"The trend of {use.Kind.Symbol} in {series} cannot be told from the model's other terms.",
                Rate = use.Kind.Word,
            };
    }

    public override IEnumerable<Coefficient> Coefficients => coefficients.OfType<Coefficient>();

    public override IEnumerable<Finding> Findings { get; }

    private bool HasIntercept => columns is [{ Term: null }, ..];

    public override Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        FormulaAt(cell, positions, offset: 0);

    /// <param name="offset">What is added in the log or the logit.</param>
    public Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions, Formula offset)
    {
        // A cell that no cohort meets has a value only if it does not depend on which columns were dropped.
        if (Row(cell) is not { } row || met?.Contains(Scaled(row)) == false)
        {
            return Formula.Missing;
        }
        var linear = offset;
        var logOfUnit = 0.0;
        foreach (var (column, value) in row)
        {
            linear += (coefficients[column]?.At(positions) ?? 0) * value;
            logOfUnit += origins[column];
        }
        return use.Kind.HasLogitLink ? Formula.Logistic(linear) : Formula.Exp(linear) * Math.Exp(logOfUnit);
    }

    public override Quantity Describe(Quantity row, Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        row with
        {
            IsDerived = true,
            IsLinked = true,
        };

    public override IEnumerable<Quantity> CoefficientRows(Dictionary<Coefficient, int> positions)
    {
        var names = new HashSet<string>();
        var kept = Enumerable.Range(0, columns.Count).Where(c => coefficients[c] is not null);
        foreach (var c in kept.OrderBy(c => columns[c].Rank))
        {
            var column = columns[c];
            var coefficient = coefficients[c]!;
            var role = RoleOf(column);
            var trend = use.Rate.IsSum && column.IsSlope ? column.Term!.Trend!.Name : null;
            var lead = string.Join(", ", new[] { use.Gear, trend }.OfType<string>());
            var name = column.Level.Name(
                $"{use.Kind.Symbol} {role.ToString().ToLowerInvariant()}",
                lead.Length == 0 ? null : lead
            );
            if (!names.Add(name))
            {
                // Two terms can each have a level called "other".
                var term = Array.IndexOf(use.Rate.Terms, column.Term!.Written) + 1;
                name = $"{name[..^1]}, term {term}]";
            }
            var value = coefficient.At(positions) + origins[c];
            yield return new Quantity(use.Kind, column.Level, value, use.Gear)
            {
                Name = name,
                Parameter = use.Kind.Word + role,
                FreeIndex = positions[coefficient],
                Rank = column.Rank,
                Lower = double.NegativeInfinity,
                Upper = double.PositiveInfinity,
            };
        }
    }

    private static List<Column> Columns(List<MetCell> cells) =>
        [
            .. (
                from cell in cells
                from entry in ((Standing.Estimated)cell.Standing).Entries
                from isSlope in entry.Term.Trend is null ? LevelOnly : LevelAndSlope
                select new Column(entry.Term, entry.Level, isSlope, cell.Order)
            ).DistinctBy(column => (column.Term, column.Level, column.IsSlope)),
        ];

    /// <summary>
    /// A column is dropped if those before it can make it. So the intercept comes first, each term's first level comes
    /// after all the other levels and serves as the base, and the slopes come last.
    /// </summary>
    private static List<Column> InOrderOfPreference(
        IReadOnlyList<ResolvedTerm> terms,
        List<Column> columns,
        int firstMet
    )
    {
        var byLevel = Comparer<Address>.Create(
            (a, b) => a.Levels.Zip(b.Levels, (x, y) => x.First.CompareTo(y.First)).FirstOrDefault(order => order != 0)
        );
        var byTerm = columns.ToLookup(column => column.Term);
        var ranked = terms
            .SelectMany(term => byTerm[term].OrderBy(column => column.IsSlope).ThenBy(column => column.Level, byLevel))
            .Select((column, i) => column with { Rank = i + 2, FirstMet = firstMet })
            .ToList();
        var levels = ranked.FindAll(column => !column.IsSlope);
        var bases = levels.DistinctBy(column => column.Term).Reverse().ToList();
        return
        [
            new Column(null, Address.Everywhere, false, firstMet, Rank: 1),
            .. levels.Except(bases),
            .. bases,
            .. ranked.Where(column => column.IsSlope),
        ];
    }

    /// <summary>
    /// Whether the terms could make the intercept without it: some dropped column must then draw on it.
    /// </summary>
    private static bool IsImplied(RowSpace space) => !space.Contains([new(0, 1)]);

    private bool IsKept(int column) => met?.Leads(column) != false;

    private double[] Origins(List<MetCell> cells)
    {
        if (use.EffortAt is not { } effortAt)
        {
            return [.. columns.Select(column => RoleOf(column) == ParameterRole.Intercept ? Math.Log(use.Unit) : 0)];
        }
        var covered = cells
            .SelectMany((cell, place) => LevelColumns(cell).Select(column => (Column: column, Place: place)))
            .ToLookup(each => each.Column, each => each.Place);
        double[] effort = [.. cells.Select(cell => effortAt(cell.Cell))];
        return EffortOffsets.Of(effort, [.. columns.Select((_, c) => covered[c].ToArray())]);

        IEnumerable<int> LevelColumns(MetCell cell) =>
            (Row((Standing.Estimated)cell.Standing) ?? [])
                .Select(element => element.Column)
                .Where(c => IsKept(c) && !columns[c].IsSlope);
    }

    private RowSpace Span(List<Standing.Estimated> cells)
    {
        Place();
        var space = new RowSpace(columns.Count);
        cells.ForEach(cell => space.Add(Scaled(Row(cell)!)));
        return space;
    }

    private void Place()
    {
        places.Clear();
        for (var c = 0; c < columns.Count; c++)
        {
            places[(columns[c].Term, columns[c].Level, columns[c].IsSlope)] = c;
        }
    }

    /// <summary>A cell's values in the columns; null if it has a level that no cohort meets.</summary>
    private List<RowSpace.Element>? Row(Standing.Estimated cell)
    {
        List<RowSpace.Element> row = HasIntercept ? [new(0, 1)] : [];
        foreach (var (term, level, trend) in cell.Entries)
        {
            if (!places.TryGetValue((term, level, false), out var column) || double.IsNaN(trend))
            {
                return null;
            }
            row.Add(new(column, 1));
            if (term.Trend is not null)
            {
                row.Add(new(places[(term, level, true)], trend));
            }
        }
        return row;
    }

    /// <summary>
    /// With every series on the scale of its range, so that its units do not decide what is redundant.
    /// </summary>
    private List<RowSpace.Element> Scaled(List<RowSpace.Element> row) =>
        row.ConvertAll(element => element with { Value = element.Value * columns[element.Column].Unit });

    private ParameterRole RoleOf(Column column)
    {
        if (column.IsSlope)
        {
            return ParameterRole.Slope;
        }
        return column.Term is null || !use.Rate.IsSum ? ParameterRole.Intercept : ParameterRole.Effect;
    }

    private FreeParameter ParameterOf(int c)
    {
        var column = columns[c];

        // Without an intercept, the effects must start at the size of the rate themselves.
        var role = RoleOf(column);
        if (role == ParameterRole.Effect && !HasIntercept)
        {
            role = ParameterRole.Intercept;
        }
        var limit = use.Rate.IsSum ? SumLimit : FreeParameter.Ceiling;
        var isLogRate = !use.Rate.IsSum && role == ParameterRole.Intercept && use.Kind.Scale != RateScale.Probability;
        var sharesUnit = use.EffortAt is null && role == ParameterRole.Intercept;
        return new FreeParameter(use.Kind, role, -limit, isLogRate ? Math.Log(limit) : limit, column.Unit)
        {
            SeriesSD = column.IsSlope ? column.Term!.Trend!.SD : 1,
            LogOfRateUnit = sharesUnit ? Math.Log(use.Unit) : origins[c],
        };
    }

    private bool HasLostItsSlopes(ResolvedTerm term)
    {
        var slopes = Enumerable
            .Range(0, columns.Count)
            .Where(c => columns[c].Term == term && columns[c].IsSlope)
            .ToList();
        return slopes.Count > 0 && slopes.TrueForAll(c => coefficients[c] is null);
    }

    /// <param name="Term">Null for the intercept of a sum.</param>
    /// <param name="Rank">Where a sum's coefficient stands in a table of estimates.</param>
    private sealed record Column(ResolvedTerm? Term, Address Level, bool IsSlope, int FirstMet, int Rank = 0)
    {
        public double Unit => IsSlope && Term!.Trend!.Range > 0 ? 1 / Term.Trend.Range : 1;
    }
}
