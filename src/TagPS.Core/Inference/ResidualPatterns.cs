using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>A set of cells with more or fewer returns than chance explains.</summary>
public sealed record ResidualPattern
{
    internal ResidualPattern(string kind, int? year, double score, double pValue, string message) =>
        (Kind, Year, Score, PValue, Message) = (kind, year, score, pValue, message);

    /// <summary>Diagonal (new tags), Row (one release) or Column (one year).</summary>
    public string Kind { get; }

    /// <summary>The release year of a row, or the recovery year of a column.</summary>
    public int? Year { get; }

    /// <summary>The excess of returns in standard deviations; negative for a shortfall.</summary>
    public double Score { get; }

    /// <summary>Allowing for the number of rows or columns that were looked at.</summary>
    public double PValue { get; }

    public string Message { get; }

    public override string ToString() => $"{Kind}: {Message}";
}

/// <summary>
/// Tests the total residual of the diagonal, of each row and of each column. Fitting soaks up part of any total, so its
/// variance is the multinomial one less what the parameters explain.
/// </summary>
internal sealed class ResidualPatterns
{
    private const double Significance = 0.01;

    private readonly TagFit fit;
    private readonly double[] expected;
    private readonly double[][] slopes;
    private readonly SquareMatrix covariance;

    private ResidualPatterns(TagFit fit)
    {
        this.fit = fit;
        var (plan, likelihood) = (fit.Plan, fit.Resume().Likelihood);
        expected = plan.ExpectedCounts(fit.Probabilities);
        likelihood.Evaluate(fit.Point);
        likelihood.Differentiate(InformationKind.Expected);
        var sweep = new Sweep(fit.Point.Length);
        sweep.Run(likelihood.Information, [.. fit.Point.Zip(plan.Parameters, (x, parameter) => x > parameter.Lower && x < parameter.Upper)], 1e-9, 1e-9);
        sweep.Invert(covariance = new SquareMatrix(fit.Point.Length));
        slopes = [.. fit.Point.Select((_, i) => Slopes(likelihood, i))];
    }

    public static IEnumerable<ResidualPattern> Find(TagFit fit)
    {
        var (plan, data, patterns) = (fit.Plan, fit.Data, new ResidualPatterns(fit));
        var rows = data.Releases.Select((_, r) => Sequences.Between(plan.CellStart[r], plan.CellStart[r + 1] - 1).Select(cell => (Release: r, Cell: cell)).ToArray()).ToArray();
        var diagonals = new[] { data.PartsPerYear, 1 }.Distinct().Select(parts => new CellSet(
            null, "newly tagged animals" + (parts < data.PartsPerYear ? " in their first part of a year" : ""), [.. rows.SelectMany(row => row.Take(parts * plan.Fates))]));
        var releases = rows.Select((row, r) => new CellSet(data.Releases[r].Year, $"the release of {data.Releases[r]}", row));
        var years = rows.SelectMany(row => row).GroupBy(at => TagFit.Locate(plan, at.Release, at.Cell).Year).Select(year => new CellSet(year.Key, $"the year {year.Key}", [.. year]));
        return patterns.Test("Diagonal", diagonals, "New tags may not have mixed, or old ones may be fouled. Try NonMixed, PartialMixing or Brownie0.").Take(1)
            .Concat(patterns.Test("Row", releases, "Check the number tagged, and that release's tag loss and handling."))
            .Concat(patterns.Test("Column", years, "Fishing or reporting may have been unusual that year. Give it a rate of its own."))
            .OrderBy(pattern => pattern.PValue);
    }

    private double[] Slopes(Likelihood likelihood, int parameter)
    {
        const double Nudge = 1e-7;
        var (point, probabilities) = (fit.Point.ToArray(), new double[expected.Length]);
        point[parameter] += Nudge;
        likelihood.Evaluate(point);
        likelihood.CellProbabilities(probabilities);
        return [.. fit.Plan.ExpectedCounts(probabilities).Zip(expected, (nudged, count) => (nudged - count) / Nudge)];
    }

    private IEnumerable<ResidualPattern> Test(string kind, IEnumerable<CellSet> sets, string cause)
    {
        var scored = sets.Select(set => (Set: set, Score: Score(set.Cells))).Where(each => each.Score is not null).ToList();
        return
            from each in scored
            let score = each.Score!.Value
            let p = Math.Min(1, FitStatistics.PValue(score * score, 1)!.Value * scored.Count)
            where p < Significance
            orderby p
            select new ResidualPattern(kind, each.Set.Year, score, p, $"{(score > 0 ? "More" : "Fewer")} returns than expected from {each.Set.Label} ({Words.PValue(p)}). {cause}");
    }

    /// <summary>Null where the model fits the total by construction, or too few returns are expected for a normal test.</summary>
    private double? Score((int Release, int Cell)[] cells)
    {
        var multinomial = cells.GroupBy(at => at.Release, at => expected[at.Cell]).Sum(row => row.Sum() * (1 - (row.Sum() / fit.Plan.Releases[row.Key].Tagged)));
        var gradient = Array.ConvertAll(slopes, slope => cells.Sum(at => slope[at.Cell]));
        var variance = multinomial - gradient.Select((a, i) => a == 0 ? 0 : a * gradient.Select((b, j) => b * covariance[i, j]).Sum()).Sum();
        return variance < Math.Max(0.02 * multinomial, 2) ? null : cells.Sum(at => fit.Counts[at.Cell] - expected[at.Cell]) / Math.Sqrt(variance);
    }

    private sealed record CellSet(int? Year, string Label, (int Release, int Cell)[] Cells);
}
