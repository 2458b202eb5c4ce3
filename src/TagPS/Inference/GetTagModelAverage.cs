using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagModelAverage")]
[OutputType(typeof(AveragedEstimate))]
public sealed class GetTagModelAverage : TagCmdlet
{
    private readonly List<object?> items = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true), Alias("Fit")]
    public object[] InputObject { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Parameter { get; set; }

    [Parameter]
    public InformationCriterion? Criterion { get; set; }

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    [Parameter, PlainNumber]
    public double Level { get; set; } = 0.95;

    private protected override void Process() =>
        items.AddRange(
            Arguments.Items(InputObject).ConvertAll(item => item is ComparisonRow ? item : Averageable(item))
        );

    private protected override void End()
    {
        var filter = new RateFilter(Parameter);
        var rows = Ranked();
        WriteEach(ModelAveraging.Average(rows, Level, row => filter.Passes(row.Parameter, row.Name), Work));
        Warn(filter.Complaints);
    }

    /// <summary>
    /// Piped comparison rows keep their weights, unless -Criterion or -CHat asks for another ranking.
    /// </summary>
    private IReadOnlyList<ComparisonRow> Ranked()
    {
        if (Criterion is null && CHat is null && items.TrueForAll(item => item is ComparisonRow))
        {
            return [.. items.Cast<ComparisonRow>()];
        }

        var pipedCHat = Criterion is null or InformationCriterion.QAICc ? Arguments.CHatOf(items) : null;
        return ModelComparison.Compare(items.Select(Averageable), Criterion, CHat ?? pipedCHat, Work);
    }

    private static Estimation.TagFit Averageable(object? item) =>
        Arguments.MaximumLikelihood(
            Arguments.Fit(item),
            "Get-TagModelAverage takes only fits from Invoke-TagModelFit. "
                + "To blend a constant rate with a yearly one in a Bayesian fit, write 'Random(Year)'."
        );
}
