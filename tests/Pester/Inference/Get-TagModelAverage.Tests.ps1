BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Get-TagModelAverage' {
    It 'averages fits or rows' {
        $three = 'Year', 'Constant' | ForEach-Object { Import-RecoveryMatrix "$Data/lake-trout-3-years.csv" |
            Invoke-TagModelFit -ReportingRate 0.18 -FishingMortality $_ }
        ($three |
            Compare-TagModel -Criterion QAICc -CHat 3.182 |
            Get-TagModelAverage -Parameter NaturalMortality).StandardError | Assert-Near 0.1335 0.0001
        ($three | Get-TagModelAverage -CHat 3.182 -Parameter FishingMortality).Year | Should -Be 1960, 1961, 1962
    }
}

Describe 'A rate at its ceiling' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'does not average the ceiling' {
        $row = Get-Study average-ceiling |
            Invoke-TagModelFit Mixed, NonMixed -ReportingRate 0.2 |
            Get-TagModelAverage -Parameter 'F[4]'
        $row.Estimate | Should -BeNullOrEmpty
        $row.Note | Should -BeLike '*no finite estimate*'
    }
}

Describe 'Averages of movement' {
    It 'averages a move to 0 when only a model of no weight has it' {
        $apart = @(
            'Year,ReleaseRegion,RecoveryRegion,Tagged,2020,2021'
            '2020,A,A,900,90,50'
            '2020,A,B,900,0,0'
            '2020,B,A,900,40,40'
            '2020,B,B,900,60,20'
        ) -join "`n" |
            Import-RecoveryMatrix
        $known = @{ FishingMortality = 'Constant'; ReportingRate = 0.5 }
        $models = (New-TagModel @known), (New-TagModel @known -Movement 0.4 -Name Mixing)
        $average = $apart |
            Invoke-TagModelFit $models -WarningAction Ignore |
            Get-TagModelAverage -WarningAction Ignore |
            Where-Object Group -EQ 'From=A, To=B'
        $average.Status, $average.Estimate | Should -Be 'AtBound', 0
    }
}

Describe 'Averages of tag loss and movement' {
    BeforeAll {
        $Regions = Get-TagExample SimulatedRegions
        $Fit = $Regions | Invoke-TagModelFit -ReportingRate 0.5
        $Double = Get-TagExample SimulatedDoubleTags
        $Wanderers = @{
            FishingMortality = 'Region(Bay=0.4; Coast=0.15)'
            NaturalMortality = 0.2
            ReportingRate    = 0.5
            Movement         = 0.15
        }
    }

    It 'never takes a yearly chance of moving for that of a part' {
        { $Fit | New-TagScenario -PartsPerYear 4 } | Assert-Refused UnknownTruth '*its own periods*'
        $byParts = New-TagModel @Wanderers | New-TagScenario -Region Bay, Coast -Tagged 5000 -Years 3 -PartsPerYear 2
        ($byParts | Measure-TagScenario -ByYear -Parameter Movement).Truth | Should -Be $null, $null, $null, $null
    }

    It 'averages a model without loss at release with one that has it, since double tags judge between them' {
        $fits = $Double |
            Invoke-TagModelFit (New-TagModel -ReportingRate 0.5 -Name Both),
                (New-TagModel -ReportingRate 0.5 -SheddingRate Constant -Name Shedding)
        $weighted = $fits |
            Compare-TagModel |
            ForEach-Object { $_.Weight * ($_.Fit | Get-TagEstimate -Parameter SheddingRate).Estimate } |
            Measure-Object -Sum
        ($fits | Get-TagModelAverage -Parameter SheddingRate -WarningAction Stop).Estimate |
            Assert-Near $weighted.Sum 1e-9
    }

    It 'gives no average of two kinds of retention' {
        $fits = $Double | Invoke-TagModelFit Mixed, Brownie1 -ReportingRate 0.5
        $average = $fits |
            Get-TagModelAverage -Parameter TagRetention -WarningVariable said -WarningAction SilentlyContinue
        $average.Estimate | Should -BeNullOrEmpty
        "$said" | Should -BeLike '*TagRetention gets no average*'
    }
}
