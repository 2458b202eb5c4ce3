BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'The module' {
    It 'exports every cmdlet, each with an output type' {
        $types = (Get-Command Get-TagExample).ImplementingType.Assembly.GetTypes()
        $cmdlets = $types.GetCustomAttributes([Management.Automation.CmdletAttribute], $false)
        (Get-Command -Module TagPS).Name | Sort-Object |
            Should -Be ($cmdlets | ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object)
        Get-Command -Module TagPS | Where-Object { -not $_.OutputType } | Should -BeNullOrEmpty
    }

    It 'works beside other versions of CsvHelper and MathNet, loaded <When>' -ForEach @{
        When = 'before'
    }, @{ When = 'after' } {
        $others = "'csvhelper/30.0.1/lib/net6.0/CsvHelper.dll',
            'mathnet.numerics/4.15.0/lib/netstandard2.0/MathNet.Numerics.dll' |
            ForEach-Object { Add-Type -Path (Join-Path `$env:TAGPS_TEST_PACKAGES `$_) }"
        $imports = $When -eq 'before' ? "$others; Import-Module '$Manifest'" : "Import-Module '$Manifest'; $others"
        Invoke-NewProcess "$imports
            `$trout = Get-TagExample LakeTrout | Select-RecoveryMatrix -ToYear 1964
            `$fit = `$trout | Invoke-TagModelFit -ReportingRate 0.18 -Season 0, 1
            `$fit.PValue.ToString('F2', [cultureinfo]::InvariantCulture)
            [CsvHelper.CsvParser].Assembly.GetName().Version.Major
            [MathNet.Numerics.SpecialFunctions].Assembly.GetName().Version.Major" | Should -Be '0.52', '30', '4'
    }

    It 'loads inside ForEach-Object -Parallel, and its objects pass between runspaces' {
        Invoke-NewProcess "`$fits = 1..4 | ForEach-Object -Parallel {
                Import-Module '$Manifest'
                Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1
            }
            Import-Module '$Manifest'; Remove-Module TagPS; Import-Module '$Manifest' -Force
            (`$fits | Compare-TagModel).ParameterCount" | Should -Be 19, 19, 19, 19
    }

    It 'reads accents without ICU, and refuses one that it cannot join (needs Linux)' -Skip:$IsWindows {
        Set-Content "$TestDrive/joined.csv" 'Year,Lake,Tagged,2020', "2020,L`u{E9}man,100,10", '2020,Erie,100,12'
        Set-Content "$TestDrive/apart.csv" 'Year,Lake,Tagged,2020', "2020,Le`u{301}man,100,10", '2020,Erie,100,12'
        $env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = 1
        try {
            Invoke-NewProcess "Import-Module '$Manifest'
                (Import-RecoveryMatrix '$TestDrive/joined.csv' -GroupBy Lake).Groups.Count
                try { Import-RecoveryMatrix '$TestDrive/apart.csv' -GroupBy Lake } catch { `$_.Exception.Id }" |
                Should -Be '2', 'MissingLibrary'
        }
        finally { $env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = $null }
    }

    It 'keeps all that it has released' {
        [string[]] $surface = & "$PSScriptRoot/../Support/Get-PublicSurface.ps1"
        $current = [Collections.Generic.HashSet[string]]::new($surface)
        Get-Content "$Root/tests/data/public-surface.txt" | Where-Object { -not $current.Contains($_) } |
            Should -BeNullOrEmpty
    }

    It 'lets scripts name its types' {
        $Trout -is [TagPS.Data.RecoveryMatrix] | Should -BeTrue
    }

    It 'gives the same answers in a culture with decimal commas' {
        Invoke-NewProcess "[cultureinfo]::CurrentCulture = 'de-DE'; Import-Module '$Manifest'
            `$fit = Import-RecoveryMatrix '$Data/lake-trout-5-years.csv' |
                Invoke-TagModelFit -ReportingRate 0.18 -Season 0, 0.5 -NaturalMortality 'Year(1960=0.11; *)'
            `$fit.Model.Settings" |
                Should -Be "-NaturalMortality 'Year(1960=0.11; *)' -ReportingRate 0.18 -Season 0, 0.5"
    }
}

Describe 'The first hour' {
    BeforeAll { $Fit = $Trout | Invoke-TagModelFit @Published }

    It 'has a tutorial that prints tables when it is run as a script' {
        $blocks = [regex]::Matches((Get-Content "$Root/docs/tutorial.md" -Raw), '(?s)```powershell(.*?)```').ForEach({
            $_.Groups[1].Value
        })
        $screen = Invoke-NewProcess "Import-Module '$Manifest'
            Set-Location '$TestDrive'
            `$PSStyle.OutputRendering = 'PlainText'
            $blocks" |
            Out-String
        $screen | Should -Match 'Name +Estimate +SE'
        $screen | Should -Not -Match '\d[.,]\d{6}'
    }

    It 'gives one clear message in constrained language mode' {
        $said = Invoke-NewProcess "`$ExecutionContext.SessionState.LanguageMode = 'ConstrainedLanguage'
            try { Import-Module '$Manifest' } catch { `"`$_`" }" 2>&1
        $said | Should -HaveCount 1
        "$said" | Should -BeLike '*ConstrainedLanguage*administrator*'
    }

    It 'loads the libraries for pictures and Office files only when they are needed' {
        $count = "([AppDomain]::CurrentDomain.GetAssemblies().FullName -match 'ChartForgeX').Count"
        Invoke-NewProcess "Import-Module '$Manifest'
            `$fit = Get-TagExample LakeTrout | Invoke-TagModelFit Brownie3
            `$fit | Export-TagReport '$TestDrive/light.html'
            $count; `$fit | Export-TagReport '$TestDrive/heavy.docx'; $count" | Should -Be 0, 1
    }
}
