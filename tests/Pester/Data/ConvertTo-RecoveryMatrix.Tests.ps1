BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'ConvertTo-RecoveryMatrix and Test-TagRecord' {
    BeforeAll { . "$PSScriptRoot/../Support/ThreeTaggedFish.ps1" }

    It 'takes records, and rows that have been through CSV or JSON' {
        $Records | ConvertTo-RecoveryMatrix | Should -Be $Expected
        ConvertTo-RecoveryMatrix $Records | Should -Be $Expected
        $Records |
            ConvertTo-Csv |
            ConvertFrom-Csv |
            ConvertTo-RecoveryMatrix -DateFormat ([cultureinfo]::CurrentCulture.DateTimeFormat.ShortDatePattern) |
            Should -Be $Expected
        $Records | ConvertTo-Json | ConvertFrom-Json | ConvertTo-RecoveryMatrix | Should -Be $Expected
    }

    It 'takes the rows of a database query' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('Out', [datetime]), $table.Columns.Add('Back', [datetime]),
            $table.Columns.Add('Count', [int])
        $null = $table.Rows.Add([datetime]'2020-11-02', $null, 9),
            $table.Rows.Add([datetime]'2020-11-02', [datetime]'2021-04-01', 1)
        $table |
            ConvertTo-RecoveryMatrix -Column @{
                ReleaseDate  = 'Out'
                RecoveryDate = 'Back'
            } -YearStartMonth 10 -PartsPerYear 2 |
            Should -Be (New-RecoveryMatrix 10 0, 1 -FirstYear 2020 -PartsPerYear 2)
    }

    It 'stops at faults, lists them, or skips them' {
        $rows = $Records + [pscustomobject]@{ TagId = '002'; ReleaseDate = '2021-05-05'; RecoveryDate = $null }
        { $rows | ConvertTo-RecoveryMatrix } | Assert-Refused InvalidRecords '*1 DuplicateRelease*'
        ($rows | Test-TagRecord).TagId | Should -Be '002'
        $matrix = $rows | ConvertTo-RecoveryMatrix -SkipInvalid -WarningVariable heard -WarningAction SilentlyContinue
        $matrix | Should -Be $Expected
        $matrix.Skipped.Kind, $heard.Count | Should -Be DuplicateRelease, 1
    }

    It 'keeps faults through Select-Object, and uses what Add-Member changes' {
        'Tag,RelDate,RecapDate,Age', 'A,2020,UNK,8+', 'B,2020,2020,3' | Set-Content "$TestDrive/vague.csv"
        $copies = Import-TagRecord "$TestDrive/vague.csv" | Select-Object *
        ($copies | Test-TagRecord).Kind | Should -Be MissingRecoveryDate
        ($copies | ConvertTo-RecoveryMatrix -SkipInvalid -WarningAction Ignore).OldestAgeIsOpen | Should -BeTrue
        (Import-TagRecord "$TestDrive/releases.csv" "$TestDrive/returns.csv" |
            Add-Member Age 3 -Force -PassThru |
            ConvertTo-RecoveryMatrix).Ages | Should -Be 3
    }

    It 'gives no matrix when one of several files cannot be read' {
        'Tag,RelDate,RecapDate', 'A,2020,' | Set-Content "$TestDrive/sound.csv"
        { Import-TagRecord "$TestDrive/sound.csv", "$TestDrive/absent.csv" | ConvertTo-RecoveryMatrix } |
            Should -Throw -ErrorId 'FileNotFound,*'
    }

    It 'gives the same matrix and account however the records arrive' {
        $direct = ConvertTo-RecoveryMatrix -Path "$TestDrive/releases.csv" -RecoveryPath "$TestDrive/returns.csv"
        $direct | Should -Be $Expected
        ($Records | ConvertTo-RecoveryMatrix).Account.ToText(200) | Should -Be $direct.Account.ToText(200)
        $direct.Account | Get-Screen | Out-String | Should -Match '3 rows read, 3 counted'
        ($Records | Where-Object Sex -EQ M | ConvertTo-RecoveryMatrix).Account.RowsFiltered | Should -Be 4
        { $Records | ConvertTo-RecoveryMatrix -RecoveryPath "$TestDrive/returns.csv" } |
            Assert-Refused UnusedSetting '-RecoveryPath*'
    }

    It 'shows as used in the account the columns that labels and filters draw on' {
        $files = @{ Path = "$TestDrive/releases.csv"; RecoveryPath = "$TestDrive/returns.csv" }
        $labels = @{ Gender = 'Sex' }, @{ Size = { if ($_.'Fork length' -ge 400) { 'Large' } else { 'Small' } } }
        $grown = { $_.'RecoveryFork length' -ge 450 }
        $matrices = @(
            ConvertTo-RecoveryMatrix @files -GroupBy $labels -ReturnFilter $grown
            Import-TagRecord @files -ReturnFilter $grown | ConvertTo-RecoveryMatrix -GroupBy $labels
        )
        foreach ($matrix in $matrices) {
            $matrix.Account.Files.Columns.Role |
                Should -Be TagId, ReleaseDate, Label, Label, ReleaseRegion, TagId, RecoveryDate, Region, ReturnFilter
        }
    }

    It 'filters returns on every cmdlet that takes records' {
        $inBay = { $_.Region -eq 'Bay' }
        ($Records | ConvertTo-RecoveryMatrix -ReturnFilter $inBay).TotalRecovered | Should -Be 1
        (Import-TagRecord "$TestDrive/releases.csv" "$TestDrive/returns.csv" -ReturnFilter $inBay).Region -ne $null |
            Should -Be Bay
        $all = Get-TagExample SimulatedRecords
        ($all | Test-TagMixing -ReturnFilter {
            $_.RecoveryDate.Year -le $all[0].ReleaseDate.Year + 1
        } -WarningAction Ignore).Year |
            Should -Be ($all[0].ReleaseDate.Year + 1)
        { $Records | Test-TagRecord -ReturnFilter { $_.Regoin } } | Should -Throw '*$_.Regoin*Region*'
    }

    It 'feeds the spatial test' {
        ($Records | Test-TagMixing -After 0, 0.25 -WarningAction SilentlyContinue).Statistic | Should -Be 2, 2
    }
}

Describe 'Labels from records' {
    BeforeAll {
        # Made-up fish, whose lengths sort differently as text and as numbers.
        $Tags = Join-Path $TestDrive 'tags.csv'
        Set-Content $Tags @(
            'Tag,ReleaseDate,RecoveryDate,Sex,Length'
            '1,2020-04-01,2020-06-01,F,95'
            '2,2020-04-01,,F,1000'
            '3,2020-10-01,2021-02-01,M,450'
        )
    }

    It 'compares lengths as numbers in a script block' {
        $matrix = Import-TagRecord $Tags |
            ConvertTo-RecoveryMatrix -GroupBy Sex, @{ Size = { $_.Length -ge 450 ? 'Legal' : 'Small' } }
        $matrix.Groups | Should -Be 'Sex=F, Size=Legal', 'Sex=F, Size=Small', 'Sex=M, Size=Legal'
        ($matrix.Cohorts | Where-Object { $_.Labels['Size'] -eq 'Small' }).Recovered[0] | Should -Be 1
    }

    It 'takes a blank length for a fault, unless the script block looks for it' {
        $rows = Import-Csv $Tags
        $rows[1].Length = ''
        ($rows | Test-TagRecord -GroupBy @{ Size = { $_.Length -ge 450 } }).Kind | Should -Be MissingLabel
        ($rows |
            ConvertTo-RecoveryMatrix -GroupBy @{
                Size = { -not $_.Length ? 'Unmeasured' : $_.Length -ge 450 }
            }).Groups |
            Should -Contain 'Size=Unmeasured'
    }

    It 'sees a property that was added in the pipeline' {
        (Import-TagRecord $Tags |
            Add-Member Crew Blue -PassThru |
            ConvertTo-RecoveryMatrix -GroupBy Crew -Age '1+').Cohorts[0].ToString() |
            Should -Be '2020, age 1, Crew=Blue'
    }

    It 'lists the columns for a misspelt one' {
        { Import-TagRecord $Tags | ConvertTo-RecoveryMatrix -GroupBy @{ Size = { $_.Lenght -ge 450 } } } |
            Assert-Refused UnknownLabel '*Lenght*Length*'
    }
}
