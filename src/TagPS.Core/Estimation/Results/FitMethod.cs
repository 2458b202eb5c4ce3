using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A way of fitting. Only fits that were made in the same way can be ranked together.</summary>
/// <param name="Command">The cmdlet that makes such fits.</param>
/// <param name="Mark">
/// The word that sets them apart from the usual kind in a name or a heading; null for that kind.
/// </param>
/// <param name="TakesCHat">Whether their errors can be widened for overdispersion.</param>
internal sealed record FitMethod(string Command, string? Mark, bool TakesCHat)
{
    public static FitMethod MaximumLikelihood { get; } = new("Invoke-TagModelFit", Mark: null, TakesCHat: true);

    public static FitMethod Bayesian { get; } = new("Invoke-TagBayesFit", Mark: "Bayesian", TakesCHat: false);

    /// <param name="cHat">Null if none was given.</param>
    public void RequireAllowed(double? cHat) =>
        ModelChecks.Require(
            TakesCHat || cHat is null,
            $"-CHat does not apply to a {Mark} fit. "
                + "Let a constant rate vary, as with 'Random(Year)', or use -CHat with Invoke-TagModelFit.",
            "UnusedSetting"
        );
}
