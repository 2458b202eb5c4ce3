using System.Text.RegularExpressions;

namespace TagPS.Commands;

/// <summary>
/// PowerShell reads the text '1,5' as 15. This refuses it, and says what is wrong when a list is given for one number.
/// </summary>
/// <param name="isCount">Lets a comma stand between thousands.</param>
internal sealed partial class PlainNumberAttribute(bool isList = false, bool isCount = false)
    : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        var items = Arguments.Items(inputData);
        var texts = items.OfType<string>();
        if (texts.FirstOrDefault(HasDoubtfulComma) is { } text)
        {
            throw new ArgumentTransformationMetadataException(
                $"{Words.Quote(text)} has a comma. "
                    + $"Write a decimal point, as in {Words.Quote(text.Replace(',', '.'))}, and a list without quotes."
            );
        }
        if (texts.FirstOrDefault(word => !LanguagePrimitives.TryConvertTo<double>(word, out _)) is { } other)
        {
            throw new ArgumentTransformationMetadataException(
                $"{Words.Quote(other)} is not a number, and this command takes only a plain number here."
            );
        }
        return isList || items.Count <= 1
            ? inputData
            : throw new ArgumentTransformationMetadataException(
                $"It takes one number, and {string.Join(", ", items.Select(Arguments.Text))} is a list. "
                    + "Write a decimal point and not a comma, or run the command once for each value."
            );
    }

    private bool HasDoubtfulComma(string text) => text.Contains(',') && !(isCount && Thousands().IsMatch(text));

    [GeneratedRegex(@"^\s*[1-9][0-9]{0,2}(,[0-9]{3})+\s*$")]
    private static partial Regex Thousands();
}
