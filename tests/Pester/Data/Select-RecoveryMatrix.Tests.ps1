BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Select-RecoveryMatrix' {
    It 'cuts years and adds up parts' {
        Get-TagExample LakeTroutHalves | Select-RecoveryMatrix -ByYear -FromYear 1961 |
            Should -Be (Get-TagExample LakeTrout | Select-RecoveryMatrix -FromYear 1961 -ToYear 1964)
    }
}
