# An unattended job: from releases.csv and returns.csv in a drop folder to report.html, estimates.csv and fits.json.
# It never prompts. On bad data or a failed fit it exits with 1, and the outputs of the last good run stay as they were.
# Each run adds its warnings and its outcome to a log. "Running unattended" in the manual says how to schedule it.
param(
    # In your copy, set these four for your study. Their values here are those of the simulated records.
    [string] $DropFolder = 'drop',
    [string] $OutputFolder = 'results',
    [double] $ReportingRate = 0.5,
    [int] $YearStartMonth = 4,

    [string] $LogPath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
# So that the CSV is the same whichever account runs the job.
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
$staging = $null
$log = $null

function Get-FullPath([string] $Path) {
    $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path)
}

# The log lies beside the results. Nothing can lie beside a drive or a network share, so there it lies among them.
function Get-DefaultLogPath {
    $results = [IO.DirectoryInfo](Get-FullPath $OutputFolder)
    if (-not $results.Parent) {
        return Join-Path $results.FullName 'results.log'
    }
    Join-Path $results.Parent.FullName "$($results.Name).log"
}

# It is opened first and held, so that a log that cannot be written stops the job before any result is replaced.
function Open-JobLog {
    $path = $LogPath ? (Get-FullPath $LogPath) : (Get-DefaultLogPath)
    try {
        $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($path))
        [IO.File]::AppendText($path)
    }
    catch {
        throw "The log $path cannot be written. Close any program that has it open, or give another -LogPath."
    }
}

function Write-JobLog([Parameter(ValueFromPipeline)] [string] $Line) {
    process {
        $log.WriteLine("$(Get-Date -Format 'yyyy-MM-dd HH:mm:ss')  $Line")
        $log.Flush()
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
        throw "$(Join-Path $staging.Parent $name) cannot be replaced. It may be open in another program, such as " +
            'Excel: close it, and run the job again. The earlier results are as they were.'
    }
    "Analysed $matrix, with a reporting rate of $ReportingRate and years that start in month $YearStartMonth."
}

try {
    $log = Open-JobLog
    Invoke-Analysis 3>&1 | Write-JobLog
}
catch {
    [Console]::Error.WriteLine("The job failed: $_")
    if ($log) { $null = Write-JobLog "The job failed: $_" }
    exit 1
}
finally {
    if ($log) { $log.Dispose() }
    if ($staging) { Remove-Item -LiteralPath $staging -Recurse -Force }
}
