# Runs the Pester suite on the built module, and writes its counts to a file.
# The filter is a pattern for the names of files in any folder, such as Export-*, or the name of a folder.
param([Parameter(Mandatory)] [string] $Packages, [Parameter(Mandatory)] [string] $Results, [string] $Filter = '*')

$ErrorActionPreference = 'Stop'
$files = Get-ChildItem -LiteralPath $PSScriptRoot -Recurse -Filter '*.Tests.ps1' |
    Where-Object { $_.Name -like "$Filter.Tests.ps1" -or $_.Directory.Name -eq $Filter }
if (-not $files) { throw "No test file or folder matches '$Filter'." }

$env:TAGPS_TEST_PACKAGES = $Packages
Import-Module (Join-Path $Packages 'pester/5.9.1/tools/Pester.psd1')
$ErrorActionPreference = 'Continue'
$run = Invoke-Pester -Path $files.FullName -PassThru
$failed = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
$null = New-Item -Path $Results -Force -Value (@{
    Passed  = $run.PassedCount
    Failed  = $failed
    Skipped = $run.SkippedCount
} |
    ConvertTo-Json)
