BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Fit = $Trout | Invoke-TagBayesFit @Published
    $Short = $Trout | Invoke-TagBayesFit @Published -Draws 20 -WarningAction Ignore
}

Describe 'Invoke-TagBayesFit' {
    It 'gives flat estimates with their diagnostics, and fits the screen' {
        $m = $Fit | Get-TagEstimate -Parameter NaturalMortality -Level 0.5
        $m.PSObject.Properties.Name | Where-Object { $_ -in 'Median', 'RHat', 'BulkEss', 'TailEss' } |
            Should -HaveCount 4
        $m.Lower -lt $m.Median -and $m.Median -lt $m.Upper -and $m.Upper - $m.Lower -lt 2 * $m.StandardError |
            Should -BeTrue
        ($Fit, $m, $Fit.Priors, ($Fit | Compare-TagModel) | Get-Screen | Measure-Object Length -Maximum).Maximum |
            Should -BeLessOrEqual 80
    }

    It 'gives the draws chain by chain, with F and f apart' {
        $draws = Get-TagExample LakeTroutHalves |
            Invoke-TagBayesFit -ReportingRate 0.18 -Draws 10 -Chains 2 -WarningAction Ignore |
            Get-TagDraw -WarningAction Ignore
        $draws[0, 9, 10] | ForEach-Object { "$($_.Chain) $($_.Draw)" } | Should -Be '1 1', '1 10', '2 1'
        $draws[0].PSObject.Properties.Name | Where-Object { $_ -in 'F[1960]', 'RecoveryRate[1960]', 'lambda' } |
            Should -Be 'F[1960]', 'RecoveryRate[1960]'
        ($Fit | Get-TagDraw -Parameter M | Measure-Object M -Average).Average |
            Assert-Near ($Fit.Estimates | Where-Object Name -EQ M).Estimate 1e-12
    }

    It 'gives each model the priors that it can use, and refuses one that none can' {
        $fits = $Trout |
            Invoke-TagBayesFit Mixed, Brownie3 -ReportingRate 0.18 -Prior @{ NaturalMortality = 'HalfNormal(1)' }
        $fits | ForEach-Object { @($_.Priors | Where-Object IsDefault -EQ $false).Count } | Should -Be 1, 0
        { $Trout | Invoke-TagBayesFit Brownie2, Brownie3 -Prior @{ M = 'HalfNormal(1)' } } |
            Assert-Refused InvalidPrior '*Survival*'
    }

    It 'stops on Ctrl+C, on <_> threads' -ForEach 1, 2 {
        Stop-LongWork "Get-TagExample LakeTrout |
            Invoke-TagBayesFit -Chains 1000 -Draws 10 -WarmUp 100000 -ThrottleLimit $_" |
            Should -Be Stopped
    }
}

Describe 'A Bayesian fit in the pipeline' {
    It 'warns in <_> that it has not converged' -ForEach 'Get-TagEstimate', 'Get-TagDraw', 'Get-TagResidual',
        'Test-TagModelFit', 'Compare-TagModel' {
        $null = $Short | & $_ -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*did not converge*-Draws*'
    }

    It 'draws <_>, and says there that it has not converged' -ForEach 'Trace', 'Posterior', 'Estimates', 'Residuals' {
        $Short | Export-TagPlot "$TestDrive/$_.svg" -Kind $_ -WarningAction Ignore
        Get-Content "$TestDrive/$_.svg" -Raw | Should -BeLike '*NOT CONVERGED*'
    }

    It 'has a report with its priors, whose commands repeat it' {
        $fit = Get-TagExample LakeTrout |
            Invoke-TagBayesFit -ReportingRate 0.18 -FishingMortality 'Random(Year)' -Prior @{
                M = 'Gamma(2, 5)'
            } -Seed 5 -WarningAction Ignore
        $fit, $Short | Export-TagReport "$TestDrive/bayes.html"
        $page = [Net.WebUtility]::HtmlDecode((Get-Content "$TestDrive/bayes.html" -Raw))
        'Gamma(2, 5)', 'posterior predictive P', 'largest R-hat', 'varies at random by year',
            'None of the models converged' |
            ForEach-Object { $page | Should -BeLike "*$_*" }
        $command = [regex]::Match($page, 'Invoke-TagBayesFit Mixed -FishingMortality[^\r\n<]*').Value
        (& ([scriptblock]::Create("Get-TagExample LakeTrout | $command -WarningAction Ignore"))).WAIC |
            Should -Be $fit.WAIC
    }

    It 'is saved beside other fits, and serves as a truth' {
        $Fit, ($Trout | Invoke-TagModelFit @Published) | Export-TagFit "$TestDrive/both.json"
        $again = Import-TagFit "$TestDrive/both.json"
        $again[0] | Get-TagDraw -Parameter M | ForEach-Object M | Should -Be ($Fit | Get-TagDraw -Parameter M).M
        ($again[0] | New-TagScenario | Measure-TagScenario -Parameter M).Truth |
            Assert-Near ($Fit | Get-TagEstimate -Parameter M).Estimate 1e-9
    }

    It 'refuses <Text> by name' -ForEach @(
        @{ Text = '$Fit | Get-TagEstimate -Interval Profile'; Id = 'UnusedSetting'; Cure = '*-Interval*Bayesian*' }
        @{
            Text = '$Fit | Export-TagReport "$TestDrive/no.html" -CHat 2'
            Id   = 'UnusedSetting'
            Cure = '*-CHat*Random*'
        }
        @{ Text = '$Fit | Test-TagModelFit -Bootstrap 100'; Id = 'UnusedSetting'; Cure = '*-Bootstrap*' }
        @{ Text = '$Fit | Compare-TagModel -Criterion AIC'; Id = 'UnusedSetting'; Cure = '*WAIC*' }
        @{ Text = '$Fit | Get-TagModelAverage'; Id = 'InvalidInput'; Cure = '*Bayesian*' }
        @{ Text = '$Fit, $Fit | Test-TagMixing'; Id = 'InvalidInput'; Cure = '*pipe in the matrix*' }
        @{
            Text = '$Fit, ($Trout | Invoke-TagModelFit @Published) | Compare-TagModel'
            Id   = 'DifferentData'
            Cure = '*Bayesian*'
        }
        @{
            Text = '$Trout | Invoke-TagModelFit Brownie1 | Get-TagDraw'
            Id   = 'InvalidInput'
            Cure = '*Invoke-TagBayesFit*'
        }
        @{ Text = '$Trout | Invoke-TagBayesFit -Chains 0'; Id = 'InvalidSetting'; Cure = '*-Chains*' }
    ) {
        [scriptblock]::Create($Text) | Assert-Refused $Id $Cure
    }
}

Describe 'What the priors do unseen' {
    It 'warns when many flat priors raise F together, and random years mend it' {
        # Each of the 30 values has about 14 returns, so a flat prior raises it by a fourteenth, and M adds to that.
        $data = New-TagModel -FishingMortality 0.1 -NaturalMortality 0.2 -ReportingRate 0.4 -Movement 0.1 |
            New-TagScenario -Tagged 450 -Years 10 -Region A, B, C | Invoke-TagSimulation -DataOnly -Replicates 1 -Seed 2
        $flat, $shared = 'Year*Region', 'Region + Random(Year)' |
            ForEach-Object { $data | Invoke-TagBayesFit -ReportingRate 0.4 -FishingMortality $_ -WarningAction Ignore }
        "$($flat.Warnings)" | Should -BeLike '*30 values of F*Region + Random(Year)*'
        "$($shared.Warnings)" | Should -Not -BeLike '*flat priors*'
    }
    It 'only notes the pull that an uncertain reporting rate allows' {
        $fit = Get-TagExample LakeTrout | Invoke-TagBayesFit -ReportingRate '0.18 +- 0.04' -WarningAction Stop
        "$($fit.Notes)" | Should -BeLike '*10 values of F*'
    }
    It 'takes <Prior> on the reporting rate as informative: <Informs>' -ForEach @{
        Prior   = 'Uniform(0, 1)'
        Informs = $false
    }, @{ Prior = 'Beta(18, 82)'; Informs = $true } {
        $fit = $Trout | Invoke-TagBayesFit -Prior @{ ReportingRate = $Prior } -WarningAction Ignore
        "$($fit.Warnings)" -notlike '*from the returns alone*' | Should -Be $Informs
    }
    It 'warns that the returns alone hardly show <Rate>' -ForEach @{
        Rate = 'TaggingSurvival'
    }, @{ Rate = 'TagRetention' } {
        $free, $measured = 'Constant', '0.9 +- 0.03' | ForEach-Object {
            $setting = @{ $Rate = $_ }
            $Trout | Invoke-TagBayesFit -ReportingRate 0.18 @setting -WarningAction Ignore
        }
        "$($free.Warnings)" | Should -BeLike "*-$Rate is estimated from the returns alone*"
        "$($measured.Warnings)" | Should -Not -BeLike '*from the returns alone*'
    }
}
