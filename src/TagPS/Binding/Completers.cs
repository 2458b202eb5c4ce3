using System.Collections;
using System.Management.Automation.Language;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>Completes a parameter on Tab from a list of words.</summary>
internal abstract class WordCompleter(IEnumerable<string> words) : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) => Complete(wordToComplete.Trim('\'', '"'), start: 0, words);

    /// <summary>Offers the words that begin with what is typed from <paramref name="start"/> on.</summary>
    public static IEnumerable<CompletionResult> Complete(string typed, int start, IEnumerable<string> words)
    {
        var last = typed[start..];
        return words.Where(word => word.StartsWith(last, StringComparison.OrdinalIgnoreCase)).Select(Offer);

        CompletionResult Offer(string word) =>
            new(Words.Argument(typed[..start] + word), word, CompletionResultType.ParameterValue, word);
    }
}

internal sealed class ModelCompleter() : WordCompleter(Enum.GetNames<ModelKind>());

internal sealed class SeasonCompleter() : WordCompleter(TagSeason.Named.Select(season => season.ToString()));

internal sealed class ParameterCompleter() : WordCompleter(RateFilter.Words);

internal sealed class ExampleCompleter() : WordCompleter(TagExample.All.Select(example => example.Name));
