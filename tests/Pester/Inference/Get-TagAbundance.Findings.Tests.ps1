BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Cautions = "$Root/tests/data/cautions"
    $Quiet = @{ WarningAction = 'Ignore' }
    function Get-Abundance($Year, $More = @{}, $Columns = @{}, [Parameter(ValueFromPipeline)] $Fit) {
        $harvest = @{ Year = $Year; Harvest = 9000 } + $Columns
        $row = $Fit | Get-TagAbundance -Harvest $harvest @More -WarningVariable said -WarningAction SilentlyContinue
        @{ Row = $row; Said = @($said) }
    }
    function Assert-Sound([Parameter(ValueFromPipeline)] $Answer) {
        $Answer.Said | Should -BeNullOrEmpty
        $Answer.Row.Cautions | Should -BeExactly ''
    }
    function Assert-Cautioned($Kind, $Message, [Parameter(ValueFromPipeline)] $Answer) {
        $Answer.Row.Cautions -split '; ' | Should -Contain $Kind
        @($Answer.Said -like $Message) | Should -HaveCount 1
    }
}

Describe 'The cautions of abundance' {
    It 'warns of a rejected model, and not of one that fits' {
        $Trout |
            Invoke-TagModelFit -ReportingRate 0.18 -FishingMortality Constant @Quiet |
            Get-Abundance 1963 |
            Assert-Cautioned RejectedModel '*does not fit*'
        Get-TagExample LakeTrout | Invoke-TagModelFit -ReportingRate 0.18 | Get-Abundance 1963 | Assert-Sound
    }

    It 'carries a finding of the fit only to the rows that it touches' {
        $fit = ConvertTo-RecoveryMatrix -Path "$Cautions/unfinished-year.csv" @Quiet |
            Invoke-TagModelFit -ReportingRate 0.5 @Quiet
        $fit | Get-Abundance 2021 | Assert-Cautioned ShortYear '*cut short*'
        $fit | Get-Abundance 2020 | Assert-Sound
    }

    It 'warns of pooled fates' {
        Import-RecoveryMatrix "$Cautions/catch-and-release.csv" |
            Select-RecoveryMatrix -PoolFates @Quiet |
            Invoke-TagModelFit -ReportingRate 0.5 @Quiet |
            Get-Abundance 2020 |
            Assert-Cautioned PooledFates '*let go*'
    }

    It 'rests on the prior when its exploitation rate does' {
        $prior = @{ 'F[1963]' = 'LogNormal(-0.5, 0.02)' }
        $answer = $Trout |
            Invoke-TagBayesFit -ReportingRate 0.18 -NaturalMortality 0.12 -Prior $prior @Quiet |
            Get-Abundance 1963
        $answer.Row.Status | Should -Be RestsOnPrior
        $answer | Assert-Cautioned RestsOnPrior '*prior*'
    }

    It 'warns that Brownie0 gives new tags the survival of old ones, where they differ' {
        $unmixed = Import-RecoveryMatrix "$Cautions/unmixed.csv"
        ($unmixed | Invoke-TagModelFit Brownie0 @Quiet), ($unmixed | Invoke-TagBayesFit Brownie0 @Quiet) |
            ForEach-Object {
                $_ | Get-Abundance 2020 @{ ReportingRate = 0.5 } | Assert-Cautioned NewTagSurvival '*NonMixed*'
            }
        $unmixed | Invoke-TagModelFit NonMixed -ReportingRate 0.5 @Quiet | Get-Abundance 2020 | Assert-Sound
        Get-TagExample LakeTrout |
            Invoke-TagModelFit Brownie0 @Quiet |
            Get-Abundance 1962 @{ ReportingRate = 0.18 } |
            Assert-Sound
    }

    It 'warns of a harvest that spans ages that are not fished alike' {
        $fit = Get-TagExample SimulatedAges | Invoke-TagModelFit -ReportingRate 0.5 -FullyRecruitedAge 4 @Quiet
        $fit | Get-Abundance 1998 -Columns @{ Age = '3+' } | Assert-Cautioned HarvestSpansAges '*not fished alike*'
        $fit | Get-Abundance 1998 -Columns @{ Age = '4+' } | Assert-Sound
        $fit | Get-Abundance 1998 -Columns @{ Age = '3' } | Assert-Sound
    }
}

Describe 'Abundance from overdispersed returns' {
    BeforeAll {
        $Schooling = Import-RecoveryMatrix "$Root/tests/data/misleading/overdispersed-mixed.csv" |
            Invoke-TagModelFit -ReportingRate 0.5 @Quiet
    }

    It 'asks for -CHat until that is given' {
        $Schooling | Get-Abundance 2003 | Assert-Cautioned RejectedModel '*-CHat 2.6*'
        $Schooling | Get-Abundance 2003 @{ CHat = 2 } | Assert-Sound
    }

    It 'is widened by a report that is given -CHat' {
        $Schooling, ($Schooling | Get-Abundance 2003).Row | Export-TagReport "$TestDrive/wide.html" -CHat 2 @Quiet
        "$TestDrive/wide.html" | Should -FileContentMatch '30,800 to 42,500'
    }
}
