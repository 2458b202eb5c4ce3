BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Scenarios with double tags or movement' {
    BeforeAll {
        $Double = Get-TagExample SimulatedDoubleTags
        $Steady = $Double | Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality Constant
    }

    It 'plans from a fit of double tags a longer study, or one with single tags only' {
        ($Steady | New-TagScenario -Tagged 1000 -DoubleTagged 0 -Years 3).TotalTagged | Should -Be 3000
        $doubled = $Double.Cohorts | Where-Object TagsAtRelease -EQ 2 | Measure-Object Tagged -Average
        ($Steady | New-TagScenario -Tagged 1000 -Years 9).TotalTagged | Should -Be (9 * (1000 + $doubled.Average))
    }
}
