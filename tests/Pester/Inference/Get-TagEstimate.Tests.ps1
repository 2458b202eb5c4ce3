BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Get-TagEstimate' {
    BeforeAll { $Fits = $Trout | Invoke-TagModelFit Mixed, NonMixed @Published }

    It 'gives flat rows, derived ones too' {
        $rows = $Fits[0] | Get-TagEstimate
        $rows.Parameter | Select-Object -Unique |
            Should -Be 'FishingMortality', 'NaturalMortality', 'ReportingRate', 'TotalMortality', 'Survival',
                'Exploitation'
        ($rows | Where-Object Parameter -EQ NaturalMortality).Year | Should -BeNullOrEmpty
    }

    It 'selects by word, pattern or name' {
        ($Fits[0] | Get-TagEstimate -Parameter natural*, 'F[1962]').Name | Should -Be 'F[1962]', 'M'
        { $Fits[0] | Get-TagEstimate -Parameter Mortality } | Assert-Refused UnknownName '*NaturalMortality*'
    }

    It 'gives profile intervals' {
        ($Fits[0] | Get-TagEstimate -Parameter NaturalMortality -Interval Profile).Upper | Assert-Near 0.1804 0.00005
    }

    It 'shows progress and stops on Ctrl+C' {
        Stop-LongWork 'Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1 |
            Get-TagEstimate -Parameter "S[1960]" -Interval Bootstrap -Replicates 2000000000' |
            Should -Be Stopped
    }
}

Describe 'Rows of several fits' {
    BeforeAll { $Groups = Get-TagExample SimulatedGroups }

    It 'tells the rows of different runs apart' {
        $rows = 'F', 'M' |
            ForEach-Object { $Groups | Select-RecoveryMatrix -Group @{ Sex = $_ } } |
            Invoke-TagModelFit -ReportingRate 0.5 |
            Get-TagEstimate -Parameter M
        $rows.Data | Should -Be 'simulated-groups.csv (Sex=F)', 'simulated-groups.csv (Sex=M)'
        $rows[0].Settings | Should -Be '-ReportingRate 0.5'
    }
}

Describe 'Bounds and ceilings' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'gives a row that leans on a bound its profile, unless told otherwise' {
        $fit = Get-Study wald-at-bound | Invoke-TagModelFit -ReportingRate 0.3
        $row = $fit | Get-Row 'S[4]'
        $row.Lower | Assert-Near 0.53 0.005
        $row.Upper | Assert-Near 0.90 0.005
        ($row | Get-Screen) -join ' ' | Should -BeLike '*leans on a bound*'
        ($fit | Get-TagEstimate -Parameter 'S[4]' -Interval Wald).Lower | Assert-Near 0.72 0.005
    }

    It 'gives no number for <Rate> in <Study>' -ForEach @(
        @{
            Study    = 'ridge-at-bound'
            Rate     = "F'[2005]"
            Settings = @{ Model = 'NonMixed'; ReportingRate = 0.45; NaturalMortality = 'Year' }
        }
        @{ Study = 'no-tags-left'; Rate = 'S[2005]'; Settings = @{ ReportingRate = 0.8 } }
    ) {
        $row = Get-Study $Study | Invoke-TagModelFit @Settings -Season 1, 3 | Get-Row $Rate
        $row.Status | Should -Be Confounded
        $row.Estimate | Should -BeNullOrEmpty
    }

    It 'finds the second mode of a profile' {
        (Get-Study profile-second-mode |
            Invoke-TagModelFit |
            Get-TagEstimate -Parameter 'F[2007]' -Interval Profile).Lower | Assert-Near 0.0177 0.0002
    }

    It 'finds the top at which two rates have no limit' {
        $fit = Get-Study wrong-optimum | Invoke-TagModelFit NonMixed -Season MidYear -PlantedTags 20 -PlantedReturned 4
        $fit.LogLikelihood | Assert-Near -213.502 0.001
        $fit.Estimates | Where-Object { $_.Status -eq 'AtBound' -and $null -eq $_.Estimate } | Should -HaveCount 2
    }
}

Describe 'The cautions of a fit that is opened again' {
    BeforeAll {
        ConvertTo-RecoveryMatrix -Path "$Root/tests/data/cautions/unfinished-year.csv" |
            Invoke-TagModelFit -ReportingRate 0.5 -WarningAction Ignore |
            Export-TagFit "$TestDrive/unfinished.json"
        $Reopened = Import-TagFit "$TestDrive/unfinished.json"
    }

    It 'show on screen, beside only the rows that they touch' {
        $marked = @($Reopened | Get-TagEstimate -Parameter FishingMortality | Get-Screen) -match 'ShortYear'
        $marked | Should -HaveCount 1
        $marked | Should -BeLike 'F`[2021`]*Estimated, ShortYear*'
    }

    It 'show in a figure' {
        $Reopened | Export-TagPlot "$TestDrive/unfinished.svg"
        Get-Content "$TestDrive/unfinished.svg" -Raw | Should -Match 'A hollow point rests on an unfinished year'
    }
}
