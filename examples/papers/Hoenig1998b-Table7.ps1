# What it costs to allow for non-mixing: relative standard errors (%) in Hoenig et al. (1998b), table 7.
# Three years, 1,000 tags a year, a pulse fishery, and every tag reported. They ran 1,000 replicates.
param([int] $Replicates = 10000)
. "$PSScriptRoot/Comparison.ps1"

# F* is empty for complete mixing. Year lists F, F* and M in the order of our tables, and Constant does the same.
$table = @'
F,Unmixed,M,Year,Constant
0.2,,0.2,7.40 6.10 6.59 24.84,4.10 22.50
0.2,0.1,0.2,14.47 18.66 10.19 10.15 10.20 52.65,14.45 5.88 46.59
0.2,,0.4,7.40 6.31 6.72 14.15,4.15 13.08
0.2,0.1,0.4,16.89 21.65 10.19 10.14 10.20 31.66,16.88 5.88 28.26
0.4,,0.2,5.50 4.67 4.99 18.00,3.06 16.67
0.4,0.3,0.2,11.02 14.44 6.19 6.18 6.20 35.61,10.95 3.57 31.63
0.4,,0.4,5.50 4.81 5.10 10.62,3.09 10.00
0.4,0.3,0.4,12.94 17.04 6.19 6.18 6.20 22.03,12.90 3.57 19.61
'@ | ConvertFrom-Csv

foreach ($row in $table) {
    $mixing = $row.Unmixed ? @{ Model = 'NonMixed'; UnmixedFishingMortality = $row.Unmixed } : @{}
    $truth = @{ FishingMortality = $row.F; NaturalMortality = $row.M; ReportingRate = 1; Season = 'StartOfYear' }
    $scenario = New-TagModel @mixing @truth | New-TagScenario -Tagged 1000 -Years 3
    foreach ($structure in 'Year', 'Constant') {
        $published = -split $row.$structure
        $ours = $scenario |
            Invoke-TagSimulation -FishingMortality $structure -Replicates $Replicates |
            Where-Object Parameter -Match 'Fishing|Natural'
        for ($i = 0; $i -lt $published.Count; $i++) {
            $figure = "$($scenario.Truth), F $($row.F), M $($row.M), fitted $structure`: $($ours[$i].Name)"
            $noise = Get-SpreadError $ours[$i].RelativeSE 1000 $Replicates
            New-Comparison $figure $published[$i] $ours[$i].RelativeSE $noise
        }
    }
}
