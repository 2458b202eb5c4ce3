BeforeDiscovery {
    $cases = Get-Content "$PSScriptRoot/../../data/reference/cases.json" -Raw |
        ConvertFrom-Json -AsHashtable |
        ForEach-Object { @{ Case = $_; Title = $_.Name } }
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Invoke-TagModelFit' {
    It 'reproduces <Title>' -ForEach $cases {
        $arguments = $Case.Arguments
        $fit = Import-RecoveryMatrix "$Data/../$($Case.Data)" |
            Invoke-TagModelFit @arguments -WarningAction SilentlyContinue
        $fit.LogLikelihood | Assert-Near $Case.LogLikelihood 0.001
        $fit.ParameterCount | Should -Be $Case.ParameterCount
    }

    It 'gives a fit for each matrix and model' {
        $model = New-TagModel NonMixed @Published -Name Slow
        ($Trout, $Trout | Invoke-TagModelFit Mixed, $model, Brownie1 @Published).Name |
            Should -Be 'Mixed', 'Slow', 'Brownie1', 'Mixed', 'Slow', 'Brownie1'
    }

    It 'prints a summary within 80 columns' {
        $screen = $Trout |
            Invoke-TagModelFit @Published -NaturalMortality Year -WarningAction SilentlyContinue |
            Get-Screen
        $screen -match '^F\[1964\] +Confounded$' | Should -HaveCount 1
        ($screen | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'InvalidSetting'; Arguments = @{ ReportingRate = 18 }; Message = '*write 0.18*' }
        @{ Id = 'UnknownModel'; Arguments = @{ Model = 'Brownie' }; Message = '*Brownie0Prime*' }
        @{ Id = 'InvalidSeason'; Arguments = @{ Season = 'Summer' }; Message = '*StartOfYear*' }
        @{ Id = 'InvalidRate'; Arguments = @{ NaturalMortality = 'Yearly' }; Message = "-NaturalMortality 'Yearly'*" }
        @{
            Id        = 'UnusedSetting'
            Arguments = @{ Model = 'Brownie1'; Season = 0, 1 }
            Message   = '-Season does not apply to Brownie1*'
        }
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
        $quietly = @{ ErrorAction = 'SilentlyContinue'; WarningAction = 'SilentlyContinue' }
        $fit = $Trout | Invoke-TagModelFit @Published -MaxIterations 1 -ErrorVariable faults @quietly
        $fit.Converged | Should -BeFalse
        $faults.FullyQualifiedErrorId | Should -BeLike 'NotConverged,*'
    }

    It 'fits every window' {
        $rates = Get-TagExample LakeTrout |
            Invoke-TagModelFit -Window 9 -WarningAction SilentlyContinue |
            Get-TagEstimate -Parameter ReportingRate
        $rates | ForEach-Object { [Math]::Round($_.Estimate, 3) } | Should -Be 0.155, 0.297
    }

    It 'takes effort as rows, with gears and a ratio between them' {
        $effort = 172, 81, 105, 143, 127, 53, 44
        $rows = 0..6 |
            ForEach-Object { "$(1996 + $_),Trawl,$($effort[$_] - 20)"; "$(1996 + $_),Net,10" } |
            ConvertFrom-Csv -Header Year, Gear, Effort
        foreach ($ratio in @{ Net = 2 }, 2, (1, 2)) {
            $fit = Import-RecoveryMatrix "$Data/simulated-catchability.csv" |
                Invoke-TagModelFit -Effort $rows -RelativeCatchability $ratio -WarningAction SilentlyContinue
            $fit.LogLikelihood | Assert-Near -4526.5659 0.001
        }
    }

    It 'takes covariates, bounds and starts' {
        $trend = $Trout | Invoke-TagModelFit @Published -FishingMortality 'Trend(Year)'
        foreach ($series in (2, 4, 6, 8, 10), @{ 1959 = 0; 1960 = 1; 1961 = 2; 1962 = 3; 1963 = 4; 1964 = 5 }) {
            $fit = $Trout | Invoke-TagModelFit @Published -FishingMortality 'Trend(Boats)' -Covariate @{
                Boats = $series
            } -Bound @{ NaturalMortality = -1, 1 } -Start @{ NaturalMortality = 0.5 }
            $fit.LogLikelihood | Assert-Near $trend.LogLikelihood 1e-8
        }
    }
}

Describe 'Groups' {
    BeforeAll { $Groups = Get-TagExample SimulatedGroups }

    It 'takes effort and covariates by group, as rows or as lists, and saves them' {
        $lists = @{ North = 5, 7, 6, 8, 6, 7; South = 7, 10, 8, 11, 8, 10; West = 4, 5, 4, 6, 4, 5 }
        $rows = foreach ($lake in $lists.Keys) { 0..5 | ForEach-Object {
            [pscustomobject]@{ Year = 2018 + $_; Lake = $lake; Effort = $lists[$lake][$_]; Note = "n$_" }
        } }
        $fits = @(
            $lists, $rows | ForEach-Object { $Groups | Invoke-TagModelFit -ReportingRate 0.5 -Effort $_ }
            $lists, $rows | ForEach-Object { $Groups |
                Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality 'Trend(Effort)' -Covariate @{ Effort = $_ } }
        )
        $fits[0].LogLikelihood | Assert-Near $fits[1].LogLikelihood 1e-8
        $fits[2].LogLikelihood | Assert-Near $fits[3].LogLikelihood 1e-8
        $fits | Export-TagFit "$TestDrive/fits.json"
        (Import-TagFit "$TestDrive/fits.json" | Get-TagEstimate -Parameter 'F[2020, Lake=West]').Count | Should -Be 4
    }
}

Describe 'Double tags and movement' {
    BeforeAll { $Double = Get-TagExample SimulatedDoubleTags }

    It 'fits a table whose rows for double tags have no animals as one of single tags' {
        Set-Content "$TestDrive/none.csv" 'Year,TagsAtRelease,TagsAtRecovery,Tagged,2020', '2020,1,1,1000,100',
            '2020,2,1,0,0', '2020,2,2,0,0'
        (Import-RecoveryMatrix "$TestDrive/none.csv" |
            Invoke-TagModelFit Brownie1 |
            Get-TagEstimate -Parameter RecoveryRate).Estimate | Assert-Near 0.1 1e-6
    }

    It 'draws no warning where the tag loss or the reporting rates are given' {
        $Double | Select-RecoveryMatrix -PoolGroups TagsAtRecovery |
            Invoke-TagModelFit -ReportingRate 0.5 -TagRetention 0.9 -SheddingRate 0.1 |
            ForEach-Object Warnings | Should -BeNullOrEmpty
        Get-TagExample SimulatedCatchRelease |
            Invoke-TagModelFit -ReportingRate 0.5 -ReleasedReportingRate '0.5 +- 0.02' -FullyRecruitedAge 4 |
            ForEach-Object Warnings | Should -BeNullOrEmpty
    }
}
