using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A link whose chance is in a slot of the tape.</summary>
/// <param name="Chance">The slot's place among <see cref="PathTree.Slots"/>.</param>
internal readonly record struct SlotLink(int From, int To, int Slot, int Chance);

/// <summary>
/// One stage of the cohorts that have had the same chances so far. It has a value for each state, or for each outcome.
/// </summary>
/// <param name="Start">Where its values start, among those of all nodes.</param>
/// <param name="Source">The nearest node before it whose values are those of states.</param>
/// <param name="Tagged">The animals of all the cohorts that pass through it.</param>
internal readonly record struct PathNode(
    SlotLink[] Links,
    bool IsOfReturns,
    int Start,
    int Parent,
    int Source,
    int Depth,
    double Tagged
);

/// <summary>
/// The stages of a model with several states. Cohorts share their nodes for as long as their chances are the same, so
/// with rates that do not change by year, every release from one region follows one branch. A node comes straight
/// before all that descend from it.
/// </summary>
internal sealed class PathTree
{
    private readonly Tape tape;
    private readonly Dictionary<int, int> chances = [];
    private readonly Dictionary<Stage, SlotLink[]> compiled = [];
    private readonly HashSet<SlotLink[]> distinct = new(
        EqualityComparer<SlotLink[]>.Create(
            (first, second) => first.AsSpan().SequenceEqual(second),
            links => links.Aggregate(0, (hash, link) => HashCode.Combine(hash, link))
        )
    );

    public PathTree(CohortPaths paths, Tape tape)
    {
        this.tape = tape;
        States = paths.States;
        Outcomes = paths.Data.Outcomes.Length;
        var root = new Branch([], isOfReturns: false);
        var routes = Array.ConvertAll(paths.Releases, release => Grow(root, release));
        Nodes = Flatten(root);
        ReturnStarts = Array.ConvertAll(routes, route =>
            route.Where(branch => branch.IsOfReturns).Select(branch => Nodes[branch.Number].Start).ToArray()
        );
        LastNodes = Array.ConvertAll(routes, route => route[^1].Number);
        Slots = [.. chances.Keys];
    }

    public int States { get; }

    public int Outcomes { get; }

    /// <summary>The first is the root, where every animal is in state 0.</summary>
    public PathNode[] Nodes { get; }

    /// <summary>The number of values of all nodes.</summary>
    public int Values => Nodes[^1].Start + Math.Max(States, Outcomes);

    /// <summary>For each release, where the values of each period's returns start.</summary>
    public int[][] ReturnStarts { get; }

    /// <summary>For each release.</summary>
    public int[] LastNodes { get; }

    /// <summary>The distinct slots of the links.</summary>
    public int[] Slots { get; }

    private List<Branch> Grow(Branch root, Release release)
    {
        var route = new List<Branch>();
        var branch = root;
        foreach (var stage in release.Stages)
        {
            var key = (Links: Compile(stage), stage.IsOfReturns);
            branch = branch.Children.GetValueOrDefault(key)
                ?? (branch.Children[key] = new Branch(key.Links, stage.IsOfReturns));
            branch.Tagged += release.Tagged;
            route.Add(branch);
        }

        return route;
    }

    /// <summary>Stages with the same links get the same array.</summary>
    private SlotLink[] Compile(Stage stage)
    {
        if (compiled.TryGetValue(stage, out var links))
        {
            return links;
        }

        links = Array.ConvertAll(stage.Links, link =>
        {
            var slot = tape.Add(link.Chance);
            chances.TryAdd(slot, chances.Count);
            return new SlotLink(link.From, link.To, slot, chances[slot]);
        });
        distinct.Add(links);
        distinct.TryGetValue(links, out var first);
        return compiled[stage] = first!;
    }

    private PathNode[] Flatten(Branch root)
    {
        var nodes = new List<PathNode>();
        var start = 0;
        var waiting = new Stack<(Branch Branch, int Parent, int Source, int Depth)>([(root, 0, 0, 0)]);
        while (waiting.TryPop(out var next))
        {
            var branch = next.Branch;
            var number = next.Branch.Number = nodes.Count;
            nodes.Add(
                new PathNode(
                    branch.Links,
                    branch.IsOfReturns,
                    start,
                    next.Parent,
                    next.Source,
                    next.Depth,
                    branch.Tagged
                )
            );
            start += branch.IsOfReturns ? Outcomes : States;
            foreach (var child in branch.Children.Values)
            {
                waiting.Push((child, number, branch.IsOfReturns ? next.Source : number, next.Depth + 1));
            }
        }

        return [.. nodes];
    }

    private sealed class Branch(SlotLink[] links, bool isOfReturns)
    {
        public SlotLink[] Links => links;

        public bool IsOfReturns => isOfReturns;

        public Dictionary<(SlotLink[] Links, bool IsOfReturns), Branch> Children { get; } = [];

        public double Tagged { get; set; }

        public int Number { get; set; }
    }
}
