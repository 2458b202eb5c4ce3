BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'New-RecoveryMatrix' {
    It 'takes ragged or padded rows' {
        $expected = $Trout | Select-RecoveryMatrix -ToYear 1962
        New-RecoveryMatrix 1048, 844, 989 (72, 44, 8), (74, 30), 54 -FirstYear 1960 | Should -Be $expected
        New-RecoveryMatrix 1048, 844, 989 (72, 44, 8), ($null, 74, 30), (0, 0, 54) -FirstYear 1960 |
            Should -Be $expected
    }

    It 'takes a single release, and parts of a year' {
        $matrix = New-RecoveryMatrix -Tagged 500 -Recovered 9, 8, 7, 6 -PartLength 3, 9
        $matrix.LastYear, $matrix.PartLengths[0] | Should -Be 2, 0.25
    }

    It 'does not round a count' {
        { New-RecoveryMatrix 100 2.5, 1 } | Assert-Refused InvalidCount '*2.5*'
    }
}
