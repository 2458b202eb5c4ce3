BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $WarningPreference = 'SilentlyContinue'

    # Simulated records without chance: 200 of each sex are tagged each year, and each month 2 of them come back in
    # their first year and 1 in their second. So each sex has 24, 36, 36 and 36 returns. $Spoil changes or drops one.
    function Get-Study([scriptblock] $Spoil = { $_ }) {
        $name = Join-Path $TestDrive (New-Guid)
        $returns = [Collections.Generic.List[object]]::new()
        $releases = foreach ($sex in 'F', 'M') {
            foreach ($year in 2016..2019) {
                foreach ($i in 0..199) {
                    [pscustomobject]@{ TagId = "$sex$year-$i"; ReleaseDate = "$year-01-01"; Sex = $sex }
                    $caught = $year + [int]($i -ge 24)
                    if ($i -lt 36 -and $caught -le 2019) {
                        $date = [datetime]::new($caught, $i % 12 + 1, 15)
                        $returns.Add(@{ TagId = "$sex$year-$i"; Date = $date; Sex = $sex })
                    }
                }
            }
        }
        $releases | Export-Csv "$name-releases.csv"
        $lines = $returns | ForEach-Object $Spoil | ForEach-Object { '{0},{1:yyyy-MM-dd}' -f $_.TagId, $_.Date }
        Set-Content "$name-returns.csv" ('TagId,RecoveryDate', $lines)
        @{ Path = "$name-releases.csv"; RecoveryPath = "$name-returns.csv" }
    }

    function Get-Matrix($Study) { ConvertTo-RecoveryMatrix @Study -SkipInvalid @args }
    filter Get-Text($Kind) { @($_.Findings | Where-Object Kind -EQ $Kind | ForEach-Object ToString) }
    filter Select-Level($Label, $Level) { $_ | Select-RecoveryMatrix -Group @{ $Label = $Level } }

    filter Get-Touched($Kind, $Formula) {
        $rows = $_ | Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality $Formula |
            Get-TagEstimate -Parameter FishingMortality
        @($rows | Where-Object Cautions -Match $Kind).Name
    }

    $Sound = Get-Study
    $LateMales = Get-Study { if ($_.Sex -eq 'F' -or $_.Date -lt [datetime]'2019-06-01') { $_ } }
    $UndatedMales = Get-Study { if ($_.Sex -eq 'M' -and $_.Date.Month % 4 -eq 1) { $_.Date = '??' }; $_ }
    $BlankTags = Get-Study { if ($_.Date.Month % 4 -eq 1) { $_.TagId = '' }; $_ }
    $BlankLastYear = Get-Study { if ($_.Date.Year -eq 2019 -and $_.Date.Month % 2) { $_.TagId = '' }; $_ }
}

Describe 'Returns that match no release' {
    It 'are shared with the records that pass <_>' -ForEach @(
        { $_.Sex -eq 'F' }, { $_.Sex -ne 'F' }, { $_.TagId -like 'M*' }
    ) {
        $matrix = Import-TagRecord @BlankTags | Where-Object $_ | ConvertTo-RecoveryMatrix -SkipInvalid
        $matrix | Get-Text SkippedReturns | Should -BeLike '33 of 132 returns were skipped*25%*'
    }

    It 'are kept through a filter on a file that has no other columns' {
        Import-Csv $BlankTags.Path | Select-Object TagId, ReleaseDate | Export-Csv "$TestDrive/bare.csv"
        Import-TagRecord "$TestDrive/bare.csv" -RecoveryPath $BlankTags.RecoveryPath |
            Where-Object TagId -Like 'F*' |
            ConvertTo-RecoveryMatrix |
            Get-Text SkippedReturns |
            Should -BeLike '33 of 132 returns were skipped*'
    }

    It 'count in full when the other records were only changed' {
        Import-TagRecord @BlankTags |
            ForEach-Object { if ($_.TagId) { $_ | Add-Member Age 2 -Force }; $_ } |
            ConvertTo-RecoveryMatrix -SkipInvalid |
            Get-Text SkippedReturns |
            Should -BeLike '66 of 264 returns were skipped*'
    }

    It 'are shared among groups' {
        $matrix = Get-Matrix $BlankTags -GroupBy Sex
        $matrix | Get-Text SkippedReturns | Should -BeLike '66 of 264 returns were skipped*-ReportingRate*'
        $matrix | Select-Level Sex F | Get-Text SkippedReturns | Should -BeLike '33 of 132 returns were skipped*'
    }

    It 'are not held against records whose filter of returns would not keep them' {
        Import-TagRecord @BlankTags -ReturnFilter { $_.RecoveryDate.Month % 4 -ne 1 } |
            Where-Object Sex -EQ F |
            ConvertTo-RecoveryMatrix |
            Get-Text SkippedReturns |
            Should -BeNullOrEmpty
    }

    It 'are told by their year if they lie in one' {
        $matrix = Get-Matrix $BlankLastYear
        $matrix | Get-Text SkippedReturns | Should -BeLike '36 of 72 returns in 2019 were*50%*lists.'
        $matrix | Get-Touched SkippedReturns Year | Should -Be 'F[2019]'
    }
}

Describe 'A fault of one group' {
    It 'is found in its short last year' {
        $matrix = Get-Matrix $LateMales -GroupBy Sex
        $matrix | Get-Text ShortYear | Should -BeLike '*cut short for Sex=M: its returns end on 2019-05-15*58%*'
        $matrix | Get-Touched ShortYear 'Sex*Year' | Should -Be 'F[2019, Sex=M]'
        $matrix | Get-Touched ShortYear Year | Should -Be 'F[2019]'
        $matrix | Select-Level Sex M | Get-Text ShortYear | Should -HaveCount 1
        $matrix | Select-RecoveryMatrix -PoolGroups Sex | Get-Text ShortYear | Should -BeLike '*Sex=M*'
        ($matrix | Select-Level Sex F | Select-RecoveryMatrix -PoolGroups Sex).Findings | Should -BeNullOrEmpty
    }

    It 'has the share of that group, and touches the rows that rest on it' {
        $matrix = Get-Matrix $UndatedMales -GroupBy Sex
        $matrix | Get-Text SkippedReturns | Should -BeLike '33 of 132 returns for Sex=M were*25%*lists.'
        $matrix | Get-Touched SkippedReturns Sex | Should -Be 'F[Sex=M]'
        $matrix | Get-Touched SkippedReturns Year | Should -HaveCount 4
        $matrix | Select-RecoveryMatrix -PoolGroups Sex | Get-Text SkippedReturns | Should -BeLike '33 of 264*'
        ($matrix | Select-Level Sex F).Findings | Should -BeNullOrEmpty
    }

    It 'stays with its own matrix through a join, an export and a saved fit' {
        $late = Get-Matrix $LateMales -GroupBy Sex | Select-Level Sex M | Select-RecoveryMatrix -PoolGroups Sex
        $joined = (Get-Matrix $Sound), (Get-Matrix $BlankTags), $late | Join-RecoveryMatrix -GroupBy Lake -Level A, B, C
        $joined | Export-RecoveryMatrix "$TestDrive/lakes.csv"
        $joined | Invoke-TagModelFit -ReportingRate 0.5 | Export-TagFit "$TestDrive/lakes.json"
        $saved = (Import-TagFit "$TestDrive/lakes.json").Data
        foreach ($matrix in $joined, (Import-RecoveryMatrix "$TestDrive/lakes.csv"), $saved) {
            ($matrix | Select-Level Lake A).Findings | Should -BeNullOrEmpty
            ($matrix | Select-Level Lake B).Findings.Kind | Should -Be FaultyRecords, SkippedReturns
            ($matrix | Select-Level Lake C).Findings.Kind | Should -Be ShortYear
            $matrix | Get-Touched 'Faulty|Skipped|Short' Lake | Should -Be 'F[Lake=B]', 'F[Lake=C]'
        }
    }

    It 'is not doubled when pieces of one study are joined again' {
        $matrix = Get-Matrix $BlankTags -GroupBy Sex
        ($matrix | Select-Level Sex F), ($matrix | Select-Level Sex M) |
            Join-RecoveryMatrix |
            Get-Text SkippedReturns |
            Should -BeLike '66 of 264*'
    }

    It 'may be that its fates were pooled' {
        $matrix = Import-RecoveryMatrix -GroupBy Lake -InputObject @'
Year,Lake,Fate,Tagged,2020,2021
2020,A,Harvested,500,40,20
2020,A,Released,500,0,0
2020,B,Harvested,500,40,20
2020,B,Released,500,30,10
'@ | Select-RecoveryMatrix -PoolFates
        $matrix | Get-Text PooledFates | Should -BeLike '*for Lake=B*'
        ($matrix | Select-Level Lake A).Findings | Should -BeNullOrEmpty
    }
}

Describe 'An exported matrix that comes through Import-Csv' {
    It 'says that its notes were not read, if it had any' {
        Get-Matrix $BlankTags | Export-RecoveryMatrix "$TestDrive/noted.csv"
        Get-Matrix $Sound | Export-RecoveryMatrix "$TestDrive/sound.csv"
        (Import-Csv "$TestDrive/noted.csv" | Import-RecoveryMatrix).Findings.Kind | Should -Be NotesDropped
        (Import-Csv "$TestDrive/sound.csv" | Import-RecoveryMatrix).Findings | Should -BeNullOrEmpty
    }
}
