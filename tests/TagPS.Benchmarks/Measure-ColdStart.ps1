# Times a new process from its launch to a Word report, with the Linux bundle and with the module alone, in turns.
# The module may be that of another release.
param([string] $Module = "$PSScriptRoot/../../out/TagPS/TagPS.psd1", [int] $Turns = 9)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$root = Convert-Path "$PSScriptRoot/../.."
$folder = [IO.Directory]::CreateTempSubdirectory('TagPS-').FullName
try {
    tar --extract --file "$root/out/bundles/TagPS-linux-x64.tar.gz" --directory $folder
    $job = New-Item "$folder/job.ps1" -Value '
        param($Module, $Report)
        Import-Module $Module
        $files = Get-TagExample | Where-Object Name -EQ SimulatedRecords
        ConvertTo-RecoveryMatrix -Path $files.Path -RecoveryPath $files.RecoveryPath -YearStartMonth 4 |
            Invoke-TagModelFit Mixed, NonMixed -ReportingRate 0.5 |
            Export-TagReport $Report -Force'
    $report = "$folder/report.docx"
    $launches = [ordered]@{
        Module = { & "$root/module/build/Invoke-Pwsh.ps1" '-File', $job, $Module, $report }
        Bundle = { & "$folder/TagPS/tagps" -NoProfile -NonInteractive -File $job TagPS $report }
    }

    $seconds = @{ Module = @(); Bundle = @() }
    foreach ($turn in 1..$Turns) {
        foreach ($name in $launches.Keys) {
            $seconds[$name] += (Measure-Command $launches[$name]).TotalSeconds
        }
    }
    $middle = [int][Math]::Floor($Turns / 2)
    $alone = ($seconds.Module | Sort-Object)[$middle]
    $bundled = ($seconds.Bundle | Sort-Object)[$middle]
    [pscustomobject]@{
        ModuleSeconds = [Math]::Round($alone, 2)
        BundleSeconds = [Math]::Round($bundled, 2)
        Ratio         = [Math]::Round($bundled / $alone, 2)
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}
