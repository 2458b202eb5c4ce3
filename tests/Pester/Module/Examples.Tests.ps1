BeforeDiscovery {
    $papers = Get-ChildItem "$PSScriptRoot/../../../examples/papers/*[0-9]*.ps1" |
        ForEach-Object { @{ Script = $_.FullName; Title = $_.BaseName } }
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'The examples' {
    It '<Title> agrees with its paper, but for the figures that it notes' -ForEach $papers {
        $arguments = (Get-Command $Script).Parameters.ContainsKey('Replicates') ? @{
            Replicates = 500
        } : @{ Percent = 2, 10 }
        $figures = & $Script @arguments
        $figures.Count | Should -BeGreaterThan 7
        ($figures | Where-Object { -not $_.Agrees -and -not $_.Note }).Figure | Should -BeNullOrEmpty
    }

    It 'the Slurm tasks join into whole runs' {
        0..3 | ForEach-Object {
            & "$Root/examples/slurm/Invoke-GridTask.ps1" -Task $_ -Replicates 10 -Folder "$TestDrive/grid"
        }
        (& "$Root/examples/slurm/Join-Grid.ps1" -Folder "$TestDrive/grid").Replicates | Should -Be 20, 20
    }

    It 'the demonstration shows the published fit' {
        & "$Root/examples/LakeTrout.ps1" | Out-String | Should -Match 'Log-likelihood -2101.08'
    }
}

Describe 'The example job' {
    It 'gives the same outputs for the same input, and keeps them when the next drop is bad' {
        Copy-Item "$Root/module/data/simulated-records" "$TestDrive/drop" -Recurse
        function Invoke-Job {
            $null = & "$Root/module/build/Invoke-Pwsh.ps1" '-File', "$Root/examples/job/Invoke-TagJob.ps1",
                "$TestDrive/drop", "$TestDrive/results" 2>&1
            $LASTEXITCODE
        }
        function Get-Outputs {
            Get-ChildItem "$TestDrive/results" -Force -File | ForEach-Object { $_.Name + (Get-FileHash $_).Hash }
        }

        Invoke-Job | Should -Be 0
        $good = Get-Outputs
        $good | Should -HaveCount 3
        # The records were simulated with M = 0.2.
        $m = Import-Csv "$TestDrive/results/estimates.csv" | Where-Object { $_.Model -eq 'Mixed' -and $_.Name -eq 'M' }
        [double]$m.Lower -lt 0.2 -and [double]$m.Upper -gt 0.2 | Should -BeTrue
        Invoke-Job | Should -Be 0
        Get-Outputs | Should -Be $good
        Add-Content "$TestDrive/drop/returns.csv" '99999,7/14/2020,Bay'
        Invoke-Job | Should -Be 1
        Get-Outputs | Should -Be $good
        Get-Content "$TestDrive/results.log" -Raw | Should -Match 'Analysed[\s\S]*Analysed[\s\S]*The job failed.*99999'

        # Sound data that differ, but a report that cannot be replaced.
        (Get-Content "$TestDrive/drop/returns.csv" -TotalCount 400) | Set-Content "$TestDrive/drop/returns.csv"
        Remove-Item "$TestDrive/results/report.html"
        $null = New-Item -ItemType Directory "$TestDrive/results/report.html"
        Invoke-Job | Should -Be 1
        Get-Outputs | Should -Be ($good -notlike 'report*')
        Get-Content "$TestDrive/results.log" -Tail 1 | Should -Match 'report.html cannot be replaced.*close it'
    }

    It 'replaces nothing if it cannot write its log' {
        $null = New-Item -ItemType Directory "$TestDrive/unlogged.log"
        $said = & "$Root/module/build/Invoke-Pwsh.ps1" '-File', "$Root/examples/job/Invoke-TagJob.ps1",
            "$Root/module/data/simulated-records", "$TestDrive/unlogged" 2>&1
        $LASTEXITCODE | Should -Be 1
        "$said" | Should -Match 'unlogged.log cannot be written'
        "$TestDrive/unlogged" | Should -Not -Exist
    }
}
