using MathNet.Numerics.Statistics;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>The number of animals alive at the start of a year.</summary>
public sealed record AbundanceEstimate : TagEstimate
{
    internal AbundanceEstimate(string model, Quantity rate, string status)
        : base(model, rate with { Kind = RateKind.Abundance, Parameter = RateKind.Abundance.Word }, status) { }

    public double Harvest { get; internal init; }

    /// <summary>The fraction of the animals that was harvested, by which the harvest is divided.</summary>
    public double? Exploitation { get; internal init; }

    /// <summary>Whether the exploitation rate is too uncertain to divide by.</summary>
    internal bool IsWeak { get; init; }

    internal AbundanceRun Run { get; init; } = null!;
}

/// <summary>
/// The call that made some rows, by which a report can make them again. It plays no part in comparing rows.
/// </summary>
internal sealed record AbundanceRun(
    FittedModel Fit,
    List<Harvest> Harvests,
    Rate? ReportingRate,
    IntervalOptions Options
)
{
    /// <summary>Its rows, as they are with another overdispersion.</summary>
    public IReadOnlyList<AbundanceEstimate> Repeat(double cHat, Work work) =>
        Abundance.Estimate(Fit, Harvests, ReportingRate, Options.Level, cHat, work);

    public bool Equals(AbundanceRun? other) => other is not null;

    public override int GetHashCode() => 0;
}

/// <summary>
/// Lincoln's estimator: the harvest over the exploitation rate. The errors of the rate, the harvest and the reporting
/// rate are taken as independent.
/// </summary>
public sealed class Abundance
{
    /// <summary>
    /// With a larger relative error in the divisor, the quotient is biased by a tenth or more, and its interval is very
    /// wide.
    /// </summary>
    internal const double WeakVariation = 0.3;

    /// <summary>
    /// With this relative error, a few draws of the divisor near 0 decide the quotient's mean and SD.
    /// </summary>
    private const double BoundlessVariation = 0.5;

    private const string Weak = "The exploitation rate is too uncertain to divide by.";

    private readonly AbundanceRun run;
    private readonly FittedModel fit;
    private readonly HarvestReporting? reporting;
    private readonly IntervalOptions options;
    private readonly Work work;

    private Abundance(AbundanceRun run, HarvestReporting? reporting, Work work)
    {
        this.run = run;
        this.reporting = reporting;
        this.work = work;
        fit = run.Fit;
        options = run.Options;
    }

    /// <param name="reportingRate">
    /// For a Brownie or Seber fit: known values or outside estimates, for all the harvest or by year, age, region or
    /// label.
    /// </param>
    public static IReadOnlyList<AbundanceEstimate> Estimate(
        FittedModel fit,
        IEnumerable<Harvest> harvests,
        Rate? reportingRate = null,
        double level = 0.95,
        double cHat = 1,
        Work? work = null
    )
    {
        var rows = harvests.ToList();
        var family = fit.Model.Family;
        ModelChecks.Require(rows.Count > 0, "-Harvest is empty. Give rows with Year and Harvest.", "NoData");
        ModelChecks.Require(
            family.HasReportingRate || reportingRate is not null,
            $"{fit.Name} estimates how many tags come back, and not how many animals are harvested. "
                + "Give -ReportingRate, such as '0.45 +- 0.06'.",
            "MissingSetting"
        );
        ModelChecks.Require(
            !family.HasReportingRate || reportingRate is null,
            $"{fit.Name} has its own reporting rate. Leave -ReportingRate out, or give it when you fit the model.",
            "UnusedSetting"
        );
        var study = new Study(fit.Model, fit.Data);
        var reporting = reportingRate is null ? null : new HarvestReporting(reportingRate, study);
        var rates = HarvestCells.Rates(fit, study, rows, family.Harvest);
        var run = new AbundanceRun(fit, rows, reportingRate, new IntervalOptions { Level = level, CHat = cHat });
        return new Abundance(run, reporting, work ?? Work.Quiet).Estimate(rows, rates);
    }

    private IReadOnlyList<AbundanceEstimate> Estimate(List<Harvest> harvests, Quantity[] rates)
    {
        var found = Enumerable.Range(0, rates.Length).Where(i => !rates[i].Formula.IsMissing).ToList();
        var targets = found.ConvertAll(i => rates[i]);
        var reported = found.ConvertAll(i => Reported(harvests[i], rates[i]));
        fit.Method.RequireAllowed(options.CHat == 1 ? null : options.CHat);
        var quantile = WaldInterval.Quantile(options.Level);
        fit.CheckConverged(work);
        var quotients = fit.Derive(targets, options, work).Zip(reported, Divide);
        var estimates = found.Zip(quotients).ToDictionary();
        var rows = Enumerable.Range(0, rates.Length).Select(Row).ToList();
        return new AbundanceFindings(run, reporting, work).AddTo(rows);

        AbundanceEstimate Divide(DerivedEstimate rate, ReportedHarvest harvest)
        {
            var row = fit is TagBayesFit sampled
                ? DivideByDraws(rate, harvest, sampled.Seed)
                : DivideByEstimate(rate.Row, harvest, quantile);
            return row with { Findings = rate.Row.Findings };
        }

        AbundanceEstimate Row(int i)
        {
            var row = estimates.GetValueOrDefault(i)
                ?? Empty(rates[i], "The fit has no exploitation rate for that year or age.");
            return row with
            {
                Harvest = harvests[i].Count,
                Data = fit.Data.Name,
                Settings = fit.Rows[0].Settings,
                Level = options.Level,
                Run = run,
            };
        }
    }

    private ReportedHarvest Reported(Harvest harvest, Quantity rate) =>
        new(harvest, reporting?.At(rate.Cells.Single()) ?? new OutsideEstimate(1, 0));

    private static string? NoteOf(TagEstimate rate, bool isWeak) =>
        isWeak ? $"{Weak} {rate.Note}".TrimEnd() : rate.Note;

    private AbundanceEstimate Empty(Quantity rate, string note) =>
        new(fit.Name, rate, EstimateStatus.Confounded) { Note = note };

    private AbundanceEstimate DivideByEstimate(TagEstimate rate, ReportedHarvest harvest, double quantile)
    {
        var quantity = rate.Source.Quantity;
        if (harvest.Count == 0)
        {
            return Empty(quantity, "A harvest of 0 says nothing of how many animals there were.");
        }
        if (rate.Estimate is not { } value)
        {
            return Empty(quantity, "These data do not determine the exploitation rate.");
        }
        if (value <= 0)
        {
            return new AbundanceEstimate(fit.Name, quantity, EstimateStatus.AtBound)
            {
                Exploitation = 0,
                IsWeak = true,
                Note = Weak,
            };
        }

        var estimate = harvest.Count / value;
        var variation = (rate.StandardError ?? 0) / value;
        var isWeak = variation > WeakVariation;
        var hasLimits = rate is { Status: EstimateStatus.Fixed } or { Lower: not null, Upper: not null };
        return new AbundanceEstimate(fit.Name, quantity, EstimateStatus.Derived)
        {
            Estimate = estimate,
            StandardError = estimate * Math.Sqrt((variation * variation) + harvest.Variation),
            Lower = hasLimits ? estimate / Factor(rate.Upper) : null,
            Upper = hasLimits ? estimate * Factor(rate.Lower) : null,
            Interval = hasLimits ? rate.Interval ?? DefaultIntervals.Wald : null,
            Exploitation = value / harvest.Reporting.Value,
            IsWeak = isWeak,
            Note = NoteOf(rate, isWeak),
        };

        // On the log scale, the distance to a limit of the rate and the error of the harvest add as squares.
        double Factor(double? limit)
        {
            var distance = Math.Log((limit ?? value) / value);
            return Math.Exp(Math.Sqrt(Math.Pow(distance, 2) + (quantile * quantile * harvest.Variation)));
        }
    }

    private AbundanceEstimate DivideByDraws(DerivedEstimate divisor, ReportedHarvest harvest, int seed)
    {
        var rate = divisor.Row.Source.Quantity;
        var shares = divisor.Draws!;
        var mean = shares.Average();
        if (harvest.Count == 0 || mean == 0)
        {
            return Empty(rate, "A harvest or an exploitation rate of 0 says nothing of how many animals there were.");
        }

        var draws = harvest.Draw(shares.Length, seed).Zip(shares, (count, share) => count / share).Order().ToArray();
        var error = shares.StandardDeviation();
        var isWeak = error > WeakVariation * mean;
        var hasMoments = error < BoundlessVariation * mean;
        return new AbundanceEstimate(fit.Name, rate, fit.Converged ? divisor.Row.Status : EstimateStatus.NotConverged)
        {
            Estimate = hasMoments ? draws.Average() : DrawDiagnostics.Quantile(draws, 0.5),
            StandardError = hasMoments ? draws.StandardDeviation() : null,
            Lower = DrawDiagnostics.Quantile(draws, (1 - options.Level) / 2),
            Upper = DrawDiagnostics.Quantile(draws, (1 + options.Level) / 2),
            Interval = BayesEstimate.Credible,
            Exploitation = mean / harvest.Reporting.Value,
            IsWeak = isWeak,
            Note = NoteOf(divisor.Row, isWeak),
        };
    }

    /// <summary>
    /// A harvest times its reporting rate, which is what a recovery rate divides. An exploitation rate takes a
    /// reporting rate of 1.
    /// </summary>
    private sealed record ReportedHarvest(Harvest Whole, OutsideEstimate Reporting)
    {
        public double Count => Whole.Count * Reporting.Value;

        /// <summary>The square of its relative error.</summary>
        public double Variation =>
            Math.Pow(Whole.StandardError / Whole.Count, 2) + Math.Pow(Reporting.Error / Reporting.Value, 2);

        /// <summary>Lognormal values with this mean and error.</summary>
        public IEnumerable<double> Draw(int count, int seed)
        {
            var normal = new double[count];
            new RandomStream(seed, long.MinValue).FillNormal(normal);
            var spread = Math.Sqrt(Math.Log(1 + Variation));
            return normal.Select(z => Count * Math.Exp(spread * (z - (spread / 2))));
        }
    }
}
