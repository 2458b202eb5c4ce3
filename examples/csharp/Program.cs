// The library from plain C#, on five years of the Cayuga Lake trout (Youngs and Robson 1975).
// Run it with: dotnet run --project examples/csharp
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

var trout = RecoveryMatrix.Create(
    [1048, 844, 989, 971, 863],
    [
        [72, 44, 8, 9, 4],
        [74, 30, 20, 7],
        [54, 48, 13],
        [74, 24],
        [48],
    ],
    firstYear: 1960
);
var mixed = new TagModel { ReportingRate = 0.18, Season = TagSeason.FromEffort(0, 1) };
var fit = mixed.Fit(trout);
Console.WriteLine(fit.ToText());

var m = fit.GetEstimates(new IntervalOptions { Method = IntervalMethod.Profile }, row =>
        row.Parameter == "NaturalMortality"
    )
    .Single();
Console.WriteLine($"Profile interval of M: {m.Lower:F4} to {m.Upper:F4}");
Console.WriteLine(
    $"Test of mixing: P = {MixingByLikelihood.Test(trout, mixed with { Kind = ModelKind.NonMixed }).PValue:F2}"
);
