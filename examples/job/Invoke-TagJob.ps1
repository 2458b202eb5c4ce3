# An unattended job: from releases.csv and returns.csv in a drop folder to report.html, estimates.csv and fits.json.
# It never prompts. On bad data or a failed fit it exits with 1, and the outputs of the last good run stay as they were.
# Each run adds its warnings and its outcome to a log. docs/scheduling.md has the lines for cron and Task Scheduler.
param(
    [string] $DropFolder = 'drop',
    [string] $OutputFolder = 'results',
    [double] $ReportingRate = 0.5,
    [int] $YearStartMonth = 4,
    [string] $LogPath = "$($OutputFolder.TrimEnd('/', '\')).log"
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
# So that the CSV is the same whichever account runs the job.
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
$staging = $null

function Write-JobLog([Parameter(ValueFromPipeline)] [string] $Line) {
    process {
        Add-Content -LiteralPath $LogPath -Value "$(Get-Date -Format 'yyyy-MM-dd HH:mm:ss')  $Line"
        $Line
    }
}

function Invoke-Analysis {
    . "$PSScriptRoot/../Import-TagPS.ps1"
    $releases = Join-Path $DropFolder 'releases.csv'
    $returns = Join-Path $DropFolder 'returns.csv'
    $records = Import-TagRecord -LiteralPath $releases -RecoveryPath $returns
    $records | Test-TagRecord -YearStartMonth $YearStartMonth | ForEach-Object { Write-Warning $_.Message }
    $matrix = $records | ConvertTo-RecoveryMatrix -YearStartMonth $YearStartMonth
    if ($matrix.TotalRecovered -eq 0) {
        throw 'returns.csv has no returns. Was it cut short?'
    }
    if ($matrix.LastYear -gt (Get-Date).Year) {
        throw "The records run to $($matrix.LastYear). Look for a mistyped date."
    }

    $models = @(
        New-TagModel Mixed, NonMixed -ReportingRate $ReportingRate
        New-TagModel Mixed -ReportingRate $ReportingRate -FishingMortality Constant -Name 'Constant F'
    )
    $fits = $matrix | Invoke-TagModelFit $models

    # All three outputs are made before any of them replaces an old one.
    $script:staging = New-Item -ItemType Directory -Path (Join-Path $OutputFolder ".new-$PID") -Force
    $fits | Export-TagReport (Join-Path $staging 'report.html')
    $fits | Export-TagFit (Join-Path $staging 'fits.json')
    $fits | Get-TagEstimate | Export-Csv -LiteralPath (Join-Path $staging 'estimates.csv')

    # An output may be open in another program. If one cannot be replaced, those that already were are put back.
    $new = $staging.GetFiles().Name
    $old = $staging.CreateSubdirectory('old')
    Get-ChildItem -LiteralPath $OutputFolder -File | Where-Object Name -In $new | Copy-Item -Destination $old
    $replaced = @()
    try {
        foreach ($name in $new) {
            [IO.File]::Move((Join-Path $staging $name), (Join-Path $staging.Parent $name), $true)
            $replaced += $name
        }
    }
    catch {
        $replaced | ForEach-Object { Remove-Item -LiteralPath (Join-Path $OutputFolder $_) }
        $old.GetFiles() | Where-Object Name -In $replaced | Move-Item -Destination $OutputFolder
        throw
    }
    "Analysed $matrix"
}

try {
    Invoke-Analysis 3>&1 | Write-JobLog
}
catch {
    [Console]::Error.WriteLine("The job failed: $_")
    $null = Write-JobLog "The job failed: $_"
    exit 1
}
finally {
    if ($staging) { Remove-Item -LiteralPath $staging -Recurse -Force }
}
