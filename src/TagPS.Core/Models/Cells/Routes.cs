using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The moves that a model allows between a study's regions, and the axes along which a rate of movement varies.
/// </summary>
internal sealed class Routes
{
    public const string FromName = "From",
        ToName = "To",
        RouteName = "Route";

    private readonly IReadOnlyList<string> regions;

    /// <summary>Null if every move is allowed.</summary>
    private readonly HashSet<(int From, int To)>? allowed;

    public Routes(Study study)
    {
        regions = study.Data.Regions;
        var clash = study.Data.Labels.FirstOrDefault(label =>
            LabelText.Find([FromName, ToName, RouteName], label) is not null
        );
        ModelChecks.Suits(
            clash is null,
            $"In a study with regions, a label cannot be called {clash}, which describes a move. "
                + $"Rename it, as in -GroupBy @{{ MyName = '{clash}' }}."
        );
        allowed = study.Model.Route?.SelectMany(route => Read(route, study.Data.Name)).ToHashSet();
        From = new LabelAxis(FromName, [.. regions]) { IsOfPlace = true };
        To = new LabelAxis(ToName, [.. regions]) { IsOfPlace = true };
        Route = new LabelAxis(
            RouteName,
            [.. regions.SelectMany((_, from) => Destinations(from).Select(to => Name(from, to)))]
        );
    }

    public LabelAxis From { get; }

    public LabelAxis To { get; }

    /// <summary>The allowed moves, by which a formula gives known chances.</summary>
    public LabelAxis Route { get; }

    public IEnumerable<int> Destinations(int from) =>
        Enumerable.Range(0, regions.Count).Where(to => to != from && allowed?.Contains((from, to)) != false);

    /// <summary>The cell of one move. Its region is the one that the animal leaves.</summary>
    public Cell Of(Cell cell, int from, int to) =>
        cell with
        {
            Labels = Labels.Of([
                .. cell.Labels.Without([LabelText.Region, FromName, ToName, RouteName]).All,
                new(LabelText.Region, regions[from]),
                new(FromName, regions[from]),
                new(ToName, regions[to]),
                new(RouteName, Name(from, to)),
            ]),
        };

    private string Name(int from, int to) => $"{regions[from]}>{regions[to]}";

    private (int, int)[] Read(string route, string data)
    {
        TagPSException Mistake(string fault) =>
            new(
                "InvalidRoute",
                $"-Route {Words.Quote(route)} {fault} The regions of {data} are "
                    + $"{Words.List(regions, most: Limits.Regions)}."
            );
        var isBothWays = route.Contains("<>", StringComparison.Ordinal);
        var ends = route.Split(isBothWays ? "<>" : ">", StringSplitOptions.TrimEntries);
        if (ends.Length != 2)
        {
            throw Mistake(
                $"is not one move. Write each as '{Name(0, regions.Count - 1)}', or with <> for both ways, "
                    + "and put commas between their quotes."
            );
        }

        int Find(string end) =>
            LabelText.FindLevel(regions, end) is { } region
                ? regions.ToList().IndexOf(region)
                : throw Mistake($"names {Words.Quote(end)}, which is not a region.");
        var from = Find(ends[0]);
        var to = Find(ends[1]);
        return isBothWays ? [(from, to), (to, from)] : [(from, to)];
    }
}
