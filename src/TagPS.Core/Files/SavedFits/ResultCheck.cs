using TagPS.Estimation;

namespace TagPS.Files;

/// <summary>
/// Compares the results that a file lists for a fit with those that its parameters or draws give. The fit never uses
/// the listed ones, but a person or another program may.
/// </summary>
/// <remarks>
/// Most numbers are the same in every release and on every computer, so a difference means an edit. Judgements, such as
/// whether a rate at a bound is confounded, change from release to release and can turn on the last digit, so they
/// never refuse a file.
/// </remarks>
internal sealed class ResultCheck(FittedModel fit, FitSource source)
{
    private const double ValueTolerance = 1e-6;

    /// <summary>Errors come from inverting a matrix, which magnifies rounding.</summary>
    private const double ErrorTolerance = 1e-3;

    /// <summary>A rate that is this near its bound is reported as on it.</summary>
    private const double NearBound = 2e-5;

    private readonly List<string> edits = [];
    private readonly List<string> judgements = [];

    public void Number(string name, double stored, double found) =>
        Compare(name, stored, found, ValueTolerance, edits, slack: 1e-6);

    public void Flag(string name, bool stored, bool found) => Compare(name, $"{stored}", $"{found}", edits);

    public void Estimates(SavedEstimate[] stored)
    {
        var found = fit.Rows.Select(SavedEstimate.Of).ToArray();
        var byName = found.DistinctBy(row => row.Name).ToDictionary(row => row.Name);
        var shared = stored.DistinctBy(row => row.Name).Where(row => byName.ContainsKey(row.Name)).ToList();

        // One rate that is judged to be at a bound changes the errors of all the others.
        var isJudgedAlike = shared.TrueForAll(row => row.Status == byName[row.Name].Status);
        var isClearCut = fit is TagBayesFit || !Array.Exists(found, IsBorderline);
        foreach (var row in shared)
        {
            var own = byName[row.Name];
            Compare(
                $"the status of {row.Name}",
                row.Status,
                own.Status,
                isClearCut && fit is TagFit ? edits : judgements
            );
            CompareValues(row, own, isClearCut ? edits : judgements);
            Compare(
                $"the standard error of {row.Name}",
                row.StandardError,
                own.StandardError,
                ErrorTolerance,
                isClearCut || isJudgedAlike ? edits : judgements
            );
        }
        if (!stored.Select(Heading).SequenceEqual(found.Select(Heading)))
        {
            judgements.Add("its Estimates are not of the rates that its model has");
        }
    }

    /// <param name="stored">Null in a file from before version 3.</param>
    public void Findings(SavedFinding[]? stored, string[] warnings)
    {
        var kinds = (stored ?? []).Select(finding => finding.Kind);
        if (!kinds.SequenceEqual(fit.Findings.Select(finding => finding.Kind)) || warnings.Length != fit.Warnings.Count)
        {
            judgements.Add("its Findings or Warnings are not those that the fit has");
        }
    }

    /// <summary>Refuses the file, or warns, if anything differed.</summary>
    public void Conclude()
    {
        if (source.IsOfThisRelease && edits.Count > 0)
        {
            throw SavedFit.Altered($"in {fit.Name}, {edits[0]}");
        }

        var differences = source.IsOfThisRelease ? judgements : edits;
        if (differences.Count > 0)
        {
            source.Work.Warn(
                FindingKind.SavedResultDiffers,
                source.File,
                $"{source.File}: in {fit.Name}, {differences[0]}. The file was edited, "
                    + "or written by a TagPS that works this out differently. The fit has been worked out afresh.",
                "Go by the fit, and not by the text of the file."
            );
        }
    }

    private static bool IsBorderline(SavedEstimate row) =>
        row.Status is EstimateStatus.AtBound or EstimateStatus.Confounded;

    private static SavedEstimate Heading(SavedEstimate row) =>
        row with
        {
            Estimate = null,
            StandardError = null,
            Status = "",
        };

    private static string Show(double? value) => value is { } number ? Words.Number(number) : "missing";

    private static void Compare(string name, string stored, string found, List<string> differences)
    {
        if (stored != found)
        {
            differences.Add($"{name} is listed as {stored}, but works out as {found}");
        }
    }

    private static void Compare(
        string name,
        double? stored,
        double? found,
        double tolerance,
        List<string> differences,
        double slack = 1e-12
    )
    {
        var isClose = Math.Abs((stored - found) ?? double.NaN) <= slack + (tolerance * Math.Abs(found ?? 0));
        if (!isClose)
        {
            Compare(name, Show(stored), Show(found), differences);
        }
    }

    /// <param name="ifStatusDiffers">
    /// Where to note that only one of the two has a number, if their statuses differ.
    /// </param>
    private void CompareValues(SavedEstimate stored, SavedEstimate found, List<string> ifStatusDiffers)
    {
        var haveNumbers = stored.Estimate is not null && found.Estimate is not null;
        var differences = haveNumbers || stored.Status == found.Status ? edits : ifStatusDiffers;
        var slack = IsBorderline(stored) || IsBorderline(found) ? NearBound : 1e-12;
        Compare(stored.Name, stored.Estimate, found.Estimate, ValueTolerance, differences, slack);
    }
}

/// <summary>The file that fits are being read from.</summary>
/// <param name="IsOfThisRelease">Whether it was written by the same code that reads it.</param>
internal sealed record FitSource(string File, bool IsOfThisRelease, Work Work);
