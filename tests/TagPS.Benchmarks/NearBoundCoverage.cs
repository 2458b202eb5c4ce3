using TagPS.Inference;

namespace TagPS.Benchmarks;

/// <summary>
/// The coverage of one rate's default interval, when its true value lies from 0 to about 5 standard errors from a
/// bound.
/// </summary>
internal static class NearBoundCoverage
{
    private const int Years = 5;

    public static bool Run(int firstSeed, int studies)
    {
        var known = new TagModel { ReportingRate = 0.5 };
        var byAge = known with { FullyRecruitedAge = 2 };
        var losing = known with { TagRetentionFormula = "0.9 +- 0.04" };
        Design[] designs =
        [
            new("M of 0.01 to 0.2", known, [null], RateKind.NaturalMortality, 0.01, 0.2),
            new("Selectivity of 0.7 to 0.99", byAge, [1, 2], RateKind.Selectivity, 0.7, 0.99),
            new("Retention of 0.8 to 0.99", losing, [null], RateKind.TagRetention, 0.8, 0.99),
        ];
        var covers = true;
        foreach (var design in designs)
        {
            var plan = new Plan(design.Model, Shape(design.Ages));
            var seeds = ParallelEnumerable.Range(firstSeed, studies);
            covers &= Coverage.Report(design.Name, seeds.Select(seed => Covers(design, plan, seed)).ToList());
        }
        return covers;
    }

    private static RecoveryMatrix Shape(int?[] ages)
    {
        var rows =
            from year in Enumerable.Range(1, Years)
            from age in ages
            let key = new CohortKey(year, age, Reward.Standard, Labels.None, null)
            select MatrixRow.Of(key, 500, new int[Years + 1 - year]);
        return MatrixBuilder.Build("Near a bound", 1, Years, YearParts.Equal(1), rows);
    }

    private static bool Covers(Design design, Plan plan, int seed)
    {
        var truth = design.Least + ((design.Most - design.Least) * new RandomStream(seed, 0).Next());
        var likelihood = new Likelihood(plan);
        likelihood.Evaluate(
            Array.ConvertAll(plan.Parameters, parameter => parameter.Kind == design.Kind ? truth : 0.3)
        );
        var counts = new double[plan.DataLength];
        new DataSampler(plan, likelihood.Predict()).Draw(seed, 1, counts);

        var fitter = new Fitter(plan);
        fitter.Fit(counts, default);
        var fit = new TagFit(plan, counts, fitter.Point, fitter.Converged);
        var row = fit.GetEstimates(new IntervalOptions(), IsWanted).Single();
        return row.Lower <= truth && truth <= row.Upper;

        bool IsWanted(TagEstimate each) => each.Source.Quantity is { FreeIndex: >= 0 } rate && rate.Kind == design.Kind;
    }

    private sealed record Design(string Name, TagModel Model, int?[] Ages, RateKind Kind, double Least, double Most);
}
