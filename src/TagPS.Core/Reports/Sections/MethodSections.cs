using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>The words and sections of a report that depend on how a model was fitted.</summary>
internal abstract class MethodSections
{
    /// <summary>The heading of the column that counts a model's parameters.</summary>
    public abstract string ParametersHeader { get; }

    public abstract int ParametersDecimals { get; }

    /// <summary>How the estimates and their intervals were found, for the caption of their table.</summary>
    public abstract string HowEstimated { get; }

    /// <summary>What page one must say of the method; null if nothing.</summary>
    public virtual string? Basis => null;

    /// <summary>What the fit assumes beyond its model; null if nothing.</summary>
    public virtual string? Assumed => null;

    /// <summary>The method's own check of its result; null if it has none.</summary>
    public virtual Point? Check => null;

    /// <summary>Whether the model has as many parameters as the data have cells.</summary>
    public virtual bool IsSaturated => false;

    /// <summary>The fit itself if it is by maximum likelihood, as the test of mixing needs; otherwise null.</summary>
    public virtual TagFit? ByLikelihood => null;

    public static MethodSections Of(FittedModel fit) =>
        fit is TagBayesFit sampled ? new BayesSections(sampled) : new LikelihoodSections((TagFit)fit);

    /// <summary>Ranks fits that were all made by this method, best first.</summary>
    public abstract IEnumerable<Rank> Compare(List<FittedModel> converged, Results results, Work work);

    /// <summary>The test of fit in brief, such as "chi-square 3.20 on 4 df, P = 0.52".</summary>
    public abstract string FitFigures(LackOfFit test, double p);

    /// <summary>What follows the table of models.</summary>
    public virtual IEnumerable<Block?> AfterModels(List<ReportedModel> ranked) => [];
}
