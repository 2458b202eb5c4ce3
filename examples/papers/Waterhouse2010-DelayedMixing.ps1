# Mixing that takes half a year: means and standard deviations in Waterhouse (2010), chapter 3, tables 1 to 5.
# Three releases of 1,000, four years of returns, and no bounds. Her F* is that of the half year, so half of ours.
param([int] $Replicates = 10000)
. "$PSScriptRoot/Comparison.ps1"

$common = @{ ReportingRate = 1; Bound = @{ NaturalMortality = -5, 5 } }
$delayed = New-TagModel PartialMixing -MixingTime 0.5 @common -Name Delayed
$yearly = New-TagModel PartialMixing -MixingTime 0.5 @common -ByYear -Name Yearly
$mixed = New-TagModel Mixed @common

# Under each model's name stands mean/SD for each of these rates. Theirs is her number of replicates.
# Picked is the percentage of replicates in which AIC picks the delayed model.
$rates = 'F[1]', 'F[2]', 'F[3]', 'F[4]', 'M'
$tables = @(
    @{
        Table   = 1
        Theirs  = 2000
        F       = 0.2, 0.3, 0.25, 0.45
        Unmixed = 0.1, 1.2, 0.3
        Delayed = '0.200/0.023 0.300/0.023 0.251/0.021 0.453/0.046 0.200/0.027'
        Yearly  = '- 0.300/0.029 0.252/0.030 0.456/0.055 0.202/0.032'
    }
    @{
        Table   = 2
        Theirs  = 2000
        F       = 0.22, 0.28, 0.25, 0.23
        Unmixed = 1.24, 1.2, 1.36
        Delayed = '0.220/0.033 0.281/0.030 0.251/0.031 0.233/0.040 0.199/0.044'
        Yearly  = '- 0.282/0.044 0.246/0.040 0.223/0.043 0.182/0.050'
    }
    @{
        Table          = 3
        Theirs         = 10000
        F              = 0.2, 0.3, 0.25, 0.45
        Unmixed        = 0.2, 0.3, 0.25
        Picked         = '10.7'
        Delayed        = '0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028'
        Mixed          = '0.200/0.016 0.300/0.017 0.250/0.015 0.452/0.043 0.200/0.025'
        'AIC-selected' = '0.200/0.019 0.300/0.018 0.250/0.017 0.452/0.044 0.200/0.026'
    }
    @{
        Table          = 4
        Theirs         = 10000
        F              = 0.2, 0.3, 0.25, 0.45
        Unmixed        = 0.15, 0.225, 0.1875
        Picked         = '93.1'
        Delayed        = '0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028'
        Mixed          = '0.170/0.014 0.265/0.015 0.220/0.014 0.400/0.039 0.163/0.026'
        'AIC-selected' = '0.199/0.024 0.299/0.023 0.249/0.020 0.450/0.048 0.199/0.029'
    }
    @{
        Table          = 5
        Theirs         = 10000
        F              = 0.2, 0.3, 0.25, 0.45
        Unmixed        = 0.22, 0.33, 0.275
        Picked         = '27.2'
        Delayed        = '0.200/0.024 0.300/0.022 0.250/0.020 0.452/0.047 0.200/0.028'
        Mixed          = '0.212/0.017 0.315/0.017 0.262/0.016 0.473/0.045 0.214/0.025'
        'AIC-selected' = '0.200/0.023 0.300/0.021 0.250/0.019 0.452/0.045 0.200/0.027'
    }
)

foreach ($row in $tables) {
    $truth = @{
        MixingTime              = 0.5
        FishingMortality        = $row.F
        UnmixedFishingMortality = $row.Unmixed
        NaturalMortality        = 0.2
        ReportingRate           = 1
    }
    $rival = $row.Picked ? $mixed : $yearly
    $ours = New-TagModel PartialMixing @truth |
        New-TagScenario -Tagged 1000, 1000, 1000 -PartsPerYear 2 |
        Invoke-TagSimulation $delayed, $rival -Replicates $Replicates

    if ($row.Picked) {
        $share = $ours[0].Selected
        $deviation = 100 * [Math]::Sqrt($share * (1 - $share))
        $noise = Get-MeanError $deviation $row.Theirs $Replicates
        New-Comparison "Table $($row.Table): AIC picks the delayed model (%)" $row.Picked (100 * $share) $noise
    }
    foreach ($result in $ours | Where-Object Name -CIn $rates) {
        $cells = -split $row[$result.Model]
        $published = $cells[$rates.IndexOf($result.Name)] -split '/'
        $figure = "Table $($row.Table), $($result.Model): $($result.Name)"
        $differs = $row.Table -eq 5 -and $result.Model -eq 'AIC-selected'
        $note = if ($differs) { 'Not reproduced: see Validation in the manual' }
        $meanError = Get-MeanError $result.StandardDeviation $row.Theirs $Replicates
        $spreadError = Get-SpreadError $result.StandardDeviation $row.Theirs $Replicates
        New-Comparison "$figure mean" $published[0] $result.Mean $meanError $note
        New-Comparison "$figure SD" $published[1] $result.StandardDeviation $spreadError $note
    }
}
