BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Get-TagColumn' {
    BeforeAll { . "$PSScriptRoot/../Support/ThreeTaggedFish.ps1" }

    It 'shows the role and some values of each column' {
        $columns = Get-TagColumn "$TestDrive/releases.csv" -RecoveryPath "$TestDrive/returns.csv"
        $columns.Role |
            Should -Be TagId, ReleaseDate, 'not used', 'not used', ReleaseRegion, TagId, RecoveryDate, Region,
                'not used'
        $columns[2].Values | Should -Be F, M
        (Get-TagColumn "$TestDrive/returns.csv").Holds[0], (Get-TagColumn "$Data/lake-trout-5-years.csv").Role[1] |
            Should -Be Returns, Tagged
    }

    It 'still shows the columns of a file that cannot be read, and says why' {
        $file = "$Root/tests/data/inputs/ambiguous-year.csv"
        (Get-TagColumn $file -WarningVariable heard -WarningAction SilentlyContinue).Header |
            Should -Contain Sex
        "$heard" | Should -BeLike '*-DateFormat*'
    }
}
