using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Export, "RecoveryMatrix", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportRecoveryMatrix : WritingCmdlet
{
    private protected override void Write(string path, IReadOnlyList<object> input)
    {
        if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            ModuleStart.LoadLargeLibraries();
        }
        MatrixFile.Write(
            path,
            [.. input.Select(item => item as RecoveryMatrix ?? throw Arguments.WrongInput(item, "a recovery matrix"))],
            Force,
            Work
        );
    }
}
