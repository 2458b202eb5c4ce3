BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Export-TagFit' {
    It 'saves fits that can be compared with new ones' {
        $saved = $Trout | Invoke-TagModelFit @Published | Export-TagFit "$TestDrive/fits.json" -PassThru | Import-TagFit
        ($saved, ($Trout | Invoke-TagModelFit NonMixed @Published) | Test-TagMixing).Statistic | Assert-Near 1.61 0.005
    }
}
