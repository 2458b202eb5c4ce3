BeforeDiscovery {
    $python = '/usr/bin/python3', 'python3' |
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

    It 'keeps the permissions of the old file, and follows a link' -Skip:$IsWindows {
        $old = New-Item "$TestDrive/private.csv"
        $old.UnixFileMode = 'UserRead, UserWrite'
        $link = New-Item "$TestDrive/link.csv" -ItemType SymbolicLink -Target private.csv
        $Trout | Export-RecoveryMatrix $link -Force
        (Get-Item $link).LinkTarget, (Get-Item $old).UnixMode | Should -Be private.csv, '-rw-------'
        Import-RecoveryMatrix $old | Should -Be $Trout
    }

    It 'writes a workbook that openpyxl opens' -Skip:(-not $python) -ForEach @{ Python = $python } {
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
