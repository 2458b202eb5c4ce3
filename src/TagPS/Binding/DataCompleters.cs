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
        List<string> labels = [.. data?.Labels ?? []];
        if (data?.Regions.Count > 0)
        {
            labels.Add(LabelText.Region);
        }

        IEnumerable<string> LevelsOf(string label) => label == LabelText.Region ? data!.Regions : data!.LevelsOf(label);
        var covariateTable = Arguments.Unwrap(fakeBoundParameters["Covariate"]) as IDictionary;
        var covariates = covariateTable?.Keys.Cast<object>().Select(Arguments.Text) ?? [];
        var numeric = labels.Where(label => LevelsOf(label).All(level => LabelText.Number(level) is not null));
        string[] trends = [RateFactor.Year, RateFactor.Age, .. numeric, .. covariates];

        var open = typed.LastIndexOf('(');
        var isInBrackets = open > typed.LastIndexOf(')');
        if (!isInBrackets)
        {
            var start = typed.LastIndexOfAny(['+', '*']) + 1;
            List<string> terms = [.. labels, .. RateFactor.BuiltIn];
            terms.AddRange(start == 0 ? Whole : []);
            terms.AddRange(trends.Select(trend => $"Trend({trend})"));
            if (commandName != "Invoke-TagModelFit")
            {
                terms.AddRange(labels.Prepend(RateFactor.Year).Select(name => $"Random({name})"));
            }
            return Complete(typed, start, terms);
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
        var afterSpaces = typed.Length - typed[start..].TrimStart().Length;
        return WordCompleter.Complete(typed, afterSpaces, words);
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
    )
    {
        var labels = PipedMatrix.Find(commandAst, fakeBoundParameters)?.Labels ?? [];
        return WordCompleter.Complete(wordToComplete.Trim('\'', '"'), start: 0, labels);
    }
}

/// <summary>
/// Finds the matrix that a command is about to be given. Tab must not run anything, so it has to be in a variable.
/// </summary>
internal static class PipedMatrix
{
    public static RecoveryMatrix? Find(CommandAst command, IDictionary bound)
    {
        var value = bound["Data"];
        var source = (command.Parent as PipelineAst)?.PipelineElements[0];
        if (value is null && source is CommandExpressionAst { Expression: VariableExpressionAst variable })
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
