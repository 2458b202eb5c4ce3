# What a few high-reward tags would have done for three years of lake trout: the ranges of 500 estimates that
# Hoenig et al. (1998a) give for their figure 2. The standard tags are the real ones; only the others are simulated.
param([double[]] $Percent = (1, 2, 5, 10))
. "$PSScriptRoot/Comparison.ps1"

$published = @{
    1  = @{ NaturalMortality = '-0.26', '0.52' }
    2  = @{ NaturalMortality = '-0.06', '0.43'; ReportingRate = '0.14', '0.32' }
    5  = @{ NaturalMortality = '0.02', '0.36'; ReportingRate = '0.16', '0.27' }
    10 = @{ NaturalMortality = '0.07', '0.31'; ReportingRate = '0.16', '0.25' }
}
$trout = Get-TagExample LakeTrout
$truth = $trout | Invoke-TagModelFit -WarningAction Ignore
$real = $trout | Select-RecoveryMatrix -ToYear 1962

foreach ($share in $Percent) {
    $extra = $real.Cohorts.Tagged | ForEach-Object { [Math]::Round($_ * $share / 100) }
    $estimates = New-TagScenario $truth -Tagged $real.Cohorts.Tagged -HighReward $extra -Years 3 |
        Invoke-TagSimulation -DataOnly -Replicates 500 |
        Select-RecoveryMatrix -Reward High |
        ForEach-Object { Join-RecoveryMatrix $real $_ } |
        Invoke-TagModelFit -Bound @{ NaturalMortality = -5, 5 } -WarningAction Ignore |
        Get-TagEstimate -Parameter NaturalMortality, ReportingRate
    $ranges = $published[[int]$share]
    foreach ($rate in $ranges.Keys | Sort-Object) {
        $values = ($estimates | Where-Object Parameter -EQ $rate).Estimate | Measure-Object -AllStats
        # The extreme of 500 normal draws varies by 0.37 standard deviations, in their run and in ours.
        $noise = 0.37 * [Math]::Sqrt(2) * $values.StandardDeviation
        New-Comparison "$share% high-reward: lowest $rate" $ranges[$rate][0] $values.Minimum $noise
        New-Comparison "$share% high-reward: highest $rate" $ranges[$rate][1] $values.Maximum $noise
    }
}
