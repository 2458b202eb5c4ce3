using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>What TagPS.psm1 has done once in each process, after it has put this assembly in a load context of its own.</summary>
internal static class ModuleStart
{
    public static void Prepare()
    {
        var self = typeof(ModuleStart).Assembly;
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(self.Location)!, "*.dll"))
        {
            AssemblyLoadContext.GetLoadContext(self)!.LoadFromAssemblyPath(file);
        }
        UseLibrary();
    }

    /// <summary>Kept apart from <see cref="Prepare"/>, which must compile before the library is loaded.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UseLibrary()
    {
        // Most of a first fit is spent compiling the library. A toy fit does that on another core while PowerShell finishes the import.
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(() => ModelSettings.Distribute(new TagModel { ReportingRate = 0.5, Season = TagSeason.FromEffort(0, 1) }, [ModelKind.Mixed])[0]
                .Fit(RecoveryMatrix.Create([900, 900], [[90, 50], [90]])));
        }

        // PowerShell does not look for types in other load contexts, so [TagPS.Data.RecoveryMatrix] needs an accelerator.
        var add = typeof(PSObject).Assembly.GetType("System.Management.Automation.TypeAccelerators")?.GetMethod("Add");
        foreach (var type in typeof(TagFit).Assembly.GetExportedTypes())
        {
            add?.Invoke(null, [type.FullName, type]);
        }
    }
}
