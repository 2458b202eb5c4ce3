using TagPS.Data;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>The posterior of a model, given a recovery matrix.</summary>
public sealed class TagBayesFit : FittedModel
{
    private readonly PriorDoubts doubts;
    private Replication? replication;

    /// <summary>Everything follows from the draws, so a fit that is saved and read again is the same fit.</summary>
    internal TagBayesFit(
        Plan plan,
        double[] observed,
        BayesOptions options,
        PosteriorSummary summary,
        CancellationToken cancellation
    )
        : base(plan, observed)
    {
        Options = options;
        Summary = summary;
        Predictions = Predictions.Of(plan, observed, summary.Draws, cancellation);
        Point = Array.ConvertAll(summary.Draws.ByParameter, draws => draws.Average());
        Predicted = Predictions.Predicted;
        var marginals = plan
            .Quantities.Zip(summary.Marginals)
            .Where(each => each.First.ParameterIndex >= 0)
            .ToDictionary(each => each.First.ParameterIndex, each => each.Second!);
        Priors = PriorChoice
            .For(plan, options.Priors)
            .Select(prior => new TagPrior(prior, marginals[prior.Quantity.FreeIndex].Overlap(prior)))
            .ToReadOnly();
        doubts = new PriorDoubts(this);
        var settings = string.Join(' ', new[] { Model.Settings, PriorSetting }.Where(text => text.Length > 0));
        BayesEstimate[] rows = [.. plan.Quantities.Select((_, q) => Describe(q, doubts.NoteOn(plan, q), settings))];
        Rows = rows;
        Cautions = [.. BayesFindings.Of(this, doubts)];
        Warnings = Finding.WarningsOf(Findings);
        Estimates = rows.Select((row, q) => WithCautions(row, plan, q)).ToReadOnly();
        Rows = Estimates;
    }

    public override string Name => Model.Name;

    public override TagModel Model => Plan.Model;

    public override RecoveryMatrix Data => Plan.Paths.Data;

    /// <summary>Parameters, known rates and derived rates, with 95% credible intervals.</summary>
    public IReadOnlyList<BayesEstimate> Estimates { get; }

    /// <summary>Of every parameter but the random effects, which are normal around 0 with their SD.</summary>
    public IReadOnlyList<TagPrior> Priors { get; }

    /// <summary>
    /// Whether every R-hat is below 1.01, every effective size is 400 or more, and fewer than 1 draw in 1,000 diverged.
    /// </summary>
    public override bool Converged => Summary.Converged;

    /// <summary>The draws on the way to which the sampler lost its path.</summary>
    public int Divergences => Summary.Draws.Divergences;

    /// <summary>On the scale of AIC, with each tagged animal as one observation.</summary>
    public double WAIC => Predictions.Waic;

    /// <summary>
    /// What WAIC charges for: about the number of parameters that the data, and not the priors, determine.
    /// </summary>
    public double EffectiveParameters => Predictions.EffectiveParameters;

    public int Chains => Summary.Draws.Chains;

    /// <summary>In each chain.</summary>
    public int Draws => Summary.Draws.PerChain;

    public int Seed => Options.Seed;

    public override IReadOnlyList<string> Warnings { get; }

    public override IReadOnlyList<string> Notes =>
        field ??= FitNotes.Of(this).Concat(NotedPulls.Select(pull => pull.Warning)).ToReadOnly();

    internal BayesOptions Options { get; }

    internal PosteriorSummary Summary { get; }

    internal Predictions Predictions { get; }

    internal override int FreedomFromCounts => (int)Math.Round(EffectiveParameters) - Plan.Outside.Length;

    internal override FitMethod Method => FitMethod.Bayesian;

    internal override IReadOnlyList<TagEstimate> UsualEstimates => Estimates;

    internal override string PriorSetting
    {
        get
        {
            var entries = Options
                .Priors.OrderBy(prior => prior.Key, StringComparer.Ordinal)
                .Select(prior => $"{Words.Argument(prior.Key)} = {Words.Literal(prior.Value)}");
            return Options.Priors.Count == 0 ? "" : $"-Prior @{{ {string.Join("; ", entries)} }}";
        }
    }

    internal override string RunSettings
    {
        get
        {
            var warmUp = Options.WarmUp is { } moves ? $" -WarmUp {moves}" : "";
            return $"-Chains {Chains} -Draws {Draws} -Seed {Seed}{warmUp}";
        }
    }

    private IEnumerable<Finding> NotedPulls =>
        Findings.Where(finding => finding is { Kind: FindingKind.PriorsPull, IsWarning: false });

    /// <summary>The estimates, or those that pass a test, with credible intervals of another level.</summary>
    public IReadOnlyList<BayesEstimate> GetEstimates(double level, Func<TagEstimate, bool>? where = null)
    {
        _ = WaldInterval.Quantile(level);
        var chosen = Enumerable.Range(0, Estimates.Count).Where(q => where?.Invoke(Estimates[q]) != false);
        return chosen.Select(AtLevel).ToReadOnly();

        BayesEstimate AtLevel(int q)
        {
            var row = Estimates[q];
            if (Summary.Marginals[q] is not { } marginal || level == row.Level)
            {
                return row;
            }
            return row.WithLimitsOf([.. marginal.Draws.Order()], level);
        }
    }

    /// <summary>The draws of one rate that is not known, chain by chain.</summary>
    /// <param name="name">The Name of its row, such as F[1962].</param>
    public IReadOnlyList<double> GetDraws(string name) =>
        Summary.Marginals.Where((_, q) => Estimates[q].Name == name).FirstOrDefault()?.Draws.AsReadOnly()
        ?? throw new TagPSException(
            "UnknownName",
            $"{Name} has no draws of {Words.Quote(name)}. Give the Name of one of its estimates that is not known."
        );

    /// <summary>
    /// A row for each possible cell, and if asked, one for each cohort's tags that never came back. What is expected is
    /// the posterior mean.
    /// </summary>
    public override IReadOnlyList<TagResidual> GetResiduals(bool includeNeverSeen = false) =>
        ResidualRows.Of(this, includeNeverSeen);

    public override string ToText(int width = 80) => string.Join(Environment.NewLine, FitSummary.Lines(this, width));

    public override string ToString() => Name;

    internal Replication Replicate(CancellationToken cancellation) =>
        replication ??= Replication.Of(this, [FitScope.Whole(this)], cancellation)[0];

    internal override LackOfFit LackOfFit(CancellationToken cancellation = default) =>
        Replicate(cancellation).AsLackOfFit();

    internal override LackOfFit[] LackOfFitOf(FitScope[] scopes, CancellationToken cancellation) =>
        Array.ConvertAll(Replication.Of(this, scopes, cancellation), replicated => replicated.AsLackOfFit());

    internal override SquareMatrix ParameterCovariance() => Summary.Draws.Covariance();

    internal override IReadOnlyList<TagEstimate> EstimatesWith(
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    )
    {
        ModelChecks.Require(
            options.ChosenMethod is null,
            $"-Interval does not apply to {Name}, a Bayesian fit, whose intervals come from its draws. Leave it out.",
            "UnusedSetting"
        );
        Method.RequireAllowed(options.CHat == 1 ? null : options.CHat);
        return GetEstimates(options.Level, where);
    }

    internal override IReadOnlyList<DerivedEstimate> Derive(
        IReadOnlyList<Quantity> targets,
        IntervalOptions options,
        Work work
    )
    {
        var plan = new Plan(Plan.Paths, targets);
        DrawLimit.Check(plan, Summary.Draws.Count);
        var byTarget = Summary.Draws.ByQuantity(plan, work.Cancellation);
        var derived = new List<DerivedEstimate>();
        for (var t = 0; t < targets.Count; t++)
        {
            var draws = byTarget[t] ?? [.. Enumerable.Repeat(targets[t].Formula.Offset, Summary.Draws.Count)];
            var sorted = draws.Order().ToArray();
            var doubt = doubts.NoteOn(plan, t);
            var row = new BayesEstimate(Name, targets[t], StatusOf(targets[t], doubt))
            {
                Estimate = sorted.Average(),
                Interval = BayesEstimate.Credible,
                Note = NoteOf(doubt),
            };
            row = row.WithLimitsOf(sorted, options.Level);
            derived.Add(new DerivedEstimate(WithCautions(row, plan, t), draws));
        }
        return derived;
    }

    internal override void CheckConverged(Work? work)
    {
        if (!Converged)
        {
            work?.Warning?.Invoke(NotConverged().Warning);
        }
    }

    private string StatusOf(Quantity quantity, string? doubt)
    {
        if (!Converged)
        {
            return EstimateStatus.NotConverged;
        }
        if (doubt is not null)
        {
            return EstimateStatus.RestsOnPrior;
        }
        return quantity.ParameterIndex >= 0 ? EstimateStatus.Estimated : EstimateStatus.Derived;
    }

    private string? NoteOf(string? doubt) =>
        Converged ? doubt : "The chains did not converge, so these numbers are not to be relied on.";

    private BayesEstimate Describe(int q, string? doubt, string settings)
    {
        var quantity = Plan.Quantities[q];
        if (Summary.Marginals[q] is not { } marginal)
        {
            var known = quantity.Formula.Offset;
            return new BayesEstimate(Name, quantity, EstimateStatus.Fixed)
            {
                Estimate = double.IsFinite(known) ? known : null,
                Data = Data.Name,
                Settings = settings,
            };
        }

        return new BayesEstimate(Name, quantity, StatusOf(quantity, doubt))
        {
            Estimate = marginal.Mean,
            StandardError = marginal.SD,
            Lower = marginal.At(0.025),
            Upper = marginal.At(0.975),
            Median = marginal.At(0.5),
            RHat = Defined(marginal.Mixing.RHat),
            BulkEss = Defined(marginal.Mixing.BulkEss),
            TailEss = Defined(marginal.Mixing.TailEss),
            Interval = BayesEstimate.Credible,
            Note = NoteOf(doubt),
            Data = Data.Name,
            Settings = settings,
        };

        static double? Defined(double value) => double.IsFinite(value) ? value : null;
    }
}
