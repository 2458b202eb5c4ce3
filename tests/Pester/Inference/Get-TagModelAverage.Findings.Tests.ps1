BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Cautions = "$Root/tests/data/cautions"
    $Quiet = @{ WarningAction = 'Ignore' }
    $Listening = @{ WarningVariable = 'said'; WarningAction = 'SilentlyContinue' }
    $LakeTrout = Get-TagExample LakeTrout
}

Describe 'A model that is given twice' {
    It 'counts once in a comparison and in an average' {
        $fits = $LakeTrout | Invoke-TagModelFit Brownie1, Brownie2, Brownie1 @Quiet
        $rows = $fits | Compare-TagModel @Listening
        "$said" | Should -BeLike '*the same model*'
        $rows[0].Weight | Assert-Near 0.76 0.005
        foreach ($given in $fits, $rows, ($rows + $rows[0]), $rows[0..1]) {
            ($given | Get-TagModelAverage @Quiet | Where-Object Name -EQ 'S[1962]').Estimate | Assert-Near 0.589 0.001
        }
    }

    It 'is known when it is written another way, by <_>' -ForEach 'Invoke-TagModelFit', 'Invoke-TagBayesFit' {
        $fits = ($Trout | & $_ Brownie2 @Quiet), ($Trout | & $_ Brownie1 -Survival Constant -Name Other @Quiet)
        $null = $fits | Compare-TagModel @Listening
        "$said" | Should -BeLike '*Brownie2 and Other are the same model*'
    }

    It 'is not a model that fits as well with another reporting rate' {
        $fits = 0.2, 0.3 |
            ForEach-Object { $Trout | Invoke-TagModelFit -ReportingRate $_ -FishingMortality Constant @Quiet }
        $fits[0].LogLikelihood | Assert-Near $fits[1].LogLikelihood 1e-6
        $null = $fits | Compare-TagModel @Listening
        $said | Should -BeNullOrEmpty
    }
}

Describe 'An average' {
    It 'carries the findings of its fits, and warns of them once' {
        $short = ConvertTo-RecoveryMatrix -Path "$Cautions/unfinished-year.csv" @Quiet
        $fits = 'Constant', 'Year(2018; *)' |
            ForEach-Object { $short | Invoke-TagModelFit -ReportingRate 0.5 -NaturalMortality $_ @Quiet }
        $rows = $fits | Get-TagModelAverage -Parameter FishingMortality @Listening
        @($said -like '*cut short*') | Should -HaveCount 1
        ($rows | Where-Object Cautions -Match ShortYear).Name | Should -Be 'F[2021]'
    }

    It 'keeps an interval near a bound close to the profiles, which end at 0.12 and 0.14' {
        $small = Import-RecoveryMatrix "$Cautions/small-m.csv"
        $row = 'Year', 'Constant' |
            ForEach-Object { $small | Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality $_ @Quiet } |
            Get-TagModelAverage -Parameter NaturalMortality @Quiet
        $row.Lower | Should -Be 0
        $row.Upper | Assert-Near 0.135 0.015
    }
}
