# Mixing that takes half a year: means and standard deviations in Waterhouse (2010), chapter 3, tables 1 to 5.
# Three releases of 1,000, four years of returns, and no bounds. Her F* is that of the half year, so half of ours.
param([int] $Replicates = 10000)
. "$PSScriptRoot/Comparison.ps1"

$common = @{ ReportingRate = 1; Bound = @{ NaturalMortality = -5, 5 } }
$delayed = New-TagModel PartialMixing -MixingTime 0.5 @common -Name Delayed
$rivals = @{ Yearly = New-TagModel PartialMixing -MixingTime 0.5 @common -ByYear -Name Yearly; Mixed = New-TagModel Mixed @common }

# Each cell is mean/SD, for F1 to F4 and M. Picked is the percentage of replicates in which AIC picks the delayed model.
$table = @'
Table,Theirs,F,Unmixed,Picked,Delayed,Yearly,Mixed,AIC-selected
1,2000,0.2 0.3 0.25 0.45,0.1 1.2 0.3,,0.200/0.023 0.300/0.023 0.251/0.021 0.453/0.046 0.200/0.027,- 0.300/0.029 0.252/0.030 0.456/0.055 0.202/0.032,,
2,2000,0.22 0.28 0.25 0.23,1.24 1.2 1.36,,0.220/0.033 0.281/0.030 0.251/0.031 0.233/0.040 0.199/0.044,- 0.282/0.044 0.246/0.040 0.223/0.043 0.182/0.050,,
3,10000,0.2 0.3 0.25 0.45,0.2 0.3 0.25,10.7,0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028,,0.200/0.016 0.300/0.017 0.250/0.015 0.452/0.043 0.200/0.025,0.200/0.019 0.300/0.018 0.250/0.017 0.452/0.044 0.200/0.026
4,10000,0.2 0.3 0.25 0.45,0.15 0.225 0.1875,93.1,0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028,,0.170/0.014 0.265/0.015 0.220/0.014 0.400/0.039 0.163/0.026,0.199/0.024 0.299/0.023 0.249/0.020 0.450/0.048 0.199/0.029
5,10000,0.2 0.3 0.25 0.45,0.22 0.33 0.275,27.2,0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028,,0.212/0.017 0.315/0.017 0.262/0.016 0.473/0.045 0.214/0.025,0.200/0.023 0.300/0.021 0.250/0.019 0.452/0.045 0.200/0.027
'@ | ConvertFrom-Csv

foreach ($row in $table) {
    $ours = New-TagModel PartialMixing -MixingTime 0.5 -FishingMortality (-split $row.F) -UnmixedFishingMortality (-split $row.Unmixed) -NaturalMortality 0.2 -ReportingRate 1 |
        New-TagScenario -Tagged 1000, 1000, 1000 -PartsPerYear 2 |
        Invoke-TagSimulation $delayed, $rivals[$row.Picked ? 'Mixed' : 'Yearly'] -Replicates $Replicates
    if ($row.Picked) {
        $share = $ours[0].Selected
        New-Comparison "Table $($row.Table): AIC picks the delayed model (%)" $row.Picked (100 * $share) (Get-MeanError (100 * [Math]::Sqrt($share * (1 - $share))) $row.Theirs $Replicates)
    }
    foreach ($result in $ours) {
        $position = [array]::IndexOf(('F[1]', 'F[2]', 'F[3]', 'F[4]', 'M'), $result.Name)
        if ($position -lt 0) { continue }
        $mean, $deviation = (-split $row.($result.Model))[$position] -split '/'
        $figure = "Table $($row.Table), $($result.Model): $($result.Name)"
        $note = if ($row.Table -eq 5 -and $result.Model -eq 'AIC-selected') { 'Not reproduced: see docs/validation.md' }
        New-Comparison "$figure mean" $mean $result.Mean (Get-MeanError $result.StandardDeviation $row.Theirs $Replicates) $note
        New-Comparison "$figure SD" $deviation $result.StandardDeviation (Get-SpreadError $result.StandardDeviation $row.Theirs $Replicates) $note
    }
}
