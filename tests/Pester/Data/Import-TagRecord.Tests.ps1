BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Import-TagRecord' {
    BeforeAll { . "$PSScriptRoot/../Support/ThreeTaggedFish.ps1" }

    It "keeps tag numbers as text, and the files' other columns as properties" {
        $first = $Records[0]
        $first.TagId, $first.'Fork length', $first.'RecoveryFork length', $first.ReleaseRegion, $first.Region |
            Should -Be '001', '410', '455', 'Dock', 'Bay'
        ($Records | Where-Object Sex -EQ F).TagId | Should -Be '001', '003'
        $first | Get-Screen | Out-String | Should -Match '001 +2020-01-25 +2021-06-01'
    }

    It 'joins two sheets of one workbook' {
        $workbook = "$Root/tests/data/workbooks/simulated-records.xlsx"
        (Import-TagRecord $workbook -Worksheet Releases -RecoveryWorksheet Returns)[0].RecoveryDate |
            Should -Be ([datetime]'2022-02-01')
    }

    It 'gives nothing from a file that it cannot read to the end' {
        'TagId,ReleaseDate,RecoveryDate', 'A,2020,', 'B,2020,,extra' | Set-Content "$TestDrive/slipped.csv"
        { Import-TagRecord "$TestDrive/slipped.csv" | ForEach-Object { throw 'A record came out.' } } |
            Assert-Refused InvalidShape 'slipped.csv, line 3*'
    }
}
