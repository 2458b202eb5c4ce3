BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Invoke-TagSimulation' {
    BeforeAll {
        $Scenario = New-TagModel -FishingMortality 0.2, 0.3,
            0.25 -NaturalMortality 0.2 -ReportingRate 0.5 -Season 0, 1 |
            New-TagScenario -Tagged 1000
    }

    It 'lets models given by name take their settings from the truth' {
        $rows = $Scenario | Invoke-TagSimulation Mixed, NonMixed, Brownie1 -Replicates 50
        $rows.Model | Select-Object -Unique | Should -Be 'Mixed', 'NonMixed', 'Brownie1', 'AIC-selected'
        $rows.Parameter | Should -Not -Contain ReportingRate
        ($rows | Where-Object { $_.Model -eq 'Brownie1' -and $_.Name -eq 'S[2]' }).Truth |
            Assert-Near ([Math]::Exp(-0.5)) 1e-12
    }

    It 'joins split runs after a trip through <Route>' -ForEach @(
        @{ Route = 'CSV'; Trip = { $args[0] | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Route = 'remoting'; Trip = {
            [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($args[0]))
        } }
    ) {
        $rows = 1, 21 | ForEach-Object {
            $Scenario | Invoke-TagSimulation Mixed, Brownie1 -Raw -Seed 4 -FirstReplicate $_ -Replicates 20
        }
        $rows.Replicate | Should -Be (1..40)
        & $Trip $rows | ForEach-Object { $_ } | Measure-TagSimulation |
            Should -Be ($Scenario | Invoke-TagSimulation Mixed, Brownie1 -Seed 4 -Replicates 40)
    }

    It 'gives matrices that can be fitted' {
        $fit = $Scenario |
            Invoke-TagSimulation -DataOnly -Replicates 1 |
            Invoke-TagModelFit -ReportingRate 0.5 -Season 0, 1
        ($Scenario | Invoke-TagSimulation -Raw -Replicates 1).NaturalMortality |
            Should -Be ($fit | Get-TagEstimate -Parameter NaturalMortality).Estimate
    }

    It 'shows progress and stops on Ctrl+C' {
        Stop-LongWork 'Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1 | New-TagScenario |
            Invoke-TagSimulation -Replicates 2000000000' |
            Should -Be Stopped
    }

    It 'refuses rows that are not its own' {
        { [pscustomobject]@{ Replicate = 1 } | Measure-TagSimulation } | Assert-Refused InvalidInput '*-Raw*'
    }
}

Describe 'A simulation of groups' {
    It 'keeps groups through raw rows' {
        $plan = New-TagModel -FishingMortality 0.3 -NaturalMortality 'Sex(F=0.2; M=0.3)' -ReportingRate 0.5 |
            New-TagScenario -Tagged 2000 -Years 4 -Group @{ Sex = 'F', 'M' } -ReleaseTime 0, 0.75
        $rows = $plan |
            Invoke-TagSimulation -Raw -Replicates 5 |
            ConvertTo-Csv |
            ConvertFrom-Csv |
            Measure-TagSimulation |
            Where-Object Parameter -EQ NaturalMortality
        $rows | ForEach-Object { "$($_.Group) $($_.Truth)" } | Should -Be 'Sex=F 0.2', 'Sex=M 0.3'
    }
}

Describe 'A rate at its ceiling' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'counts replicates at the ceiling apart, and says what coverage is out of' {
        $scenario = New-TagModel -FishingMortality 0.9 -NaturalMortality 0.2 -ReportingRate 0.2 |
            New-TagScenario -Tagged 30 -Years 3
        $row = $scenario | Invoke-TagSimulation -Replicates 300 | Where-Object Name -EQ 'F[3]'
        $row.AtCeiling | Should -BeGreaterThan 0
        $row.CoverageOutOf | Should -Be (300 - $row.AtCeiling - $row.AtBound - $row.Failed)
        ($scenario | Invoke-TagSimulation -Replicates 300 -Raw).'F[3]' | Should -Not -Contain 20
    }
}

Describe 'A truth with movement' {
    BeforeAll {
        $Wanderers = @{
            FishingMortality = 'Region(Bay=0.4; Coast=0.15)'
            NaturalMortality = 0.2
            ReportingRate    = 0.5
            Movement         = 0.15
        }
    }

    It 'lets -Homing:$false overrule a truth that homes' {
        $scenario = New-TagModel @Wanderers -Homing | New-TagScenario -Region Bay, Coast -Tagged 5000 -Years 3
        $stated = $scenario |
            Measure-TagScenario (New-TagModel -ReportingRate 0.5 -FishingMortality Region) -Parameter Movement
        ($scenario | Measure-TagScenario -Homing:$false -Parameter Movement)[0].Mean | Assert-Near $stated[0].Mean 1e-6
        [Math]::Abs($stated[0].PercentBias) | Should -BeGreaterThan 10
    }
}
