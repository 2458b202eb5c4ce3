BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'New-TagSeason' {
    It 'writes the second half of the year as <Title>' -ForEach @(
        @{ Title = 'unequal periods'; Arguments = @{ Effort = 0, 1, 2; Length = 6, 2, 4 } }
        @{ Title = 'a list by year'; Arguments = @{ Effort = (0, 1), (0, 2), (0, 3), (0, 4), (0, 5) } }
        @{
            Title     = 'a table by year'
            Arguments = @{
                Catch             = @{ 1960 = 0, 1; 1961 = 0, 1; 1962 = 0, 1; 1963 = 0, 1; 1964 = 0, 9 }
                AdjustForSurvival = $true
            }
        }
        @{
            Title     = 'rows'
            Arguments = @{ Effort = 1960..1964 |
                ForEach-Object { @{ Year = $_; Period = 2; Effort = 7 }, @{ Year = $_; Period = 1; Effort = 0 } } }
        }
    ) {
        ($Trout | Invoke-TagModelFit -ReportingRate 0.18 -Season (New-TagSeason @Arguments)).LogLikelihood |
            Assert-Near -2101.0815 0.001
    }

    It 'prints as it would be typed' {
        $season = New-TagSeason -Catch (Get-TagExample LakeTroutHalves) -AdjustForSurvival
        $fit = Get-TagExample LakeTroutHalves | Invoke-TagModelFit -ReportingRate 0.18 -Season $season
        $command = "Get-TagExample LakeTroutHalves | Invoke-TagModelFit $($fit.Model.Settings)"
        (& ([scriptblock]::Create($command))).LogLikelihood |
            Should -Be $fit.LogLikelihood
    }

    It 'makes pulses' {
        (Import-RecoveryMatrix "$Data/lake-trout-3-years.csv" |
            Invoke-TagModelFit -ReportingRate 0.18 -Season (New-TagSeason -PulseAt 0.5)).LogLikelihood |
            Assert-Near -1077.8521 0.001
    }

    It 'takes tag returns in place of effort' {
        (New-TagSeason -Catch (Get-TagExample LakeTroutHalves)).Patterns[0] | Should -Be 42, 30
    }

    It 'adjusts only catches' {
        { New-TagSeason -Effort 1, 2 -AdjustForSurvival } | Assert-Refused UnusedSetting
    }
}
