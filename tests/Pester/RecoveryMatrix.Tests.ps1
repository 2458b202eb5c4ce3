BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Get-TagExample' {
    It 'lists its data sets with sources, and loads each' {
        $examples = Get-TagExample
        $examples | Where-Object { -not $_.Source } | Should -BeNullOrEmpty
        $examples | ForEach-Object { Get-TagExample $_.Name -ErrorAction Stop | Should -Not -BeNullOrEmpty }
    }

    It 'lists the names when one is wrong' {
        { Get-TagExample Trout } | Assert-Refused UnknownName '*LakeTrout*'
    }
}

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
        $matrices = "$TestDrive/absent.csv", "$Data/lake-trout.csv" | Import-RecoveryMatrix -ErrorVariable faults -ErrorAction SilentlyContinue
        $matrices.Name | Should -Be 'lake-trout.csv'
        $faults.FullyQualifiedErrorId | Should -BeLike 'FileNotFound,*'
    }
}

Describe 'New-RecoveryMatrix' {
    It 'takes ragged or padded rows' {
        $expected = $Trout | Select-RecoveryMatrix -ToYear 1962
        New-RecoveryMatrix 1048, 844, 989 (72, 44, 8), (74, 30), 54 -FirstYear 1960 | Should -Be $expected
        New-RecoveryMatrix 1048, 844, 989 (72, 44, 8), ($null, 74, 30), (0, 0, 54) -FirstYear 1960 | Should -Be $expected
    }

    It 'takes a single release, and parts of a year' {
        $matrix = New-RecoveryMatrix -Tagged 500 -Recovered 9, 8, 7, 6 -PartLength 3, 9
        $matrix.LastYear, $matrix.PartLengths[0] | Should -Be 2, 0.25
    }

    It 'does not round a count' {
        { New-RecoveryMatrix 100 2.5, 1 } | Assert-Refused InvalidCount '*2.5*'
    }
}

Describe 'Select-RecoveryMatrix and Join-RecoveryMatrix' {
    It 'cuts years and adds up parts' {
        Get-TagExample LakeTroutHalves | Select-RecoveryMatrix -ByYear -FromYear 1961 | Should -Be (Get-TagExample LakeTrout | Select-RecoveryMatrix -FromYear 1961 -ToYear 1964)
    }

    It 'joins files labelled by age' {
        $young = Import-RecoveryMatrix "$Data/lake-trout-5-years.csv" -Age 1
        $joined = Join-RecoveryMatrix $young (Import-RecoveryMatrix "$Data/lake-trout-unmixed.csv" -Age '2+')
        $joined.Ages | Should -Be 1, 2
        $joined.OldestAgeIsOpen | Should -BeTrue
        $joined | Select-RecoveryMatrix -Age 1 | Should -Be $young
        ($joined | Select-RecoveryMatrix -PoolAges).Cohorts[0].Recovered[0] | Should -Be (72 + 48)
    }
}
