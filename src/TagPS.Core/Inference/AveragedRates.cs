using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// Chooses the rows of a model average. If one model has M by year and one has a single M, each year gets a row.
/// </summary>
internal static class AveragedRates
{
    /// <summary>Each rate, cut as finely as the finest model cuts it.</summary>
    public static IEnumerable<Quantity> Of(TagFit[] fits) =>
        fits.SelectMany(fit => fit.Plan.Quantities)
            .Where(quantity => quantity.Cells.Count > 0)
            .GroupBy(quantity => (quantity.Kind, quantity.Gear))
            .OrderBy(rate => Array.IndexOf(RateKind.All, rate.Key.Kind))
            .SelectMany(rate => OfOneRate([.. rate], fits[0].Data));

    /// <summary>One of those rates, as a fit has it. Its formula is missing if the fit has no such rate.</summary>
    public static Quantity In(TagFit fit, Quantity target) =>
        target with
        {
            Formula = fit.Plan.Paths.Find(target.Kind, target.Cells.Single(), target.Gear),
        };

    /// <param name="rows">The rows of one rate in all the models.</param>
    private static IEnumerable<Quantity> OfOneRate(Quantity[] rows, RecoveryMatrix data)
    {
        var groups = Resolution
            .Finest(rows.Select(row => row.Resolution).Distinct())
            .Without(RateFactor.Age)
            .Without(RateFactor.Part);
        var years = rows.SelectMany(row => row.Cells).Select(cell => cell.Year).ToHashSet();
        var byYear = Array.Exists(rows, row => row.Year is not null);
        var cells = groups
            .YearlyCells(data)
            .Where(cell => years.Contains(cell.Year))
            .DistinctBy(cell => byYear ? cell : cell with { Year = 0 });
        var ages = rows.Select(row => row.Age)
            .Where(age => age is not null)
            .Distinct()
            .Order()
            .DefaultIfEmpty()
            .ToList();
        var parts = rows.SelectMany(row => row.Part is null ? [null] : row.Cells.Select(cell => cell.Part))
            .Distinct()
            .Order()
            .ToList();
        var shared = new Quantity(rows[0].Kind, Address.Everywhere, Formula.Missing, rows[0].Gear)
        {
            IsDerived = Array.TrueForAll(rows, row => row.IsDerived),
            Lower = rows.Min(row => row.Lower),
            Upper = rows.Max(row => row.Upper),
        };
        int? youngest = data.Ages is [var first, ..] ? first : null;
        return from cell in cells from age in ages from part in parts select Row(cell, age, part);

        Quantity Row(Cell cell, int? age, int? part)
        {
            var ofGroup = byYear ? groups.AddressOf(cell) : groups.AddressOf(cell).Without(RateFactor.Year);
            var ageLevel = age is null ? null : new Level(RateFactor.Age, age.Value, $"{age}");
            var partLevel = part is null ? null : new Level(RateFactor.Part, part.Value, YearParts.Letter(part.Value));
            var address = ofGroup.With(ageLevel).With(partLevel);
            return shared with
            {
                Address = address,
                Name = address.Name(shared.Kind.Symbol, shared.Gear),
                Cells = [cell with { Age = age ?? youngest, Part = part }],
            };
        }
    }
}
