BeforeDiscovery {
    $canStartJobs = $IsWindows -or (Get-Item "$PSHOME/pwsh").UnixFileMode.HasFlag([IO.UnixFileMode]::UserExecute)
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Results' {
    BeforeAll { $Fit = $Trout | Invoke-TagModelFit @Published }

    It 'stay useful through <Route>' -ForEach @(
        @{ Route = 'CSV'; Trip = { $args[0] | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Route = 'JSON'; Trip = { $args[0] | ConvertTo-Json -Depth 100 -WarningAction Stop | ConvertFrom-Json } }
        @{
            Route = 'Clixml'
            Trip  = { $args[0] | Export-Clixml "$TestDrive/trip.xml"; Import-Clixml "$TestDrive/trip.xml" }
        }
    ) {
        $m = & $Trip ($Fit | Get-TagEstimate -Parameter NaturalMortality)
        $m.Status, $m.Parameter | Should -Be Estimated, NaturalMortality
        [double]::Parse($m.Estimate.ToString()) | Assert-Near 0.111 0.0005
        (& $Trip ($Fit | Get-TagResidual))[1].Observed | Should -Be 44
        (& $Trip ($Trout | Test-TagMixing @Published)).DegreesOfFreedom | Should -Be 4
        (& $Trip (Get-TagExample LakeTroutUnmixed | Invoke-TagModelFit @Published | Test-TagModelFit)).Patterns |
            Out-String |
            Should -Match 'Diagonal'
    }

    It 'hold no cycle' {
        $scenario = $Fit | New-TagScenario
        $everything = $Fit, ($Fit | Compare-TagModel), ($Fit |
            Get-TagModelAverage), $scenario, ($scenario | Measure-TagScenario -TargetCV 0.1 -WarningAction Ignore),
        ($scenario | Invoke-TagSimulation -Replicates 2), (Get-TagExample StripedBass458 |
            Test-TagMixing -Combined -WarningAction Ignore), (Get-TagExample SimulatedRecords)[0]
        $everything | ConvertTo-Json -Depth 12 -WarningAction Stop | Should -Match 'LogLikelihood'
    }

    It 'come back from a job' -Skip:(-not $canStartJobs) {
        $rows = Start-Job {
            Import-Module $using:Manifest
            Get-TagExample LakeTrout | Invoke-TagModelFit Brownie3 | Get-TagEstimate
        } | Receive-Job -Wait -AutoRemoveJob
        ($rows | Where-Object Parameter -EQ Survival).Status | Should -Be Estimated
        $rows | Get-Screen | Out-String | Should -Match 'Name +Estimate +SE'
    }
}
