BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Measure-TagScenario' {
    BeforeAll {
        $Scenario = New-TagModel -FishingMortality 0.2, 0.3,
            0.25 -NaturalMortality 0.2 -ReportingRate 0.5 -Season 0, 1 |
            New-TagScenario -Tagged 1000
    }

    It 'finds the tags that reach a target, given as a fraction or a percentage' {
        $needed = ($Scenario | Measure-TagScenario -Parameter NaturalMortality -TargetCV 0.1).TagsNeeded
        ($Scenario | Measure-TagScenario -Parameter NaturalMortality -TargetCV 10).TagsNeeded | Should -Be $needed
        (New-TagScenario $Scenario.Truth -Tagged $needed | Measure-TagScenario -Parameter NaturalMortality).RelativeSE |
            Assert-Near 10 0.001
    }

    It 'gives the size of the mixing test as its power when tags do mix' {
        ($Scenario | Measure-TagScenario -Power -Alpha 0.1).Power | Assert-Near 0.1 1e-6
    }
}
