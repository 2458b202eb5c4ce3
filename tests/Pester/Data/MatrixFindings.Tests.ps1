BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Cautions = Join-Path $Root 'tests/data/cautions'
    $WarningPreference = 'SilentlyContinue'
    $Constant = New-TagModel -ReportingRate 0.5 -FishingMortality Constant

    function Get-Kind([Parameter(ValueFromPipeline)] $Item) { @($Item.Findings | ForEach-Object Kind) }

    function Read-Returns($Path) {
        ConvertTo-RecoveryMatrix -Path "$Cautions/releases.csv" -RecoveryPath $Path -SkipInvalid @args
    }

    function Get-Faulty($Kind) {
        switch ($Kind) {
            LateReleases { ConvertTo-RecoveryMatrix -Path "$Cautions/may-releases.csv" }
            ShortYear { ConvertTo-RecoveryMatrix -Path "$Cautions/unfinished-year.csv" }
            PooledFates { Import-RecoveryMatrix "$Cautions/catch-and-release.csv" | Select-RecoveryMatrix -PoolFates }
            SkippedReturns { Read-Returns "$Cautions/returns-blank-tags.csv" }
        }
    }
}

Describe 'Skipped returns' {
    It 'are warned of in <_>' -ForEach 'returns-blank-tags', 'returns-ref-errors' {
        $fit = Read-Returns "$Cautions/$_.csv" | Invoke-TagModelFit -ReportingRate 0.8 -FishingMortality Constant
        "$($fit.Warnings)" | Should -BeLike '*48 of 192 returns were skipped*25%*'
        $fit.Estimates[0].Cautions | Should -BeLike '*SkippedReturns*'
    }

    It 'are found in a table of tags whose recovery date is <_>' -ForEach '#REF!', '2999-01-01', '2020' {
        $dates = @($_) * 15 + @('2020-08-01') * 45 + @('') * 140
        $rows = 1..200 | ForEach-Object { "$_,2020-04-02,$($dates[$_ - 1])" }
        Set-Content "$TestDrive/dates.csv" ('TagId,ReleaseDate,RecoveryDate', $rows)
        $matrix = ConvertTo-RecoveryMatrix -Path "$TestDrive/dates.csv" -SkipInvalid -YearStartMonth 4
        $matrix.Findings[-1].Text | Should -BeLike '15 of 60 returns were skipped*'
    }

    It 'leave out second returns' {
        $returns = Import-Csv "$Cautions/returns.csv"
        $again = $returns | Select-Object TagId, @{ Name = 'RecoveryDate'; Expression = { $returns[-1].RecoveryDate } }
        $returns + $again | Export-Csv "$TestDrive/twice.csv"
        Read-Returns "$TestDrive/twice.csv" | Get-Kind | Should -Be FaultyRecords
    }

    It 'count only in the years that the matrix has' {
        $returns = Import-Csv "$Cautions/returns.csv"
        $returns | Where-Object RecoveryDate -Like '2020*' | Select-Object -First 20 | ForEach-Object { $_.TagId = '' }
        $returns | Export-Csv "$TestDrive/late.csv"
        $whole = Read-Returns "$TestDrive/late.csv"
        $whole | Get-Kind | Should -Contain SkippedReturns
        $whole | Select-RecoveryMatrix -ToYear 2019 | Get-Kind | Should -Not -Contain SkippedReturns
        Read-Returns "$TestDrive/late.csv" -ToYear 2019 | Get-Kind | Should -Not -Contain SkippedReturns
    }

    It 'survive a join and a saved fit' {
        $matrices = (Get-Faulty SkippedReturns), (Read-Returns "$Cautions/returns.csv")
        $joined = $matrices | Join-RecoveryMatrix -GroupBy Lake -Level East, West
        $joined | Invoke-TagModelFit $Constant | Export-TagFit "$TestDrive/joined.json"
        "$((Import-TagFit "$TestDrive/joined.json").Warnings)" | Should -BeLike '*48 of 192 returns*'
    }
}

Describe 'An exported matrix' {
    It 'keeps <_> in .csv and .xlsx, and says that .inp loses it' -ForEach @(
        'LateReleases', 'ShortYear', 'PooledFates', 'SkippedReturns'
    ) {
        $matrix = Get-Faulty $_
        foreach ($path in "$TestDrive/$_.csv", "$TestDrive/$_.xlsx") {
            $matrix | Export-RecoveryMatrix $path
            $back = Import-RecoveryMatrix $path -WarningVariable said
            $said | Should -BeNullOrEmpty
            $back.Hash | Should -Be $matrix.Hash
            $back.Findings.Text | Should -Be $matrix.Findings.Text
            $back.Findings.Cure | Should -Be $matrix.Findings.Cure
            $back | Invoke-TagModelFit $Constant | Get-Kind | Should -Contain $_
        }
        $matrix | Export-RecoveryMatrix "$TestDrive/$_.inp" -WarningVariable said
        "$said" | Should -BeLike "*loses these findings*$($matrix.Findings[-1].Text)*"
    }

    It 'has no notes if there is nothing to keep, and Import-Csv reads past them' {
        Read-Returns "$Cautions/returns.csv" | Export-RecoveryMatrix "$TestDrive/sound.csv"
        Get-Content "$TestDrive/sound.csv" -First 1 | Should -BeLike 'Year,*'
        Get-Faulty ShortYear | Export-RecoveryMatrix "$TestDrive/noted.csv"
        (Import-Csv "$TestDrive/noted.csv")[-1].Year | Should -Be 2021
    }

    It 'drops its notes, with a word, once <Name> is edited' -ForEach @(
        @{ Name = 'a count'; From = '(?m)^(2021,.*,)\d+'; To = '${1}7' }
        @{ Name = 'a fact'; From = "'ShortYear':\{"; To = "'ShortYear':[" }
        @{ Name = 'the seal'; From = '# TagPS seal.*'; To = '' }
    ) {
        Get-Faulty ShortYear | Export-RecoveryMatrix "$TestDrive/edited.csv" -Force
        (Get-Content "$TestDrive/edited.csv" -Raw) -replace $From, $To | Set-Content "$TestDrive/edited.csv"
        Import-RecoveryMatrix "$TestDrive/edited.csv" | Get-Kind | Should -Be OutdatedNotes
    }
}

Describe 'A doubt of the reading' {
    It 'is a whole sentence on its column, which a fit and an export carry without warning again' {
        Import-RecoveryMatrix "$Cautions/St. Lawrence.csv" | Export-RecoveryMatrix "$TestDrive/river.csv"
        $fit = Import-RecoveryMatrix "$TestDrive/river.csv" | Invoke-TagModelFit Brownie2
        $fit.Findings.Subject | Should -Be Crews
        $fit.Findings.Text | Should -BeLike "St. Lawrence.csv, line 1: column 'Crews'*is not used."
        $fit.Warnings | Should -BeNullOrEmpty
        $fit.Estimates[0].Cautions | Should -Be UnusedColumn
    }
}

Describe 'A short last year' {
    It 'is noted on its row by <_>' -ForEach 'Mixed', 'NonMixed', 'Brownie0', 'Brownie1', 'Brownie2', 'Seber' {
        $settings = if ($_ -like '*Mixed') { @{ ReportingRate = 0.5 } } else { @{} }
        $rows = Get-Faulty ShortYear | Invoke-TagModelFit $_ @settings | Get-TagEstimate
        $last = $rows | Where-Object { $_.Year -eq 2021 -and $_.Parameter -match 'Fishing|RecoveryRate|Reporting' }
        $last | Should -Not -BeNullOrEmpty
        $last | ForEach-Object { $_.Note | Should -BeLike '*2021 is cut short*' }
    }
}

Describe 'Tagging through the spring' {
    BeforeAll { $spring = @{ Path = "$Cautions/spring-tagging.csv"; YearStartMonth = 4 } }

    It 'draws a warning whose cure works' {
        "$((ConvertTo-RecoveryMatrix @spring | Invoke-TagModelFit $Constant).Warnings)" |
            Should -BeLike '*late in the study year*with -ByReleaseMonth.'
        $fit = ConvertTo-RecoveryMatrix @spring -ByReleaseMonth | Invoke-TagModelFit $Constant
        $fit.Warnings | Should -BeNullOrEmpty
        ($fit | Get-TagEstimate -Parameter NaturalMortality).Estimate | Assert-Near 0.2 0.002
    }

    It 'draws none if the model allows for it, or if it takes ten days' {
        $matrix = ConvertTo-RecoveryMatrix @spring
        $matrix | Invoke-TagModelFit -ReportingRate 0.5 -ReleaseTime 0.12 | Get-Kind | Should -Not -Contain LateReleases
        (Get-Content $spring.Path) -replace '^(\d+)-0(\d)-15', '$1-04-0$2' -replace '^(\d+)-04-06', '$1-04-10' |
            Set-Content "$TestDrive/quick.csv"
        ConvertTo-RecoveryMatrix -Path "$TestDrive/quick.csv" -YearStartMonth 4 |
            Get-Kind |
            Should -Not -Contain LateReleases
    }
}

Describe 'Regions' {
    It 'that share no name draw a warning from the fit' {
        $fit = Import-RecoveryMatrix "$Cautions/region-codes.csv" |
            Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality Region
        "$($fit.Warnings)" | Should -BeLike "*'Bay' and 'Coast'*'BY' and 'CST'*share no name*"
    }

    It 'caught in Bay and <Name> have <Count> finding' -ForEach @(
        @{ Name = 'CST'; Count = 1 }, @{ Name = 'Coast'; Count = 0 }, @{ Name = 'Ocean'; Count = 0 }
    ) {
        (Get-Content "$Cautions/region-codes.csv") -replace 'BY', 'Bay' -replace 'CST', $Name |
            Set-Content "$TestDrive/regions.csv"
        (Import-RecoveryMatrix "$TestDrive/regions.csv").Findings.Count | Should -Be $Count
    }

    It 'that share no name are found in records too' {
        Set-Content "$TestDrive/tags.csv" @(
            'ReleaseDate,ReleaseRegion,RecoveryDate,RecoveryRegion,Count'
            '2020-01-02,Bay,2020-06-01,BY,10', '2020-01-02,Coast,2020-06-01,CST,10', '2020-01-02,Bay,,,100'
        )
        ConvertTo-RecoveryMatrix -Path "$TestDrive/tags.csv" -ByRegion | Get-Kind | Should -Be UnmatchedRegions
    }
}

Describe 'Rows called Sum' {
    It 'are the summer if they add nothing up' {
        $matrix = Import-RecoveryMatrix "$Cautions/season-sum.csv" -WarningVariable said
        $matrix.TotalTagged | Should -Be 2750
        $said | Should -BeNullOrEmpty
    }

    It 'give <Tagged> tagged, in silence, for <Rows>' -ForEach @(
        @{ Rows = 'Spr,100,9,5/Sum,900,80,50/Fall,100,8,4'; Tagged = 1100 }
        @{ Rows = 'Spr,100,9,5/Sum,100,7,3/Fall,100,8,4/All,300,24,12'; Tagged = 300 }
        @{ Rows = 'Spr,100,9,5/Fall,120,8,4/Sum,220,17,9'; Tagged = 220 }
        @{ Rows = 'Mus,100,9,5/Sum,120,8,4'; Tagged = 220 }
    ) {
        $lines = @('Year,Season,Tagged,2020,2021') + ($Rows -split '/' -replace '^', '2020,')
        Set-Content "$TestDrive/seasons.csv" $lines
        (Import-RecoveryMatrix "$TestDrive/seasons.csv" -WarningVariable said).TotalTagged | Should -Be $Tagged
        $said | Should -BeNullOrEmpty
    }
}

Describe 'Cells before a release' {
    BeforeAll {
        $long = Get-Content "$Cautions/midyear-long.csv"
        $wide = 'Year,ReleaseTime,Tagged,2020a,2020b,2021a,2021b', '2020,0.5,500,,30,25,20', '2021,0.5,500,,,,33'
    }

    It 'need no row and no count' {
        $whole = Import-RecoveryMatrix "$Cautions/midyear-long.csv" -WarningVariable said
        $said | Should -BeNullOrEmpty
        foreach ($lines in $wide, ($wide -replace ',+', ' '), ($long + '2020,0.5,500,2020,1,')) {
            Set-Content "$TestDrive/midyear.txt" $lines
            $matrix = Import-RecoveryMatrix "$TestDrive/midyear.txt"
            $matrix.Hash | Should -Be $whole.Hash
            $matrix.Findings | Should -BeNullOrEmpty
        }
    }

    It 'do not include the part in which it falls' {
        foreach ($lines in $wide, ($long + '2020,0.5,500,2020,1,')) {
            Set-Content "$TestDrive/early.csv" ($lines -replace '0\.5', '0.4')
            { Import-RecoveryMatrix "$TestDrive/early.csv" } | Assert-Refused MissingCount
        }
    }
}
