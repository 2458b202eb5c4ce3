# Runs the Pester suite on the built module, and writes its counts to a file.
param([Parameter(Mandatory)] [string] $Packages, [Parameter(Mandatory)] [string] $Results, [string] $Filter = '*')

$ErrorActionPreference = 'Stop'
$env:TAGPS_TEST_PACKAGES = $Packages
Import-Module (Join-Path $Packages 'pester/5.9.1/tools/Pester.psd1')
$ErrorActionPreference = 'Continue'
$run = Invoke-Pester -Path (Join-Path $PSScriptRoot "$Filter.Tests.ps1") -PassThru
$failed = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
$null = New-Item -Path $Results -Force -Value (@{ Passed = $run.PassedCount; Failed = $failed; Skipped = $run.SkippedCount } | ConvertTo-Json)
