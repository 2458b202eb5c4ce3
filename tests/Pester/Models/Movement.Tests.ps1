BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Regions' {
    BeforeAll {
        $Regions = Get-TagExample SimulatedRegions
        $Fit = $Regions | Invoke-TagModelFit -ReportingRate 0.5
    }

    It 'finds the movement that was simulated, with no warning' {
        $Fit.Warnings | Should -BeNullOrEmpty
        $moves = $Fit | Get-TagEstimate -Parameter Movement
        $moves | Where-Object Group -EQ 'From=River, To=Bay' | Assert-Covers 0.25
        ($moves | Where-Object Group -Like 'From=Bay,*' | Measure-Object Estimate -Sum).Sum | Assert-Near 1 1e-12
    }

    It 'prefers wandering to homing when the fish wander' {
        $homing = $Regions | Invoke-TagModelFit -ReportingRate 0.5 -Homing -Name Homing -WarningAction Ignore
        ($Fit, $homing | Compare-TagModel)[-1].Fit.Name | Should -Be Homing
    }

    It 'takes known moves as a hashtable, and saves them' {
        $known = @{
            'Bay>Coast'   = 0.2
            'Bay>River'   = 0.1
            'Coast>Bay'   = 0.15
            'Coast>River' = 0.05
            'River>Bay'   = 0.25
            'River>Coast' = 0.1
        }
        $Regions | Invoke-TagModelFit -ReportingRate 0.5 -Movement $known | Export-TagFit "$TestDrive/known.json"
        (Import-TagFit "$TestDrive/known.json" |
            Get-TagEstimate |
            Where-Object Name -EQ 'psi[From=Bay, To=Bay]').Estimate | Assert-Near 0.7 1e-12
    }

    It 'refuses by name what cannot take regions' {
        { $Regions | Export-RecoveryMatrix "$TestDrive/regions.inp" } | Assert-Refused FormatCannotHold '*region*'
        { $Trout | Invoke-TagModelFit -ReportingRate 0.18 -Homing } | Assert-Refused ModelDoesNotSuitData '*-Homing*'
    }

    It 'gives Seber''s r a value in each region, so that it is the Brownie model in other terms' {
        $seber, $brownie = $Regions | Invoke-TagModelFit Seber, Brownie1 -WarningAction Ignore
        $seber.LogLikelihood | Assert-Near $brownie.LogLikelihood 1e-4
    }

    It 'says why a fit that ignores movement cannot be compared' {
        $ignoring = $Regions | Invoke-TagModelFit -ReportingRate 0.5 -IgnoreMovement -WarningAction Ignore
        { $Fit, $ignoring | Compare-TagModel } | Should -Throw '*-IgnoreMovement*'
    }

    It 'shows that ignoring movement draws the regions'' F together' {
        $fishing = 'Region(Bay=0.5; Coast=0.1)'
        $rows = New-TagModel -FishingMortality $fishing -NaturalMortality 0.2 -ReportingRate 0.5 -Movement 0.2 |
            New-TagScenario -Region Bay, Coast -Tagged 1000 -Years 5 |
            Measure-TagScenario -IgnoreMovement -Parameter FishingMortality
        $rows.PercentBias | ForEach-Object { [Math]::Sign($_) } | Should -Be -1, 1
    }
}
