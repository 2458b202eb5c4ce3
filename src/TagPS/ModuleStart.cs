using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>
/// The set-up that TagPS.psm1 runs once in each process, after it has put this assembly in its own load context.
/// </summary>
internal static class ModuleStart
{
    /// <summary>Only pictures and Office files need these, so they wait until one is asked for.</summary>
    private static readonly string[] LargeLibraries =
    [
        "ChartForgeX",
        "DocumentFormat.OpenXml",
        "DocumentFormat.OpenXml.Framework",
        "System.IO.Packaging",
    ];

    private static AssemblyLoadContext Context => AssemblyLoadContext.GetLoadContext(typeof(ModuleStart).Assembly)!;

    public static void Prepare()
    {
        Load(isLarge: false);
        UseLibrary();
    }

    public static void LoadLargeLibraries() => Load(isLarge: true);

    private static void Load(bool isLarge)
    {
        var files = Directory.GetFiles(Path.GetDirectoryName(typeof(ModuleStart).Assembly.Location)!, "*.dll");
        static bool IsLarge(string file) => LargeLibraries.Contains(Path.GetFileNameWithoutExtension(file));
        foreach (var file in files.Where(file => IsLarge(file) == isLarge))
        {
            Context.LoadFromAssemblyPath(file);
        }
    }

    /// <summary>Kept apart from <see cref="Prepare"/>, which must compile before the library is loaded.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UseLibrary()
    {
        // Most of a first fit is spent compiling the library. A toy fit does that on another core while PowerShell
        // finishes the import.
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(FitToyStudy);
        }

        // PowerShell does not look for types in other load contexts, so [TagPS.Data.RecoveryMatrix] needs an
        // accelerator.
        var add = typeof(PSObject).Assembly.GetType("System.Management.Automation.TypeAccelerators")?.GetMethod("Add");
        foreach (var type in typeof(TagFit).Assembly.GetExportedTypes())
        {
            add?.Invoke(null, [type.FullName, type]);
        }
    }

    private static void FitToyStudy()
    {
        var settings = new TagModel { ReportingRate = 0.5, Season = TagSeason.FromEffort(0, 1) };
        var model = ModelSettings.Distribute(settings, [ModelKind.Mixed])[0];
        var data = RecoveryMatrix.Create(
            [900, 900],
            [
                [90, 50],
                [90],
            ]
        );
        _ = model.Fit(data);
    }
}
