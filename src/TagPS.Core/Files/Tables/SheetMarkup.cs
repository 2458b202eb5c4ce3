using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace TagPS.Files;

/// <summary>
/// How far a worksheet's values reach, and the cells whose value alone would mislead: errors, bare formulas and raised
/// text.
/// </summary>
internal sealed class SheetMarkup
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The text to use in place of a cell's value. Rows and columns count from 0.</summary>
    public Dictionary<(int Row, int Column), string> Texts { get; private init; } = [];

    /// <summary>For a sheet whose reach is not known.</summary>
    public static SheetMarkup Unbounded(Dictionary<(int, int), string> texts) =>
        new()
        {
            Rows = int.MaxValue,
            Columns = int.MaxValue,
            Texts = texts,
        };

    /// <summary>The workbook's shared strings that have raised characters, by their number.</summary>
    public static Dictionary<int, string> RaisedStrings(XmlReader? reader)
    {
        using (reader)
        {
            var texts = (reader is null ? [] : Elements(reader, "si")).Select(
                (item, number) => (Number: number, Text: RaisedText(item))
            );
            return texts.Where(each => each.Text is not null).ToDictionary(each => each.Number, each => each.Text!);
        }
    }

    public static SheetMarkup Read(XmlReader reader, Dictionary<int, string> raisedStrings, bool zerosAreUncalculated)
    {
        var sheet = new SheetMarkup();
        var row = -1;
        foreach (var cells in Elements(reader, "row"))
        {
            row = ((int?)cells.Attribute("r") - 1) ?? row + 1;
            var column = -1;
            foreach (var cell in cells.Elements())
            {
                column = ColumnOf((string?)cell.Attribute("r")) ?? column + 1;
                if (!cell.HasElements)
                {
                    continue;
                }
                sheet.Rows = Math.Max(sheet.Rows, row + 1);
                sheet.Columns = Math.Max(sheet.Columns, column + 1);
                if (SpecialText(cell, raisedStrings, zerosAreUncalculated) is { } text)
                {
                    sheet.Texts[(row, column)] = text;
                }
            }
        }
        return sheet;
    }

    private static string? SpecialText(XElement cell, Dictionary<int, string> raisedStrings, bool zerosAreUncalculated)
    {
        var type = (string?)cell.Attribute("t");
        var value = Child(cell, "v")?.Value;
        var hasValue =
            value is not null && (value.Length > 0 || type == "str") && !(zerosAreUncalculated && value == "0");
        if (Child(cell, "f") is { } formula && !hasValue && type != "inlineStr")
        {
            return BrokenCell.Uncalculated(formula.Value);
        }
        return type switch
        {
            "e" => value,
            // The date of a Strict workbook is text, and so the same in both date systems.
            "d" => value?.Split('T')[0],
            "inlineStr" when Child(cell, "is") is { } item => RaisedText(item),
            "s" when int.TryParse(value, CultureInfo.InvariantCulture, out var number) =>
                raisedStrings.GetValueOrDefault(number),
            _ => null,
        };
    }

    /// <summary>
    /// A string in which a raised 1 is written ¹ and a raised a is written ^a; null if nothing in it is raised.
    /// </summary>
    private static string? RaisedText(XElement item)
    {
        static bool IsRaised(XElement run) =>
            run.Descendants()
                .Any(each => each.Name.LocalName == "vertAlign" && (string?)each.Attribute("val") == "superscript");
        static string Raise(string text) =>
            text switch
            {
                "st" or "nd" or "rd" or "th" => text,
                _ when text.All(char.IsAsciiDigit) => string.Concat(text.Select(digit => RaisedDigits[digit - '0'])),
                _ => "^" + text,
            };
        if (!IsRaised(item))
        {
            return null;
        }
        var runs = item.Elements()
            .Where(run => run.Name.LocalName == "r")
            .Select(run => (Text: Child(run, "t")?.Value ?? "", IsRaised: IsRaised(run)));
        return string.Concat(runs.Select(run => run.IsRaised ? Raise(run.Text.Trim()) : run.Text));
    }

    private static XElement? Child(XElement parent, string name) => parent.Element(parent.Name.Namespace + name);

    private static int? ColumnOf(string? reference) =>
        reference
            ?.TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => (26 * column) + (char.ToUpperInvariant(letter) - 'A' + 1)) - 1;

    /// <summary>The elements of one name, one at a time, so that a large sheet is never held whole.</summary>
    private static IEnumerable<XElement> Elements(XmlReader reader, string name)
    {
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }
}
