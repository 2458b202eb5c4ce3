using TagPS.Estimation;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagDraw")]
[OutputType(typeof(PSObject))]
public sealed class GetTagDraw : FitCmdlet
{
    private RateFilter filter = new(null);

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Parameter { get; set; }

    private protected override void Begin() => filter = new RateFilter(Parameter);

    private protected override void Process() => ForEachFit((fit, _) => Write(WithDraws(fit)));

    private protected override void End() => Warn(filter.Complaints);

    private static TagBayesFit WithDraws(FittedModel fit) =>
        fit as TagBayesFit
        ?? throw new TagPSException(
            "InvalidInput",
            $"{fit.Name} was fitted by maximum likelihood, and has no draws. Fit it with Invoke-TagBayesFit."
        );

    /// <summary>PowerShell cannot tell F from f, so where both would be columns, the second goes by its word.</summary>
    private static List<string> Headers(IEnumerable<TagEstimate> rates)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. rates.Select(rate => taken.Add(rate.Name) ? rate.Name : InWords(rate))];

        static string InWords(TagEstimate rate)
        {
            var symbol = rate.Name.Split('[')[0];
            return rate.Parameter + rate.Name[symbol.Length..];
        }
    }

    private void Write(TagBayesFit fit)
    {
        fit.CheckConverged(Work);
        var rates = fit.Estimates.Where(row => filter.Passes(row.Parameter, row.Name)).ToList();
        var known = rates.RemoveAll(row => row.Status == EstimateStatus.Fixed);
        if (known > 0 && rates.Count == 0)
        {
            WriteWarning($"{fit.Name}: {Words.List(Parameter!)} is known, and has no draws.");
        }

        var columns = Headers(rates).Zip(rates.Select(rate => fit.GetDraws(rate.Name))).ToList();
        for (var draw = 0; draw < fit.Chains * fit.Draws && columns.Count > 0; draw++)
        {
            var row = new PSObject();
            row.Properties.Add(new PSNoteProperty("Chain", (draw / fit.Draws) + 1), preValidated: true);
            row.Properties.Add(new PSNoteProperty("Draw", (draw % fit.Draws) + 1), preValidated: true);
            foreach (var (header, draws) in columns)
            {
                row.Properties.Add(new PSNoteProperty(header, draws[draw]), preValidated: true);
            }

            WriteObject(row);
        }
    }
}
