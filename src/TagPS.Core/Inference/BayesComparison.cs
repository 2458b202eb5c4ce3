using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>One model's standing among Bayesian fits of the same data.</summary>
public sealed record BayesComparisonRow : IComparisonRow
{
    internal BayesComparisonRow(string name, TagBayesFit fit, double waic)
    {
        Name = name;
        Fit = fit;
        WAIC = waic;
    }

    /// <summary>The fit's name, with the settings that set it apart from any others of that name.</summary>
    public string Name { get; }

    public double EffectiveParameters => Fit.EffectiveParameters;

    /// <summary>
    /// A model that lacks a rate for which its rivals have an outside estimate is charged what fitting that estimate
    /// would cost.
    /// </summary>
    public double WAIC { get; }

    public string Criterion { get; } = nameof(WAIC);

    public double Score => WAIC;

    public double Delta { get; internal init; }

    public double Weight { get; internal init; }

    /// <summary>If it is false, the row is not to be relied on.</summary>
    public bool Converged => Fit.Converged;

    public TagBayesFit Fit { get; }

    FittedModel IComparisonRow.Fit => Fit;

    /// <summary>The number of rows that are of its model, and share that model's weight.</summary>
    internal int Copies { get; init; } = 1;
}

/// <summary>Ranks Bayesian fits of the same data by WAIC.</summary>
public static class BayesComparison
{
    /// <summary>What a normal observation adds to WAIC when it has a parameter to itself.</summary>
    private static readonly double CostOfEstimate = 1 + Math.Log(2);

    /// <summary>
    /// The best first. A fit that did not converge draws a warning, and comes after those that did, with no weight.
    /// </summary>
    public static IReadOnlyList<BayesComparisonRow> Compare(IEnumerable<TagBayesFit> fits, Work? work = null)
    {
        var all = fits.ToList();
        ModelChecks.Require(
            all.Count > 0,
            "There are no fits to compare. Pipe in fits from Invoke-TagBayesFit.",
            "NoFits"
        );
        ModelComparison.RequireSameData(all);
        all.ForEach(fit => fit.CheckConverged(work));
        var estimates = all.SelectMany(ModelComparison.OutsideEstimates).Distinct().Count();
        double Charged(TagBayesFit fit) => fit.WAIC + (CostOfEstimate * (estimates - fit.Plan.Outside.Length));
        var names = ModelComparison.Names(all);
        var repeated = new RepeatedModels(all);
        repeated.Tell(names, work);
        BayesComparisonRow Row(TagBayesFit fit, int i) =>
            new(names[i], fit, Charged(fit)) { Copies = repeated.Copies(i) };
        var rows = all.Select(Row).OrderBy(row => (!row.Converged, row.WAIC)).ToList();
        double Support(BayesComparisonRow row) =>
            row.Converged == rows[0].Converged ? Math.Exp((rows[0].WAIC - row.WAIC) / 2) / row.Copies : 0;
        var total = rows.Sum(Support);
        return rows.Select(row => row with { Delta = row.WAIC - rows[0].WAIC, Weight = Support(row) / total })
            .ToReadOnly();
    }
}
