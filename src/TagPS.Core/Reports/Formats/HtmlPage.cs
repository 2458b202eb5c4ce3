using System.Globalization;
using System.Net;
using System.Text;

namespace TagPS.Reports;

/// <summary>
/// Writes a report as one page that needs nothing from outside. All text goes in through methods that escape it.
/// </summary>
internal sealed class HtmlPage
{
    private const string BodyRule =
        "body { font: 15px/1.45 Arial, Helvetica, sans-serif; color: #1a1a1a; max-width: 800px; "
        + "margin: 2em auto; padding: 0 12px; overflow-wrap: anywhere; }";
    private const string TableRule =
        "table { border-collapse: collapse; margin: .4em 0 .8em; font-variant-numeric: tabular-nums; "
        + "line-height: 1.25; }";
    private const string Style = $$"""
        {{BodyRule}}
        h1 { font-size: 1.7em; line-height: 1.2; margin: 0 0 .2em; }
        h2 { font-size: 1.3em; margin: 1.3em 0 .5em; border-bottom: 1px solid #bbb; }
        h3 { font-size: 1.05em; margin: 1em 0 .4em; }
        h2, h3, .caption, .subheading { break-after: avoid; }
        tr, figure, li { break-inside: avoid; }
        p, ul { margin: .5em 0; }
        ul { padding-left: 1.3em; }
        li { margin: .25em 0; }
        .aside, .caption, figcaption { color: #555; font-size: .9em; }
        .caption { margin: 1em 0 0; }
        .warnings { background: #fff6e5; border-left: 4px solid #e69f00; padding: .3em .8em .3em 1.6em; }
        {{TableRule}}
        table { font-size: min(.92em, calc((100vw - 44px) / var(--characters) * 1.7)); }
        th, td { padding: .2em .5em; text-align: right; vertical-align: top; overflow-wrap: normal; }
        thead th { border-bottom: 1px solid #555; vertical-align: bottom; }
        .text { text-align: left; }
        .long { overflow-wrap: anywhere; min-width: 7em; }
        .subheading th { text-align: left; padding-top: .6em; background: white; overflow-wrap: anywhere; }
        td small { display: inline-block; color: #555; font-size: .8em; }
        tbody tr:nth-child(even) { background: #f3f3f3; }
        pre { white-space: pre-wrap; background: #f3f3f3; padding: .6em; font-size: .85em; }
        figure { margin: .8em 0; }
        figure > svg { display: block; max-width: 100%; height: auto; max-height: 225mm; }
        @page { margin: 18mm; }
        @media print {
          body { margin: 0; padding: 0; max-width: none; font-size: 10pt; line-height: 1.3; }
          table { font-size: min(.9em, calc(170mm / var(--characters) * 1.7)); }
          .page { break-before: page; }
          * { print-color-adjust: exact; }
        }
        """;

    private readonly StringBuilder body = new();
    private int figures;

    public static string Write(Document document)
    {
        var page = new HtmlPage();
        document.Blocks.ForEach(page.Add);
        var author = document.Author is null ? "" : $"<meta name=\"author\" content=\"{Escape(document.Author)}\">\n";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            {author}<title>{Escape(document.Title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Escape(document.Title)}</h1>
            {page.body}</body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Element(string tag, string content, string? style = null) =>
        style is null ? $"<{tag}>{content}</{tag}>" : $"<{tag} class=\"{style}\">{content}</{tag}>";

    /// <summary>A very long word may break anywhere, so that it cannot push a table off the page.</summary>
    private static string Breakable(string text) =>
        text.Split(' ').Any(word => word.Length > Table.LongestWord) ? " long" : "";

    private static string Cell(Entry entry, bool isNumeric)
    {
        if (!isNumeric)
        {
            return Element("td", Escape(entry.Text), "text" + Breakable(entry.Text));
        }
        var number = Escape(entry.Text).Replace(" ", "&nbsp;", StringComparison.Ordinal);
        return Element(
            "td",
            entry.IntervalText.Length == 0 ? number : $"{number} {Element("small", Escape(entry.IntervalText))}"
        );
    }

    private void Add(Block block) => body.Append(Markup(block)).Append('\n');

    private string Markup(Block block) =>
        block switch
        {
            Heading heading => Markup(heading),
            Paragraph paragraph => Element("p", Escape(paragraph.Text), paragraph.IsAside ? "aside" : null),
            Bullets list => Markup(list),
            Script script => Element("pre", Escape(string.Join('\n', script.Lines))),
            Picture picture => Markup(picture.Figure),
            _ => string.Join('\n', ((Table)block).Pieces().Select(Markup)),
        };

    private static string Markup(Heading heading)
    {
        var pageBreak = heading.StartsPage ? "<div class=\"page\"></div>" : "";
        return pageBreak + Element($"h{heading.Level + 1}", Escape(heading.Text));
    }

    private static string Markup(Bullets list) =>
        Element("ul", string.Join('\n', list.Points.Select(Item)), list.AreCautions ? "warnings" : null);

    private static string Item(Point point) =>
        Element("li", (point.Lead.Length == 0 ? "" : Element("strong", Escape(point.Lead)) + " ") + Escape(point.Text));

    private string Markup(Figure figure)
    {
        var drawing = figure.Draw(withHeading: false);
        Drawing.RenameClips(drawing.Picture, $"figure{++figures}-");
        var caption = Element("strong", Escape($"Figure {figures}. {figure.Title}.")) + " " + Escape(figure.Subtitle);
        return Element("figure", drawing.ToSvg() + Element("figcaption", caption));
    }

    private static string Markup(Table table)
    {
        var (columns, sections) = table.OnPage();
        var isNumeric = columns.ToDictionary(column => column, table.IsNumeric);
        string Header(int column)
        {
            var text = table.Header[column];
            return Element("th", Escape(text), (isNumeric[column] ? "number" : "text") + Breakable(text));
        }
        string Row(Entry[] row) =>
            Element("tr", string.Concat(columns.Select(column => Cell(row[column], isNumeric[column]))));

        var markup = new StringBuilder(Element("p", Escape(table.Caption), "caption"));
        markup.Append(
            CultureInfo.InvariantCulture,
            $"<table style=\"--characters: {columns.Sum(table.WidthOf)}\"><thead>"
        );
        markup.Append(Element("tr", string.Concat(columns.Select(Header))));
        markup.Append("</thead>\n");
        foreach (var (subheading, rows) in sections)
        {
            markup.Append("<tbody>");
            if (subheading is not null)
            {
                markup.Append(
                    Element("tr", $"<th colspan=\"{columns.Length}\">{Escape(subheading)}</th>", "subheading")
                );
            }
            markup.AppendJoin('\n', rows.Select(Row));
            markup.Append("</tbody>\n");
        }
        return markup.Append("</table>").ToString();
    }
}
