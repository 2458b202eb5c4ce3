namespace TagPS.Models;

/// <summary>A rate given as one known value, or as a list by year.</summary>
internal sealed class ListedRate(RateUse use, Study study) : ResolvedRate(use)
{
    private readonly double[] values = use.Rate.Values!;

    public override Resolution Resolution { get; } = use.Parts is null ? Resolution.None : new([new Reach(study.Part)]);

    public override Standing Locate(Cell cell)
    {
        if (values is [var only])
        {
            return new Standing.Known(Address.Everywhere, only);
        }
        var address = new Address([study.Year.LevelOf(cell.Year)]).With(
            cell.Part is { } part ? study.Part.LevelOf(part) : null
        );
        return Position(cell) is { } position
            ? new Standing.Known(address, values[position])
            : new Standing.Outside(WrongLength);
    }

    private int? Position(Cell cell)
    {
        var years = study.Years;
        var part = cell.Part ?? 1;
        // A list of f* may give every part of the year, or only those in which the tags are new.
        foreach (var parts in cell.Part is null ? [1] : new[] { Use.Parts!.Value, study.Data.PartsPerYear })
        {
            var count = values.Length % parts == 0 ? values.Length / parts : 0;
            var lacksLastYear =
                Use.Kind == RateKind.Survival && count == years.Count - 1 && study.Model.Kind != ModelKind.Seber;
            var byYear = count == years.Count || lacksLastYear ? cell.Year - years.First : -1;
            var year = Use.Kind.IsForNewTags ? years.ReleasePosition(count, cell.Year) : byYear;
            if (year >= 0 && year < count && part <= parts)
            {
                return (year * parts) + part - 1;
            }
        }
        return null;
    }

    private TagPSException WrongLength()
    {
        var years = study.Years;
        var wanted = Use.Kind.IsForNewTags
            ? $"the {years.Releases.Length} release years"
            : $"the {years.Count} years {Words.Years(years.First, years.Last)}";
        var each = Use.Parts > 1 ? $"{Use.Parts} (one a part)" : "one";
        return StudyYears.WrongLength("-" + Use.Kind.Word, values.Length, $"{each} for each of {wanted}");
    }
}
