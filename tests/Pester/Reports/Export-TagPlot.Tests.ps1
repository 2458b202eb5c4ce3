BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Export-TagPlot' {
    BeforeAll { . "$PSScriptRoot/../Support/ReportInputs.ps1" }

    It 'draws <Kind> with labelled axes' -ForEach @(
        @{ Kind = 'Estimates'; From = 'Fits'; Labels = 'Fishing mortality (per year)', 'Year', '1962' }
        @{ Kind = 'Residuals'; From = 'Fits'; Labels = 'Release year', 'Recovery year', '3.7' }
        @{ Kind = 'ObservedExpected'; From = 'Fits'; Labels = 'Expected returns (tags)', 'Observed returns (tags)' }
        @{ Kind = 'Profile'; From = 'Fits'; Labels = 'Natural mortality (per year)' }
        @{ Kind = 'Selectivity'; From = 'Ages'; Labels = 'Age (years)', '4' }
        @{ Kind = 'Regions'; From = 'Regions'; Labels = 'Mid-Atlantic coast', '1996' }
        @{ Kind = 'Windows'; From = 'Windows'; Labels = 'First year of the window', '1961' }
        @{ Kind = 'Simulation'; From = 'Simulation'; Labels = 'Difference from the true value (%)', 'F*[1960]' }
    ) {
        $svg = [xml]($Inputs[$From] |
            Export-TagPlot "$TestDrive/$Kind.svg" -Kind $Kind -PassThru -WarningAction Ignore |
            Get-Content -Raw)
        $texts = $svg.GetElementsByTagName('text').InnerText
        $Labels | ForEach-Object { $texts | Should -Contain $_ }
        $texts -match '^19\d\d\.' | Should -BeNullOrEmpty
        $svg.GetElementsByTagName('script') | Should -BeNullOrEmpty
    }

    It 'says what a kind needs' {
        { $Fits | Export-TagPlot "$TestDrive/none.svg" -Kind Selectivity } |
            Assert-Refused NothingToPlot '*selectivity by age*'
        { $Fits | Export-TagPlot "$TestDrive/none.jpg" } | Assert-Refused UnknownFormat '*.png or .svg*'
        { $Fits | Export-TagPlot "$TestDrive/none.png" -Width 6 } | Assert-Refused InvalidSetting '*pixels*'
        { $Fits | Export-TagPlot } | Assert-Refused MissingSetting '*-Show*'
    }

    It 'draws estimates that come <Route>, under its own title' -ForEach @(
        @{ Route = 'straight'; Trip = { $args[0] } }
        @{ Route = 'through CSV'; Trip = { $args[0] | ConvertTo-Csv | ConvertFrom-Csv } }
    ) {
        $rows = & $Trip ($Fits[0] | Get-TagEstimate -Parameter FishingMortality, NaturalMortality)
        $svg = [xml]($rows |
            Export-TagPlot "$TestDrive/piped.svg" -Title 'Trout' -Width 900 -Height 500 -Force -PassThru |
            Get-Content -Raw)
        $svg.svg.width, $svg.svg.height | Should -Be 900, 500
        'Trout', 'Fishing mortality', 'Natural mortality', '1962' |
            ForEach-Object { $svg.GetElementsByTagName('text').InnerText | Should -Contain $_ }
    }

    It 'names whole classes of age, and gives many of them panels' {
        $fit = Get-TagExample SimulatedAges | Invoke-TagModelFit -ReportingRate 0.5 -NaturalMortality 'Age(1-3; 4+)'
        $fit | Export-TagPlot "$TestDrive/ages.svg" -Parameter NaturalMortality -PassThru | Get-Content -Raw |
            Should -Match 'ages 1-3[\s\S]*ages 4\+'
        $svg = [xml]($fit, $Inputs.Ages |
            Export-TagPlot "$TestDrive/panels.svg" -Parameter Survival -PassThru |
            Get-Content -Raw)
        $svg.GetElementsByTagName('text').Where({ $_.InnerText -like 'age*' -and $_.'font-weight' -eq 700 }).Count |
            Should -BeGreaterThan 2
    }
}

Describe 'Figures of regions and double tags' {
    BeforeAll {
        $Regions = Get-TagExample SimulatedRegions
        $Fit = $Regions | Invoke-TagModelFit -ReportingRate 0.5
    }

    It 'draws a curve for each year of release whose tags differ' {
        Get-TagExample SimulatedDoubleTags |
            Invoke-TagModelFit -ReportingRate 0.5 -TagRetention Year -SheddingRate Constant -WarningAction Ignore |
            Export-TagPlot "$TestDrive/years.svg" -Kind Retention
        $first = (Get-TagExample SimulatedDoubleTags).FirstYear
        $first, ($first + 1) | ForEach-Object { "$TestDrive/years.svg" | Should -FileContentMatch ">$_<" }
    }

    It 'draws movement and retention' {
        $Fit | Export-TagPlot "$TestDrive/moves.svg" -Kind Movement
        Get-TagExample SimulatedDoubleTags |
            Invoke-TagModelFit -ReportingRate 0.5 |
            Export-TagPlot "$TestDrive/tags.svg" -Kind Retention
        "$TestDrive/moves.svg" | Should -FileContentMatch 'Bay to Coast'
        "$TestDrive/tags.svg" | Should -FileContentMatch 'Years at large'
    }
}
