using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The chances of going from each region to each, which add up to 1. Chances that are given are set aside first. Of the
/// rest, each move in turn takes a share, so that any of them, and staying too, can land on 0. In a sum, the moves have
/// odds against staying instead.
/// </summary>
internal sealed class Movement(Study study, IRate rate, bool hasOdds)
{
    private readonly Routes routes = study.Routes;
    private readonly Dictionary<(Cell Cell, int From), Row> rows = [];

    /// <summary>How finely it tells cohorts and periods apart.</summary>
    public Resolution Resolution { get; } =
        rate
            .Resolution.Without(LabelText.Region)
            .Without(Routes.FromName)
            .Without(Routes.ToName)
            .Without(Routes.RouteName);

    /// <summary>How finely it tells cohorts, periods and the two ends of a move apart.</summary>
    public Resolution OfMoves =>
        field ??= Resolution.Finest(Resolution, new Resolution([new Reach(routes.From), new Reach(routes.To)]));

    /// <summary>The chance of each region, for an animal that starts from one.</summary>
    public Formula[] From(Cell cell, int from) => RowAt(cell, from).Chances;

    /// <summary>At a cell that names both ends of the move.</summary>
    public Formula Find(Cell cell) =>
        routes.From.ValueAt(cell) is { } from && routes.To.ValueAt(cell) is { } to
            ? From(cell, from)[to]
            : Formula.Missing;

    /// <summary>A row for each move that has been asked for, and for staying.</summary>
    public IEnumerable<Quantity> Quantities()
    {
        var found = new Dictionary<Address, Quantity>();
        foreach (var ((cell, from), row) in rows)
        {
            foreach (var to in routes.Destinations(from).Append(from))
            {
                var address = new Address([.. row.Levels, routes.From.LevelOf(from), routes.To.LevelOf(to)]);
                if (!found.TryGetValue(address, out var quantity))
                {
                    found[address] = quantity = Describe(address, row, to);
                }

                quantity.Cells.Add(OfMoves.Project(routes.Of(cell, from, to)));
            }
        }

        return found.Values;
    }

    private Quantity Describe(Address address, Row row, int to)
    {
        var chance = row.Chances[to];
        var place = Array.FindIndex(row.Estimated, each => each.To == to);
        var quantity = new Quantity(RateKind.Movement, address, chance)
        {
            Resolution = OfMoves,
            IsLinked = hasOdds && place >= 0,
        };
        if (hasOdds || place < 0)
        {
            return quantity with { IsDerived = !chance.IsKnown };
        }

        // A region's only move is a parameter like any other.
        var parameter = row.Estimated[place].Value.Term!.Parameter;
        var choices = row.Estimated.Length + 1;
        if (choices == 2 && chance is { Term.Operation: Operation.Parameter, Scale: 1 })
        {
            return quantity with { FreeIndex = parameter };
        }

        return quantity with
        {
            Share = new Share(parameter, choices - 1 - place, choices),
        };
    }

    private Row RowAt(Cell cell, int from)
    {
        var key = (Cell: Resolution.Project(cell), from);
        return rows.TryGetValue(key, out var row) ? row : rows[key] = Build(key.Cell, from);
    }

    private Row Build(Cell cell, int from)
    {
        var moves = routes
            .Destinations(from)
            .Select(to => (To: to, Cell: routes.Of(cell, from, to)))
            .Select(move => new Move(move.To, rate.At(move.Cell), rate.StandingAt(move.Cell)))
            .ToArray();
        var chances = new Formula[study.Data.Regions.Count];
        var estimated = Array.FindAll(moves, move => move.IsEstimated);
        Formula left = 1;
        foreach (var move in moves.Where(move => !move.IsEstimated))
        {
            chances[move.To] = move.Value;
            left -= move.Value;
        }

        var given = moves.Sum(move => move.Given);
        ModelChecks.Require(
            given <= 1 + 1e-9,
            $"The known chances of leaving {routes.From.Text(from)} add up to {Words.Number(Math.Round(given, 6))}. "
                + "Lower -Movement: a single number is the chance of each move, and not of all together.",
            "ImpossibleRates"
        );
        left = left.IsKnown && left.Offset < 1e-9 ? 0 : left;
        left *= hasOdds ? Formula.Decay(Formula.Log(1 + Formula.Sum(estimated.Select(move => move.Value)))) : 1;
        foreach (var move in estimated)
        {
            chances[move.To] = left * move.Value;
            left = hasOdds ? left : left * (1 - move.Value);
        }

        chances[from] = left;
        var levels = moves
            .SelectMany(move => move.Address.Levels)
            .Where(level => level.Axis == RateFactor.Year || Resolution.Has(level.Axis))
            .DistinctBy(level => level.Axis);
        return new Row(chances, estimated, [.. levels]);
    }

    private sealed record Move(int To, Formula Value, Standing Standing)
    {
        public bool IsEstimated => Standing is Standing.Estimated { Measured: null };

        /// <summary>The chance, if it is known or has an outside estimate; otherwise 0.</summary>
        public double Given =>
            (Standing as Standing.Known)?.Value ?? (Standing as Standing.Estimated)?.Measured?.Value ?? 0;

        public Address Address =>
            (Standing as Standing.Known)?.Address ?? (Standing as Standing.Estimated)?.Address ?? Address.Everywhere;
    }

    /// <param name="Levels">The years, ages and groups for which it holds.</param>
    private sealed record Row(Formula[] Chances, Move[] Estimated, Level[] Levels);
}
