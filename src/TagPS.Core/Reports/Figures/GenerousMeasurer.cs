using OxyPlot;

namespace TagPS.Reports;

/// <summary>
/// OxyPlot's own estimate of text is too small, and the viewer's font is unknown, so leave room to spare.
/// </summary>
internal sealed class GenerousMeasurer() : PdfRenderContext(Figure.FullWidth, Figure.FullWidth, OxyColors.White)
{
    public static double WidthOf(string line, double fontSize) => fontSize * line.Sum(Ems);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var lines = (text ?? "").Split('\n');
        return new OxySize(lines.Max(line => WidthOf(line, fontSize)), 1.25 * fontSize * lines.Length);
    }

    private static double Ems(char letter) =>
        letter switch
        {
            > '\u2E7F' => 1.05,
            'W' or 'M' or 'm' or 'w' or '@' => 0.92,
            ' ' or ',' or '.' or 'i' or 'l' => 0.32,
            _ => char.IsUpper(letter) ? 0.72 : 0.58,
        };
}
