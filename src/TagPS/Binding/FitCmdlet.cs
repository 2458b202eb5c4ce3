using TagPS.Estimation;

namespace TagPS.Commands;

/// <summary>A cmdlet that takes fits, or comparison rows, which each hold one.</summary>
public abstract class FitCmdlet : TagCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true), Alias("InputObject")]
    public TagFit[] Fit { get; set; } = [];
}
