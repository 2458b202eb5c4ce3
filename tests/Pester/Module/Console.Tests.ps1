BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    function Find-NotAscii([Parameter(ValueFromPipeline)] $Line) { @($input) -cmatch '[^\x00-\x7F]' }
}

# The console of Windows, and the log of a scheduled job, show a question mark for anything else.
Describe 'What TagPS prints is plain ASCII' {
    It 'in its help and its views' {
        Get-ChildItem "$Root/out/TagPS/en-US", "$Root/out/TagPS/TagPS.Format.ps1xml" -File |
            Get-Content |
            Find-NotAscii |
            Should -BeNullOrEmpty
    }

    It 'in an analysis with a reporting rate, overdispersion and warnings' {
        $shown = & {
            $fits = $Trout | Invoke-TagModelFit Mixed, NonMixed, Seber
            $fit = $Trout | Invoke-TagModelFit -ReportingRate "0.18 `u{B1} 0.04"
            $fits
            $fit
            $fit | Test-TagModelFit
            $fits | Compare-TagModel -CHat 2
            $fit | Get-TagEstimate | Format-List
            $fit | New-TagScenario | Measure-TagScenario
            Get-TagExample
        } 3>&1 | Get-Screen
        $shown -match 'lambda' | Should -Not -BeNullOrEmpty
        $shown | Find-NotAscii | Should -BeNullOrEmpty
    }
}
