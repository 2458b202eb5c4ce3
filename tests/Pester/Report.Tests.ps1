BeforeDiscovery { $chromium = Get-Command chromium, chromium-browser, google-chrome -ErrorAction Ignore | Select-Object -First 1 }
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Hostile = '<script>document.title="run"</script><img src=x> & S_{1}'
    $Fits = Get-TagExample LakeTroutUnmixed | Invoke-TagModelFit Mixed, NonMixed @Published -Name $Hostile
    $Inputs = @{
        Fits       = $Fits
        Ages       = Get-TagExample SimulatedAges | Invoke-TagModelFit -ReportingRate 0.5 -FullyRecruitedAge 4
        Regions    = Get-TagExample StripedBass711 | Test-TagMixing -MergeRegion @{ $Hostile = 'Chesapeake Bay' } -WarningAction Ignore
        Windows    = Get-TagExample LakeTrout | Invoke-TagModelFit -Window 8 -WarningAction Ignore
        Simulation = $Fits[1] | New-TagScenario -Name $Hostile | Invoke-TagSimulation Mixed, NonMixed -Replicates 50
    }
    $Report = $Inputs.Fits, $Inputs.Regions, $Inputs.Windows, $Inputs.Simulation | Export-TagReport "$TestDrive/report.html" -Title $Hostile -PassThru
}

Describe 'Export-TagPlot' {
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
        $svg = [xml]($Inputs[$From] | Export-TagPlot "$TestDrive/$Kind.svg" -Kind $Kind -PassThru -WarningAction Ignore | Get-Content -Raw)
        $texts = $svg.GetElementsByTagName('text').InnerText
        $Labels | ForEach-Object { $texts | Should -Contain $_ }
        $texts -match '^19\d\d\.' | Should -BeNullOrEmpty
        $svg.GetElementsByTagName('script') | Should -BeNullOrEmpty
    }

    It 'says what a kind needs' {
        { $Fits | Export-TagPlot "$TestDrive/none.svg" -Kind Selectivity } | Assert-Refused NothingToPlot '*selectivity by age*'
        { $Fits | Export-TagPlot "$TestDrive/none.png" } | Assert-Refused UnknownFormat '*.svg*'
    }
}

Describe 'Export-TagReport' {
    It 'opens with the findings and ends with the way to repeat them' {
        $html = Get-Content $Report -Raw
        $headings = [regex]::Matches($html, '<h2>(.*?)</h2>').ForEach({ $_.Groups[1].Value })
        $headings[0..4] + $headings[-1] | Should -Be 'Findings', 'Data', 'Comparison of models', 'Estimates', 'Diagnostics', 'How to repeat this'
        # Hoenig et al. (1998b), table 6.
        $html | Should -Match 'M = 0\.119 \(95% interval[\s\S]*chi-square 7\.62 on 5 df[\s\S]*in doubt.*chi-square 25\.22 on 4 df'
        $html | Should -Match "TagPS $((Get-Module TagPS)[0].Version)[\s\S]*$($Fits[0].Data.Hash)"
        $html | Should -Not -Match '<script|<img|<link|href='
    }

    It 'says when the best model does not fit, or when no fit converged' {
        $Fits[0] | Export-TagReport "$TestDrive/poor.html" -PassThru | Get-Content -Raw | Should -Match 'does not fit[\s\S]*may be biased'
        $Trout | Invoke-TagModelFit @Published -MaxIterations 1 -ErrorAction Ignore -WarningAction Ignore |
            Export-TagReport "$TestDrive/failed.html" -PassThru | Get-Content -Raw | Should -Match 'None of the models converged'
    }

    It 'keeps data sets, series of windows and spatial tests apart' {
        $everything = $Fits[0], ($Trout | Invoke-TagModelFit @Published), ($Trout | Test-TagMixing @Published),
        (0.18, 0.3 | ForEach-Object { Get-TagExample LakeTrout | Invoke-TagModelFit -Window 8 -ReportingRate $_ }),
        ('StripedBass711', 'StripedBass458' | ForEach-Object { Get-TagExample $_ | Test-TagMixing -WarningAction Ignore })
        $html = $everything | Export-TagReport "$TestDrive/several.html" -PassThru | Get-Content -Raw
        $html | Should -Match 'lake-trout-unmixed.csv, finds that new tags differ[\s\S]*lake-trout-5-years.csv, finds no sign'
        $html | Should -Match 'in doubt in 1996\.[\s\S]*in doubt in 1995 and 1996\.'
        [regex]::Matches($html, 'in 3 windows').Count | Should -Be 2
    }

    It 'allows for overdispersion in the test of mixing, and does not test a fit on four returns' {
        $Fits | Export-TagReport "$TestDrive/wide.html" -CHat 2 -PassThru | Get-Content -Raw | Should -Match 'chi-square 12\.61 on 4 df'
        New-RecoveryMatrix 30, 25, 40 (2, 0, 1), (0, 0), 1 | Invoke-TagModelFit -ReportingRate 0.5 -WarningAction Ignore |
            Export-TagReport "$TestDrive/sparse.html" -PassThru | Get-Content -Raw | Should -Match 'cannot be tested: too few'
    }

    It 'shows in a browser with its text as text, and nothing cut off' -Skip:(-not $chromium) {
        # The probe measures every label of every plot against the plot's own box. The page forbids scripts, so a copy allows it.
        $probe = "<script>addEventListener('load', () => { const cut = [...document.querySelectorAll('svg text')].filter(text => {
            const a = text.getBoundingClientRect(), b = text.closest('svg').getBoundingClientRect();
            return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom; });
            document.body.textContent = JSON.stringify({ title: document.title, plots: document.querySelectorAll('svg').length, cut: cut.length,
                wide: document.documentElement.scrollWidth > innerWidth }); })</script>"
        (Get-Content $Report -Raw) -replace '<meta http-equiv[^>]*>', $probe | Set-Content "$TestDrive/probed.html"
        $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync',
        '--window-size=900,1200', "--user-data-dir=$TestDrive/browser" + @(if ([Environment]::UserName -eq 'root') { '--no-sandbox' })
        $browser = Get-Command chromium, chromium-browser, google-chrome -ErrorAction Ignore | Select-Object -First 1
        $dom = & $browser @flags --dump-dom ([uri]::new("$TestDrive/probed.html", 'Absolute').AbsoluteUri) 2>$null | Out-String
        $seen = [Net.WebUtility]::HtmlDecode([regex]::Match($dom, '<body>(.*)</body>').Groups[1].Value) | ConvertFrom-Json
        $seen.title, $seen.plots, $seen.cut, $seen.wide | Should -Be $Hostile, 8, 0, $false
    }
}
