# Tagging only young fish: bias and relative standard error (%) in Jiang et al. (2007), tables 1 and 2.
# 2,500 tags a year for five years. They ran 500 replicates, and held every rate, F too, between 0 and 1.
param([int] $Replicates = 2000)
. "$PSScriptRoot/Comparison.ps1"

# Each cell is bias/RSE. F, Late (F in years 6 and 7) and Sel are means over years or ages.
# In table 2, M is that of the young.
$table = @'
Table,Years,Ages,Reporting,F,Late,Lambda,M,AdultM,Sel
1,5,1,known,6/24,,,2/14,,-2/16
1,5,1,alone,8/39,,15/58,-3/62,,-1/16
1,5,1,planted,7/27,,0/12,-1/24,,-1/16
1,5,2,known,1/14,,,1/11,,0/11
1,5,2,alone,2/34,,11/44,-1/46,,0/11
1,5,2,planted,2/19,,0/11,-2/20,,0/11
1,5,5,known,-1/7,,,0/8,,0/7
1,5,5,alone,-1/24,,7/30,1/37,,0/7
1,5,5,planted,0/13,,0/11,-2/19,,1/8
1,7,1,known,1/13,2/15,,0/8,,0/10
1,7,1,alone,2/34,9/47,16/57,-2/60,,0/10
1,7,1,planted,2/16,4/21,0/12,-2/20,,0/9
1,7,2,known,0/10,1/13,,0/7,,0/8
1,7,2,alone,1/26,5/34,7/35,-1/41,,0/8
1,7,2,planted,1/15,3/20,0/11,-2/19,,0/8
1,7,5,known,-1/6,0/11,,0/7,,1/7
1,7,5,alone,-2/19,0/28,5/22,2/31,,1/7
1,7,5,planted,0/12,2/19,0/10,-1/18,,1/7
2,5,1,known,8/38,,,-1/20,-19/79,2/24
2,5,1,planted,8/39,,0/12,-1/23,-19/79,2/25
2,5,2,known,1/19,,,0/12,-2/55,1/14
2,5,2,planted,2/23,,0/11,-1/14,-5/61,1/14
2,5,5,known,-1/7,,,0/7,0/12,1/8
2,5,5,planted,1/15,,0/11,-1/10,-3/31,1/8
2,7,1,known,4/35,5/39,,-2/19,-8/102,3/23
2,7,1,planted,4/35,6/40,0/12,-3/22,-8/102,3/23
2,7,2,known,1/17,2/22,,0/10,0/44,0/12
2,7,2,planted,2/21,5/29,0/11,-1/13,-3/55,0/12
2,7,5,known,-1/6,1/13,,0/6,0/10,1/7
2,7,5,planted,1/14,4/24,0/11,-1/10,-3/29,1/7
'@ | ConvertFrom-Csv

# The names of the estimates that each column averages.
$groups = [ordered]@{
    F      = '^F\[[1-5]\]'
    Late   = '^F\[[67]\]'
    Lambda = '^lambda'
    M      = '^M($|\[age 1)'
    AdultM = '^M\[age 4'
    Sel    = '^Sel'
}
$reporting = @{
    known   = @{}
    alone   = @{ ReportingRate = 'Constant' }
    planted = @{ ReportingRate = 'Constant'; PlantedTags = 100 }
}
$bounds = @{ FishingMortality = 0, 1; NaturalMortality = 0, 1 }

foreach ($row in $table) {
    $fitted = $reporting[$row.Reporting]
    $truth = @{
        FishingMortality  = (0.2, 0.5, 0.3, 0.4, 0.6, 0.3, 0.4)[0..($row.Years - 1)]
        NaturalMortality  = $row.Table -eq 1 ? 0.2 : 'Age(1-3=0.4; 4+=0.15)'
        Selectivity       = 0.6, 0.7, 0.9
        FullyRecruitedAge = 4
        ReportingRate     = 0.4
    }
    $ours = New-TagModel @truth |
        New-TagScenario -Tagged 2500 -ReleaseYears 5 -Age (1..$row.Ages) |
        Invoke-TagSimulation @fitted -Bound $bounds -Replicates $Replicates -WarningAction Ignore
    foreach ($group in $groups.Keys | Where-Object { $row.$_ }) {
        $estimates = $ours | Where-Object Name -CMatch $groups[$group]
        $bias = ($estimates | Measure-Object PercentBias -Average).Average
        $spread = ($estimates | Measure-Object RelativeSE -Average).Average
        $published = $row.$group -split '/'
        $figure = "Table $($row.Table), $($row.Years) years, $($row.Ages) ages, $($row.Reporting): $group"
        $differs = $group -eq 'AdultM' -and $row.Years -eq 5 -and $row.Ages -eq 1
        $note = if ($differs) { 'Not reproduced: see Validation in the manual' }
        New-Comparison "$figure bias" $published[0] $bias (Get-MeanError $spread 500 $Replicates) $note
        New-Comparison "$figure RSE" $published[1] $spread (Get-SpreadError $spread 500 $Replicates) $note
    }
}
