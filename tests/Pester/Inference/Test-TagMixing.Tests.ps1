BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Test-TagMixing' {
    BeforeAll { $Fits = $Trout | Invoke-TagModelFit Mixed, NonMixed @Published }

    It 'takes a matrix or two fits' {
        (Get-TagExample LakeTroutUnmixed | Test-TagMixing @Published).Statistic | Assert-Near 25.22 0.005
        ($Fits | Test-TagMixing).Statistic | Assert-Near 1.61 0.005
        (Test-TagMixing $Trout -ReportingRate 0.18 -MixingTime 0.5).Alternative | Should -Be PartialMixing
    }

    It 'takes returns by region from a path, a file or objects' {
        $path = "$Data/regions-hypothetical.csv"
        (Test-TagMixing -Path $path)[0].Statistic | Assert-Near 66.5 0.05
        (Get-Item $path | Test-TagMixing -ByCohort)[1].Statistic | Assert-Near 67.1 0.05
        (Import-Csv $path | Test-TagMixing)[0].Observed['2', '3'] | Should -Be 200
    }

    It 'warns of small counts, and combines years' {
        $test = Get-TagExample StripedBass711 |
            Test-TagMixing -Combined -WarningVariable heard -WarningAction SilentlyContinue
        $heard | Should -BeLike '*-Exact*'
        $test.Signs[0, 2] | Should -Be 1
    }

    It 'merges regions' {
        $tests = Get-TagExample StripedBass458 |
            Test-TagMixing -MergeRegion @{ Ocean = 'Mid-Atlantic coast', 'New England and Canada' } -Exact -Seed 2
        $tests.DegreesOfFreedom | Select-Object -Unique | Should -Be 1
    }

    It "refuses one form's settings for the other" {
        { $Trout | Test-TagMixing -Yates } | Assert-Refused UnusedSetting
        { Get-TagExample StripedBass458 | Test-TagMixing -ReportingRate 0.2 } | Assert-Refused UnusedSetting
    }
}

Describe 'New tags that are caught and let go' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'tests both rates for mixing' {
        (Get-Study nonmixed-catch-release-mild |
            Test-TagMixing -ReportingRate 0.5 -UnmixedCatchReleaseRate Year).DegreesOfFreedom | Should -Be 10
    }
}

Describe 'A model with movement' {
    BeforeAll { $Regions = Get-TagExample SimulatedRegions }

    It 'does not test regions of release as if they were groups' {
        { $Regions | Test-TagMixing -ReportingRate 0.5 -ByGroup } | Assert-Refused UnusedSetting '*ReleaseRegion*'
    }

    It 'is where the spatial test points' {
        $null = Get-TagExample HypotheticalRegions |
            Test-TagMixing -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*-ByRegion*'
    }
}
