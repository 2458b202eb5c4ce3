BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Get-TagResidual' {
    BeforeAll { $Fits = $Trout | Invoke-TagModelFit Mixed, NonMixed @Published }

    It 'gives a row for each cell' {
        $cells = $Fits[0] | Get-TagResidual
        $cells | Should -HaveCount 15
        $cells[1].ReleaseYear, $cells[1].RecoveryYear, $cells[1].Observed | Should -Be 1960, 1961, 44
    }
}
