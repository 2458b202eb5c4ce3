BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Abundance' {
    BeforeAll {
        $Regions = Get-TagExample SimulatedRegions
        $Fit = $Regions | Invoke-TagModelFit -ReportingRate 0.5
        $Harvest = Get-TagExample SimulatedHarvest
    }

    It 'finds the numbers that were simulated, from either kind of fit' {
        $truth = @{ 'Region=Bay' = 200000; 'Region=Coast' = 400000; 'Region=River' = 80000 }
        $rows = $Fit, ($Regions | Invoke-TagBayesFit -ReportingRate 0.5) |
            Get-TagAbundance -Harvest $Harvest -WarningAction Stop
        $rows | Should -HaveCount 36
        $rows | ForEach-Object { $_ | Assert-Covers $truth[$_.Group] }
    }

    It 'does not divide part of a year''s harvest by the whole year''s rate' {
        { $Fit | Get-TagAbundance -Harvest @{ Year = 2018; Region = 'Bay'; Part = 1; Harvest = 100 } } |
            Assert-Refused InvalidSetting '*whole year*'
    }

    It 'reads a harvest as reports print it' {
        $printed, $plain = @{
            Year         = '2018/19'
            Harvest      = '12,000'
            'Harvest SE' = '1,500'
        }, @{ Year = 2018; Harvest = 12000; StandardError = 1500 } |
            ForEach-Object { $Fit | Get-TagAbundance -Harvest ($_ + @{ Region = 'Bay' }) }
        $printed.Estimate, $printed.StandardError | Should -Be $plain.Estimate, $plain.StandardError
    }

    It 'warns that a fit without regions divides them all alike, and a report names its data' {
        $pooled = $Regions |
            Select-RecoveryMatrix -PoolGroups Region |
            Invoke-TagModelFit -ReportingRate 0.5 -WarningAction Ignore
        $rows = $pooled | Get-TagAbundance -Harvest $Harvest -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*no regions*'
        ($Trout | Invoke-TagModelFit -ReportingRate 0.18), $rows |
            Export-TagReport "$TestDrive/other.html" -WarningAction Ignore
        "$TestDrive/other.html" | Should -FileContentMatch "By Mixed on $([regex]::Escape($pooled.Data.Name))"
    }

    It 'refuses an error that it would not use, such as <_>' -ForEach 'CV', 'PSE', 'SE (%)', 'Harvest variance' {
        { $Fit | Get-TagAbundance -Harvest @{ Year = 2018; Region = 'Bay'; Harvest = 100; $_ = 0.1 } } |
            Assert-Refused InvalidSetting '*StandardError*'
    }
}

Describe 'Abundance with tag loss' {
    It 'warns that a Brownie fit with shedding counts too many animals' {
        $shedding = $Trout | Invoke-TagModelFit Brownie1 -SheddingRate 0.2
        $null = $shedding | Get-TagAbundance -Harvest @{
            Year    = 1961
            Harvest = 9000
        } -ReportingRate 0.18 -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*about 11% too high*-Model Mixed*'
    }
}
