BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"

    function Get-Completion($Text) {
        $completion = [Management.Automation.CommandCompletion]::CompleteInput($Text, $Text.Length, $null)
        $completion.CompletionMatches.CompletionText
    }
}

Describe 'Completion from the data' {
    BeforeAll { $Groups = Get-TagExample SimulatedGroups }

    It 'completes <Text>' -ForEach @(
        @{ Text = "`$Groups | Invoke-TagModelFit -FishingMortality 'Year + S"; Expected = "'Year + Sex'" }
        @{ Text = "`$Groups | Invoke-TagModelFit -FishingMortality 'Lake(North; W"; Expected = "'Lake(North; West'" }
        @{ Text = "New-TagModel -Covariate @{ Heat = 1 } -Survival 'Trend(H"; Expected = "'Trend(Heat)'" }
    ) {
        $global:Groups = $Groups
        try { Get-Completion $Text | Should -Be $Expected }
        finally { Remove-Variable Groups -Scope Global }
    }
}

Describe 'Completion' {
    It 'completes <Text>' -ForEach @(
        @{ Text = 'Invoke-TagModelFit -Model Brownie0'; Expected = 'Brownie0', 'Brownie0Prime' }
        @{ Text = 'New-TagModel -Season Mid'; Expected = 'MidYear' }
        @{ Text = 'Get-TagExample LakeTroutU'; Expected = 'LakeTroutUnmixed' }
        @{ Text = 'Get-TagEstimate -Parameter Nat'; Expected = 'NaturalMortality' }
    ) {
        Get-Completion $Text | Should -Be $Expected
    }
}
