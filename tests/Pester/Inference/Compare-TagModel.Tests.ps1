BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Compare-TagModel' {
    BeforeAll { $Fits = $Trout | Invoke-TagModelFit Mixed, NonMixed @Published }

    It 'ranks fits, and its rows stand for their fits' {
        $rows = $Fits[1], $Fits[0] | Compare-TagModel
        $rows.Name | Should -Be 'Mixed', 'NonMixed'
        ($rows[0] | Get-TagEstimate -Parameter NaturalMortality).Estimate | Assert-Near 0.111 0.0005
    }

    It 'tests nested fits' {
        ($Fits | Compare-TagModel -LikelihoodRatio).Statistic | Assert-Near 1.61 0.005
    }

    It 'refuses the same counts by different periods' {
        { $Trout, (Get-TagExample LakeTroutHalves) | Invoke-TagModelFit Brownie1 | Compare-TagModel } |
            Assert-Refused DifferentData '*periods*'
    }
}

Describe 'A table of models with long names' {
    It 'shows all its columns within 80' {
        $long = 'Fishing by year and one natural mortality, with a reporting rate from planted tags'
        $fits = Get-TagExample LakeTrout | Invoke-TagModelFit @(
            New-TagModel Mixed -ReportingRate 0.18 -Name $long
            New-TagModel NonMixed -ReportingRate 0.18 -Name "$long, not mixed"
        )
        $fits | Compare-TagModel | Get-Screen | Out-String |
            Should -Match 'Name +K +LogLikelihood +Score +Delta +Weight'
        $fits | Compare-TagModel -LikelihoodRatio | Get-Screen | Out-String |
            Should -Match 'Restricted +General +Statistic +DF +PValue'
    }
}
