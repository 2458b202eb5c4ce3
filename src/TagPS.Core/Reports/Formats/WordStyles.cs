using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace TagPS.Reports;

/// <summary>
/// The styles of a Word report. They have Word's own names, so that text pasted into another document takes on its
/// look.
/// </summary>
internal static class WordStyles
{
    public const string Title = nameof(Title),
        Caption = nameof(Caption),
        Aside = nameof(Aside),
        ListBullet = nameof(ListBullet);
    public const string Caution = nameof(Caution),
        Code = nameof(Code),
        TableText = nameof(TableText);

    private const string Normal = nameof(Normal),
        Grey = "555555";

    public static string Heading(int level) => $"Heading{level}";

    public static Styles All() =>
        new(
            new DocDefaults(
                new RunPropertiesDefault(
                    new RunPropertiesBaseStyle(Font("Arial"), Size(10), new Languages { Val = "en-GB" })
                ),
                new ParagraphPropertiesDefault(new ParagraphPropertiesBaseStyle(Spacing(0, 5)))
            ),
            new Style(new StyleName { Val = Normal }, new PrimaryStyle())
            {
                Type = StyleValues.Paragraph,
                StyleId = Normal,
                Default = true,
            },
            Define(Title, "Title", [Spacing(0, 3)], [new Bold(), Size(18)]),
            Define(
                Heading(1),
                "heading 1",
                [new KeepNext(), Spacing(12, 5), new OutlineLevel { Val = 0 }],
                [new Bold(), Size(13)]
            ),
            Define(
                Heading(2),
                "heading 2",
                [new KeepNext(), Spacing(9, 4), new OutlineLevel { Val = 1 }],
                [new Bold(), Size(11)]
            ),
            Define(Caption, "caption", [Spacing(6, 4)], [new Color { Val = Grey }, Size(9)]),
            Define(Aside, "Aside", [], [new Color { Val = Grey }, Size(9)]),
            Define(ListBullet, "List Bullet", [Bulleted(), Spacing(0, 3)], []),
            Define(Caution, "Caution", [Bulleted(), Shade("FFF6E5"), Spacing(0, 3)], []),
            Define(Code, "Code", [Shade("F3F3F3"), Spacing(0, 0)], [Font("Courier New"), new NoProof(), Size(8)]),
            Define(TableText, "Table Text", [Spacing(1, 1)], [Size(9)])
        );

    public static Numbering Bullets() =>
        new(
            new AbstractNum(
                new Level(
                    new NumberingFormat { Val = NumberFormatValues.Bullet },
                    new LevelText { Val = "\u2022" },
                    new PreviousParagraphProperties(new Indentation { Left = "280", Hanging = "280" })
                )
                {
                    LevelIndex = 0,
                }
            )
            {
                AbstractNumberId = 1,
            },
            new NumberingInstance(new AbstractNumId { Val = 1 }) { NumberID = 1 }
        );

    public static FontSize Size(double points) => new() { Val = $"{(int)(2 * points)}" };

    public static Shading Shade(string fill) =>
        new()
        {
            Val = ShadingPatternValues.Clear,
            Color = "auto",
            Fill = fill,
        };

    private static NumberingProperties Bulleted() => new(new NumberingId { Val = 1 });

    private static RunFonts Font(string name) =>
        new()
        {
            Ascii = name,
            HighAnsi = name,
            ComplexScript = name,
        };

    private static SpacingBetweenLines Spacing(int pointsBefore, int pointsAfter) =>
        new() { Before = $"{20 * pointsBefore}", After = $"{20 * pointsAfter}" };

    private static Style Define(string id, string name, OpenXmlElement[] paragraph, OpenXmlElement[] text) =>
        new(
            new StyleName { Val = name },
            new BasedOn { Val = Normal },
            new PrimaryStyle(),
            new StyleParagraphProperties(paragraph),
            new StyleRunProperties(text)
        )
        {
            Type = StyleValues.Paragraph,
            StyleId = id,
        };
}
