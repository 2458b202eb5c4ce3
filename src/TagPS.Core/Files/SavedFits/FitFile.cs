using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Files;

/// <summary>Saves fits, with their data and models, as versioned JSON.</summary>
public static class FitFile
{
    private const string FormatName = "TagPS fits";
    private const int CurrentVersion = 3;

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepWhatCanBeSet } },
        Converters =
        {
            new JsonStringEnumConverter(allowIntegerValues: false),
            new Through<Rate, string>(rate => rate.ToString(), Rate.Parse),
            new Through<TagSeason, SavedSeason>(SavedSeason.Of, season => season.Restore()),
        },
    };

    public static void Write(string path, IEnumerable<TagFit> fits, bool overwrite = false) =>
        Write(path, fits, overwrite, CancellationToken.None);

    /// <summary>Takes Bayesian fits too, with their draws.</summary>
    public static void WriteAll(string path, IEnumerable<FittedModel> fits, bool overwrite = false) =>
        Write(path, fits, overwrite, CancellationToken.None);

    /// <summary>For a file of maximum-likelihood fits.</summary>
    public static IReadOnlyList<TagFit> Read(string path) =>
        ReadAll(path)
            .Select(fit =>
                fit as TagFit
                ?? throw new TagPSException(
                    "InvalidInput",
                    $"{Path.GetFileName(path)} holds a Bayesian fit, {fit.Name}. Read it with {nameof(ReadAll)}."
                )
            )
            .ToReadOnly();

    /// <summary>For a file with either kind of fit.</summary>
    public static IReadOnlyList<FittedModel> ReadAll(string path, Work? work = null)
    {
        var name = Path.GetFileName(path);
        var text = TextFile.ReadAll(path, Limits.FitFileBytes);
        try
        {
            var root = JsonNode.Parse(text) as JsonObject;
            if (
                root?["Format"]?.ToString() != FormatName
                || !int.TryParse(root["Version"]?.ToString(), out var version)
                || version < 1
            )
            {
                throw SavedFit.Altered($"it does not start with the Format '{FormatName}' and a Version");
            }
            if (version > CurrentVersion)
            {
                throw new TagPSException(
                    "NewerFormat",
                    $"{name} has format version {version}, written by {root["WrittenBy"]}. "
                        + $"{Product.NameAndVersion} reads up to version {CurrentVersion}: update TagPS."
                );
            }
            RequireNoNulls(root);
            var document = JsonSerializer.Deserialize<Document>(text, Json)!;
            var isOfThisRelease = version == CurrentVersion && document.WrittenBy == Product.NameAndVersion;
            var source = new FitSource(name, isOfThisRelease, work ?? Work.Quiet);
            return document.Fits.Select(fit => fit.Restore(source)).ToReadOnly();
        }
        catch (Exception fault) when (MeansDamage(fault))
        {
            throw new TagPSException(
                "InvalidFitFile",
                $"{Describe(name, fault)} Use a file just as Export-TagFit wrote it, or fit the model again.",
                fault
            );
        }
    }

    internal static void Write(
        string path,
        IEnumerable<FittedModel> fits,
        bool overwrite,
        CancellationToken cancellation
    )
    {
        var saved = new List<SavedFit>();
        foreach (var fit in fits)
        {
            cancellation.ThrowIfCancellationRequested();
            saved.Add(SavedFit.Of(fit));
        }
        var document = new Document(FormatName, CurrentVersion, Product.NameAndVersion, [.. saved]);
        new SafeFile(path, overwrite, cancellation, Limits.FitFileBytes).Write(stream =>
            JsonSerializer.Serialize(stream, document, Json)
        );
    }

    private static bool MeansDamage(Exception fault) =>
        fault
            is JsonException
                or ArgumentException
                or InvalidOperationException
                or TagPSException { Id: not ("NewerFormat" or "LimitExceeded") };

    private static string Describe(string file, Exception fault)
    {
        if (fault is JsonException json)
        {
            var place = json.LineNumber is { } line ? $"{file}, line {line + 1}" : file;
            var path = json.Path is null ? "" : " at " + json.Path;
            return $"{place}: the JSON is broken or incomplete{path}.";
        }
        var cause = fault is TagPSException ? fault.Message : "a name comes twice, or holds broken text.";
        return $"{file}: {cause}";
    }

    /// <summary>An absent property is how the format says "none", so it never holds a null.</summary>
    private static void RequireNoNulls(JsonNode node)
    {
        var children = node switch
        {
            JsonObject fields => fields.Select(field => field.Value),
            JsonArray items => items,
            _ => [],
        };
        foreach (var child in children)
        {
            RequireNoNulls(child ?? throw SavedFit.Altered($"there is a null in {node.GetPath()}"));
        }
    }

    /// <summary>
    /// Computed properties are not stored, and every property that cannot be null must be in the file.
    /// </summary>
    private static void KeepWhatCanBeSet(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.ToList())
        {
            if (property.Set is null)
            {
                type.Properties.Remove(property);
                continue;
            }
            property.IsRequired =
                new NullabilityInfoContext().Create((PropertyInfo)property.AttributeProvider!).ReadState
                == NullabilityState.NotNull;
        }
    }

    private sealed record Document(string Format, int Version, string WrittenBy, SavedFit[] Fits);

    /// <summary>Stores one type as another.</summary>
    private sealed class Through<T, TStored>(Func<T, TStored> store, Func<TStored, T> restore) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            restore(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, store(value), options);
    }
}
