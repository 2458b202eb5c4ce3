using System.Collections;
using TagPS.Data;

namespace TagPS.Commands;

/// <summary>
/// Writes out the commands that made a matrix, with values in place of variables, so that a report can say how to
/// repeat them.
/// </summary>
internal static class Recipes
{
    private static readonly string[] Inputs = ["InputObject", "Data", "Path", "LiteralPath", "RecoveryPath"];

    /// <summary>The running command with its settings. Its input and its files are left to the caller.</summary>
    public static string Recipe(this PSCmdlet cmdlet, params string?[] leading)
    {
        var settings = cmdlet
            .MyInvocation.BoundParameters.Where(given =>
                !Inputs.Contains(given.Key) && cmdlet.GetType().GetProperty(given.Key) is not null
            )
            .Select(given =>
                given.Value is SwitchParameter isOn
                    ? isOn
                        ? $"-{given.Key}"
                        : null
                    : $"-{given.Key} {Typed(given.Value)}"
            );
        return string.Join(' ', leading.Concat(settings).OfType<string>().Prepend(cmdlet.MyInvocation.MyCommand.Name));
    }

    /// <summary>
    /// A parameter with its files, each from the present folder if it lies within it; null if there are none.
    /// </summary>
    public static string? FileArgument(this PSCmdlet cmdlet, string parameter, IReadOnlyList<string> files)
    {
        var folder = cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath;
        string Short(string file) =>
            Path.GetRelativePath(folder, file) is var relative && !relative.StartsWith("..", StringComparison.Ordinal)
                ? relative
                : file;
        return files.Count == 0
            ? null
            : $"-{parameter} {string.Join(", ", files.Select(file => Words.Literal(Short(file))))}";
    }

    /// <summary>One command after others; null if those are not known.</summary>
    public static string? Piped(string? earlier, string command) => earlier is null ? null : $"{earlier} | {command}";

    /// <summary>The matrices that one command gave, each knowing which of them it is.</summary>
    public static IEnumerable<RecoveryMatrix> MadeBy(this IReadOnlyList<RecoveryMatrix> matrices, string recipe) =>
        matrices.Select((data, i) => data.WithRecipe(matrices.Count == 1 ? recipe : $"({recipe})[{i}]"));

    private static string Typed(object? value) =>
        Arguments.Unwrap(value) switch
        {
            null => "$null",
            string text => Words.Literal(text),
            ScriptBlock script => $"{{{script}}}",
            IDictionary table => $"@{{ "
                + $"{string.Join("; ", Arguments.Fields(table).Select(field => $"{Words.Literal(field.Name)} = {Typed(field.Value)}"))} "
                + $"}}",
            IEnumerable items => string.Join(
                ", ",
                Arguments.Items(items).Select(item => Arguments.IsList(item) ? $"({Typed(item)})" : Typed(item))
            ),
            var other and (int or long or double or decimal or Enum) => Arguments.Text(other),
            var other => Words.Literal(Arguments.Text(other)),
        };
}
