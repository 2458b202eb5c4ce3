using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>A set of cells with more or fewer returns than chance explains.</summary>
public sealed record ResidualPattern
{
    internal ResidualPattern(string kind, int? year, double score, double pValue, string finding, string cause)
    {
        Kind = kind;
        Year = year;
        Score = score;
        PValue = pValue;
        Finding = finding;
        Message = $"{finding} {cause}";
    }

    /// <summary>Diagonal (new tags), Row (one release), Column (one year) or Group (one level of a label).</summary>
    public string Kind { get; }

    /// <summary>The release year of a row, or the recovery year of a column.</summary>
    public int? Year { get; }

    /// <summary>The excess of returns in standard deviations; negative for a shortfall.</summary>
    public double Score { get; }

    /// <summary>Allowing for the number of rows or columns that were looked at.</summary>
    public double PValue { get; }

    public string Message { get; }

    /// <summary>The labels of a row or a group; null if the pattern runs through all groups.</summary>
    public string? Group { get; internal init; }

    /// <summary>The message without its advice.</summary>
    internal string Finding { get; }

    public override string ToString() => $"{Kind}: {Message}";
}

/// <summary>
/// Tests the total residual of the diagonal, of each row, of each column and of each level of a label. Fitting soaks up
/// part of any total, so its variance is the multinomial one less what the parameters explain.
/// </summary>
internal sealed class ResidualPatterns
{
    private const double Significance = 0.01;
    private const int MostPatterns = 20;

    private readonly FittedModel fit;
    private readonly Block[] blocks;
    private readonly double[] expected;
    private readonly Likelihood likelihood;
    private readonly SquareMatrix covariance;

    private ResidualPatterns(FittedModel fit)
    {
        this.fit = fit;
        likelihood = new Likelihood(fit.Plan);
        blocks = [.. fit.Data.Releases.SelectMany((_, release) => BlocksOf(release))];
        expected = Expected(fit.Predicted);
        covariance = fit.ParameterCovariance();
    }

    public static IEnumerable<ResidualPattern> Find(FittedModel fit, double cHat = 1) =>
        new ResidualPatterns(fit).Select(cHat);

    /// <summary>
    /// A release's cells, cut wherever a set may begin or end: after the first part of a year, and after each year.
    /// </summary>
    private IEnumerable<Block> BlocksOf(int release)
    {
        var returns = fit.Plan.Returns;
        var year = fit.Data.Releases[release].Year;
        var start = returns.CellStart[release];
        var yearCells = fit.Data.PartsPerYear * returns.Outcomes;
        yield return new Block(release, year, start, start + returns.Outcomes);
        for (var end = start + yearCells; end <= returns.CellStart[release + 1]; end += yearCells, year++)
        {
            if (Math.Max(end - yearCells, start + returns.Outcomes) is var from && from < end)
            {
                yield return new Block(release, year, from, end);
            }
        }
    }

    private IEnumerable<CellSet> Sets()
    {
        var cohorts = fit.Data.Releases;
        var all = Enumerable.Range(0, blocks.Length).ToArray();
        var rows = all.ToLookup(b => blocks[b].Release);
        yield return new CellSet(
            "Diagonal",
            null,
            "newly tagged animals",
            Array.FindAll(all, b => blocks[b].Year == cohorts[blocks[b].Release].Year)
        );
        if (fit.Data.PartsPerYear > 1)
        {
            yield return new CellSet(
                "Diagonal",
                null,
                "newly tagged animals in their first part of a year",
                [.. rows.Select(row => row.First())]
            );
        }
        foreach (var row in rows)
        {
            yield return new CellSet("Row", cohorts[row.Key].Year, $"the release of {cohorts[row.Key]}", [.. row])
            {
                Group = cohorts[row.Key].Group,
            };
        }
        foreach (var year in all.GroupBy(b => blocks[b].Year))
        {
            yield return new CellSet("Column", year.Key, $"the year {year.Key}", [.. year]);
        }
        var labelled = rows.SelectMany(
            row => cohorts[row.Key].Key.Labels.All,
            (row, label) => (Label: label, Row: row)
        );
        foreach (var level in labelled.GroupBy(each => each.Label))
        {
            yield return new CellSet(
                "Group",
                null,
                $"the animals with {level.Key}",
                [.. level.SelectMany(each => each.Row)]
            )
            {
                Group = $"{level.Key}",
                Axis = level.Key.Name,
            };
        }
    }

    private string Cause(CellSet set) =>
        set.Kind switch
        {
            "Diagonal" => "New tags may not have mixed, or old ones may be fouled. " + ForNewTags(),
            "Row" => "Check the number tagged, and that release's tag loss and handling.",
            "Group" when fit.Data.HasMovement && set.Axis == LabelText.ReleaseRegion => ForRegion(),
            "Group" when set.Axis == LabelText.TagsAtRelease =>
                "Animals with two tags may be reported more often than those with one, "
                    + "or may lose their tags together.",
            "Group" => "That group may need rates of its own: add its label to a rate, as in 'Sex + Year'.",
            _ => "Check that year's counts. "
                + "If they are right, fishing or reporting was unusual, and needs a rate of its own.",
        };

    private string ForRegion()
    {
        var example = fit.Model.Family.SplitsMortality ? "-NaturalMortality Region" : "-Survival 'Year*Region'";
        var homing = fit.Model.Homing is null ? " Or try -Homing." : "";
        return $"That region may need rates of its own, as with {example}.{homing}";
    }

    /// <summary>The next thing to try for new tags, which is never what has just been fitted.</summary>
    private string ForNewTags() =>
        fit.Model switch
        {
            { Kind: ModelKind.Mixed } => "Try NonMixed or PartialMixing.",
            { Kind: ModelKind.NonMixed or ModelKind.PartialMixing, UnmixedCatchReleaseRate: null }
                when fit.Data.Fates.Contains(Fate.Released) => "Try -UnmixedCatchReleaseRate Year.",
            { Kind: ModelKind.PartialMixing } => "Try a longer -MixingTime, or NonMixed.",
            { Kind: ModelKind.NonMixed }
                when fit.Model.UnmixedFishingMortality is { IsKnown: true }
                    || fit.Model.FishingMortality is { IsKnown: true } => "Try -UnmixedFishingMortality Year.",
            { Kind: ModelKind.NonMixed } => "Try PartialMixing, and check the time of release.",
            { Kind: ModelKind.Seber } => "Try -Survival 'AtLarge(0; 1+)'.",
            { Kind: ModelKind.Brownie0 } => "Check the time of release, and what -NewTagRecoveryRate holds constant.",
            _ => "Try Brownie0.",
        };

    private double[] Expected(double[] probabilities) =>
        Array.ConvertAll(blocks, block => fit.Data.Releases[block.Release].Tagged * block.Sum(probabilities));

    /// <summary>For each set, how its expected total changes with each parameter.</summary>
    private double[][] Gradients(CellSet[] sets)
    {
        const double Nudge = 1e-7;
        var gradients = Array.ConvertAll(sets, _ => new double[fit.Point.Length]);
        var probabilities = new double[fit.Predicted.Length];
        double[] ExpectedAt(double[] point)
        {
            likelihood.Evaluate(point);
            likelihood.Predict(probabilities);
            return Expected(probabilities);
        }

        var unmoved = ExpectedAt(fit.Point);
        for (var parameter = 0; parameter < fit.Point.Length; parameter++)
        {
            var point = fit.Point.ToArray();
            point[parameter] += Nudge;
            var nudged = ExpectedAt(point);
            for (var s = 0; s < sets.Length; s++)
            {
                gradients[s][parameter] = sets[s].Blocks.Sum(b => nudged[b] - unmoved[b]) / Nudge;
            }
        }
        return gradients;
    }

    /// <summary>
    /// Takes the strongest pattern, allows for it, and looks again: one fault leaks into every set that crosses it.
    /// </summary>
    private IEnumerable<ResidualPattern> Select(double cHat)
    {
        var sets = Sets().ToArray();
        var gradients = Gradients(sets);
        var excess = Array.ConvertAll(sets, set =>
            set.Blocks.Sum(b => blocks[b].Sum(fit.Observed) - expected[b]) / Math.Sqrt(cHat)
        );
        var raw = Array.ConvertAll(sets, set => Multinomial(set)(set));
        var variance = raw.Select((own, s) => own - Vectors.Dot(gradients[s], Solve(gradients[s]))).ToArray();
        // A total that the model fits by construction, or with too few returns for a normal test, is not looked at.
        bool IsTestable(int s) => variance[s] >= Math.Max(0.02 * raw[s], 2);
        var looks = Enumerable.Range(0, sets.Length).Where(IsTestable).ToLookup(s => sets[s].Kind);
        double PValue(int s) =>
            Math.Min(
                1,
                FitStatistics.PValue(excess[s] * excess[s] / variance[s], 1)!.Value * looks[sets[s].Kind].Count()
            );
        var allowedFor = new List<double[]>();
        int Strongest()
        {
            var testable = Enumerable.Range(0, sets.Length).Where(IsTestable);
            var byStrength = testable.OrderByDescending(s => excess[s] * excess[s] / variance[s]);
            return byStrength.FirstOrDefault(s => PValue(s) < Significance, -1);
        }

        while (allowedFor.Count < MostPatterns && Strongest() is >= 0 and var best)
        {
            var set = sets[best];
            var deviation = Math.Sqrt(variance[best]);
            var solved = Solve(gradients[best]);
            var score = excess[best] / deviation;
            var finding =
                $"{(score > 0 ? "More" : "Fewer")} returns than expected from {set.Label} "
                + $"({Words.PValue(PValue(best))}).";
            yield return new ResidualPattern(set.Kind, set.Year, score, PValue(best), finding, Cause(set))
            {
                Group = set.Group,
            };
            var covarianceWith = Multinomial(set);
            var loadings = new double[sets.Length];
            for (var s = 0; s < sets.Length; s++)
            {
                var ofParameters = Vectors.Dot(gradients[s], solved);
                var ofEarlier = allowedFor.Sum(earlier => earlier[s] * earlier[best]);
                loadings[s] = (covarianceWith(sets[s]) - ofParameters - ofEarlier) / deviation;
            }
            allowedFor.Add(loadings);
            for (var s = 0; s < sets.Length; s++)
            {
                excess[s] -= loadings[s] * score;
                variance[s] -= loadings[s] * loadings[s];
            }
        }
    }

    private double[] Solve(double[] gradient) =>
        [.. gradient.Select((_, i) => Vectors.Dot(covariance.Row(i), gradient))];

    /// <summary>The covariance of this set's total with another's, if the parameters were known.</summary>
    private Func<CellSet, double> Multinomial(CellSet set)
    {
        var own = set.Blocks.ToHashSet();
        var shares = set
            .Blocks.GroupBy(b => blocks[b].Release)
            .ToDictionary(row => row.Key, row => row.Sum(b => expected[b]) / fit.Data.Releases[row.Key].Tagged);
        return other =>
            other.Blocks.Sum(b =>
                expected[b] * ((own.Contains(b) ? 1 : 0) - shares.GetValueOrDefault(blocks[b].Release))
            );
    }

    /// <summary>Neighbouring cells of one release in one year.</summary>
    private readonly record struct Block(int Release, int Year, int Start, int End)
    {
        public double Sum(double[] byCell)
        {
            double sum = 0;
            for (var cell = Start; cell < End; cell++)
            {
                sum += byCell[cell];
            }
            return sum;
        }
    }

    private sealed record CellSet(string Kind, int? Year, string Label, int[] Blocks)
    {
        public string? Group { get; init; }

        /// <summary>For the animals with one level of a label, that label.</summary>
        public string? Axis { get; init; }
    }
}
