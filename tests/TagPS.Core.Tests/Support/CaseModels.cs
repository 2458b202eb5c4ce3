using System.Text.Json.Nodes;

namespace TagPS.Tests;

/// <summary>Reads the arguments of a reference case as a model.</summary>
internal static class CaseModels
{
    public static TagModel Of(JsonNode referenceCase) =>
        referenceCase["Arguments"]!
            .AsObject()
            .Where(argument => argument.Key != "Prior")
            .Aggregate(new TagModel(), Apply);

    private static TagModel Apply(TagModel model, KeyValuePair<string, JsonNode?> argument)
    {
        var text = argument.Value!.ToString();
        double[] Numbers() =>
            argument.Value is JsonArray list ? [.. list.Select(item => (double)item!)] : [(double)argument.Value];
        return argument.Key switch
        {
            "Model" => model with { Kind = Enum.Parse<ModelKind>(text) },
            "Season" => model with
            {
                Season = Array.Find(TagSeason.Named, season => season.ToString() == text)
                    ?? TagSeason.FromEffort(Numbers()),
            },
            "MixingTime" => model with { MixingTime = Numbers() },
            "ReleaseTime" => model with { ReleaseTime = Numbers() },
            "Homing" => model with { Homing = true },
            "TagRetention" when text != "Constant" => model with { TagRetention = Numbers() },
            "SurveyedFraction" => model with { SurveyedFraction = Numbers() },
            "Effort" => model with { Effort = [.. Numbers().Select(effort => new FishingEffort(null, effort))] },
            "Covariate" => model with
            {
                Covariate = argument
                    .Value.AsObject()
                    .ToDictionary(
                        series => series.Key,
                        series => new YearSeries([.. series.Value!.AsArray().Select(value => (double)value!)])
                    ),
            },
            "PlantedTags" => model with { PlantedTags = [(int)argument.Value] },
            "PlantedReturned" => model with { PlantedReturned = [(int)argument.Value] },
            "FullyRecruitedAge" => model with { FullyRecruitedAge = (int)argument.Value },
            "SheddingRate" when text != "Constant" => model with { SheddingRate = (double)argument.Value },
            "HookingMortality" => model with { HookingMortality = (double)argument.Value },
            _ => ModelSettings.Rates.Single(rate => rate.Kind.Word == argument.Key).Set(model, text),
        };
    }
}
