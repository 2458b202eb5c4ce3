using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>An estimate with its interval, and the years, ages and groups for which it holds.</summary>
internal sealed record PlottedRate(string Model, string Parameter, string Name, Mark Mark)
{
    /// <summary>None for a coefficient, or for a row of a table that names no year.</summary>
    public int[] Years { get; init; } = [];

    public int[] Ages { get; init; } = [];

    public Labels[] Groups { get; init; } = [Labels.None];

    /// <summary>What else sets it apart, such as "ages 3-5" or a gear; empty if nothing does.</summary>
    public string Class { get; init; } = "";

    /// <summary>The same for a plot along ages, such as "1991-1999".</summary>
    public string Period { get; init; } = "";

    public bool IsOfPart { get; init; }

    public static PlottedRate Of(TagEstimate row, string model)
    {
        var quantity = row.Source.Quantity;
        var others = quantity.Address.Levels.Where(level =>
            level.Axis != RateFactor.Year && !quantity.Resolution.Labels.Contains(level.Axis) && !IsLabel(level)
        );
        return new PlottedRate(model, row.Parameter, row.Name, Mark.Of(0, row))
        {
            Years = [.. quantity.Cells.Select(cell => cell.Year).Distinct().Order()],
            Ages = [.. quantity.Cells.Select(cell => cell.Age).OfType<int>().Distinct().Order()],
            Groups = [.. quantity.Cells.Select(cell => cell.Labels).Distinct().DefaultIfEmpty(Labels.None)],
            Class = string.Join(", ", others.Select(RateLabels.Describe).Prepend(quantity.Gear).OfType<string>()),
            Period = quantity.Address.Levels.FirstOrDefault(level => level.Axis == RateFactor.Year)?.Text ?? "",
            IsOfPart = row.Part is not null,
        };

        static bool IsLabel(Level level) => !RateFactor.BuiltIn.Contains(level.Axis);
    }

    /// <summary>
    /// The rows that have a number. Rows of runs that share a name are told apart by their settings and their data.
    /// </summary>
    public static IEnumerable<PlottedRate> Of(List<TagEstimate> rows)
    {
        var runs = rows.Select(row => (row.Model, row.Settings, row.Data)).Distinct().ToList();
        static IEnumerable<string> Split(string settings) =>
            settings.Split(" -").Select(setting => setting.TrimStart('-'));
        string NameOf(string model, string settings, string data)
        {
            var namesakes = runs.FindAll(other => other.Model == model);
            var shared = namesakes.Select(other => Split(other.Settings)).Aggregate((a, b) => a.Intersect(b));
            var own = Split(settings).Except(shared).Where(setting => setting.Length > 0);
            var name = string.Join(", ", own.Prepend(model));
            return runs.Exists(other => other.Data != data) ? $"{name} on {data}" : name;
        }

        var names = runs.ToDictionary(run => run, run => NameOf(run.Model, run.Settings, run.Data));
        return rows.Where(row => row.Estimate is not null)
            .Select(row => Of(row, names[(row.Model, row.Settings, row.Data)]));
    }

    /// <summary>The rows of some fits that have a number and pass a test.</summary>
    public static List<PlottedRate> Of(
        IReadOnlyList<FittedModel> fits,
        Func<TagEstimate, bool> wanted,
        IntervalOptions options,
        Work work
    )
    {
        var rates = new List<PlottedRate>();
        foreach (var (name, fit) in Results.Names(fits).Zip(fits))
        {
            var rows = fit.EstimatesWith(options, row => row.Estimate is not null && wanted(row), work);
            rates.AddRange(rows.Select(row => Of(row, name)));
        }
        return rates;
    }

    public bool Is(string parameter) => RateChoice.Is(Parameter, Name, parameter);
}
