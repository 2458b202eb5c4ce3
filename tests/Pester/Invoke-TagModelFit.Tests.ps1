BeforeDiscovery {
    $cases = Get-Content "$PSScriptRoot/../data/reference/cases.json" -Raw | ConvertFrom-Json -AsHashtable | ForEach-Object { @{ Case = $_; Title = $_.Name } }
}
BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Invoke-TagModelFit' {
    It 'reproduces <Title>' -ForEach $cases {
        $arguments = $Case.Arguments
        $fit = Import-RecoveryMatrix "$Data/../$($Case.Data)" | Invoke-TagModelFit @arguments -WarningAction SilentlyContinue
        $fit.LogLikelihood | Assert-Near $Case.LogLikelihood 0.001
        $fit.ParameterCount | Should -Be $Case.ParameterCount
    }

    It 'gives a fit for each matrix and model' {
        $model = New-TagModel NonMixed @Published -Name Slow
        ($Trout, $Trout | Invoke-TagModelFit Mixed, $model, Brownie1 @Published).Name | Should -Be 'Mixed', 'Slow', 'Brownie1', 'Mixed', 'Slow', 'Brownie1'
    }

    It 'prints a summary within 80 columns' {
        $screen = $Trout | Invoke-TagModelFit @Published -NaturalMortality Year -WarningAction SilentlyContinue | Get-Screen
        $screen -match '^F\[1964\] +Confounded$' | Should -HaveCount 1
        ($screen | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'InvalidSetting'; Arguments = @{ ReportingRate = 18 }; Message = '*write 0.18*' }
        @{ Id = 'UnknownModel'; Arguments = @{ Model = 'Brownie' }; Message = '*Brownie0Prime*' }
        @{ Id = 'InvalidSeason'; Arguments = @{ Season = 'Summer' }; Message = '*StartOfYear*' }
        @{ Id = 'InvalidRate'; Arguments = @{ NaturalMortality = 'Yearly' }; Message = "-NaturalMortality 'Yearly'*" }
        @{ Id = 'UnusedSetting'; Arguments = @{ Model = 'Brownie1'; Season = 0, 1 }; Message = '-Season does not apply to Brownie1*' }
        @{ Id = 'InvalidSetting'; Arguments = @{ Window = 6 }; Message = '*1 to 5*' }
    ) {
        { $Trout | Invoke-TagModelFit @Arguments } | Assert-Refused $Id $Message
    }

    It 'does not ignore a setting beside a ready model' {
        { $Trout | Invoke-TagModelFit (New-TagModel) -ReportingRate 0.18 } | Assert-Refused UnusedSetting
    }

    It 'sends warnings to the stream and to the fit' {
        $fit = Get-TagExample LakeTrout | Invoke-TagModelFit -WarningVariable heard -WarningAction SilentlyContinue
        $heard[0].Message | Should -Be "Mixed: $($fit.Warnings[0])"
    }

    It 'writes an error for a fit that fails, and still gives the fit' {
        $fit = $Trout | Invoke-TagModelFit @Published -MaxIterations 1 -ErrorVariable faults -ErrorAction SilentlyContinue -WarningAction SilentlyContinue
        $fit.Converged | Should -BeFalse
        $faults.FullyQualifiedErrorId | Should -BeLike 'NotConverged,*'
    }

    It 'fits every window' {
        $rates = Get-TagExample LakeTrout | Invoke-TagModelFit -Window 9 -WarningAction SilentlyContinue | Get-TagEstimate -Parameter ReportingRate
        $rates | ForEach-Object { [Math]::Round($_.Estimate, 3) } | Should -Be 0.155, 0.297
    }

    It 'takes effort as rows, with gears and a ratio between them' {
        $effort = 172, 81, 105, 143, 127, 53, 44
        $rows = 0..6 | ForEach-Object { "$(1996 + $_),Trawl,$($effort[$_] - 20)"; "$(1996 + $_),Net,10" } | ConvertFrom-Csv -Header Year, Gear, Effort
        foreach ($ratio in @{ Net = 2 }, 2, (1, 2)) {
            $fit = Import-RecoveryMatrix "$Data/simulated-catchability.csv" | Invoke-TagModelFit -Effort $rows -RelativeCatchability $ratio -WarningAction SilentlyContinue
            $fit.LogLikelihood | Assert-Near -4526.5659 0.001
        }
    }

    It 'takes covariates, bounds and starts' {
        $trend = $Trout | Invoke-TagModelFit @Published -FishingMortality 'Trend(Year)'
        foreach ($series in (2, 4, 6, 8, 10), @{ 1959 = 0; 1960 = 1; 1961 = 2; 1962 = 3; 1963 = 4; 1964 = 5 }) {
            $fit = $Trout | Invoke-TagModelFit @Published -FishingMortality 'Trend(Boats)' -Covariate @{ Boats = $series } -Bound @{ NaturalMortality = -1, 1 } -Start @{ NaturalMortality = 0.5 }
            $fit.LogLikelihood | Assert-Near $trend.LogLikelihood 1e-8
        }
    }
}

Describe 'New-TagSeason' {
    It 'writes the second half of the year as <Title>' -ForEach @(
        @{ Title = 'unequal periods'; Arguments = @{ Effort = 0, 1, 2; Length = 6, 2, 4 } }
        @{ Title = 'a list by year'; Arguments = @{ Effort = (0, 1), (0, 2), (0, 3), (0, 4), (0, 5) } }
        @{ Title = 'a table by year'; Arguments = @{ Catch = @{ 1960 = 0, 1; 1961 = 0, 1; 1962 = 0, 1; 1963 = 0, 1; 1964 = 0, 9 }; AdjustForSurvival = $true } }
        @{ Title = 'rows'; Arguments = @{ Effort = 1960..1964 | ForEach-Object { @{ Year = $_; Period = 2; Effort = 7 }, @{ Year = $_; Period = 1; Effort = 0 } } } }
    ) {
        ($Trout | Invoke-TagModelFit -ReportingRate 0.18 -Season (New-TagSeason @Arguments)).LogLikelihood | Assert-Near -2101.0815 0.001
    }

    It 'prints as it would be typed' {
        $fit = Get-TagExample LakeTroutHalves | Invoke-TagModelFit -ReportingRate 0.18 -Season (New-TagSeason -Catch (Get-TagExample LakeTroutHalves) -AdjustForSurvival)
        (& ([scriptblock]::Create("Get-TagExample LakeTroutHalves | Invoke-TagModelFit $($fit.Model.Settings)"))).LogLikelihood | Should -Be $fit.LogLikelihood
    }

    It 'makes pulses' {
        (Import-RecoveryMatrix "$Data/lake-trout-3-years.csv" | Invoke-TagModelFit -ReportingRate 0.18 -Season (New-TagSeason -PulseAt 0.5)).LogLikelihood | Assert-Near -1077.8521 0.001
    }

    It 'takes tag returns in place of effort' {
        (New-TagSeason -Catch (Get-TagExample LakeTroutHalves)).Patterns[0] | Should -Be 42, 30
    }

    It 'adjusts only catches' {
        { New-TagSeason -Effort 1, 2 -AdjustForSurvival } | Assert-Refused UnusedSetting
    }
}
