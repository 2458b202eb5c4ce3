using MathNet.Numerics.Statistics;
using TagPS.Data;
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
    private const double WeakVariation = 0.3;

    /// <summary>
    /// With this one, draws of the divisor come so near 0 that a few of them decide the quotient's mean and SD.
    /// </summary>
    private const double BoundlessVariation = 0.5;

    /// <summary>A yearly rate of shedding that moves the answer by about one part in a hundred.</summary>
    private const double TellingShedding = 0.02;

    private const string Weak = "The exploitation rate is too uncertain to divide by.";

    private readonly FittedModel fit;
    private readonly HarvestReporting? reporting;
    private readonly IntervalOptions options;
    private readonly Work work;

    private Abundance(FittedModel fit, HarvestReporting? reporting, IntervalOptions options, Work work)
    {
        this.fit = fit;
        this.reporting = reporting;
        this.options = options;
        this.work = work;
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
        var isInstantaneous = fit.Model.IsInstantaneous;
        ModelChecks.Require(rows.Count > 0, "-Harvest is empty. Give rows with Year and Harvest.", "NoData");
        ModelChecks.Require(
            isInstantaneous || reportingRate is not null,
            $"{fit.Name} estimates how many tags come back, and not how many animals are harvested. "
                + "Give -ReportingRate, such as '0.45 +- 0.06'.",
            "MissingSetting"
        );
        ModelChecks.Require(
            !isInstantaneous || reportingRate is null,
            $"{fit.Name} has its own reporting rate. Leave -ReportingRate out, or give it when you fit the model.",
            "UnusedSetting"
        );
        var study = new Study(fit.Model, fit.Data);
        var reporting = reportingRate is null ? null : new HarvestReporting(reportingRate, study);
        var rates = HarvestCells.Rates(
            fit,
            study,
            rows,
            isInstantaneous ? RateKind.Exploitation : RateKind.RecoveryRate
        );
        return new Abundance(
            fit,
            reporting,
            new IntervalOptions { Level = level, CHat = cHat },
            work ?? Work.Quiet
        ).Estimate(rows, rates);
    }

    private IReadOnlyList<AbundanceEstimate> Estimate(List<Harvest> harvests, Quantity[] rates)
    {
        var found = Enumerable.Range(0, rates.Length).Where(i => !rates[i].Formula.IsMissing).ToList();
        var targets = found.ConvertAll(i => rates[i]);
        var own = found.ConvertAll(i => new ReportedHarvest(
            harvests[i],
            reporting?.At(rates[i].Cells.Single()) ?? new OutsideEstimate(1, 0)
        ));
        var estimates = found
            .Zip(fit is TagBayesFit sampled ? FromDraws(sampled, targets, own) : FromMaximum((TagFit)fit, targets, own))
            .ToDictionary();
        var rows = rates
            .Select(
                (rate, i) =>
                    (
                        estimates.GetValueOrDefault(i)
                        ?? Empty(rate, "The fit has no exploitation rate for that year or age.")
                    ) with
                    {
                        Harvest = harvests[i].Count,
                        Data = fit.Data.Name,
                        Settings = fit.Rows[0].Settings,
                        Level = options.Level,
                    }
            )
            .ToReadOnly();
        Warn(rows.Where(row => row.Estimate is null && row.Note != Weak), names =>
            $"there is no estimate of {names}. See each row's Note."
        );
        Warn(rows.Where(row => row.Note == Weak), names =>
            $"the exploitation rate is too weak to divide by for {names}: "
            + $"its error is over {100 * WeakVariation}% of its value. "
            + "Go by the interval, or let years or groups share a fishing rate."
        );
        Warn(rows.Where(row => row.Exploitation > 1), names =>
            $"more than all the animals would have been harvested for {names}. -ReportingRate is too low."
        );
        Warn(
            rows.Where((_, i) => fit.Data.Regions.Count == 0 && rates[i].Address.Group[LabelText.Region] is not null),
            names =>
                "the fit has no regions, so one exploitation rate divides every region's harvest. "
                + $"Unless all are fished alike, that biases {names}. Count the records with -ByRegion."
        );
        Warn(rows.Where(_ => fit.Data is { HasMovement: true, PartsPerYear: > 1 }), names =>
            $"animals move between regions within the year, so a region's harvest is not all "
            + $"from the animals that began the year there. That makes {names} rough. "
            + "Fit the counts -ByYear for numbers by region."
        );
        if (UnallowedShedding() is > TellingShedding and var shedding)
        {
            Warn(rows, names =>
                "its recovery rate leaves out the tags that are shed before the catch. "
                + $"If that falls in the middle of the year, it puts {names} "
                + $"about {Words.Fixed(100 * (Math.Exp(shedding / 2) - 1), 0)}% too high. "
                + "Use -Model Mixed, which allows for shedding within the year."
            );
        }

        return rows;
    }

    /// <summary>
    /// A finite model sheds tags only between years. A retention that double tags measure makes up for that.
    /// </summary>
    private double UnallowedShedding()
    {
        bool IsMeasured(TagEstimate row) =>
            row.Source.Quantity.Kind == RateKind.TagRetention
            && row.Status != EstimateStatus.Fixed
            && fit.Data.ShowsTagLoss;
        return fit.Model.IsInstantaneous || fit.Rows.Any(IsMeasured)
            ? 0
            : fit.Model.SheddingRate
                ?? fit.Rows.Where(row => row.Parameter == RateKind.SheddingRate.Word).Average(row => row.Estimate)
                ?? 0;
    }

    private void Warn(IEnumerable<AbundanceEstimate> rows, Func<string, string> message)
    {
        if (rows.Select(row => row.Name).ToList() is [_, ..] names)
        {
            work.Warning?.Invoke($"{fit.Name}: {message(Words.List(names, most: 8))}");
        }
    }

    private AbundanceEstimate Empty(Quantity rate, string note) =>
        new(fit.Name, rate, EstimateStatus.Confounded) { Note = note };

    private IEnumerable<AbundanceEstimate> FromMaximum(
        TagFit maximised,
        List<Quantity> rates,
        List<ReportedHarvest> harvests
    ) =>
        DerivedEstimates
            .Of(maximised, rates, options, work)
            .Zip(harvests, (rate, harvest) =>
            {
                if (rate.Estimate is not { } value || harvest.Count == 0)
                {
                    return Empty(
                        rate.Source.Quantity,
                        harvest.Count == 0
                            ? "A harvest of 0 says nothing of how many animals there were."
                            : "These data do not determine the exploitation rate."
                    );
                }

                var scaled = harvest.Count;
                var outside = harvest.Variation;
                if (value <= 0)
                {
                    return new AbundanceEstimate(fit.Name, rate.Source.Quantity, EstimateStatus.AtBound)
                    {
                        Exploitation = 0,
                        Note = Weak,
                    };
                }

                // Each limit of the rate is joined, in the log, with the errors from outside.
                var estimate = scaled / value;
                var variation = (rate.StandardError ?? 0) / value;
                var quantile = WaldInterval.Quantile(options.Level);
                double Factor(double? limit) =>
                    Math.Exp(
                        Math.Sqrt(Math.Pow(Math.Log((limit ?? value) / value), 2) + (quantile * quantile * outside))
                    );
                var hasLimits = rate is { Status: EstimateStatus.Fixed } or { Lower: not null, Upper: not null };
                return new AbundanceEstimate(fit.Name, rate.Source.Quantity, EstimateStatus.Derived)
                {
                    Estimate = estimate,
                    StandardError = estimate * Math.Sqrt((variation * variation) + outside),
                    Lower = hasLimits ? estimate / Factor(rate.Upper) : null,
                    Upper = hasLimits ? estimate * Factor(rate.Lower) : null,
                    Interval = hasLimits ? rate.Interval ?? DefaultIntervals.Wald : null,
                    Exploitation = value / harvest.Reporting.Value,
                    Note = variation > WeakVariation ? Weak : rate.Note,
                };
            });

    private IEnumerable<AbundanceEstimate> FromDraws(
        TagBayesFit sampled,
        List<Quantity> rates,
        List<ReportedHarvest> harvests
    )
    {
        Intervals.RequireNoCHat(options.CHat == 1 ? null : options.CHat);
        _ = WaldInterval.Quantile(options.Level);
        sampled.WarnUnlessConverged(work);
        return DerivedEstimates
            .Of(sampled, rates, work)
            .Select(
                (rate, i) =>
                {
                    var harvest = harvests[i];
                    var mean = rate.Draws.Average();
                    if (harvest.Count == 0 || mean == 0)
                    {
                        return Empty(
                            rates[i],
                            "A harvest or an exploitation rate of 0 says nothing of how many animals there were."
                        );
                    }

                    // The harvest times the reporting rate is lognormal, with the stated mean and error.
                    var normal = new double[rate.Draws.Length];
                    var spread = Math.Sqrt(Math.Log(1 + harvest.Variation));
                    new RandomStream(sampled.Seed, long.MinValue).FillNormal(normal);
                    var draws = rate
                        .Draws.Zip(normal, (share, z) => harvest.Count * Math.Exp(spread * (z - (spread / 2))) / share)
                        .Order()
                        .ToArray();
                    var status =
                        !fit.Converged ? EstimateStatus.NotConverged
                        : rate.IsConfounded ? EstimateStatus.RestsOnPrior
                        : EstimateStatus.Derived;
                    var error = rate.Draws.StandardDeviation();
                    var hasMoments = error < BoundlessVariation * mean;
                    return new AbundanceEstimate(fit.Name, rates[i], status)
                    {
                        Estimate = hasMoments ? draws.Average() : DrawDiagnostics.Quantile(draws, 0.5),
                        StandardError = hasMoments ? draws.StandardDeviation() : null,
                        Lower = DrawDiagnostics.Quantile(draws, (1 - options.Level) / 2),
                        Upper = DrawDiagnostics.Quantile(draws, (1 + options.Level) / 2),
                        Interval = BayesEstimate.Credible,
                        Exploitation = mean / harvest.Reporting.Value,
                        Note = rate.IsConfounded || error > WeakVariation * mean ? Weak : null,
                    };
                }
            );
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
    }
}
