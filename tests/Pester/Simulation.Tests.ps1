BeforeDiscovery {
    $papers = Get-ChildItem "$PSScriptRoot/../../examples/papers/*[0-9]*.ps1" | ForEach-Object { @{ Script = $_.FullName; Title = $_.BaseName } }
}
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Scenario = New-TagModel -FishingMortality 0.2, 0.3, 0.25 -NaturalMortality 0.2 -ReportingRate 0.5 -Season 0, 1 | New-TagScenario -Tagged 1000
}

Describe 'Invoke-TagSimulation' {
    It 'lets models given by name take their settings from the truth' {
        $rows = $Scenario | Invoke-TagSimulation Mixed, NonMixed, Brownie1 -Replicates 50
        $rows.Model | Select-Object -Unique | Should -Be 'Mixed', 'NonMixed', 'Brownie1', 'AIC-selected'
        $rows.Parameter | Should -Not -Contain ReportingRate
        ($rows | Where-Object { $_.Model -eq 'Brownie1' -and $_.Name -eq 'S[2]' }).Truth | Assert-Near ([Math]::Exp(-0.5)) 1e-12
    }

    It 'joins split runs after a trip through <Route>' -ForEach @(
        @{ Route = 'CSV'; Trip = { $args[0] | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Route = 'remoting'; Trip = { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($args[0])) } }
    ) {
        $rows = 1, 21 | ForEach-Object { $Scenario | Invoke-TagSimulation Mixed, Brownie1 -Raw -Seed 4 -FirstReplicate $_ -Replicates 20 }
        $rows.Replicate | Should -Be (1..40)
        & $Trip $rows | ForEach-Object { $_ } | Measure-TagSimulation | Should -Be ($Scenario | Invoke-TagSimulation Mixed, Brownie1 -Seed 4 -Replicates 40)
    }

    It 'gives matrices that can be fitted' {
        $fit = $Scenario | Invoke-TagSimulation -DataOnly -Replicates 1 | Invoke-TagModelFit -ReportingRate 0.5 -Season 0, 1
        ($Scenario | Invoke-TagSimulation -Raw -Replicates 1).NaturalMortality | Should -Be ($fit | Get-TagEstimate -Parameter NaturalMortality).Estimate
    }

    It 'shows progress and stops on Ctrl+C' {
        Stop-LongWork 'Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1 | New-TagScenario | Invoke-TagSimulation -Replicates 2000000000' | Should -Be Stopped
    }

    It 'refuses rows that are not its own' {
        { [pscustomobject]@{ Replicate = 1 } | Measure-TagSimulation } | Assert-Refused InvalidInput '*-Raw*'
    }
}

Describe 'Measure-TagScenario' {
    It 'finds the tags that reach a target, given as a fraction or a percentage' {
        $needed = ($Scenario | Measure-TagScenario -Parameter NaturalMortality -TargetCV 0.1).TagsNeeded
        ($Scenario | Measure-TagScenario -Parameter NaturalMortality -TargetCV 10).TagsNeeded | Should -Be $needed
        (New-TagScenario $Scenario.Truth -Tagged $needed | Measure-TagScenario -Parameter NaturalMortality).RelativeSE | Assert-Near 10 0.001
    }

    It 'gives the size of the mixing test as its power when tags do mix' {
        ($Scenario | Measure-TagScenario -Power -Alpha 0.1).Power | Assert-Near 0.1 1e-6
    }
}

Describe 'The examples' {
    It '<Title> agrees with its paper, but for the figures that it notes' -ForEach $papers {
        $arguments = (Get-Command $Script).Parameters.ContainsKey('Replicates') ? @{ Replicates = 500 } : @{ Percent = 2, 10 }
        $figures = & $Script @arguments
        $figures.Count | Should -BeGreaterThan 7
        ($figures | Where-Object { -not $_.Agrees -and -not $_.Note }).Figure | Should -BeNullOrEmpty
    }

    It 'the Slurm tasks join into whole runs' {
        0..3 | ForEach-Object { & "$Root/examples/slurm/Invoke-GridTask.ps1" -Task $_ -Replicates 10 -Folder "$TestDrive/grid" }
        (& "$Root/examples/slurm/Join-Grid.ps1" -Folder "$TestDrive/grid").Replicates | Should -Be 20, 20
    }

    It 'the demonstration shows the published fit' {
        & "$Root/examples/LakeTrout.ps1" | Out-String | Should -Match 'Log-likelihood -2101.08'
    }
}
