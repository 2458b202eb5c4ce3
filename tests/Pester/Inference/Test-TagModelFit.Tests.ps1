BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Test-TagModelFit' {
    It 'reports the diagonal pattern' {
        $test = Get-TagExample LakeTroutUnmixed |
            Invoke-TagModelFit @Published |
            Test-TagModelFit -Bootstrap 199 -Seed 3
        $test.ChiSquare | Assert-Near 34.45 0.005
        $test.BootstrapPValue | Should -BeLessThan 0.02
        $test | Get-Screen | Out-String | Should -Match 'Diagonal: Fewer returns'
    }
}

Describe 'One fit test and one c-hat' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'raises no false alarm on sparse counts' {
        $fit = Get-Study pooled-false-alarm | Invoke-TagModelFit -ReportingRate 0.3
        ($fit | Test-TagModelFit).LackOfFitPValue | Assert-Near 0.4 0.1
        $fit | Export-TagReport "$TestDrive/alarm.html"
        Get-Content "$TestDrive/alarm.html" -Raw | Should -Not -BeLike '*does not fit*'
    }

    It 'is the same on every run' {
        1, 2 | ForEach-Object {
            (Get-Study one-straggler | Invoke-TagModelFit Brownie1 | Test-TagModelFit).Overdispersion
        } | Get-Unique | Should -HaveCount 1
    }

    It 'keeps the true model best in <_>' -ForEach 'no-straggler', 'one-straggler' {
        $best = (Get-Study $_ |
            Invoke-TagModelFit Brownie1, Brownie3 -RecoveryRate Constant |
            Compare-TagModel -Criterion QAICc)[0]
        $best.Name | Should -Be Brownie1
        $best.CHat | Should -BeLessThan 1.5
    }

    It 'carries c-hat down the pipeline' {
        $fits = Get-TagExample LakeTrout | Invoke-TagModelFit Mixed, NonMixed -ReportingRate 0.18
        $rows = $fits | Compare-TagModel -CHat 2
        ($rows[0] | Get-Row M).StandardError | Assert-Near 0.0301 0.0001
        ($rows | Compare-TagModel -LikelihoodRatio).Statistic |
            Assert-Near ($fits[1].LogLikelihood - $fits[0].LogLikelihood) 1e-9
    }

    It 'doubts a mixing test of overdispersed counts, and takes c-hat' {
        Get-Study overdispersed-mixed | Test-TagMixing -ReportingRate 0.5 | Get-Warned |
            Should -BeLike '*overdispersion*-CHat*'
        $test = Get-Study overdispersed-mixed | Test-TagMixing -ReportingRate 0.5 -CHat 2
        $test.PValue | Assert-Near 0.041 0.0005
        $test.Warnings | Should -BeNullOrEmpty
    }
}
