BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Cautions = "$Root/tests/data/cautions"
    $Quiet = @{ WarningAction = 'Ignore' }
    function Get-PageOne($Results) {
        $path = Join-Path $TestDrive "$(New-Guid).html"
        $null = $Results | Export-TagReport $path @Quiet
        ((Get-Content $path -Raw) -split '>Rates by year')[0]
    }
    function Get-PackageText($Path) {
        [IO.Compression.ZipFile]::ExtractToDirectory($Path, "$Path.parts")
        (Get-ChildItem "$Path.parts" -Recurse -Filter *.xml | Get-Content -Raw) -join ' '
    }
}

Describe 'The findings in a report' {
    It 'gives a doubt of the reading whole, and once' {
        $fit = Import-RecoveryMatrix "$Cautions/St. Lawrence.csv" @Quiet | Invoke-TagModelFit -ReportingRate 0.5 @Quiet
        [regex]::Matches((Get-PageOne $fit), 'St\. Lawrence\.csv, line 1: [^<]*is not used') | Should -HaveCount 1
    }

    It 'gives a fault of the study once, and not as a misreading' {
        $page = Get-PageOne (
            ConvertTo-RecoveryMatrix -Path "$Cautions/unfinished-year.csv" @Quiet |
                Invoke-TagModelFit -ReportingRate 0.5 @Quiet
        )
        [regex]::Matches($page, 'is cut short') | Should -HaveCount 1
        $page | Should -Not -BeLike '*misread*'
    }

    It 'says on page one that the priors pull' {
        Get-PageOne (Get-TagExample LakeTrout | Invoke-TagBayesFit -ReportingRate '0.18 +- 0.06' @Quiet) |
            Should -BeLike '*Cautions*comes from the priors*'
    }

    It 'keeps those of abundance in every format, with its fit or without' {
        $fit = Import-RecoveryMatrix "$Cautions/unmixed.csv" | Invoke-TagModelFit Brownie0 @Quiet
        $row = $fit | Get-TagAbundance -Harvest @{ Year = 2020; Harvest = 9000 } -ReportingRate 0.5 @Quiet
        Get-PageOne $row | Should -BeLike '*survive as old ones do*'
        Get-PageOne @($fit, $row) | Should -BeLike '*survive as old ones do*'
        $fit, $row | Export-TagReport "$TestDrive/new.docx" @Quiet
        $fit, $row | Export-TagReport "$TestDrive/new.xlsx" @Quiet
        Get-PackageText "$TestDrive/new.docx" | Should -BeLike '*survive as old ones do*'
        Get-PackageText "$TestDrive/new.xlsx" | Should -BeLike '*survive as old ones do*>Cautions<*'
        Get-ChildItem "$TestDrive/new.xlsx.parts" -Recurse -Filter *.xml |
            Select-String '>NewTagSurvival<' |
            Should -HaveCount 1
    }
}
