# Small made-up files, each of a kind that agencies keep. cases.csv gives a command for each, and its right result.
BeforeDiscovery { $cases = Import-Csv "$PSScriptRoot/../../data/inputs/cases.csv" |
    ForEach-Object { @{ Case = $_; Command = $_.Command } } }
BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    Push-Location "$Root/tests/data/inputs"

    # What a case allows to be said instead of read is read all the same, but for these.
    $OnlySaid = 'age-codes.csv', 'uncalculated.xlsx', 'young-first.csv'
}
AfterAll { Pop-Location }

Describe 'A file as agencies keep it' {
    It '<Command>' -ForEach $cases {
        $stream = & { try { & ([scriptblock]::Create($Command)) 2>&1 3>&1 } catch { $_ } }
        $matrices = @($stream | Where-Object { $_ -is [TagPS.Data.RecoveryMatrix] })
        $errors = @($stream | Where-Object { $_ -is [Management.Automation.ErrorRecord] })
        $said = @($stream | Where-Object { $_ -isnot [TagPS.Data.RecoveryMatrix] }) -join "`n"

        if ($Case.Must -eq 'refuse') {
            $matrices | Should -BeNullOrEmpty
            "$errors" | Should -Match $Case.Names
        }
        elseif ($Case.Must -eq 'say' -or ($OnlySaid | Where-Object { $Command.Contains($_) })) {
            $said | Should -Match $Case.Names
        }
        else {
            $errors | Should -BeNullOrEmpty
            ($matrices.TotalTagged | Measure-Object -Sum).Sum, ($matrices.TotalRecovered | Measure-Object -Sum).Sum |
                Should -Be $Case.Tagged, $Case.Recovered
            if ($Case.Cohorts) { @($matrices.Cohorts | Where-Object Tagged).Count | Should -Be $Case.Cohorts }
            $matrices.Account | ForEach-Object { $_.RowsCounted | Should -BeGreaterThan 0 }
        }
    }
}

Describe 'Where-Object on a column of numbers' {
    BeforeAll {
        $file = Join-Path $TestDrive 'lengths.csv'
        300..1099 | ForEach-Object {
            [pscustomobject]@{ Tag = $_; RelDate = 2019; RecDate = ''; Length = $_; Site = $_ % 12 }
        } | Export-Csv $file
    }

    It 'warns when the lengths were compared as text, and the cure counts the long fish' {
        $null = Import-TagRecord $file |
            Where-Object Length -GE 450 |
            ConvertTo-RecoveryMatrix -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike "*'Length' as text, in which 1099 is less than 300*[[]double]*"
        (Import-TagRecord $file |
            Where-Object { [double]$_.Length -ge 450 } |
            ConvertTo-RecoveryMatrix -WarningAction Stop).TotalTagged | Should -Be 650
    }

    It 'says nothing of a code that is chosen by name' {
        (Import-TagRecord $file | Where-Object Site -EQ 9 | ConvertTo-RecoveryMatrix -WarningAction Stop).TotalTagged |
            Should -Be 66
    }
}
