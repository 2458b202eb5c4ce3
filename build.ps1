#Requires -Version 7.4
<#
.SYNOPSIS
Builds, demonstrates and tests TagPS.
.PARAMETER Task
Build (the default) puts the module in out/TagPS. Demo reproduces the Cayuga Lake trout analysis.
Install puts the module among the current user's modules. Pack makes a package in out/packages.
Bundle makes the bundles for Windows and Linux in out/bundles, each with its own PowerShell.
Test runs Lint, Xunit and Pester. It then repeats the Pester suite on PowerShell 7.4 (Pester74) and on PowerShell for
Windows (Wine), and tries both bundles (Unpacked).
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
$bundles = Join-Path $out 'bundles'
$bundleWorkspace = Join-Path $out 'staging/bundle'
$newPowerShell = Join-Path $source 'build/Invoke-Pwsh.ps1'
$canBundle = $IsLinux -and [Runtime.InteropServices.RuntimeInformation]::OSArchitecture -eq 'X64'
$tally = @{ Passed = 0; Failed = 0; Skipped = 0 }
$done = [System.Collections.Generic.HashSet[string]]::new([StringComparer]::OrdinalIgnoreCase)

# The module is only ever loaded in a child process.
# A process that has loaded it locks its files, and cannot reload it.
function Invoke-Script([string] $Path, [string[]] $ArgumentList = @()) {
    $arguments = @('-File', (Join-Path $PSScriptRoot $Path)) + $ArgumentList
    & $newPowerShell $arguments
}

function Invoke-Task([string] $Name) {
    if ($done.Add($Name)) { & $tasks[$Name] }
}

function Add-Tally([int] $Passed, [int] $Failed, [int] $Skipped) {
    $tally.Passed += $Passed
    $tally.Failed += $Failed
    $tally.Skipped += $Skipped
}

# Run is a script or a script block that starts a PowerShell with the arguments that it is given.
function Invoke-Suite($Run = $newPowerShell, [string[]] $Option = @()) {
    Invoke-Task Build
    dotnet restore $tests --verbosity quiet
    $results = Join-Path $out 'results/pester.json'
    Remove-Item -LiteralPath $results -ErrorAction Ignore
    $packages = dotnet msbuild $tests -getProperty:NuGetPackageRoot
    $suite = Join-Path $PSScriptRoot 'tests/Pester/Invoke-Suite.ps1'
    & $Run (@('-File', $suite, $packages, $results) + $Option)
    $counts = Get-Content -LiteralPath $results -Raw | ConvertFrom-Json
    Add-Tally $counts.Passed $counts.Failed $counts.Skipped
}

function Skip-Suite([string] $Reason, [string[]] $Option = @()) {
    Write-Host "Skipped, because $Reason"
    Invoke-Suite -Option ($Option + '-SkipAll')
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
    Bundle   = {
        if (-not $canBundle) { throw 'Both bundles are built on Linux for x64. On Windows, use WSL.' }
        Invoke-Task Build
        & (Join-Path $source 'bundle/build/New-Bundle.ps1') $module $bundles $bundleWorkspace
        Get-ChildItem -LiteralPath $bundles -Filter 'TagPS-*' | ForEach-Object {
            Write-Host "Made $_, $([Math]::Round($_.Length / 1e6)) MB"
        }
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
        try { Invoke-Suite { param([string[]] $Arguments) & $program -NoProfile -NonInteractive @Arguments } }
        finally { $env:PSModulePath = $modulePath }
    }
    Wine     = {
        if (-not $canBundle -or -not (Test-Path -LiteralPath '/usr/lib/wine/wine64')) {
            Skip-Suite 'the tests on PowerShell for Windows need Wine, from Debian''s package wine64.'
            return
        }
        Invoke-Task Bundle
        $launcher = Join-Path $bundleWorkspace 'windows/TagPS/TagPS.cmd'
        Invoke-Suite {
            param([string[]] $Arguments)
            $onDriveZ = $Arguments -replace '^/', 'Z:/'
            & (Join-Path $PSScriptRoot 'tests/Bundle/wine-run') 600 $launcher -NoProfile -NonInteractive @onDriveZ
        }
    }
    Unpacked = {
        $option = '-Folder', (Join-Path $PSScriptRoot 'tests/Bundle')
        if (-not $canBundle) {
            Skip-Suite 'the bundles are built and tested on Linux for x64.' $option
            return
        }
        Invoke-Task Bundle
        Invoke-Suite -Option $option
    }
    Bench    = {
        Invoke-Task Build
        $benchmarks = Join-Path $PSScriptRoot 'tests/TagPS.Benchmarks'
        Invoke-Script 'tests/TagPS.Benchmarks/Measure-Module.ps1'
        if ($canBundle) {
            Invoke-Task Bundle
            Invoke-Script 'tests/TagPS.Benchmarks/Measure-ColdStart.ps1'
        }
        dotnet build $benchmarks --configuration Release --verbosity quiet --nologo
        foreach ($study in 'robustness', 'calibration', 'coverage', 'fit-test', 'sampler') {
            dotnet run --project $benchmarks --configuration Release --no-build -- $study
        }
        $artifacts = Join-Path $out 'benchmarks'
        dotnet run --project $benchmarks --configuration Release --no-build -- --filter '*' --artifacts $artifacts
    }
    Test     = { 'Lint', 'Xunit', 'Pester', 'Pester74', 'Wine', 'Unpacked' | ForEach-Object { Invoke-Task $_ } }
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
