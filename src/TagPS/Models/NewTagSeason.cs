using TagPS.Data;
using TagPS.Models;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.New, "TagSeason")]
[OutputType(typeof(TagSeason))]
public sealed class NewTagSeason : TagCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty]
    public object[]? Effort { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? Catch { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? Length { get; set; }

    [Parameter]
    public SwitchParameter AdjustForSurvival { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? PulseAt { get; set; }

    private protected override void End()
    {
        ModelChecks.Require(
            (Effort ?? Catch) is not null || PulseAt is not null,
            "A season needs -Effort, -Catch or -PulseAt, as in New-TagSeason -Effort 0, 1.",
            "MissingSetting"
        );
        Refuse(Effort is null ? [] : [nameof(Catch)], "stands in for effort. Give one of them.");
        Refuse(Catch is null ? [nameof(AdjustForSurvival)] : [], "corrects catches. Use it with -Catch.");
        Refuse(PulseAt is null ? [] : [nameof(Length)], "does not apply to pulses, which take no time. Leave it out.");
        if (Catch is not null && Arguments.Items(Catch) is [RecoveryMatrix returns])
        {
            Refuse(
                [nameof(Length), nameof(PulseAt)],
                "does not apply when the periods come from a matrix. Leave it out."
            );
            WriteObject(TagSeason.FromReturns(returns, AdjustForSurvival));
            return;
        }
        var amount = Catch is null ? nameof(Effort) : nameof(Catch);
        var (patterns, firstYear) = (Effort ?? Catch) is { } given
            ? SeriesArguments.Patterns(given, "-" + amount, amount)
            : (null, null);
        WriteObject(
            PulseAt is null
                ? TagSeason.FromPatterns(patterns!, Length, firstYear, AdjustForSurvival)
                : TagSeason.FromPulses(PulseAt, patterns, firstYear, AdjustForSurvival)
        );
    }
}
