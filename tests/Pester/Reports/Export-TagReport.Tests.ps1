BeforeDiscovery {
    $chromium = Get-Command chromium, chromium-browser, google-chrome -ErrorAction Ignore | Select-Object -First 1
    # Under Wine, the Python that can be seen is Linux's, and cannot be run.
    $hasOpenpyxl = $IsLinux -and (Test-Path /usr/lib/python3/dist-packages/openpyxl)
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Export-TagReport' {
    BeforeAll { . "$PSScriptRoot/../Support/ReportInputs.ps1" }

    It 'opens with the findings and ends with the way to repeat them' {
        $html = Get-Content $Report -Raw
        $headings = [regex]::Matches($html, '<h2>(.*?)</h2>').ForEach({ $_.Groups[1].Value })
        $headings[0..4] + $headings[-1] |
            Should -Be 'Findings', 'Further findings', 'Rates by year', 'Models', 'Checks', 'Appendix'
        # Hoenig et al. (1998b), table 6.
        $html |
            Should -Match ('M = 0\.119 \(95% interval[\s\S]*chi-square 7\.62 on 5 df[\s\S]*' +
                'differently from old ones[\s\S]*chi-square 25\.22 on 4 df')
        $html | Should -Match "TagPS $((Get-Module TagPS)[0].Version)[\s\S]*$($Fits[0].Data.Hash)"
        $html | Should -Not -Match '<script|<img|<link|href='
    }

    It 'states the study year, the date, the author and a note' {
        $fit = Get-TagExample SimulatedRecords |
            ConvertTo-RecoveryMatrix -YearStartMonth 4 |
            Invoke-TagModelFit -ReportingRate 0.5
        $fit |
            Export-TagReport "$TestDrive/signed.html" -Author 'Unit A',
                'Unit B' -Note 'A draft.' -Date 2025-03-04 -PassThru |
            Get-Content -Raw |
            Should -Match 'Unit A and Unit B.*4 March 2025[\s\S]*A draft\.[\s\S]*April to March'
    }

    It 'gives commands that repeat <Study>' -ForEach @(
        @{ Study = 'an example'; Make = { Get-TagExample LakeTrout |
            Select-RecoveryMatrix -ToYear 1964 |
            Invoke-TagModelFit Mixed, Brownie2 -ReportingRate '0.18 +- 0.02' -Season 0, 1 } }
        @{ Study = 'records'; Make = {
                $folder = "$Root/module/data/simulated-records"
                Import-TagRecord "$folder/releases.csv" "$folder/returns.csv" |
                    ConvertTo-RecoveryMatrix -YearStartMonth 4 -GroupBy @{
                        Size = { [int]$_.Length -ge 600 ? 'Big' : 'Small' }
                    } |
                    Invoke-TagModelFit -ReportingRate 0.5 -NaturalMortality Size -Name "Angler's choice"
            }
        }
        @{ Study = 'effort and covariates by group'; Make = {
                $effort = 'North', 'South', 'West' | ForEach-Object { $lake = $_; 2018..2023 |
                    ForEach-Object { [pscustomobject]@{ Lake = $lake; Year = $_; Effort = $_ - 2010 + $lake.Length } } }
                Get-TagExample SimulatedGroups |
                    Invoke-TagModelFit -ReportingRate 0.5 -Effort $effort -NaturalMortality 'Trend(Depth)' -Covariate @{
                        Depth = @{ North = 20; South = 8; West = 35 }
                    }
            }
        }
    ) {
        Push-Location $TestDrive
        try {
            $original = & $Make
            $html = $original | Export-TagReport original.html -Force -PassThru | Get-Content -Raw
            Remove-Item repeated.html -ErrorAction Ignore
            $commands = [regex]::Match($html, '(?s)<pre>(.*)</pre>').Groups[1].Value
            . ([scriptblock]::Create([Net.WebUtility]::HtmlDecode($commands)))
            $fits.LogLikelihood | Should -Be $original.LogLikelihood
            Get-Content repeated.html -Raw | Should -Be $html
        }
        finally { Pop-Location }
    }

    It 'gives one c-hat and one verdict on mixing, and keeps advice out of the findings' {
        $html = $Fits[0], ($Inputs.Regions | Select-Object -First 1) |
            Export-TagReport "$TestDrive/one.html" -PassThru |
            Get-Content -Raw
        [regex]::Matches($html, 'c-hat|-CHat \d').Count | Should -Be 1
        $html | Should -Match 'in doubt'
        $html | Should -Not -Match 'no sign'
        ($html -split '<h2>Appendix')[0] | Should -Not -MatchExactly 'Test-Tag|Try | -[A-Z][a-z]'
    }

    It 'writes a workbook that openpyxl reads, with numbers as numbers and text as text (needs Python)' -Skip:(
        -not $hasOpenpyxl
    ) {
        $Fits | Export-TagReport "$TestDrive/report.xlsx" -Title '=1+1'
        $code = @(
            'import openpyxl, sys'
            'book = openpyxl.load_workbook(sys.argv[1])'
            'rate = book["Rates by year"]["E2"]'
            'print(book["Report"]["A1"].data_type, rate.data_type, round(rate.value, 3))'
        ) -join '; '
        # M of the non-mixed model in Hoenig et al. (1998b), table 6.
        /usr/bin/python3 -c $code "$TestDrive/report.xlsx" | Should -Be 's n 0.119'
    }

    It 'says when the best model does not fit, or when no fit converged' {
        $Fits[0] | Export-TagReport "$TestDrive/poor.html" -PassThru | Get-Content -Raw |
            Should -Match 'does not fit[\s\S]*may be biased'
        $Trout | Invoke-TagModelFit @Published -MaxIterations 1 -ErrorAction Ignore -WarningAction Ignore |
            Export-TagReport "$TestDrive/failed.html" -PassThru | Get-Content -Raw |
            Should -Match 'None of the models converged'
    }

    It 'keeps data sets, series of windows and spatial tests apart' {
        $everything = $Fits[0], ($Trout | Invoke-TagModelFit @Published), ($Trout | Test-TagMixing @Published),
        (0.18, 0.3 | ForEach-Object { Get-TagExample LakeTrout | Invoke-TagModelFit -Window 8 -ReportingRate $_ }),
        ('StripedBass711', 'StripedBass458' |
            ForEach-Object { Get-TagExample $_ | Test-TagMixing -WarningAction Ignore })
        $html = $everything | Export-TagReport "$TestDrive/several.html" -PassThru | Get-Content -Raw
        $html |
            Should -Match ('lake-trout-unmixed.csv, finds that new tags differ[\s\S]*' +
                'lake-trout-5-years.csv, finds no clear difference')
        $html | Should -Match 'a difference in 1996,[\s\S]*a difference in 1995 and 1996,'
        [regex]::Matches($html, 'in 3 windows').Count | Should -Be 2
    }

    It 'allows for overdispersion in the test of mixing, and does not test a fit on four returns' {
        $Fits | Export-TagReport "$TestDrive/wide.html" -CHat 2 -PassThru | Get-Content -Raw |
            Should -Match 'chi-square 12\.61 on 4 df'
        New-RecoveryMatrix 30, 25, 40 (2, 0, 1), (0, 0), 1 |
            Invoke-TagModelFit -ReportingRate 0.5 -WarningAction Ignore |
            Export-TagReport "$TestDrive/sparse.html" -PassThru | Get-Content -Raw |
            Should -Match 'cannot be tested: too few[\s\S]*Too few tags came back to tell'
    }

    It 'does not call a model sound when one group stands out, and says when intervals are widened' {
        $fit = Get-TagExample SimulatedGroups | Invoke-TagModelFit -ReportingRate 0.5 -FishingMortality 'Lake + Year'
        $fit | Export-TagReport "$TestDrive/group.html" -PassThru | Get-Content -Raw |
            Should -Match 'Cautions[\s\S]*Sex=[FM][\s\S]*Rates by year'
        $Fits[1] | Export-TagReport "$TestDrive/widened.html" -CHat 4 -PassThru | Get-Content -Raw |
            Should -Match 'widened 2\.00 times[\s\S]*Rates by year'
    }

    It 'gives M for an age in a year in which no tag had that age' {
        $fit = Get-TagExample SimulatedAges |
            Select-RecoveryMatrix -Age 1 |
            Invoke-TagModelFit -ReportingRate 0.5 -NaturalMortality 'Age(1; 2+)' -FishingMortality Constant
        $fit | Export-TagReport "$TestDrive/ages.html" -PassThru | Get-Content -Raw | Should -Not -Match 'A dash is'
    }

    It 'says when the returns contradict an outside estimate' {
        $fit = Get-TagExample LakeTrout | Invoke-TagModelFit -ReportingRate '0.05 +- 0.01' -WarningAction Ignore
        $fit | Export-TagReport "$TestDrive/conflict.html" -PassThru | Get-Content -Raw |
            Should -Match 'measured elsewhere as 5%[\s\S]*One of the two is wrong'
    }

    It 'shows its text as text, with nothing cut off, at <_> pixels (needs Chromium)' -ForEach 1280, 375 -Skip:(
        -not $chromium
    ) {
        # The probe measures every label of every plot against the plot's own box.
        # The page forbids scripts, so a copy allows it.
        $probe = "<script>addEventListener('load', () => {
            const cut = [...document.querySelectorAll('svg text')].filter(text => {
            const a = text.getBoundingClientRect(), b = text.closest('figure > svg').getBoundingClientRect();
            return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom; });
            parent.postMessage(JSON.stringify({ title: document.title,
                plots: document.querySelectorAll('figure').length,
                cut: cut.map(text => text.textContent).join(),
                wide: document.documentElement.scrollWidth > innerWidth }), '*'); })</script>"
        (Get-Content $Report -Raw) -replace '<meta http-equiv[^>]*>', $probe | Set-Content "$TestDrive/inner.html"
        # A window cannot be as narrow as a phone, but a frame can.
        "<script>onmessage = event => document.body.textContent = event.data</script>
            <body><iframe src='inner.html' width='$_' height='800'></iframe></body>" |
            Set-Content "$TestDrive/probed.html"
        $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update', '--disable-sync',
        '--window-size=1400,1200', '--virtual-time-budget=5000',
            "--user-data-dir=$TestDrive/browser" + @(if ([Environment]::UserName -eq 'root') { '--no-sandbox' })
        $browser = Get-Command chromium, chromium-browser, google-chrome -ErrorAction Ignore | Select-Object -First 1
        $dom = & $browser @flags --dump-dom ([uri]::new("$TestDrive/probed.html", 'Absolute').AbsoluteUri) 2>$null |
            Out-String
        $seen = [Net.WebUtility]::HtmlDecode([regex]::Match($dom, '<body>(.*)</body>').Groups[1].Value) |
            ConvertFrom-Json
        $seen.title, $seen.plots, $seen.cut, $seen.wide | Should -Be $Hostile, 5, '', $false
    }
}

Describe 'Reports of regions and double tags' {
    BeforeAll {
        $Regions = Get-TagExample SimulatedRegions
        $Fit = $Regions | Invoke-TagModelFit -ReportingRate 0.5
        $Harvest = Get-TagExample SimulatedHarvest
        $Records = Get-TagExample SimulatedDoubleTagRecords
    }

    It 'says which reporting rates are known, and prints years without a comma' {
        $Regions |
            Invoke-TagModelFit -ReportingRate 'Region(Bay=0.5 +- 0.05; *=0.5)' |
            Export-TagReport "$TestDrive/partly.html"
        "$TestDrive/partly.html" | Should -FileContentMatch 'takes some of those rates as known'
        "$TestDrive/partly.html" | Should -Not -FileContentMatch ">$('{0:N0}' -f $Regions.FirstYear)<"
    }

    It 'says on the first page that movement is ignored' {
        $Regions |
            Invoke-TagModelFit -ReportingRate 0.5 -IgnoreMovement -WarningAction Ignore |
            Export-TagReport "$TestDrive/ignored.html" -WarningAction Ignore
        "$TestDrive/ignored.html" | Should -FileContentMatch 'Movement is ignored'
    }

    It 'reports movement, abundance and tag loss' {
        $Fit, ($Fit | Get-TagAbundance -Harvest $Harvest), ($Records | Measure-TagLoss) |
            Export-TagReport "$TestDrive/regions.html"
        'Movement between regions', 'Animals alive at the start of each year', 'Tag loss, estimated apart' |
            ForEach-Object { "$TestDrive/regions.html" | Should -FileContentMatch $_ }
    }
}
