using System.Text;
using System.Xml;

namespace TagPS.Reports;

internal static class OfficeText
{
    /// <summary>The user's text, with a space for each character that XML forbids.</summary>
    public static string Clean(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.IsBmp && (Rune.IsControl(rune) || !XmlConvert.IsXmlChar((char)rune.Value))
                        ? " "
                        : rune.ToString()
                )
        );
}
