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
$out = Join-Path $PSScriptRoot 'out'
$module = Join-Path $out 'TagPS'
$tally = @{ Passed = 0; Failed = 0; Skipped = 0 }
$done = [System.Collections.Generic.HashSet[string]]::new([StringComparer]::OrdinalIgnoreCase)

# The module is only ever loaded in a child process: a process that has loaded it locks its files, and cannot reload it.
function Invoke-Script([string] $Path, [string[]] $ArgumentList = @()) {
    & (Join-Path $PSScriptRoot 'module/build/Invoke-Pwsh.ps1') (@('-File', (Join-Path $PSScriptRoot $Path)) + $ArgumentList)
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
    $tests = Join-Path $PSScriptRoot 'tests/TagPS.Core.Tests'
    dotnet restore $tests --verbosity quiet
    $results = Join-Path $out 'results/pester.json'
    $arguments = (dotnet msbuild $tests -getProperty:NuGetPackageRoot), $results
    if ($Program) { & $Program -NoProfile -NonInteractive -File (Join-Path $PSScriptRoot 'tests/Pester/Invoke-Suite.ps1') @arguments }
    else { Invoke-Script 'tests/Pester/Invoke-Suite.ps1' $arguments }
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
        Get-ChildItem -LiteralPath (Join-Path $project 'bin/Release/net8.0') -Filter '*.dll' | Copy-Item -Destination $lib
        $source = Join-Path $PSScriptRoot 'module'
        'TagPS.psd1', 'TagPS.psm1', 'THIRD-PARTY-NOTICES.txt', 'data', 'en-US' | ForEach-Object { Copy-Item -LiteralPath (Join-Path $source $_) -Destination $staging -Recurse }
        & (Join-Path $source 'build/ConvertTo-FormatXml.ps1') (Join-Path $source 'Views.psd1') | Set-Content -LiteralPath (Join-Path $staging 'TagPS.Format.ps1xml')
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
        Write-Host "Packed $(Compress-PSResource -Path $module -DestinationPath $folder -PassThru)"
    }
    Install  = {
        Invoke-Task Build
        & (Join-Path $PSScriptRoot 'module/build/Install-ForUser.ps1') $module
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
        dotnet test (Join-Path $PSScriptRoot 'tests/TagPS.Core.Tests') --configuration Release --nologo --logger "trx;LogFileName=$results"
        $counts = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
        Add-Tally $counts.passed ([Math]::Max([int]$counts.failed, [int]($LASTEXITCODE -ne 0))) ([int]$counts.total - [int]$counts.executed)
    }
    Pester   = { Invoke-Suite }
    Pester74 = {
        $folder = Join-Path $out 'pwsh-7.4'
        dotnet publish (Join-Path $PSScriptRoot 'tests/PowerShell74') --output $folder --use-current-runtime --self-contained --verbosity quiet --nologo
        Invoke-Task Build
        # It must not find the built-in modules of the newer PowerShell that starts it.
        $path, $env:PSModulePath = $env:PSModulePath, $null
        try { Invoke-Suite (Join-Path $folder ($IsWindows ? 'pwsh.exe' : 'pwsh')) } finally { $env:PSModulePath = $path }
    }
    Bench    = {
        Invoke-Task Build
        $benchmarks = Join-Path $PSScriptRoot 'tests/TagPS.Benchmarks'
        Invoke-Script 'tests/TagPS.Benchmarks/Measure-Module.ps1'
        dotnet run --project $benchmarks --configuration Release -- robustness
        dotnet run --project $benchmarks --configuration Release --no-build -- calibration
        dotnet run --project $benchmarks --configuration Release --no-build -- coverage
        dotnet run --project $benchmarks --configuration Release --no-build -- fit-test
        dotnet run --project $benchmarks --configuration Release --no-build -- sampler
        dotnet run --project $benchmarks --configuration Release --no-build -- --filter '*' --artifacts (Join-Path $out 'benchmarks')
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
