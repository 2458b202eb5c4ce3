BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $WarningPreference = 'SilentlyContinue'

    # Jobs and remoting copy to a depth of 1, and Export-Clixml to a depth of 2.
    function Copy-Object($Object, [int] $Depth = 2) {
        $serializer = [System.Management.Automation.PSSerializer]
        $serializer::Deserialize($serializer::Serialize($Object, $Depth))
    }
}

Describe 'A copy to a depth of <_>' -ForEach 1, 2 {
    BeforeAll {
        $Depth = $_
        $Model = New-TagModel Brownie1 -Survival Constant -RecoveryRate Constant
        $Fit = $Trout | Invoke-TagModelFit @Published
    }

    It 'of a model is not taken for its name' {
        $copy = Copy-Object $Model $Depth
        { $Trout | Invoke-TagModelFit $copy } | Assert-Refused InvalidInput '*only a copy*'
        { $Trout | Invoke-TagBayesFit Brownie2, $copy } | Assert-Refused InvalidInput '*only a copy*'
        { $Trout | Test-TagMixing -Model $copy } | Assert-Refused InvalidInput '*only a copy*'
        { $Fit | New-TagScenario | Measure-TagScenario $copy } | Assert-Refused InvalidInput '*only a copy*'
    }

    It 'of a season is refused' {
        $copy = Copy-Object (New-TagSeason -Effort 0, 1) $Depth
        { New-TagModel -Season $copy } | Assert-Refused InvalidInput '*only a copy*New-TagSeason*'
    }

    It 'of a rate is the same rate' {
        $copy = Copy-Object $Model.Survival $Depth
        (New-TagModel Brownie1 -Survival $copy -RecoveryRate Constant).Settings | Should -Be $Model.Settings
    }

    It 'of returns by region gives the same test' {
        $returns = Get-TagExample StripedBass458
        ($returns | ForEach-Object { Copy-Object $_ $Depth } | Test-TagMixing).Statistic |
            Should -Be ($returns | Test-TagMixing).Statistic
    }

    It 'of effort by group is refused' {
        $effort = (New-TagModel -Effort @{ 'Lake=North' = 1, 2; 'Lake=South' = 3, 4 }).Effort
        $copies = $effort | ForEach-Object { Copy-Object $_ $Depth }
        { New-TagModel -Effort $copies } | Assert-Refused InvalidInput '*only a copy*'
    }

    It 'of a result is not read as a table' {
        $copy = Copy-Object ($Fit | Compare-TagModel) $Depth
        { $copy | Test-TagMixing } | Assert-Refused InvalidInput '*only a copy*'
    }

    It 'of a matrix or a fit shows what it is' {
        Copy-Object $Trout $Depth | Out-String | Should -Match '(?s)RecoveryMatrix.*lake-trout-5-years.*4715'
        Copy-Object $Fit $Depth | Out-String | Should -Match '(?s)TagFit.*Mixed.*M = 0\.11'
        Copy-Object $Trout.Account $Depth | Out-String | Should -Match 'RowsRead'
        Copy-Object $Fit.Covariance $Depth | Out-String | Should -Match 'F\[1960\]'
    }
}

Describe 'An object with a PSPath' {
    BeforeAll {
        $Trout | Export-RecoveryMatrix "$TestDrive/trout[1].csv"
        $Trout | Invoke-TagModelFit Brownie1 | Export-TagFit "$TestDrive/fit.json"
        Copy-Item "$Data/regions-hypothetical.csv" $TestDrive
        'TagId,ReleaseDate,RecoveryDate', 'A1,2020-01-01,2020-06-01', 'A2,2020-01-01,' |
            Set-Content "$TestDrive/tags.csv"
    }

    It 'from <Route> is read as a file' -ForEach @(
        @{ Route = 'Select-Object'; Trip = { Get-Item -LiteralPath "$TestDrive/$args" | Select-Object PSPath } }
        @{ Route = 'a job'; Trip = { Copy-Object (Get-Item -LiteralPath "$TestDrive/$args") 1 } }
    ) {
        (& $Trip 'trout[1].csv' | Import-RecoveryMatrix).Hash | Should -Be $Trout.Hash
        (& $Trip fit.json | Import-TagFit).Name | Should -Be Brownie1
        (& $Trip tags.csv | Import-TagRecord).TagId | Should -Be A1, A2
        (& $Trip tags.csv | ConvertTo-RecoveryMatrix).TotalTagged | Should -Be 2
        (& $Trip tags.csv | Get-TagColumn).Header | Should -Contain ReleaseDate
        & $Trip tags.csv | Test-TagRecord | Should -BeNullOrEmpty
        (& $Trip regions-hypothetical.csv | Test-TagMixing).Statistic |
            Should -Be (Test-TagMixing -Path "$Data/regions-hypothetical.csv").Statistic
    }
}
