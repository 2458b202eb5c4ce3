using System.Collections;
using System.Management.Automation.Language;
using TagPS.Data;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>
/// Completes the last word of a formula: a built-in word, or a label, level or covariate that the command can see.
/// </summary>
internal sealed class RateCompleter : IArgumentCompleter
{
    private static readonly string[] Whole = ["Constant", "Year*Age", "AtLarge(0; 1+)"];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var typed = wordToComplete.Trim('\'', '"');
        var data = PipedMatrix.Find(commandAst, fakeBoundParameters);
        IReadOnlyList<string> labels =
        [
            .. data?.Labels ?? [],
            .. data?.Regions.Count > 0 ? [LabelText.Region] : Array.Empty<string>(),
        ];
        IEnumerable<string> LevelsOf(string label) => label == LabelText.Region ? data!.Regions : data!.LevelsOf(label);
        var covariates = (Arguments.Unwrap(fakeBoundParameters["Covariate"]) as IDictionary)
            ?.Keys.Cast<object>()
            .Select(Arguments.Text)
            ?? [];
        var numeric = labels.Where(label => LevelsOf(label).All(level => LabelText.Number(level) is not null));
        string[] trends = [RateFactor.Year, RateFactor.Age, .. numeric, .. covariates];

        var open = typed.LastIndexOf('(');
        if (open <= typed.LastIndexOf(')'))
        {
            var random =
                commandName == "Invoke-TagModelFit"
                    ? []
                    : labels.Prepend(RateFactor.Year).Select(name => $"Random({name})");
            var start = typed.LastIndexOfAny(['+', '*']) + 1;
            return Complete(
                typed,
                start,
                [
                    .. labels,
                    .. RateFactor.BuiltIn,
                    .. start == 0 ? Whole : [],
                    .. trends.Select(trend => $"Trend({trend})"),
                    .. random,
                ]
            );
        }
        var word = typed[..open].Split('+', '*')[^1].Trim();
        if (LabelText.Same(word, "Trend"))
        {
            return Complete(typed, open + 1, trends.Select(trend => trend + ")"));
        }
        if (LabelText.Same(word, RandomTerm.Word))
        {
            return Complete(typed, open + 1, labels.Concat(RateFactor.BuiltIn).Select(name => name + ")"));
        }

        var levels = LabelText.Find(labels, word) is { } name ? LevelsOf(name) : [];
        return Complete(
            typed,
            typed.LastIndexOfAny(['(', ';', ',']) + 1,
            levels.Select(level => new RateMember(level).ToString())
        );
    }

    private static IEnumerable<CompletionResult> Complete(string typed, int start, IEnumerable<string> words)
    {
        var last = typed[start..].TrimStart();
        return words
            .Where(word => word.StartsWith(last, StringComparison.OrdinalIgnoreCase))
            .Select(word => new CompletionResult(
                Words.Argument(typed[..^last.Length] + word),
                word,
                CompletionResultType.ParameterValue,
                word
            ));
    }
}

internal sealed class LabelCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) =>
        (PipedMatrix.Find(commandAst, fakeBoundParameters)?.Labels ?? [])
            .Where(label => label.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(label => new CompletionResult(
                Words.Argument(label),
                label,
                CompletionResultType.ParameterValue,
                label
            ));
}

/// <summary>
/// Finds the matrix that a command is about to be given. Tab must not run anything, so it has to be in a variable.
/// </summary>
internal static class PipedMatrix
{
    public static RecoveryMatrix? Find(CommandAst command, IDictionary bound)
    {
        var value = bound["Data"];
        if (
            value is null
            && command.Parent
                is PipelineAst
                {
                    PipelineElements: [CommandExpressionAst { Expression: VariableExpressionAst variable }, ..]
                }
        )
        {
            using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
            value = shell
                .AddCommand("Get-Variable")
                .AddParameter("Name", variable.VariablePath.UserPath)
                .AddParameter("ValueOnly")
                .AddParameter("ErrorAction", ActionPreference.Ignore)
                .Invoke()
                .FirstOrDefault();
        }
        return Arguments.Items(value).OfType<RecoveryMatrix>().FirstOrDefault();
    }
}
