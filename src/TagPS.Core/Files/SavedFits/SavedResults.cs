using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Files;

/// <summary>
/// The parameters of a maximum-likelihood fit as they are stored, and what they came to. The names here are the file
/// format.
/// </summary>
internal sealed record SavedResults(
    bool Converged,
    double LogLikelihood,
    int ParameterCount,
    double ChiSquare,
    int DegreesOfFreedom,
    Dictionary<string, double> Parameters,
    SavedEstimate[] Estimates,
    string[] Warnings,
    SavedFinding[]? Findings
)
{
    /// <summary>In log-likelihood. It moves no estimate by as much as a twentieth of its standard error.</summary>
    private const double NegligibleGain = 1e-3;

    /// <summary>Enough to show that a point is no maximum, though perhaps not to reach one.</summary>
    private const int TrialIterations = 5;

    public static SavedResults Of(TagFit fit) =>
        new(
            fit.Converged,
            fit.LogLikelihood,
            fit.ParameterCount,
            fit.ChiSquare,
            fit.DegreesOfFreedom,
            fit.Plan.NamedValues(fit.Point),
            [.. fit.Rows.Select(SavedEstimate.Of)],
            [.. fit.Warnings],
            [.. fit.Findings.Select(SavedFinding.Of)]
        );

    /// <summary>
    /// Rebuilds the fit at its stored parameters, without fitting again, and checks that they give its stored results.
    /// </summary>
    public TagFit Restore(Plan plan, FitSource source)
    {
        ModelChecks.RequireNoRandomTerms(plan.Model, "Use Invoke-TagBayesFit");
        if (Converged && Array.Exists(Estimates, row => row.Status == EstimateStatus.Failed))
        {
            throw SavedFit.Altered($"{plan.Model.Name} is marked as Converged, but its Estimates say that it failed");
        }

        var observed = plan.ObservedData();
        var point = plan.PointFrom(Parameters, quantity =>
            throw SavedFit.Altered($"it has no value for {quantity.Name}")
        );
        var doubt = Converged ? NotAtMaximum(plan, observed, point, source) : null;
        var fit = new TagFit(plan, observed, point, Converged, doubt);
        var tolerance = 1e-6 + (1e-11 * Math.Abs(fit.LogLikelihood));
        var agrees = double.IsFinite(fit.LogLikelihood) && Math.Abs(fit.LogLikelihood - LogLikelihood) <= tolerance;
        if (Converged && !agrees)
        {
            throw SavedFit.Altered("its parameters do not give its log-likelihood on its data");
        }

        if (doubt is null)
        {
            Check(fit, source);
        }
        else
        {
            source.Work.Warn(doubt);
        }
        return fit;
    }

    private static Finding? NotAtMaximum(Plan plan, double[] observed, double[] point, FitSource source)
    {
        var fitter = new Fitter(plan);
        fitter.Adopt(observed, point, converged: false);
        var maximiser = new Maximiser(fitter.Likelihood, plan.Parameters);
        _ = maximiser.Climb(fitter.Point, TrialIterations, source.Work.Cancellation);
        var isHigherNearby = maximiser.Value > fitter.LogLikelihood + NegligibleGain;
        if (!isHigherNearby)
        {
            return null;
        }

        return new Finding(
            FindingKind.NotAtMaximum,
            plan.Model.Name,
            $"{source.File} says that {plan.Model.Name} converged, but other values fit the data better, "
                + "so these are not its best estimates.",
            "Fit the model again."
        );
    }

    private void Check(TagFit fit, FitSource source)
    {
        var check = new ResultCheck(fit, source);
        check.Number(nameof(LogLikelihood), LogLikelihood, fit.LogLikelihood);
        check.Number(nameof(ParameterCount), ParameterCount, fit.ParameterCount);
        check.Number(nameof(ChiSquare), ChiSquare, fit.ChiSquare);
        check.Number(nameof(DegreesOfFreedom), DegreesOfFreedom, fit.DegreesOfFreedom);
        check.Estimates(Estimates);
        check.Findings(Findings, Warnings);
        check.Conclude();
    }
}
