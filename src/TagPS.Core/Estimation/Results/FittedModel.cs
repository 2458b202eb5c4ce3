using TagPS.Data;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>What a maximum-likelihood fit and a Bayesian one have in common.</summary>
public abstract class FittedModel
{
    private protected FittedModel(Plan plan, double[] observed)
    {
        Plan = plan;
        Observed = observed;
    }

    public abstract string Name { get; }

    public abstract TagModel Model { get; }

    /// <summary>The counts that were fitted, added up by year if the model asked for that.</summary>
    public abstract RecoveryMatrix Data { get; }

    public abstract bool Converged { get; }

    /// <summary>What the estimates cannot be trusted for, as values that a script can go by.</summary>
    public IReadOnlyList<Finding> Findings { get; private init; } = [];

    /// <summary>The text and the cure of each finding that is warned of.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>What a reader should know of the estimates, though nothing is wrong.</summary>
    public abstract IReadOnlyList<string> Notes { get; }

    internal Plan Plan { get; }

    /// <summary>The data of all components.</summary>
    internal double[] Observed { get; }

    /// <summary>The same without the model's outside estimates.</summary>
    internal ReadOnlySpan<double> StudyData => Observed.AsSpan(0, Plan.Outside.Start);

    /// <summary>The parameters at the maximum, or their posterior means.</summary>
    internal double[] Point { get; private protected init; } = [];

    /// <summary>For each datum: the chance of its cell, or the true value behind its measurement.</summary>
    internal double[] Predicted { get; private protected init; } = [];

    /// <summary>The estimates, with only such intervals as cost nothing more to find.</summary>
    internal IReadOnlyList<TagEstimate> Rows { get; private protected init; } = [];

    /// <summary>The findings, each with the rows that it touches.</summary>
    internal Caution[] Cautions
    {
        get;
        private protected init
        {
            field = value;
            Findings = value.Select(caution => caution.Finding).ToReadOnly();
        }
    } = [];

    /// <summary>The parameters, less those that an outside estimate pays for.</summary>
    internal abstract int FreedomFromCounts { get; }

    internal abstract FitMethod Method { get; }

    /// <summary>The estimates with their usual 95% intervals, which are found only once.</summary>
    internal abstract IReadOnlyList<TagEstimate> UsualEstimates { get; }

    /// <summary>The priors that were given, as they would be typed; empty if none were.</summary>
    internal virtual string PriorSetting => "";

    /// <summary>What its command needs, beside the model and the priors, to make the same fit again.</summary>
    internal virtual string RunSettings => "";

    /// <summary>A row for each possible cell, and if asked, one for each cohort's tags that never came back.</summary>
    public abstract IReadOnlyList<TagResidual> GetResiduals(bool includeNeverSeen = false);

    /// <summary>A short summary with the table of parameters, as text of the given width.</summary>
    public abstract string ToText(int width = 80);

    /// <summary>
    /// Refuses a fit that failed and has no numbers, and warns of one whose numbers are not to be relied on.
    /// </summary>
    internal abstract void CheckConverged(Work? work);

    /// <summary>
    /// The estimates, or those that pass a test, with the intervals asked for. An option that it cannot use is an
    /// error.
    /// </summary>
    internal abstract IReadOnlyList<TagEstimate> EstimatesWith(
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    );

    /// <summary>Estimates of quantities that the fit does not report of itself, in their order.</summary>
    internal abstract IReadOnlyList<DerivedEstimate> Derive(
        IReadOnlyList<Quantity> targets,
        IntervalOptions options,
        Work work
    );

    /// <summary>The test of fit for each set of cohorts.</summary>
    internal abstract LackOfFit[] LackOfFitOf(FitScope[] scopes, CancellationToken cancellation);

    /// <summary>How the free parameters would vary together from study to study.</summary>
    internal abstract SquareMatrix ParameterCovariance();

    /// <param name="group">Only the data of this group; all if it is left out.</param>
    internal Residuals Residuals(Labels? group = null) => Plan.Compare(Observed, Predicted, new Residuals(), group);

    /// <summary>The one test of fit, over all cohorts.</summary>
    internal abstract LackOfFit LackOfFit(CancellationToken cancellation = default);

    /// <summary>The finding that a fit which has not converged has.</summary>
    internal Finding NotConverged() => Findings.First(finding => finding.Kind == FindingKind.NotConverged);

    /// <summary>The row, with the findings that touch it and what they have to say in its note.</summary>
    /// <param name="place">Where it stands among the plan's quantities.</param>
    private protected TRow WithCautions<TRow>(TRow row, Plan plan, int place)
        where TRow : TagEstimate
    {
        if (Cautions.Length == 0 || row.Status == EstimateStatus.Fixed)
        {
            return row;
        }
        var planned = new PlannedRow(row, plan, place);
        var touching = Array.FindAll(Cautions, caution => caution.Touches(planned));
        var notes = touching.Select(caution => caution.NoteFor(planned)).Prepend(row.Note).OfType<string>().ToList();
        return row with
        {
            Findings = Array.ConvertAll(touching, caution => caution.Finding),
            Note = notes.Count == 0 ? null : string.Join(' ', notes),
        };
    }
}
