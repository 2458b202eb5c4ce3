using TagPS.Data;
using TagPS.Estimation;
using TagPS.Reports;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Export, "TagPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTagPlot : PresentingCmdlet
{
    [Parameter]
    public PlotKind? Kind { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ParameterCompleter))]
    public string? Parameter { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? Width { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? Height { get; set; }

    [Parameter, Alias("Resolution"), PlainNumber(isCount: true)]
    public int? Dpi { get; set; }

    private protected override string[] Extensions => [".png", ".svg"];

    private protected override string Takes => "estimates, " + base.Takes;

    private protected override byte[] Present(Results results, string extension)
    {
        Refuse(
            results is { Estimates.Count: > 0, Fits.Count: 0 } ? [nameof(CHat)] : [],
            "cannot widen estimates that have their intervals already. Give it to Get-TagEstimate."
        );
        var figure = TagPlot.Of(results, Kind, Parameter, Work);
        figure.Title = Title ?? figure.Title;
        return new PlotSize(Width, Height, Dpi).Render(figure, isPng: extension == ".png", Work.Cancellation);
    }

    private protected override IEnumerable<PlottedRate> AsEstimates(IReadOnlyList<object> others)
    {
        var estimates = others.OfType<TagEstimate>().ToList();
        var drawn = others
            .Where(item => item is not TagEstimate)
            .Select(FromRow)
            .OfType<PlottedRate>()
            .Concat(PlottedRate.Of(estimates))
            .ToList();
        if (drawn.Count < others.Count)
        {
            WriteWarning(
                $"{Words.Count(others.Count - drawn.Count)} of the {Words.Count(others.Count)} rows have no estimate, "
                    + "and are not drawn."
            );
        }
        return drawn;
    }

    /// <summary>An estimate that has been through a CSV file or a job; null if it has no number.</summary>
    private PlottedRate? FromRow(object row)
    {
        string Text(string name) => Arguments.Text(Arguments.Field(row, name)).Trim();
        double? Number(string name) =>
            Text(name) switch
            {
                "" => null,
                "Infinity" or "\u221E" => double.PositiveInfinity,
                var text => Arguments.Cell(text, $"The column {name}"),
            };
        bool Has(string name) => Text(name).Length > 0;
        var namesRate = row is PSObject && Has(nameof(TagEstimate.Parameter)) && Has(nameof(TagEstimate.Name));
        if (!namesRate || Copies.IsCopyOf<Simulation.SimulationSummary>(row))
        {
            throw Arguments.WrongInput(row, Takes);
        }
        if (Number(nameof(TagEstimate.Estimate)) is not { } estimate)
        {
            return null;
        }
        var mark = new Mark(0, estimate, Number(nameof(TagEstimate.Lower)), Number(nameof(TagEstimate.Upper)))
        {
            Level = null,
            Status = Text(nameof(TagEstimate.Status)),
        };
        var year = (int?)Number(nameof(TagEstimate.Year));
        var age = (int?)Number(nameof(TagEstimate.Age));
        var group = Text(nameof(TagEstimate.Group));
        string[] gearAndAge = [Text(nameof(TagEstimate.Gear)), age is null ? "" : $"from age {age}"];
        return new PlottedRate(
            Text(nameof(TagEstimate.Model)),
            Text(nameof(TagEstimate.Parameter)),
            Text(nameof(TagEstimate.Name)),
            mark
        )
        {
            Years = year is null ? [] : [year.Value],
            Ages = age is null ? [] : [age.Value],
            Groups = [group.Length == 0 ? Labels.None : Labels.From(GroupArguments.OfKey(group))],
            Class = string.Join(", ", gearAndAge.Where(piece => piece.Length > 0)),
        };
    }
}
