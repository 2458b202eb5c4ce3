# Tags that foul: percent bias and RMSE of models 0', 1 and 0 in Waterhouse (2010), chapter 2, tables 5 to 9.
# She ran 10,000 replicates without bounds. The thesis does not state the tags a year; 1,000 gives its standard errors.
# For tables 6 and 9 it gives only f2 and f3, so the other rates of fouled tags are scaled from table 4 (marked ~).
param([int] $Replicates = 10000)
. "$PSScriptRoot/Comparison.ps1"

# Under each model's name stands percent bias/RMSE for each of these rates.
$rates = 'S[1]', 'S[2]', 'f[2]', 'f[3]'
$tables = @(
    @{
        Table         = '5'
        Truth         = 'Brownie0Prime'
        Visibility    = 0.5
        F2            = 0.091
        F3            = 0.086
        Brownie0Prime = '0.91/0.083 0.94/0.099 0.66/0.014 0.84/0.013'
        Brownie1      = '-18.15/0.116 -26.01/0.169 37.19/0.035 61.40/0.054'
        Brownie0      = '1.23/0.103 2.00/0.135 2.13/0.022 2.11/0.020'
    }
    @{
        Table         = '6~'
        Truth         = 'Brownie0Prime'
        Visibility    = 0.25
        F2            = 0.043
        F3            = 0.047
        Brownie0Prime = '1.61/0.120 2.17/0.142 1.85/0.010 1.08/0.010'
        Brownie1      = '-42.33/0.247 -44.68/0.281 134.22/0.058 158.71/0.075'
        Brownie0      = '2.11/0.147 3.90/0.199 5.05/0.015 4.53/0.017'
    }
    @{
        Table         = '6~'
        Truth         = 'Brownie0Prime'
        Visibility    = 0.75
        F2            = 0.134
        F3            = 0.135
        Brownie0Prime = '0.54/0.065 0.76/0.076 0.48/0.017 0.24/0.016'
        Brownie1      = '-5.04/0.057 -12.94/0.094 9.24/0.016 22.91/0.033'
        Brownie0      = '0.88/0.081 1.08/0.106 1.19/0.025 1.58/0.026'
    }
    @{
        Table         = '7'
        Truth         = 'Brownie1'
        Visibility    = 0.5
        F2            = 0.091
        F3            = 0.086
        Brownie0Prime = '0.91/0.083 0.94/0.099 0.66/0.014 0.84/0.013'
        Brownie1      = '0.65/0.068 0.72/0.077 -0.11/0.008 -0.10/0.008'
        Brownie0      = '1.23/0.103 2.00/0.135 2.13/0.022 2.11/0.020'
    }
    @{
        Table         = '8'
        Truth         = 'Brownie0'
        Visibility    = 0.5
        F2            = 0.091
        F3            = 0.086
        Brownie0Prime = '-23.19/0.145 -23.08/0.158 52.11/0.051 59.19/0.054'
        Brownie1      = '-30.76/0.181 -34.83/0.220 74.95/0.069 100.94/0.088'
        Brownie0      = '1.23/0.103 2.00/0.135 2.13/0.022 2.11/0.020'
    }
    @{
        Table         = '9~'
        Truth         = 'Brownie0'
        Visibility    = 0.25
        F2            = 0.043
        F3            = 0.043
        Brownie0Prime = '-49.51/0.287 -43.89/0.279 179.73/0.080 170.19/0.075'
        Brownie1      = '-59.62/0.342 -58.71/0.366 268.10/0.116 303.43/0.131'
        Brownie0      = '2.33/0.153 4.10/0.206 5.28/0.016 4.83/0.016'
    }
    @{
        Table         = '9~'
        Truth         = 'Brownie0'
        Visibility    = 0.75
        F2            = 0.134
        F3            = 0.133
        Brownie0Prime = '-9.10/0.078 -7.40/0.082 17.82/0.031 16.78/0.029'
        Brownie1      = '-11.75/0.081 -16.35/0.111 22.46/0.032 33.49/0.046'
        Brownie0      = '0.86/0.081 1.09/0.106 1.26/0.025 1.57/0.025'
    }
)
$newTags = @{
    Brownie1      = @{}
    Brownie0Prime = @{ NewTagRecoveryRate = 0.1, 0.09, 0.11 }
    Brownie0      = @{ NewTagRecoveryRate = 0.1, 0.078, 0.09, 0.08, 0.11, 0.076 }
}
$models = 'Brownie0Prime', 'Brownie1', 'Brownie0'

# The recovery rates of fouled tags, in the two halves of each year.
function Get-RecoveryRate([hashtable] $Row) {
    $visibility = $Row.Visibility / 0.5
    0.052, 0.04 | ForEach-Object { $_ * $visibility }
    0.05, 0.041 | ForEach-Object { $_ * ($Row.F2 / 0.091) }
    0.048, 0.038 | ForEach-Object { $_ * ($Row.F3 / 0.086) }
    # Only S3 x f4 is given, so S3 is arbitrary. Here it is 0.6.
    0.028, 0.023 | ForEach-Object { $_ * ($visibility / 0.6) }
}

foreach ($row in $tables) {
    $new = $newTags[$row.Truth]
    $ours = New-TagModel $row.Truth -Survival 0.57, 0.62, 0.6 -RecoveryRate (Get-RecoveryRate $row) @new |
        New-TagScenario -Tagged 1000, 1000, 1000 -PartsPerYear 2 |
        Invoke-TagSimulation $models -Bound @{ Survival = 0, 10 } -Replicates $Replicates -WarningAction Ignore
    foreach ($model in $models) {
        # Without all the inputs, only a model that holds the truth can be checked.
        # A wrong model's bias depends on the rest.
        if ($row.Table -like '*~' -and $model -notin $row.Truth, 'Brownie0') { continue }
        $cells = -split $row[$model]
        foreach ($rate in $rates) {
            $result = $ours | Where-Object Model -EQ $model | Where-Object Name -CEQ $rate
            $published = $cells[$rates.IndexOf($rate)] -split '/'
            $figure = "Table $($row.Table), visibility $($row.Visibility), ${model}: $rate"
            $biasError = Get-MeanError $result.RelativeSE 10000 $Replicates
            $rmseError = Get-MeanError $result.StandardDeviation 10000 $Replicates
            New-Comparison "$figure bias" $published[0] $result.PercentBias $biasError
            New-Comparison "$figure RMSE" $published[1] $result.Rmse $rmseError
        }
    }
}
