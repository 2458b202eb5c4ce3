using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// Finds the fits that are of one model, whatever they are called and however it was written. They share one weight,
/// or the model would gain support by being listed twice.
/// </summary>
internal sealed class RepeatedModels
{
    /// <summary>Two searches for one maximum agree more closely than this.</summary>
    private const double Tolerance = 1e-3;

    private readonly IReadOnlyList<FittedModel> fits;

    /// <summary>For each fit, the place of the first fit of its model.</summary>
    private readonly int[] firsts;

    /// <param name="fits">Of the same data, and made by the same method.</param>
    public RepeatedModels(IReadOnlyList<FittedModel> fits)
    {
        this.fits = fits;
        firsts = new int[fits.Count];
        for (var i = 0; i < fits.Count; i++)
        {
            var fit = fits[i];
            firsts[i] = Enumerable.Range(0, i).FirstOrDefault(j => firsts[j] == j && AreSame(fits[j], fit), i);
        }
    }

    /// <summary>The number of fits that share the weight of the fit at a place, itself among them.</summary>
    public int Copies(int place) => firsts.Count(first => first == firsts[place]);

    public bool AreSame(int place, int other) => firsts[place] == firsts[other];

    /// <summary>A finding for each model that is repeated.</summary>
    public IEnumerable<Finding> Findings(IReadOnlyList<string> names)
    {
        foreach (var places in Enumerable.Range(0, fits.Count).GroupBy(i => firsts[i]).Where(same => same.Count() > 1))
        {
            var subject = Words.List(places.Select(i => names[i]), most: 6);
            yield return new Finding(
                FindingKind.RepeatedModel,
                subject,
                $"{subject} are the same model. It counts once, and they share its weight.",
                "Keep one of them."
            )
            {
                IsWarning = IsSlip([.. places]),
            };
        }
    }

    private bool IsSlip(int[] places)
    {
        // Copies of one fit, with no other model beside them, hide nothing and change no weight.
        if (fits.DistinctBy(fit => (fit.Model.Kind, fit.Model.Settings)).Count() == 1)
        {
            return false;
        }

        // Brownie's and Seber's forms of a model estimate different rates, so wanting both is no slip.
        return places.DistinctBy(i => RatesEstimated(fits[i])).Count() < places.Length;
    }

    public void Tell(IReadOnlyList<string> names, Work? work)
    {
        foreach (var finding in Findings(names))
        {
            if (finding.IsWarning)
            {
                work?.Warn(finding);
            }
            else
            {
                work?.Detail?.Invoke(finding.Text);
            }
        }
    }

    private static string RatesEstimated(FittedModel fit) =>
        string.Join(' ', fit.Plan.Parameters.Select(parameter => parameter.Kind.Word).Distinct().Order());

    private static bool AreSame(FittedModel first, FittedModel second) =>
        first == second
        || (first, second) switch
        {
            (TagFit a, TagFit b) => HaveSameMaximum(a, b) && HaveSameAnswers(a, b),
            (TagBayesFit a, TagBayesFit b) when a.Converged == b.Converged => HaveSamePriors(a, b)
                && HaveSameLikelihood(a, b),
            _ => false,
        };

    private static bool HaveSameMaximum(TagFit a, TagFit b) =>
        a.ParameterCount == b.ParameterCount && Math.Abs(a.LogLikelihood - b.LogLikelihood) < Tolerance;

    /// <summary>
    /// Equal likelihoods are not enough. Models that assume different reporting rates can fit equally well, and differ
    /// in their rates. Models that free different rates can agree by chance, and differ in their errors.
    /// </summary>
    private static bool HaveSameAnswers(TagFit a, TagFit b)
    {
        // Catchability only takes up the unit of effort.
        var rates = AveragedRates.Of([a, b]).Where(rate => rate.Kind != RateKind.Catchability).ToArray();
        return ModelAnswer.Of(a, rates).Zip(ModelAnswer.Of(b, rates), Agree).All(agrees => agrees);

        static bool Agree(ModelAnswer one, ModelAnswer other) =>
            one.Status is null
            || other.Status is null
            || (IsClose(one.Value, other.Value) && IsClose(one.Error, other.Error));

        static bool IsClose(double x, double y) =>
            x.Equals(y) || Math.Abs(x - y) < Tolerance * Math.Max(Math.Abs(x), Tolerance);
    }

    private static bool HaveSamePriors(TagBayesFit a, TagBayesFit b)
    {
        static IEnumerable<string> Priors(TagBayesFit fit) =>
            fit.Priors.Select(prior => $"{prior.Parameter} {prior.Prior}");
        static IEnumerable<(RateKind, ParameterRole, double, double)> Ranges(TagBayesFit fit) =>
            InOrder(fit)
                .Select(i => fit.Plan.Parameters[i])
                .Select(each => (each.Kind, each.Role, each.Lower, each.Upper));
        return Priors(a).SequenceEqual(Priors(b)) && Ranges(a).SequenceEqual(Ranges(b));
    }

    /// <summary>Draws differ from run to run, so one model is tried at the other's posterior mean.</summary>
    private static bool HaveSameLikelihood(TagBayesFit a, TagBayesFit b)
    {
        var point = b.Point.ToArray();
        foreach (var (inA, inB) in InOrder(a).Zip(InOrder(b)))
        {
            point[inB] = a.Point[inA];
        }
        var first = PredictedAt(a.Plan, a.Point);
        var second = PredictedAt(b.Plan, point);
        return first.Length == second.Length
            && first.Zip(second).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12);
    }

    /// <summary>The free parameters in the order of a table of estimates, which the writing does not change.</summary>
    private static IEnumerable<int> InOrder(FittedModel fit) =>
        fit.Plan.Paths.ParameterRows.Select(row => row.FreeIndex);

    private static double[] PredictedAt(Plan plan, double[] point)
    {
        var likelihood = new Likelihood(plan);
        likelihood.Evaluate(point);
        return likelihood.Predict();
    }
}
