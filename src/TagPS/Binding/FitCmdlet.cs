using TagPS.Estimation;

namespace TagPS.Commands;

/// <summary>A cmdlet that takes fits, or comparison rows, which each hold one.</summary>
public abstract class FitCmdlet : TagCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true), Alias("InputObject")]
    public object[] Fit { get; set; } = [];

    /// <summary>Works on each fit, with the overdispersion of the comparison that it came in, if any.</summary>
    private protected void ForEachFit(Action<FittedModel, double?> action) =>
        ForEach(Arguments.Items(Fit), item => action(Arguments.Fit(item), Arguments.CHatOf([item])));
}
