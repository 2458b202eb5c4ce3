BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Join-RecoveryMatrix' {
    It 'joins files labelled by age' {
        $young = Import-RecoveryMatrix "$Data/lake-trout-5-years.csv" -Age 1
        $joined = Join-RecoveryMatrix $young (Import-RecoveryMatrix "$Data/lake-trout-unmixed.csv" -Age '2+')
        $joined.Ages | Should -Be 1, 2
        $joined.OldestAgeIsOpen | Should -BeTrue
        $joined | Select-RecoveryMatrix -Age 1 | Should -Be $young
        ($joined | Select-RecoveryMatrix -PoolAges).Cohorts[0].Recovered[0] | Should -Be (72 + 48)
    }
}

Describe 'Join-RecoveryMatrix with groups' {
    BeforeAll { $Groups = Get-TagExample SimulatedGroups }

    It 'joins files under their own names' {
        'F', 'M' | ForEach-Object { $Groups |
            Select-RecoveryMatrix -Group @{ Sex = $_ } -PoolGroups Sex |
            Export-RecoveryMatrix "$TestDrive/$_.csv" }
        $files = Import-RecoveryMatrix "$TestDrive/[FM].csv"
        ($files | Join-RecoveryMatrix -GroupBy Sex).Hash | Should -Be $Groups.Hash
        ($files | Join-RecoveryMatrix -Add).Hash | Should -Be ($Groups | Select-RecoveryMatrix -PoolGroups Sex).Hash
    }
}
