# The time, memory and size of reports on large simulated studies.
# Each runs in a new process, which also fits the model.
param([string[]] $Format = @('html', 'docx', 'xlsx'))

$root = Split-Path (Split-Path $PSScriptRoot)
$folder = [IO.Directory]::CreateTempSubdirectory('tagps').FullName
$studies = [ordered]@{
    '60 years by 30 ages'   = '-Years 60 -Age (1..30) -Tagged 30000', '-FullyRecruitedAge 5'
    '200 years by 52 parts' = '-Years 200 -PartsPerYear 52 -Tagged 5000', ''
    '10 years by 200 lakes' = '-Years 10 -Group @{ Lake = 1..200 } -Tagged 200000', "-FishingMortality 'Lake + Year'"
}
try {
    foreach ($study in $studies.Keys) {
        $design, $model = $studies[$study]
        foreach ($extension in $Format) {
            $file = Join-Path $folder "report.$extension"
            $script = "Import-Module '$root/out/TagPS'
                `$fit = New-TagModel -FishingMortality 0.2 -NaturalMortality 0.2 -ReportingRate 0.5 |
                    New-TagScenario $design |
                    Invoke-TagSimulation -DataOnly -Replicates 1 |
                    Invoke-TagModelFit -ReportingRate 0.5 $model -WarningAction Ignore
                (Measure-Command { `$fit | Export-TagReport '$file' -Force }).TotalSeconds
                (Get-Process -Id `$PID).PeakWorkingSet64"
            $seconds, $bytes = & "$root/module/build/Invoke-Pwsh.ps1" '-Command', $script
            [pscustomobject]@{
                Study   = $study
                Format  = $extension
                Seconds = [Math]::Round($seconds, 1)
                PeakMB  = [int]([long]$bytes / 1MB)
                FileKB  = [int]((Get-Item $file).Length / 1KB)
            }
        }
    }
}
finally { Remove-Item $folder -Recurse }
