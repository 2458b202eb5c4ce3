# Runs the Pester suite on the built module, and writes its counts to a file.
# The filter is a pattern for the names of files in any folder, such as Export-*, or the name of a folder.
param(
    [Parameter(Mandatory)] [string] $Packages,
    [Parameter(Mandatory)] [string] $Results,
    [string] $Filter = '*',
    [string] $Folder = $PSScriptRoot,
    # Counts every test as skipped, for a system on which they cannot be run from here.
    [switch] $SkipAll
)

$ErrorActionPreference = 'Stop'
$files = Get-ChildItem -LiteralPath $Folder -Recurse -Filter '*.Tests.ps1' |
    Where-Object { $_.Name -like "$Filter.Tests.ps1" -or $_.Directory.Name -eq $Filter }
if (-not $files) { throw "No test file or folder matches '$Filter'." }

$env:TAGPS_TEST_PACKAGES = Convert-Path -LiteralPath $Packages
Import-Module (Join-Path $Packages 'pester/5.9.1/tools/Pester.psd1')
$ErrorActionPreference = 'Continue'
$run = Invoke-Pester -Configuration @{ Run = @{ Path = $files.FullName; PassThru = $true; SkipRun = [bool]$SkipAll } }
foreach ($test in $run.Skipped) {
    Write-Host "[skipped] $($test.Path -join ': ')"
}
$counts = @{
    Passed  = $run.PassedCount
    Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    Skipped = $SkipAll ? $run.TotalCount : $run.SkippedCount
}
$null = New-Item -Path $Results -Force -Value ($counts | ConvertTo-Json)
