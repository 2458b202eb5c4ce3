BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Import-RecoveryMatrix' {
    It 'prints the triangle' {
        $Trout | Get-Screen | Should -Contain '1962     989                54    48    13'
    }

    It 'resolves PowerShell paths, patterns and piped files' {
        Copy-Item "$Data/lake-trout-5-years.csv" "$TestDrive/trout [1].csv"
        Push-Location TestDrive:
        try {
            Import-RecoveryMatrix 'TestDrive:/trout*.csv' | Should -Be $Trout
            Import-RecoveryMatrix -LiteralPath 'trout [1].csv' | Should -Be $Trout
            Get-ChildItem *.csv | Import-RecoveryMatrix | Should -Be $Trout
            './trout [1].csv' | Import-RecoveryMatrix | Should -Be $Trout
        }
        finally { Pop-Location }
    }

    It 'names the place of <Id>' -ForEach @(
        @{ Id = 'InvalidCount'; Row = '1961,844,,many' }
        @{ Id = 'InvalidCount'; Row = '1961,844,,-3' }
        @{ Id = 'MissingCount'; Row = '1961,844,,' }
        @{ Id = 'TooManyRecoveries'; Row = '1961,44,,74' }
        @{ Id = 'RecoveryBeforeRelease'; Row = '1961,844,5,74' }
    ) {
        'Year,Tagged,1960,1961', '1960,1048,72,44', $Row | Set-Content "$TestDrive/bad.txt"
        { Import-RecoveryMatrix "$TestDrive/bad.txt" } | Assert-Refused $Id 'bad.txt, line 3: *'
    }

    It 'goes on after a bad file' {
        $matrices = "$TestDrive/absent.csv", "$Data/lake-trout.csv" |
            Import-RecoveryMatrix -ErrorVariable faults -ErrorAction SilentlyContinue
        $matrices.Name | Should -Be 'lake-trout.csv'
        $faults.FullyQualifiedErrorId | Should -BeLike 'FileNotFound,*'
    }
}

Describe 'Import-RecoveryMatrix without a file' {
    BeforeAll { . "$PSScriptRoot/../Support/ThreeTaggedFish.ps1" }

    It 'takes pasted text, lines and rows' {
        "Year No. tagged 1 2`n2020 2 0 1`n2021 1 1" | Import-RecoveryMatrix | Should -Be $Expected
        Get-Content "$Data/lake-trout-5-years.csv" | Import-RecoveryMatrix | Should -Be $Trout
        Import-Csv "$Data/lake-trout-5-years.csv" | Import-RecoveryMatrix | Should -Be $Trout
    }
}
