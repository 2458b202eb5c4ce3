# Times what a user of the built module waits for. Each figure is the median of several runs.
$ErrorActionPreference = 'Stop'
$manifest = Resolve-Path "$PSScriptRoot/../../out/TagPS/TagPS.psd1"
$pwsh = Resolve-Path "$PSScriptRoot/../../module/build/Invoke-Pwsh.ps1"
$simulation = "$PSScriptRoot/Measure-Simulation.ps1"
Import-Module $manifest

function Get-Median([int] $Runs, [scriptblock] $Measure) {
    (1..$Runs | ForEach-Object $Measure | Sort-Object)[$Runs -shr 1]
}

'One replicate, on one thread'
& $simulation | Format-Table -AutoSize | Out-String

$medium = "(& '$simulation' -Peer '' -Only medium -ThrottleLimit {0}).Microseconds"
$threads = [double](& $pwsh '-Command', ($medium -f 2))
$processes = 1, 2 |
    ForEach-Object -Parallel { 1 / [double](& $using:pwsh '-Command', ($using:medium -f 1)) } |
    Measure-Object -Sum
'Two threads give {0:P0} of the throughput of two processes' -f (1 / $threads / $processes.Sum)

$first = "Import-Module '$manifest'
    `$null = Get-TagExample LakeTrout | Invoke-TagModelFit -ReportingRate 0.18 -Season 0, 1"
$added = Get-Median 15 {
    $withFit = Measure-Command { & $pwsh '-Command', $first }
    $bare = Measure-Command { & $pwsh '-Command', '$null' }
    ($withFit - $bare).TotalMilliseconds
}
"Import and a first fit add {0:N0} ms to PowerShell's start" -f $added

& "$PSScriptRoot/Measure-Bayes.ps1" | Format-Table -AutoSize | Out-String
& "$PSScriptRoot/Measure-Regions.ps1" | Format-Table -AutoSize | Out-String
& "$PSScriptRoot/Measure-Records.ps1" | Format-Table -AutoSize | Out-String
& "$PSScriptRoot/Measure-Reports.ps1" | Format-Table -AutoSize | Out-String

if ($env:TAGPS_OUTSIDE_DATA) {
    $bass = Import-RecoveryMatrix (Join-Path $env:TAGPS_OUTSIDE_DATA 'striped-bass.csv')
    $fit = {
        $bass | Invoke-TagModelFit -ReportingRate 0.43 -NaturalMortality 'Year(1991-1999; 2000+)' -HookingMortality 0.09
    }
    'One warm fit of the striped bass takes {0:N1} ms' -f (Get-Median 51 { (Measure-Command $fit).TotalMilliseconds })

    $california, $mallards = 'california-mallard.csv', 'mallard-sex-age.csv' |
        ForEach-Object { Import-RecoveryMatrix (Join-Path $env:TAGPS_OUTSIDE_DATA $_) }
    $additive = New-TagModel Brownie1 -Survival 'Sex + Age + Year' -RecoveryRate 'Sex + Age + Year'
    $plain = Get-Median 301 {
        (Measure-Command { $california | Invoke-TagModelFit Brownie1 -WarningAction Ignore }).TotalMilliseconds
    }
    $grouped = Get-Median 301 { (Measure-Command { $mallards | Invoke-TagModelFit $additive }).TotalMilliseconds }
    'The mallards by sex, age and year take {0:N1} ms, {1:N1} times the {2:N1} ms of the California mallards' -f
        $grouped, ($grouped / $plain), $plain
}
