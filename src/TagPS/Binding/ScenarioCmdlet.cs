using TagPS.Models;
using TagPS.Simulation;

namespace TagPS.Commands;

/// <summary>A cmdlet that tries models on scenarios.</summary>
public abstract class ScenarioCmdlet : ModelCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ModelCompleter))]
    public object[]? Model { get; set; }

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true), Alias("InputObject")]
    public object[] Scenario { get; set; } = [];

    private protected List<TagScenario> Scenarios =>
        Arguments
            .Items(Scenario)
            .ConvertAll(item => item as TagScenario ?? throw Arguments.WrongInput(item, "a scenario"));

    /// <summary>A model given by name takes from the truth whatever is not given here.</summary>
    private protected TagModel[] ModelsFor(TagScenario scenario, ModelKind usual) =>
        BuildModels(Model ?? [usual.ToString()], defaults: kind => WithSwitches(scenario.Freed(kind)));

    /// <summary>
    /// A switch that is given as $false overrules the truth, though a model cannot tell it from one that is left out.
    /// </summary>
    private TagModel WithSwitches(TagModel model) =>
        model with
        {
            Homing = IsGiven(nameof(Homing)) ? null : model.Homing,
            IgnoreMovement = IsGiven(nameof(IgnoreMovement)) ? null : model.IgnoreMovement,
        };
}
