namespace TagPS;

// Where the priors of a Bayesian fit, and not the data, do the deciding.
internal static partial class FindingKind
{
    public const string RestsOnPrior = nameof(RestsOnPrior);
    public const string PriorConflict = nameof(PriorConflict);
    public const string PressesOnPrior = nameof(PressesOnPrior);
    public const string PriorsPull = nameof(PriorsPull);
    public const string PriorOnLinkScale = nameof(PriorOnLinkScale);
}
