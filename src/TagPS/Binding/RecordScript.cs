using System.Management.Automation.Language;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>
/// A user's script block that looks at one record. A file's columns are text, and PowerShell holds "95" to be more than
/// 450, a blank to be less, and a misspelt property to be empty. So the script sees numbers as numbers, and its slips
/// are caught.
/// </summary>
internal sealed class RecordScript
{
    private static readonly TokenKind[] NumericOperators =
    [
        TokenKind.Ige,
        TokenKind.Igt,
        TokenKind.Ile,
        TokenKind.Ilt,
        TokenKind.Cge,
        TokenKind.Cgt,
        TokenKind.Cle,
        TokenKind.Clt,
        TokenKind.Minus,
        TokenKind.Multiply,
        TokenKind.Divide,
        TokenKind.Rem,
    ];

    private readonly ScriptBlock script;
    private readonly string setting;
    private readonly Member[] members;

    /// <summary>Whether the script uses $_ other than to name a property, and so may look at any of them.</summary>
    private readonly bool seesAll;

    public RecordScript(ScriptBlock script, string setting)
    {
        this.script = script;
        this.setting = setting;
        var uses = script.Ast.FindAll(IsCurrentItem, searchNestedScriptBlocks: false).Select(PropertyUse).ToList();
        seesAll = uses.Count == 0 || uses.Contains(null);
        members =
        [
            .. uses.OfType<MemberExpressionAst>()
                .GroupBy(use => ((StringConstantExpressionAst)use.Member).Value, StringComparer.OrdinalIgnoreCase)
                .Select(same => new Member(same.Key, same.All(IsUsedAsNumber), same.Any(IsUsedAsText))),
        ];
    }

    /// <summary>The properties that a script names; none if there is no script.</summary>
    public static string[] Properties(ScriptBlock? block) =>
        block is null ? [] : Array.ConvertAll(new RecordScript(block, "").members, member => member.Name);

    /// <summary>The test that -ReturnFilter stands for.</summary>
    /// <param name="piped">Gives the record in hand as it was piped.</param>
    public static Func<TagRecord, bool>? Filter(ScriptBlock? block, Func<PSObject?> piped, Work work)
    {
        if (block is null)
        {
            return null;
        }
        var filter = new RecordScript(block, "-ReturnFilter");
        var isFirst = true;
        return record =>
        {
            if (isFirst && filter.NamesReleaseForReturn(record) is { } name)
            {
                work.Warn(
                    FindingKind.FilterOnReleases,
                    name,
                    $"-ReturnFilter uses $_.{name}, which is the column of the releases.",
                    $"That of the returns is $_.Recovery{name}."
                );
            }
            isFirst = false;
            return LanguagePrimitives.IsTrue(filter.Evaluate(record, piped()));
        };
    }

    /// <summary>
    /// What the script gives; null if it gives nothing, or needs a number that the record does not have.
    /// </summary>
    /// <param name="item">The record as it was piped, with any properties that were added to it.</param>
    public object? Evaluate(TagRecord record, PSObject? item)
    {
        var view = new PSObject();
        var others = seesAll
            ? RecordProperties
                .Names(record, item)
                .Except(members.Select(member => member.Name), StringComparer.OrdinalIgnoreCase)
            : [];
        foreach (var member in members.Concat(others.Select(name => new Member(name, IsNumber: false, IsText: false))))
        {
            if (!RecordProperties.TryGet(record, item, member.Name, out var value))
            {
                throw new TagPSException(
                    "UnknownLabel",
                    $"{setting} uses $_.{member.Name}, but the records of {record.File} have no such property. "
                        + $"Use {Words.List(RecordProperties.Names(record, item), "or", most: 60)}."
                );
            }
            if (value is string text && member.Name != nameof(TagRecord.TagId))
            {
                value = Typed(text.Trim(), member);
            }
            if (member.IsNumber && value is null or string)
            {
                return null;
            }
            view.Properties.Add(new PSNoteProperty(member.Name, value), preValidated: true);
        }
        return Run(view, record);
    }

    private static bool IsCurrentItem(Ast node) =>
        node is VariableExpressionAst { VariablePath.UserPath: var name }
        && (name == "_" || name.Equals("PSItem", StringComparison.OrdinalIgnoreCase));

    /// <summary>The expression $_.Name around a use of $_; null if it is used in any other way.</summary>
    private static MemberExpressionAst? PropertyUse(Ast variable) =>
        variable.Parent switch
        {
            InvokeMemberExpressionAst => null,
            MemberExpressionAst { Member: StringConstantExpressionAst } member => member,
            _ => null,
        };

    private static bool IsNumeric(Type type) => Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static bool IsUsedAsNumber(Ast use) =>
        use.Parent switch
        {
            BinaryExpressionAst binary => NumericOperators.Contains(binary.Operator) && !HasTextOperand(binary),
            ConvertExpressionAst cast => IsNumeric(cast.Type.TypeName.GetReflectionType()),
            _ => false,
        };

    private static bool IsUsedAsText(Ast use) =>
        use.Parent is MemberExpressionAst or IndexExpressionAst
        || (use.Parent is BinaryExpressionAst binary && HasTextOperand(binary));

    private static bool HasTextOperand(BinaryExpressionAst binary) =>
        binary.Left is StringConstantExpressionAst or ExpandableStringExpressionAst
        || binary.Right is StringConstantExpressionAst or ExpandableStringExpressionAst;

    /// <summary>A code such as 007 stays text unless the script does sums with it.</summary>
    private static object Typed(string text, Member member)
    {
        var mayBeThousands = text.Length > 4 && text[^4] == ',';
        var number = member.IsNumber && !mayBeThousands ? CellReader.Number(text) : LabelText.Number(text);
        var hasLeadingZero = text is ['0', >= '0' and <= '9', ..];
        var hasLetter = text.Contains('e', StringComparison.OrdinalIgnoreCase);
        var isCode = member.IsText || hasLeadingZero || hasLetter || text.Length > 15;
        return number is { } value && double.IsFinite(value) && (member.IsNumber || !isCode) ? value : text;
    }

    /// <summary>A column that both files have, where the script looks only at that of the releases.</summary>
    private string? NamesReleaseForReturn(TagRecord record) =>
        members
            .Select(member => member.Name)
            .FirstOrDefault(name =>
                record.ColumnNames.Contains(name, StringComparer.OrdinalIgnoreCase)
                && record.ColumnNames.Contains("Recovery" + name, StringComparer.OrdinalIgnoreCase)
                && !members.Any(other => other.Name.Equals("Recovery" + name, StringComparison.OrdinalIgnoreCase))
            );

    private object? Run(PSObject view, TagRecord record)
    {
        try
        {
            var results = script.InvokeWithContext(
                null,
                [new PSVariable("_", view), new PSVariable("ErrorActionPreference", ActionPreference.Stop)]
            );
            return results.Count <= 1
                ? Arguments.Unwrap(results.FirstOrDefault())
                : throw new TagPSException(
                    "InvalidSetting",
                    $"{record.File}, line {record.Line}: {setting} gives {results.Count} values. "
                        + "Make it give one for each record."
                );
        }
        catch (RuntimeException fault) when (fault is not PipelineStoppedException)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{record.File}, line {record.Line}: {setting} failed. {fault.Message}",
                fault
            );
        }
    }

    /// <param name="IsNumber">
    /// Whether the script only ever compares or calculates with it, so that nothing but a number will do.
    /// </param>
    private sealed record Member(string Name, bool IsNumber, bool IsText);
}
