using System.Text.Json;
using System.Text.Json.Serialization;

namespace TagPS.Simulation;

/// <summary>A quantity that a simulation follows.</summary>
internal sealed record Target(
    string Parameter,
    string Name,
    double? Truth = null,
    int? Year = null,
    int? Age = null,
    int? Part = null,
    string? Gear = null,
    string? Group = null
)
{
    public double? Percent(double? amount) => Truth is { } truth and not 0 ? 100 * amount / Math.Abs(truth) : null;

    public static Target Of(Models.Quantity rate, double? truth) =>
        new(rate.Parameter, rate.Name, truth, rate.Year, rate.Age, rate.Part, rate.Gear, rate.Group);

    /// <summary>Whether this is the same quantity, or one value that holds for all of its years or groups.</summary>
    public bool Covers(Target other)
    {
        if (Name == other.Name)
        {
            return true;
        }
        // An effect of one year is no special case of another effect.
        var isRate = Array.Exists(Models.RateKind.All, kind => kind.Word == Parameter);
        if (!isRate || Name.Split('[')[0] != other.Name.Split('[')[0])
        {
            return false;
        }
        var coversYears = Year is null || WithoutGroup() == other.WithoutGroup();
        var coversGroups = Group is null || $", {other.Group}, ".Contains($", {Group}, ", StringComparison.Ordinal);
        return coversYears && coversGroups && (Age, Part, Gear) == (other.Age, other.Part, other.Gear);
    }

    private string WithoutGroup() => Group is null ? Name : Name.Replace($", {Group}]", "]", StringComparison.Ordinal);
}

/// <param name="Competes">Whether the model is among those between which AIC chooses.</param>
internal sealed record ModelLayout(string Name, string Settings, bool Competes, Target[] Targets);

/// <summary>
/// The meaning of one replicate's results. They start with the model that AIC selected; then each model has a flag for
/// convergence and, for each target, its estimate, standard error and whether the interval covered the truth. NaN is
/// "none". A flag without an estimate marks a replicate in which the search stopped at its ceiling.
/// </summary>
/// <param name="Truth">The true model and the design, so that different scenarios are never pooled.</param>
internal sealed record SimulationLayout(int Version, string Scenario, string Truth, ModelLayout[] Models)
{
    /// <summary>
    /// The version in which each target has a fourth value, the replicate's own truth. Only a truth with random effects
    /// needs it.
    /// </summary>
    public const int WithOwnTruths = 2;
    private const int CurrentVersion = WithOwnTruths;

    /// <summary>The column of a raw row that holds this layout, which makes each row complete in itself.</summary>
    public const string Column = "Layout";

    [JsonIgnore]
    public bool HasOwnTruths => Version == WithOwnTruths;

    [JsonIgnore]
    public int ValuesPerTarget => HasOwnTruths ? 4 : 3;

    private static JsonSerializerOptions Json =>
        field ??= new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    /// <summary>Where a model's results start; after the last model, the number of results.</summary>
    public int Start(int model) => 1 + Models.Take(model).Sum(each => 1 + (ValuesPerTarget * each.Targets.Length));

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    public static SimulationLayout FromJson(string json)
    {
        try
        {
            var layout = JsonSerializer.Deserialize<SimulationLayout>(json, Json);
            if (layout?.Version > CurrentVersion)
            {
                throw new TagPSException(
                    "NewerFormat",
                    $"These rows have format version {layout.Version}, "
                        + $"and this TagPS reads up to {CurrentVersion}. Update TagPS."
                );
            }
            return layout is { Models: [_, ..] } && Array.TrueForAll(layout.Models, IsComplete)
                ? layout
                : throw new JsonException();
        }
        catch (JsonException fault)
        {
            throw new TagPSException(
                "InvalidInput",
                $"A row has no readable {Column} column. "
                    + "Give the rows of Invoke-TagSimulation -Raw, with all their columns.",
                fault
            );
        }
    }

    /// <summary>A column for each result. Words stand for symbols, because PowerShell cannot tell F from f.</summary>
    public IEnumerable<(string Name, bool IsFlag)> Columns()
    {
        yield return ("Selected", false);
        foreach (var model in Models)
        {
            var prefix = Models.Length > 1 ? model.Name + ": " : "";
            yield return (prefix + "Converged", true);
            foreach (var target in model.Targets)
            {
                var bracket = target.Name.IndexOf('[');
                var name = prefix + target.Parameter + (bracket < 0 ? "" : target.Name[bracket..]);
                yield return (name, false);
                yield return (name + " SE", false);
                yield return (name + " Covered", true);
                if (HasOwnTruths)
                {
                    yield return (name + " Truth", false);
                }
            }
        }
    }

    private static bool IsComplete(ModelLayout? model) =>
        model is { Name: not null, Targets: not null }
        && Array.TrueForAll(model.Targets, target => target?.Name is not null);
}
