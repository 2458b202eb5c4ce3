BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe "The study's own facts" {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'warns of late releases and a short last year, in the report too, and its cures work' {
        $records = Get-TagExample SimulatedRecords
        $fit = $records | ConvertTo-RecoveryMatrix | Invoke-TagModelFit -ReportingRate 0.5
        $fit | Get-Warned |
            Should -BeLike '*late in the study year*-ByReleaseMonth*-YearStartMonth 4.*2024, is cut short*'
        $fit | Export-TagFit "$TestDrive/late.json"
        Import-TagFit "$TestDrive/late.json" | Export-TagReport "$TestDrive/late.html"
        Get-Content "$TestDrive/late.html" -Raw | Should -BeLike '*late in the study year*cut short*'

        $cured = $records | ConvertTo-RecoveryMatrix -YearStartMonth 4 | Invoke-TagModelFit -ReportingRate 0.5
        $cured.Warnings | Should -BeNullOrEmpty
        $m = $cured | Get-Row M
        $m.Lower | Should -BeLessThan 0.2
        $m.Upper | Should -BeGreaterThan 0.2
    }

    It 'warns of the releases in <_>, and gets them right by month' -ForEach 'october-releases', 'staggered-releases' {
        $model = New-TagModel -ReportingRate 1 -FishingMortality Constant
        ConvertTo-RecoveryMatrix -Path "$Folder/$_.csv" | Invoke-TagModelFit $model | Get-Warned |
            Should -BeLike '*late in the study year*-ByReleaseMonth*-YearStartMonth*'
        $fit = ConvertTo-RecoveryMatrix -Path "$Folder/$_.csv" -ByReleaseMonth | Invoke-TagModelFit $model
        $fit.Warnings | Should -BeNullOrEmpty
        ($fit | Get-Row F).Estimate | Assert-Near 0.4 0.005
        ($fit | Get-Row M).Estimate | Assert-Near 0.2 0.005
    }

    It 'says that pooled fates give the survival of tags' {
        Get-Study nonmixed-catch-release-mild |
            Select-RecoveryMatrix -PoolFates |
            Invoke-TagModelFit Brownie3 |
            Get-Warned |
            Should -BeLike '*survival of tags*'
    }

    It 'says how many returns were skipped' {
        $rows = 1..100 |
            ForEach-Object {
                $returned = if ($_ -le 10) { '2019-06-01' }
                elseif ($_ -le 30) { '2020-06-01' }
                elseif ($_ -le 40) { '2021-06-01' }
                "$_,2020-01-05,$returned"
            }
        Set-Content "$TestDrive/skipped.csv" ('TagId,ReleaseDate,RecoveryDate', $rows)
        ConvertTo-RecoveryMatrix -Path "$TestDrive/skipped.csv" -SkipInvalid |
            Invoke-TagModelFit Brownie3 |
            Get-Warned |
            Should -BeLike '*10 of 40 returns were skipped*25%*'
    }

    It 'does not read new tags as effort' {
        $truth = New-TagModel -FishingMortality 0.4 -NaturalMortality 0.2 -ReportingRate 0.5 -ReleaseTime 0.5
        $matrix = New-TagScenario $truth -PartsPerYear 4 -Tagged 1e6 -Years 5 |
            Invoke-TagSimulation -DataOnly -Replicates 1
        $season = New-TagSeason -Catch $matrix -AdjustForSurvival
        $fit = $matrix | Invoke-TagModelFit -ReportingRate 0.5 -ReleaseTime 0.5 -ByYear -Season $season
        ($fit | Get-Row 'F[1]').Estimate | Assert-Near 0.4 0.01
        ($fit | Get-Row M).Estimate | Assert-Near 0.2 0.005
    }
}

Describe 'Settings that one model of several might drop' {
    BeforeAll {
        . "$PSScriptRoot/../Support/MisleadingStudies.ps1"
        $truth = New-TagModel -FishingMortality 0.3 -NaturalMortality 0.2 -ReportingRate 0.5 -SheddingRate 0.2
        $shed = New-TagScenario $truth -Tagged 1e6 -Years 5 | Invoke-TagSimulation -DataOnly -Replicates 1
    }

    It 'gives the survival of animals in a Brownie model with shedding' {
        $fits = $shed | Invoke-TagModelFit Brownie2, Mixed -SheddingRate 0.2 -ReportingRate 0.5
        ($fits[0] | Get-Row S).Estimate | Assert-Near ([Math]::Exp(-0.5)) 0.003
        ($fits | Get-TagModelAverage -Parameter Survival)[0].Estimate | Assert-Near ([Math]::Exp(-0.5)) 0.003
    }

    It 'never averages the survival of tags with that of animals' {
        $fits = $shed | Invoke-TagModelFit (New-TagModel Brownie2), (New-TagModel -SheddingRate 0.2 -ReportingRate 0.5)
        ($fits | Get-TagModelAverage -Parameter Survival -WarningVariable said)[0].Estimate |
            Assert-Near ([Math]::Exp(-0.5)) 0.003
        "$said" | Should -BeLike '*leaves out Brownie2*shedding*'
    }

    It 'says that a Brownie model cannot allow for the time of release' {
        $fits = $shed | Invoke-TagModelFit Brownie2, Mixed -ReleaseTime 0.25 -ReportingRate 0.5
        $fits[0] | Get-Warned | Should -BeLike '*cannot allow for -ReleaseTime*'
        $null = $fits | Get-TagModelAverage -WarningVariable said
        "$said" | Should -BeLike '*leaves out Brownie2*time of release*'
    }

    It 'divides f by the tag retention' {
        $plain, $lossy = 1, 0.8 |
            ForEach-Object { ($shed | Invoke-TagModelFit Brownie3 -TagRetention $_ | Get-Row RecoveryRate).Estimate }
        $lossy | Assert-Near ($plain / 0.8) 1e-6
    }
}

Describe 'New tags that are caught and let go' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'names the missing rate, and is right with it' {
        $matrix = Get-Study nonmixed-catch-release-mild
        $matrix | Invoke-TagModelFit NonMixed -ReportingRate 0.5 | Get-Warned |
            Should -BeLike '*-UnmixedCatchReleaseRate*'
        $fit = $matrix | Invoke-TagModelFit NonMixed -ReportingRate 0.5 -UnmixedCatchReleaseRate Year
        $fit.Warnings | Should -BeNullOrEmpty
        ($fit | Get-Row M).Estimate | Assert-Near 0.15 0.005
    }
}

Describe 'Advice' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'shows how to give nestlings a second age class' {
        $matrix = Get-Study nestlings-only
        $matrix | Invoke-TagModelFit Seber -Survival Age -ReportingRate Constant | Get-Warned |
            Should -BeLike "*'Age(0; 1+)'*"
        $young, $adult = ($matrix |
            Invoke-TagModelFit Seber -Survival 'Age(0; 1+)' -ReportingRate Constant |
            Get-Row Survival).Estimate
        $young | Assert-Near 0.353 0.001
        $adult | Assert-Near 0.754 0.001
    }

    It 'gives a cure for confounding that works' {
        $matrix = Get-Study returns-outlast-releases
        $matrix | Invoke-TagModelFit Brownie1 -Survival Year*Age -RecoveryRate Year*Age | Get-Warned |
            Should -BeLike '*hold S constant over years (-Survival Age).'
        ($matrix | Invoke-TagModelFit Brownie1 -Survival Age -RecoveryRate Year*Age).Estimates.Status |
            Should -Not -Contain Confounded
    }
}
