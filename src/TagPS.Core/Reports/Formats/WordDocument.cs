using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using A = DocumentFormat.OpenXml.Drawing;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;
using Placed = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace TagPS.Reports;

/// <summary>
/// Writes a report for Word, with real headings, lists, tables and pictures. The text fits both A4 and letter paper.
/// </summary>
internal sealed class WordDocument(MainDocumentPart part, CancellationToken cancellation)
{
    /// <summary>In twentieths of a point.</summary>
    private const int PageWidth = 11906,
        PageHeight = 16838,
        Margin = 1020,
        TextWidth = PageWidth - (2 * Margin),
        TallestPicture = 12000;
    private const int PictureDpi = 200,
        TwipsPerInch = 1440,
        EmusPerTwip = 635;

    private const int MostRowsKeptTogether = 16;

    /// <summary>Pictures take most of the time, so they are drawn on other threads while the text is written.</summary>
    private readonly List<(ImagePart Part, Task<byte[]> Png)> pictures = [];

    public static byte[] Write(Document document, CancellationToken cancellation)
    {
        using var stream = new MemoryStream();
        using (var package = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document))
        {
            package.PackageProperties.Title = OfficeText.Clean(document.Title);
            package.PackageProperties.Creator = OfficeText.Clean(document.Author ?? "");
            var main = package.AddMainDocumentPart();
            main.AddNewPart<StyleDefinitionsPart>().Styles = WordStyles.All();
            main.AddNewPart<NumberingDefinitionsPart>().Numbering = WordStyles.Bullets();
            var writer = new WordDocument(main, cancellation);
            main.Document = new W.Document(
                new W.Body([
                    Styled(WordStyles.Title, Text(document.Title)),
                    .. document.Blocks.SelectMany(writer.Elements),
                    writer.Pages(),
                ])
            );
            writer.StorePictures();
        }
        return stream.ToArray();
    }

    private static W.Run Text(string text, params OpenXmlElement[] look) =>
        new(
            new W.RunProperties(look),
            new W.Text(OfficeText.Clean(text)) { Space = SpaceProcessingModeValues.Preserve }
        );

    private static W.Paragraph Styled(string? style, params OpenXmlElement[] runs) =>
        new([
            new W.ParagraphProperties
            {
                ParagraphStyleId = style is null ? null : new W.ParagraphStyleId { Val = style },
            },
            .. runs,
        ]);

    private static W.Paragraph KeptWithNext(W.Paragraph paragraph)
    {
        paragraph.ParagraphProperties!.KeepNext = new W.KeepNext();
        return paragraph;
    }

    private static W.Paragraph Of(Heading heading)
    {
        var paragraph = Styled(WordStyles.Heading(heading.Level), Text(heading.Text));
        paragraph.ParagraphProperties!.PageBreakBefore = heading.StartsPage ? new W.PageBreakBefore() : null;
        return paragraph;
    }

    private static W.Paragraph Of(Point point, bool isCaution) =>
        Styled(
            isCaution ? WordStyles.Caution : WordStyles.ListBullet,
            Text(point.Lead.Length == 0 ? "" : point.Lead + " ", new W.Bold()),
            Text(point.Text)
        );

    private static IEnumerable<OpenXmlElement> Of(Table table)
    {
        var (columns, sections) = table.OnPage();
        var widths = Widths(table, columns);
        var isNumeric = Array.ConvertAll(columns, table.IsNumeric);
        var grid = new W.Table(
            TableLook(widths.Sum()),
            new W.TableGrid(widths.Select(width => new W.GridColumn { Width = $"{width}" }))
        );
        var header = columns.Select(
            (column, c) => Cell(isNumeric[c], [WordStyles.Shade("E8E8E8")], Text(table.Header[column], new W.Bold()))
        );
        grid.Append(new W.TableRow([new W.TableRowProperties(new W.CantSplit(), new W.TableHeader()), .. header]));
        foreach (var (subheading, rows) in sections)
        {
            if (subheading is not null)
            {
                var cell = Cell(false, [new W.GridSpan { Val = columns.Length }], Text(subheading, new W.Bold()));
                KeptWithNext(cell.GetFirstChild<W.Paragraph>()!);
                grid.AppendChild(new W.TableRow(cell));
            }
            grid.Append(
                rows.Select(row => new W.TableRow([
                    new W.TableRowProperties(new W.CantSplit()),
                    .. columns.Select((column, c) => Cell(isNumeric[c], [], Runs(row[column]))),
                ]))
            );
        }
        if (table.Rows.Count <= MostRowsKeptTogether)
        {
            var allButLast = grid.Elements<W.TableRow>().SkipLast(1);
            foreach (var paragraph in allButLast.SelectMany(row => row.Descendants<W.Paragraph>()).ToList())
            {
                KeptWithNext(paragraph);
            }
        }

        return [KeptWithNext(Styled(WordStyles.Caption, Text(table.Caption))), grid, Styled(WordStyles.TableText)];
    }

    private static W.TableProperties TableLook(int width) =>
        new(
            new W.TableWidth { Width = $"{width}", Type = W.TableWidthUnitValues.Dxa },
            new W.TableBorders(
                new W.BottomBorder { Val = W.BorderValues.Single, Size = 4 },
                new W.InsideHorizontalBorder
                {
                    Val = W.BorderValues.Single,
                    Size = 2,
                    Color = "DDDDDD",
                }
            ),
            new W.TableLayout { Type = W.TableLayoutValues.Fixed },
            new W.TableCellMarginDefault(
                new W.TableCellLeftMargin { Width = 80, Type = W.TableWidthValues.Dxa },
                new W.TableCellRightMargin { Width = 50, Type = W.TableWidthValues.Dxa }
            )
        );

    /// <summary>
    /// Each column gets what it needs. What is left of the page goes to those that would otherwise wrap.
    /// </summary>
    private static int[] Widths(Table table, int[] columns)
    {
        const double TwipsPerCharacter = 105;
        double Unwrapped(int column) =>
            2 + table.Rows.Max(row => row[column].Text.Length + (0.7 * row[column].IntervalText.Length));
        var least = Array.ConvertAll(columns, column => TwipsPerCharacter * table.WidthOf(column));
        var wanted = columns
            .Select((column, c) => Math.Max(0, (TwipsPerCharacter * Unwrapped(column)) - least[c]))
            .ToArray();
        var squeeze = Math.Min(1, TextWidth / least.Sum());
        var granted = Math.Clamp((TextWidth - least.Sum()) / Math.Max(1, wanted.Sum()), 0, 1);
        return [.. least.Zip(wanted, (needed, more) => (int)((squeeze * needed) + (granted * more)))];
    }

    private static OpenXmlElement[] Runs(Entry entry) =>
        entry.IntervalText.Length == 0
            ? [Text(entry.Text)]
            :
            [
                Text(entry.Text + " "),
                Text(entry.IntervalText.Replace(' ', '\u00A0'), new W.Color { Val = "555555" }, WordStyles.Size(7)),
            ];

    private static W.TableCell Cell(bool isNumeric, OpenXmlElement[] properties, params OpenXmlElement[] runs)
    {
        var paragraph = Styled(WordStyles.TableText, runs);
        paragraph.ParagraphProperties!.Justification = isNumeric
            ? new W.Justification { Val = W.JustificationValues.Right }
            : null;
        return new W.TableCell(new W.TableCellProperties(properties), paragraph);
    }

    private IEnumerable<OpenXmlElement> Elements(Block block)
    {
        cancellation.ThrowIfCancellationRequested();
        return block switch
        {
            Heading heading => [Of(heading)],
            Paragraph paragraph => [Styled(paragraph.IsAside ? WordStyles.Aside : null, Text(paragraph.Text))],
            Bullets list => list.Points.Select(point => Of(point, list.AreCautions)),
            Script script => script.Lines.Select(line => Styled(WordStyles.Code, Text(line))),
            Picture picture => Of(picture.Figure),
            _ => ((Table)block).Pieces().SelectMany(Of),
        };
    }

    private void StorePictures()
    {
        foreach (var (image, png) in pictures)
        {
            using var bytes = new MemoryStream(png.GetAwaiter().GetResult());
            image.FeedData(bytes);
        }
    }

    private IEnumerable<OpenXmlElement> Of(Figure figure)
    {
        var drawing = figure.Draw(withHeading: false);
        var width = Math.Min(TextWidth, TallestPicture * Figure.FullWidth / drawing.Height);
        var image = part.AddImagePart(ImagePartType.Png);
        var pixels = width * PictureDpi / TwipsPerInch;
        pictures.Add((image, drawing.StartPng(pixels, null, PictureDpi, cancellation)));
        var name = $"Figure {pictures.Count}";
        var across = (long)width * EmusPerTwip;
        var down = (long)drawing.HeightAt(width) * EmusPerTwip;
        var picture = new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = 0, Name = name },
                new Pictures.NonVisualPictureDrawingProperties()
            ),
            new Pictures.BlipFill(new A.Blip { Embed = part.GetIdOfPart(image) }, new A.Stretch(new A.FillRectangle())),
            new Pictures.ShapeProperties(
                new A.Transform2D(new A.Offset { X = 0, Y = 0 }, new A.Extents { Cx = across, Cy = down }),
                new A.PresetGeometry(new A.AdjustValueList()) { Preset = A.ShapeTypeValues.Rectangle }
            )
        );
        var inline = new Placed.Inline(
            new Placed.Extent { Cx = across, Cy = down },
            new Placed.DocProperties
            {
                Id = (uint)pictures.Count,
                Name = name,
                Description = figure.Description,
            },
            new A.Graphic(new A.GraphicData(picture) { Uri = picture.NamespaceUri })
        );
        return
        [
            KeptWithNext(Styled(null, new W.Run(new W.Drawing(inline)))),
            Styled(WordStyles.Caption, Text($"{name}. {figure.Title}. ", new W.Bold()), Text(figure.Subtitle)),
        ];
    }

    /// <summary>The size of the pages, with their numbers at the foot.</summary>
    private W.SectionProperties Pages()
    {
        var footer = part.AddNewPart<FooterPart>();
        var number = Styled(WordStyles.Aside, new W.SimpleField(Text("1")) { Instruction = "PAGE" });
        number.ParagraphProperties!.Justification = new W.Justification { Val = W.JustificationValues.Center };
        footer.Footer = new W.Footer(number);
        return new W.SectionProperties(
            new W.FooterReference { Type = W.HeaderFooterValues.Default, Id = part.GetIdOfPart(footer) },
            new W.PageSize { Width = PageWidth, Height = PageHeight },
            new W.PageMargin
            {
                Top = Margin,
                Bottom = Margin,
                Left = Margin,
                Right = Margin,
                Header = Margin / 2,
                Footer = Margin / 2,
                Gutter = 0,
            }
        );
    }
}
