using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>One operation of a tape. Each operand is offset + scale × the value in a slot.</summary>
internal readonly record struct Instruction(
    Operation Operation,
    int Left,
    double LeftScale,
    double LeftOffset,
    int Right,
    double RightScale,
    double RightOffset
);

/// <summary>
/// Formulas laid out flat, each distinct operation once, with the parameters on which each depends.
/// Slot 0 holds zero, the parameters follow, and then comes a slot for each instruction.
/// </summary>
internal sealed class Tape
{
    private readonly Dictionary<Term, int> visited = [];
    private readonly Dictionary<Instruction, int> distinct = [];

    public Tape(int parameters)
    {
        Parameters = parameters;
        for (var slot = 0; slot <= parameters; slot++)
        {
            Instructions.Add(default);
            Entries.Add(new GradientEntry(slot - 1, 0, 0));
            // Entry 0 is a zero that stands in for "does not depend on this parameter"; no slot owns it.
            EntryStart.Add(Math.Max(slot, 1));
        }
        EntryStart.Add(Entries.Count);
    }

    public int Parameters { get; }

    public int Slots => Instructions.Count;

    public List<Instruction> Instructions { get; } = [];

    /// <summary>The sparse gradients of all slots, end to end.</summary>
    public List<GradientEntry> Entries { get; } = [];

    /// <summary>Where each slot's gradient starts; one more marks the end of the last.</summary>
    public List<int> EntryStart { get; } = [];

    public IEnumerable<int> ParametersOf(int slot) =>
        Entries[EntryStart[slot]..EntryStart[slot + 1]].Select(entry => entry.Parameter);

    /// <summary>The slot that holds a formula's value.</summary>
    public int Add(Formula formula) =>
        formula switch
        {
            { IsZero: true } => 0,
            { Scale: 1, Offset: 0 } => Visit(formula.Term),
            { Term.Operation: Operation.Multiply, Offset: 0 } => Emit(
                Operation.Multiply,
                formula.Term.Left * formula.Scale,
                formula.Term.Right
            ),
            _ => Emit(Operation.Add, formula, default),
        };

    private int Visit(Term? term)
    {
        if (term is null or { Operation: Operation.Parameter })
        {
            return term is null ? 0 : term.Parameter + 1;
        }
        if (!visited.TryGetValue(term, out var slot))
        {
            visited[term] = slot = Emit(term.Operation, term.Left, term.Right);
        }
        return slot;
    }

    private int Emit(Operation operation, Formula left, Formula right)
    {
        var instruction = new Instruction(
            operation,
            Visit(left.Term),
            left.Scale,
            left.Offset,
            Visit(right.Term),
            right.Scale,
            right.Offset
        );
        if (distinct.TryGetValue(instruction, out var slot))
        {
            return slot;
        }
        // Merges the operands' lists of parameters, which are both in rising order.
        var a = EntryStart[instruction.Left];
        var b = EntryStart[instruction.Right];
        var endA = EntryStart[instruction.Left + 1];
        var endB = EntryStart[instruction.Right + 1];
        while (a < endA || b < endB)
        {
            var fromA = a < endA ? Entries[a].Parameter : int.MaxValue;
            var fromB = b < endB ? Entries[b].Parameter : int.MaxValue;
            Entries.Add(new GradientEntry(Math.Min(fromA, fromB), fromA <= fromB ? a++ : 0, fromB <= fromA ? b++ : 0));
        }
        EntryStart.Add(Entries.Count);
        Instructions.Add(instruction);
        return distinct[instruction] = Slots - 1;
    }
}

/// <summary>One derivative of a slot, and the entries of its two operands from which the chain rule makes it.</summary>
internal readonly record struct GradientEntry(int Parameter, int Left, int Right);
