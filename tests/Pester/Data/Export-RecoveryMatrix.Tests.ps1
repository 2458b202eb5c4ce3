BeforeDiscovery {
    # Under Wine, the Python that can be seen is Linux's, and cannot be run.
    $python = '/usr/bin/python3', 'python3' |
        Where-Object { -not $env:TAGPS_UNDER_WINE } |
        Where-Object { (Get-Command $_ -ErrorAction Ignore) -and (& $_ -c 'import openpyxl; print(1)' 2>$null) } |
        Select-Object -First 1
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Export-RecoveryMatrix' {
    BeforeAll { . "$PSScriptRoot/../Support/ThreeTaggedFish.ps1" }

    It 'round-trips .<_>' -ForEach 'csv', 'xlsx', 'inp' {
        $Trout | Export-RecoveryMatrix "$TestDrive/trout.$_" -PassThru | Import-RecoveryMatrix | Should -Be $Trout
    }

    It 'overwrites only with -Force, and writes nothing with -WhatIf' {
        $Trout | Export-RecoveryMatrix "$TestDrive/once.csv" -WhatIf
        $Trout | Export-RecoveryMatrix "$TestDrive/once.csv" | Should -BeNullOrEmpty
        { $Expected | Export-RecoveryMatrix "$TestDrive/once.csv" } | Assert-Refused FileExists '*-Force*'
        $Expected | Export-RecoveryMatrix "$TestDrive/once.csv" -Force -PassThru | Import-RecoveryMatrix |
            Should -Be $Expected
    }

    It 'marks a CSV file as UTF-8, for Excel, only if it has accents' {
        $lake = "L`u{E9}man"
        "Year,Lake,Tagged,2020`n2020,$lake,100,10`n2020,Erie,100,12" | Import-RecoveryMatrix -GroupBy Lake |
            Export-RecoveryMatrix "$TestDrive/accents.csv"
        [IO.File]::ReadAllBytes("$TestDrive/accents.csv")[0..2] | Should -Be 0xEF, 0xBB, 0xBF
        (Import-RecoveryMatrix "$TestDrive/accents.csv").Groups | Should -Be 'Lake=Erie', "Lake=$lake"

        $Trout | Export-RecoveryMatrix "$TestDrive/plain.csv"
        [char][IO.File]::ReadAllBytes("$TestDrive/plain.csv")[0] | Should -Be 'Y'
    }

    It 'keeps the permissions of the old file, and follows a link (needs Linux)' -Skip:$IsWindows {
        $old = New-Item "$TestDrive/private.csv"
        $old.UnixFileMode = 'UserRead, UserWrite'
        $link = New-Item "$TestDrive/link.csv" -ItemType SymbolicLink -Target private.csv
        $Trout | Export-RecoveryMatrix $link -Force
        (Get-Item $link).LinkTarget, (Get-Item $old).UnixMode | Should -Be private.csv, '-rw-------'
        Import-RecoveryMatrix $old | Should -Be $Trout
    }

    It 'writes a workbook that openpyxl opens (needs Python)' -Skip:(-not $python) -ForEach @{ Python = $python } {
        $file = $Trout | Export-RecoveryMatrix "$TestDrive/outside.xlsx" -PassThru
        $code = 'import sys, openpyxl; print(openpyxl.load_workbook(sys.argv[1]).active.cell(2, 2).value + 1)'
        & $Python -c $code $file.FullName |
            Should -Be 1049
    }
}

Describe 'A matrix with regions' {
    BeforeAll { $Regions = Get-TagExample SimulatedRegions }

    It 'exports to <_> and imports an equal matrix' -ForEach 'csv', 'xlsx' {
        $Regions | Export-RecoveryMatrix "$TestDrive/regions.$_"
        (Import-RecoveryMatrix "$TestDrive/regions.$_").Hash | Should -Be $Regions.Hash
    }
}
