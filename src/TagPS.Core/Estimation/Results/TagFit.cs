using TagPS.Data;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A model fitted to a recovery matrix by maximum likelihood.</summary>
public sealed class TagFit : FittedModel
{
    private readonly Finding? doubtOfPoint;
    private LackOfFit? lackOfFit;

    /// <summary>Everything follows from the point, so a fit that is saved and read again is the same fit.</summary>
    /// <param name="doubtOfPoint">What is amiss with a point that came from a file.</param>
    internal TagFit(Plan plan, double[] observed, double[] point, bool converged, Finding? doubtOfPoint = null)
        : base(plan, observed)
    {
        this.doubtOfPoint = doubtOfPoint;
        Point = point;
        Converged = converged;
        var fitter = new Fitter(plan);
        fitter.Adopt(observed, point, converged);
        var settings = Model.Settings;
        Leanings = converged ? Leaning.Of(plan, fitter) : [];
        Rows = [.. plan.Quantities.Select((_, q) => Describe(q, fitter.Uncertainty, settings))];
        Leeways = converged ? NearBounds.Leeways(plan, Rows, fitter) : [];
        var estimated = Enumerable
            .Range(0, Rows.Count)
            .Where(q => Rows[q].Status == EstimateStatus.Estimated)
            .ToArray();
        var names = estimated.Select(q => Rows[q].Name).ToArray();
        Covariance = new LabelledTable(names, names, (i, j) =>
            fitter.Likelihood.Tape.Covariance(
                plan.QuantitySlots[estimated[i]],
                plan.QuantitySlots[estimated[j]],
                fitter.Uncertainty.Covariance
            )
        );
        Correlation = new LabelledTable(names, names, (i, j) =>
            i == j ? 1 : Covariance[i, j] / Math.Sqrt(Covariance[i, i] * Covariance[j, j])
        );

        fitter.Likelihood.Barrier = 0;
        LogLikelihood = fitter.Likelihood.Evaluate(Point);
        Predicted = fitter.Likelihood.Predict();
        ChiSquare = Residuals().ChiSquare;
        DegreesOfFreedom = plan.Structure.IsPossible.Count(possible => possible) - plan.Structure.Rank;
        Caution[] ofPoint = doubtOfPoint is null ? [] : [Caution.Of(doubtOfPoint)];
        Cautions = [.. ofPoint, .. FitFindings.Of(this)];
        Warnings = Finding.WarningsOf(Findings);
        Rows = [.. Rows.Select((row, q) => WithCautions(row, plan, q))];
    }

    public override string Name => Model.Name;

    public override TagModel Model => Plan.Model;

    public override RecoveryMatrix Data => Plan.Paths.Data;

    /// <summary>
    /// Parameters, known rates and derived rates, with 95% intervals: Wald's, or near a bound, from the profile
    /// likelihood.
    /// </summary>
    public IReadOnlyList<TagEstimate> Estimates => field ??= Converged ? WithDefaultIntervals() : Rows.ToReadOnly();

    /// <summary>Without the multinomial constants, as in the papers.</summary>
    public double LogLikelihood { get; }

    /// <summary>The number of parameters that the design can identify.</summary>
    public int ParameterCount => Plan.Structure.Rank;

    public double AIC => (-2 * LogLikelihood) + (2 * ParameterCount);

    /// <summary>With the number of tags released as the sample size.</summary>
    public double AICc => FitStatistics.CorrectedAic(LogLikelihood, ParameterCount, Plan.SampleSize);

    /// <summary>Pearson's statistic over every possible cell, and any outside estimates.</summary>
    public double ChiSquare { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>Null if the fit failed, or has as many parameters as cells.</summary>
    public double? PValue => Converged ? FitStatistics.PValue(ChiSquare, DegreesOfFreedom) : null;

    /// <summary>Of the parameters whose status is Estimated.</summary>
    public LabelledTable Covariance { get; }

    public LabelledTable Correlation { get; }

    public override bool Converged { get; }

    public override IReadOnlyList<string> Warnings { get; }

    public override IReadOnlyList<string> Notes => field ??= FitNotes.Of(this).ToReadOnly();

    /// <summary>For each row, as <see cref="Leaning.Of"/> gives them.</summary>
    internal double[] Leanings { get; }

    /// <summary>For each row, as <see cref="NearBounds.Leeways"/> gives them.</summary>
    internal double[] Leeways { get; }

    internal override int FreedomFromCounts => ParameterCount - Plan.Outside.Length;

    internal override FitMethod Method => FitMethod.MaximumLikelihood;

    internal override IReadOnlyList<TagEstimate> UsualEstimates => Estimates;

    public override IReadOnlyList<TagResidual> GetResiduals(bool includeNeverSeen = false)
    {
        RequireConverged();
        return ResidualRows.Of(this, includeNeverSeen);
    }

    public override string ToText(int width = 80) => string.Join(Environment.NewLine, FitSummary.Lines(this, width));

    public override string ToString() => Name;

    internal override LackOfFit LackOfFit(CancellationToken cancellation = default) =>
        lackOfFit ??= LackOfFitOf([FitScope.Whole(this)], cancellation)[0];

    internal override LackOfFit[] LackOfFitOf(FitScope[] scopes, CancellationToken cancellation) =>
        Estimation.LackOfFit.Of(this, scopes, cancellation);

    internal override void CheckConverged(Work? work) => RequireConverged();

    internal override IReadOnlyList<TagEstimate> EstimatesWith(
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    ) => ConfidenceIntervals.Of(this, options, where, work);

    internal override IReadOnlyList<DerivedEstimate> Derive(
        IReadOnlyList<Quantity> targets,
        IntervalOptions options,
        Work work
    )
    {
        RequireConverged();
        var plan = new Plan(Plan.Paths, [.. targets, .. Plan.Paths.Quantities]);
        var wider = new TagFit(plan, Observed, Point, converged: true, doubtOfPoint);
        var wanted = wider.Rows.Take(targets.Count).ToHashSet(ReferenceEqualityComparer.Instance);
        return [.. wider.EstimatesWith(options, wanted.Contains, work).Select(row => new DerivedEstimate(row))];
    }

    /// <summary>The inverse of the expected information, in the parameters that are not on a bound.</summary>
    internal override SquareMatrix ParameterCovariance()
    {
        var likelihood = new Likelihood(Plan);
        likelihood.Load(Observed);
        likelihood.Evaluate(Point);
        likelihood.Differentiate(InformationKind.Expected);
        bool[] isInside = [.. Point.Zip(Plan.Parameters, (x, parameter) => x > parameter.Lower && x < parameter.Upper)];
        var sweep = new Sweep(Point.Length);
        sweep.Run(likelihood.Information, isInside, 1e-9, 1e-9);
        var inverse = new SquareMatrix(Point.Length);
        sweep.Invert(inverse);
        return inverse;
    }

    /// <summary>
    /// A workspace standing at this fit's answer, for its own plan or for one that reports other quantities.
    /// </summary>
    internal Fitter Resume(Plan? plan = null)
    {
        RequireConverged();
        var fitter = new Fitter(plan ?? Plan);
        fitter.Adopt(Observed, Point, converged: true);
        return fitter;
    }

    internal void RequireConverged()
    {
        if (!Converged)
        {
            throw new TagPSException("NotConverged", NotConverged().Warning);
        }
    }

    private static (double Value, double StandardError, string Status) OfFailedFit(Quantity quantity) =>
        quantity.Formula.IsKnown
            ? (quantity.Formula.Offset, double.NaN, EstimateStatus.Fixed)
            : (double.NaN, double.NaN, EstimateStatus.Failed);

    private IReadOnlyList<TagEstimate> WithDefaultIntervals()
    {
        var intervals = new DefaultIntervals(this, WaldInterval.Usual, CancellationToken.None);
        return Enumerable.Range(0, Rows.Count).Select(intervals.Of).ToReadOnly();
    }

    private TagEstimate Describe(int q, Uncertainty uncertainty, string settings)
    {
        var quantity = Plan.Quantities[q];
        var (value, error, status) = Converged ? uncertainty.Of(q) : OfFailedFit(quantity);
        var estimate = new TagEstimate(Name, quantity, status)
        {
            Estimate = double.IsFinite(value) ? value : null,
            Data = Data.Name,
            Settings = settings,
        };
        if (double.IsNaN(error))
        {
            var restsOnCeiling = Converged && !Plan.Structure.Confounded[q] && uncertainty.RestsOnCeiling(q);
            return estimate with { Note = restsOnCeiling ? FitNotes.AtCeiling(status) : null };
        }
        var (lower, upper) = WaldInterval.Of(quantity, value, error);
        var leans = !double.IsNaN(Leanings[q]);
        return estimate with
        {
            StandardError = error,
            Lower = lower,
            Upper = upper,
            Interval = DefaultIntervals.Wald,
            LeansOnBound = leans,
            Note = leans ? FitNotes.Leans : null,
        };
    }
}
