# Times Invoke-TagBayesFit in effective draws a second, beside Stan and JAGS if their benchmark script is given.
param([string] $Peer = $env:TAGPS_BAYES_PEER_SCRIPT, [string[]] $Program = ('stan', 'jags'))

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../out/TagPS/TagPS.psd1"

$workloads = [ordered]@{ trout = @{ Data = Get-TagExample LakeTrout; ReportingRate = 0.18 } }
if ($env:TAGPS_OUTSIDE_DATA) {
    $mallards = Import-RecoveryMatrix (Join-Path $env:TAGPS_OUTSIDE_DATA 'california-mallard.csv')
    $workloads.mallard = @{
        Data         = $mallards
        Model        = 'Brownie1'
        Survival     = 'Random(Year)'
        RecoveryRate = 'Random(Year)'
    }
}

foreach ($name in $workloads.Keys) {
    $arguments = $workloads[$name]
    $runs = foreach ($seed in 1..12) {
        $seconds = (Measure-Command { $fit = Invoke-TagBayesFit @arguments -Seed $seed -ThrottleLimit 1 }).TotalSeconds
        [pscustomobject]@{
            Seconds = $seconds
            Rate    = ($fit.Estimates | Where-Object BulkEss | Measure-Object BulkEss -Minimum).Minimum / $seconds
        }
    }
    $median = ($runs[1..11] | Sort-Object Rate)[5]
    $row = [ordered]@{
        Workload     = $name
        FirstSeconds = [Math]::Round($runs[0].Seconds, 2)
        Seconds      = [Math]::Round($median.Seconds, 3)
        EssPerSecond = [int]$median.Rate
    }
    foreach ($each in $Peer ? $Program : @()) {
        $row[$each] = [double](-split (Rscript $Peer $each $name 2>$null | Select-Object -Last 1))[2]
        $row["Times $each"] = [Math]::Round($median.Rate / $row[$each], 1)
    }
    [pscustomobject]$row
}
