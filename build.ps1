#Requires -Version 7.4
<#
.SYNOPSIS
Builds, demonstrates and tests TagPS.
.PARAMETER Task
Build (the default) puts the module in out/TagPS. Demo reproduces the Cayuga Lake trout analysis.
Install puts the module among the current user's modules. Pack makes a package in out/packages.
Test runs Lint, Xunit, Pester, and Pester74, which repeats the Pester suite on PowerShell 7.4.
Bench runs the benchmarks. Docs writes docs/cmdlets.md from the help.
.EXAMPLE
dotnet tool exec PowerShell --yes -- ./build.ps1 Demo
#>
param([Parameter(ValueFromRemainingArguments)] [string[]] $Task = 'Build')

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$solution = Join-Path $PSScriptRoot 'TagPS.sln'
$source = Join-Path $PSScriptRoot 'module'
$tests = Join-Path $PSScriptRoot 'tests/TagPS.Core.Tests'
$out = Join-Path $PSScriptRoot 'out'
$module = Join-Path $out 'TagPS'
$tally = @{ Passed = 0; Failed = 0; Skipped = 0 }
$done = [System.Collections.Generic.HashSet[string]]::new([StringComparer]::OrdinalIgnoreCase)

# The module is only ever loaded in a child process.
# A process that has loaded it locks its files, and cannot reload it.
function Invoke-Script([string] $Path, [string[]] $ArgumentList = @()) {
    $arguments = @('-File', (Join-Path $PSScriptRoot $Path)) + $ArgumentList
    & (Join-Path $source 'build/Invoke-Pwsh.ps1') $arguments
}

function Invoke-Task([string] $Name) {
    if ($done.Add($Name)) { & $tasks[$Name] }
}

function Add-Tally([int] $Passed, [int] $Failed, [int] $Skipped) {
    $tally.Passed += $Passed
    $tally.Failed += $Failed
    $tally.Skipped += $Skipped
}

function Invoke-Suite([string] $Program) {
    Invoke-Task Build
    dotnet restore $tests --verbosity quiet
    $results = Join-Path $out 'results/pester.json'
    $packages = dotnet msbuild $tests -getProperty:NuGetPackageRoot
    $suite = 'tests/Pester/Invoke-Suite.ps1'
    if ($Program) {
        & $Program -NoProfile -NonInteractive -File (Join-Path $PSScriptRoot $suite) $packages $results
    }
    else {
        Invoke-Script $suite $packages, $results
    }
    $counts = Get-Content -LiteralPath $results -Raw | ConvertFrom-Json
    Add-Tally $counts.Passed $counts.Failed $counts.Skipped
}

$tasks = [ordered]@{
    Build    = {
        $project = Join-Path $PSScriptRoot 'src/TagPS'
        dotnet build $project --configuration Release --verbosity quiet --nologo

        $staging = Join-Path $out 'staging/TagPS'
        if (Test-Path -LiteralPath $staging) { Remove-Item -LiteralPath $staging -Recurse -Force }
        $lib = New-Item -ItemType Directory -Path (Join-Path $staging 'lib')
        $binaries = Join-Path $project 'bin/Release/net8.0'
        Get-ChildItem -LiteralPath $binaries -Filter '*.dll' | Copy-Item -Destination $lib
        foreach ($name in 'TagPS.psd1', 'TagPS.psm1', 'THIRD-PARTY-NOTICES.txt', 'data', 'en-US') {
            Copy-Item -LiteralPath (Join-Path $source $name) -Destination $staging -Recurse
        }
        & (Join-Path $source 'build/ConvertTo-FormatXml.ps1') (Join-Path $source 'Views.psd1') |
            Set-Content -LiteralPath (Join-Path $staging 'TagPS.Format.ps1xml')
        Invoke-Script 'module/build/Export-Help.ps1' $staging, (Join-Path $out 'cmdlets.md')

        & (Join-Path $source 'build/Move-IntoPlace.ps1') $staging $module
        Write-Host "Built $module"
    }
    Docs     = {
        Invoke-Task Build
        Copy-Item -LiteralPath (Join-Path $out 'cmdlets.md') -Destination (Join-Path $PSScriptRoot 'docs')
    }
    Pack     = {
        Invoke-Task Build
        $folder = New-Item -ItemType Directory -Path (Join-Path $out 'packages') -Force
        Get-ChildItem -LiteralPath $folder -Filter 'TagPS.*.nupkg' | Remove-Item
        $package = Compress-PSResource -Path $module -DestinationPath $folder -PassThru
        Write-Host "Packed $package"
    }
    Install  = {
        Invoke-Task Build
        & (Join-Path $source 'build/Install-ForUser.ps1') $module
    }
    Demo     = {
        Invoke-Task Build
        Invoke-Script 'examples/LakeTrout.ps1'
    }
    Lint     = {
        Push-Location -LiteralPath $PSScriptRoot
        try {
            dotnet tool restore --verbosity quiet | Out-Null
            dotnet csharpier check .
        }
        finally { Pop-Location }
        dotnet build $solution --configuration Release --verbosity quiet --nologo
        # Layout is CSharpier's, and the build has run the analyzers.
        dotnet format style $solution --verify-no-changes --no-restore
    }
    Xunit    = {
        $results = Join-Path $out 'results/xunit.trx'
        Remove-Item -LiteralPath $results -ErrorAction Ignore
        $PSNativeCommandUseErrorActionPreference = $false
        dotnet test $tests --configuration Release --nologo --logger "trx;LogFileName=$results"
        $counts = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
        $failed = [int]$counts.failed
        # A run that crashed has failed, even if no test did.
        if ($LASTEXITCODE -ne 0 -and $failed -eq 0) { $failed = 1 }
        $skipped = [int]$counts.total - [int]$counts.executed
        Add-Tally $counts.passed $failed $skipped
    }
    Pester   = { Invoke-Suite }
    Pester74 = {
        $folder = Join-Path $out 'pwsh-7.4'
        $project = Join-Path $PSScriptRoot 'tests/PowerShell74'
        dotnet publish $project --output $folder --use-current-runtime --self-contained --verbosity quiet --nologo
        $program = Join-Path $folder ($IsWindows ? 'pwsh.exe' : 'pwsh')
        Invoke-Task Build
        # It must not find the built-in modules of the newer PowerShell that starts it.
        $modulePath = $env:PSModulePath
        $env:PSModulePath = $null
        try { Invoke-Suite $program }
        finally { $env:PSModulePath = $modulePath }
    }
    Bench    = {
        Invoke-Task Build
        $benchmarks = Join-Path $PSScriptRoot 'tests/TagPS.Benchmarks'
        Invoke-Script 'tests/TagPS.Benchmarks/Measure-Module.ps1'
        dotnet build $benchmarks --configuration Release --verbosity quiet --nologo
        foreach ($study in 'robustness', 'calibration', 'coverage', 'fit-test', 'sampler') {
            dotnet run --project $benchmarks --configuration Release --no-build -- $study
        }
        $artifacts = Join-Path $out 'benchmarks'
        dotnet run --project $benchmarks --configuration Release --no-build -- --filter '*' --artifacts $artifacts
    }
    Test     = { 'Lint', 'Xunit', 'Pester', 'Pester74' | ForEach-Object { Invoke-Task $_ } }
}

# Through the .NET tool, a list of tasks arrives as one string.
$names = $Task -split '[,\s]+' -ne ''
$unknown = $names | Where-Object { -not $tasks.Contains($_) }
if ($unknown) { throw "There is no task '$unknown'. Use $($tasks.Keys -join ', ')." }
$names | ForEach-Object { Invoke-Task $_ }

if ($tally.Passed + $tally.Failed) {
    if ($tally.Skipped) { Write-Host "Skipped: $($tally.Skipped)" }
    Write-Host "$($tally.Passed) passed, $($tally.Failed) failed"
    exit [int]($tally.Failed -gt 0)
}
