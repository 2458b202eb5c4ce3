using System.ComponentModel;
using System.Diagnostics;
using TagPS.Estimation;
using TagPS.Files;
using TagPS.Inference;
using TagPS.Reports;
using TagPS.Simulation;

namespace TagPS.Commands;

/// <summary>A cmdlet that turns fits, mixing tests and simulation summaries into a report or a picture.</summary>
public abstract class PresentingCmdlet : WritingCmdlet
{
    /// <summary>With -Show it may be left out, and the file is then a temporary one.</summary>
    [Parameter(Position = 0), Alias("LiteralPath", "LP"), ValidateNotNullOrEmpty]
    public override string Path { get; set; } = "";

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    public SwitchParameter Show { get; set; }

    /// <summary>The first is the usual one.</summary>
    private protected abstract string[] Extensions { get; }

    private protected virtual string Takes =>
        "fits, comparison rows, results of Test-TagMixing or summaries from Invoke-TagSimulation";

    private string Extension => System.IO.Path.GetExtension(TypedPaths.Unquoted(Path)).ToLowerInvariant();

    private protected abstract byte[] Present(Results results, string extension);

    /// <summary>An input that is none of the usual kinds, as an estimate to draw.</summary>
    private protected virtual IEnumerable<PlottedRate> AsEstimates(IReadOnlyList<object> others) =>
        others.Count == 0 ? [] : throw Arguments.WrongInput(others[0], Takes);

    private protected sealed override void Begin()
    {
        var command = MyInvocation.MyCommand.Name;
        if (Path.Length == 0 && !Show)
        {
            throw new TagPSException(
                "MissingSetting",
                $"{command} needs a file to write, such as results{Extensions[0]}. Or give -Show, to look at it only."
            );
        }
        if (Path.Length == 0)
        {
            var folder = Directory.CreateTempSubdirectory("TagPS-");
            Path = System.IO.Path.Combine(folder.FullName, $"TagPS{Extensions[0]}");
        }
        if (!Extensions.Contains(Extension))
        {
            throw new TagPSException(
                "UnknownFormat",
                $"{System.IO.Path.GetFileName(Path)} has an extension that {command} does not write. "
                    + $"Use {Words.List(Extensions.Except([".htm"]), "or")}."
            );
        }
        if (Extension is ".png" or ".docx" or ".xlsx")
        {
            ModuleStart.LoadLargeLibraries();
        }
    }

    private protected sealed override void Write(string path, IReadOnlyList<object> input)
    {
        // Comparison rows bring the criterion and the overdispersion that they were ranked by.
        var ranked = CHat is null ? input.OfType<ComparisonRow>().FirstOrDefault() : null;
        var fits = input.Where(IsFit).Select(Arguments.Fit).Distinct().ToList();
        var others = input.Where(item => !IsFit(item) && item is not (MixingTest or SimulationSummary)).ToList();
        var results = new Results
        {
            Estimates = [.. AsEstimates(others)],
            Fits = [.. fits.OfType<TagFit>()],
            BayesFits = [.. fits.OfType<TagBayesFit>()],
            Abundance = [.. input.OfType<AbundanceEstimate>()],
            TagLoss = [.. input.OfType<TagLossEstimate>()],
            MixingTests = [.. input.OfType<MixingTest>()],
            Simulations = [.. input.OfType<SimulationSummary>()],
            Criterion = ranked is null ? null : Enum.Parse<InformationCriterion>(ranked.Criterion),
            CHat = ranked?.Criterion == nameof(InformationCriterion.QAICc) ? ranked.CHat : CHat,
        };
        new SafeFile(path, Force, Work.Cancellation).Write(stream => stream.Write(Present(results, Extension)));
        if (Show)
        {
            Open(path);
        }
    }

    private static bool IsFit(object item) => item is FittedModel or IComparisonRow;

    private void Open(string path)
    {
        bool isOpen;
        try
        {
            // A viewer stays open, or hands the file on and exits with 0.
            // On a machine without a screen, it fails at once.
            using var viewer = System.Diagnostics.Process.Start(new ProcessStartInfo(path) { UseShellExecute = true });
            isOpen = viewer is null || !viewer.WaitForExit(TimeSpan.FromSeconds(1)) || viewer.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            isOpen = false;
        }
        Warn(isOpen ? [] : [$"No program here opens {Extension} files. The file is {path}."]);
    }
}
