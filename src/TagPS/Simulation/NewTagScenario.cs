using System.Collections;
using TagPS.Estimation;
using TagPS.Models;
using TagPS.Simulation;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.New, "TagScenario")]
[OutputType(typeof(TagScenario))]
public sealed class NewTagScenario : PartsCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object[] Truth { get; set; } = [];

    [Parameter(Position = 1), ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public double[]? Tagged { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? Years { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? ReleaseYears { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? FirstYear { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public int[]? Age { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public double[]? HighReward { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public IDictionary? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? ReleaseTime { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public double[]? DoubleTagged { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Region { get; set; }

    private protected override void Process() =>
        ForEach(Arguments.Items(Truth), truth => WriteObject(ScenarioOf(truth)));

    private TagScenario ScenarioOf(object? truth)
    {
        var design = new StudyDesign
        {
            Tagged = Arguments.Wholes(Tagged, "-Tagged"),
            HighReward = Arguments.Wholes(HighReward, "-HighReward"),
            DoubleTagged = Arguments.Wholes(DoubleTagged, "-DoubleTagged"),
            Regions = Region,
            Years = Years,
            ReleaseYears = ReleaseYears,
            FirstYear = FirstYear,
            PartLengths = Parts(),
            Ages = Age,
            Groups = GroupArguments.Levels(Group),
            ReleaseTimes = ReleaseTime,
        };
        return truth switch
        {
            TagModel model => TagScenario.Create(model, design, Name),
            FittedModel fit => TagScenario.Of(fit, design, Name),
            _ => throw Arguments.WrongInput(truth, "a model from New-TagModel with every rate known, or a fit"),
        };
    }
}
