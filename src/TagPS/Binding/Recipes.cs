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
        bool IsSetting(string name) => !Inputs.Contains(name) && cmdlet.GetType().GetProperty(name) is not null;
        var given = cmdlet.MyInvocation.BoundParameters.Where(parameter => IsSetting(parameter.Key));
        var settings = given.Select(parameter => Setting(parameter.Key, parameter.Value));
        return string.Join(' ', leading.Concat(settings).OfType<string>().Prepend(cmdlet.MyInvocation.MyCommand.Name));
    }

    /// <summary>
    /// A parameter with its files, each from the present folder if it lies within it; null if there are none.
    /// </summary>
    public static string? FileArgument(this PSCmdlet cmdlet, string parameter, IReadOnlyList<string> files)
    {
        var folder = cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath;
        var paths = string.Join(", ", files.Select(file => Words.Literal(Short(file))));
        return files.Count == 0 ? null : $"-{parameter} {paths}";

        string Short(string file)
        {
            var relative = Path.GetRelativePath(folder, file);
            return relative.StartsWith("..", StringComparison.Ordinal) ? file : relative;
        }
    }

    /// <summary>One command after others; null if those are not known.</summary>
    public static string? Piped(string? earlier, string command) => earlier is null ? null : $"{earlier} | {command}";

    /// <summary>The matrices that one command gave, each knowing which of them it is.</summary>
    public static IEnumerable<RecoveryMatrix> MadeBy(this IReadOnlyList<RecoveryMatrix> matrices, string recipe) =>
        matrices.Select((data, i) => data.WithRecipe(matrices.Count == 1 ? recipe : $"({recipe})[{i}]"));

    private static string? Setting(string name, object? value) =>
        value switch
        {
            SwitchParameter isOn => isOn ? $"-{name}" : null,
            _ => $"-{name} {Typed(value)}",
        };

    private static string TypedTable(IDictionary table)
    {
        var entries = Arguments.Fields(table).Select(field => $"{Words.Literal(field.Name)} = {Typed(field.Value)}");
        return "@{ " + string.Join("; ", entries) + " }";
    }

    private static string TypedItem(object? item) => Arguments.IsList(item) ? $"({Typed(item)})" : Typed(item);

    /// <summary>A value as it would be typed in PowerShell.</summary>
    private static string Typed(object? value) =>
        Arguments.Unwrap(value) switch
        {
            null => "$null",
            string text => Words.Literal(text),
            ScriptBlock script => $"{{{script}}}",
            IDictionary table => TypedTable(table),
            IEnumerable items => string.Join(", ", Arguments.Items(items).Select(TypedItem)),
            var other and (int or long or double or decimal or Enum) => Arguments.Text(other),
            var other => Words.Literal(Arguments.Text(other)),
        };
}
