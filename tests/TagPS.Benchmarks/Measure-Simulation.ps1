# Times Invoke-TagSimulation on three workloads, beside TMB if its benchmark script is given.
param([string] $Peer = $env:TAGPS_PEER_SCRIPT, [int] $ThrottleLimit = 1, [string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../out/TagPS/TagPS.psd1"

function Get-Cycle([int] $Years) { 0..($Years - 1) | ForEach-Object { (0.2, 0.3, 0.25, 0.45)[$_ % 4] } }

$workloads = [ordered]@{
    small  = New-TagModel PartialMixing -MixingTime 0.5 -FishingMortality (Get-Cycle 4) -UnmixedFishingMortality 0.1,
        1.2, 0.3 -NaturalMortality 0.2 -ReportingRate 1 |
        New-TagScenario -Tagged 1000, 1000, 1000 -PartsPerYear 2
    medium = New-TagModel -FishingMortality (Get-Cycle 10) -NaturalMortality 0.2 -ReportingRate 0.5 |
        New-TagScenario -Tagged 1000
    large  = New-TagModel -FishingMortality (Get-Cycle 40) -NaturalMortality 0.2 -ReportingRate 0.5 |
        New-TagScenario -Tagged 1000
}
$replicates = @{ small = 100000; medium = 50000; large = 4000 }
$ProgressPreference = 'SilentlyContinue'

foreach ($name in $workloads.Keys -like $Only) {
    $run = { $workloads[$name] | Invoke-TagSimulation -Replicates $replicates[$name] -ThrottleLimit $ThrottleLimit }
    $m = & $run | Where-Object Parameter -EQ NaturalMortality
    $ours = (1..3 | ForEach-Object { (Measure-Command $run).TotalMicroseconds / $replicates[$name] } | Sort-Object)[1]
    $theirs = if ($Peer) { [double](-split (Rscript $Peer $name | Select-Object -Last 1))[1] }
    [pscustomobject]@{
        Workload     = $name
        Microseconds = [Math]::Round($ours, 1)
        Tmb          = $theirs
        TimesFaster  = $theirs ? [Math]::Round($theirs / $ours) : $null
        MeanM        = $m.Mean.ToString('F4')
        SdM          = $m.StandardDeviation.ToString('F4')
    }
}
