BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Get-TagExample' {
    It 'lists its data sets with sources, and loads each' {
        $examples = Get-TagExample
        $examples | Where-Object { -not $_.Source } | Should -BeNullOrEmpty
        $examples | ForEach-Object { Get-TagExample $_.Name -ErrorAction Stop | Should -Not -BeNullOrEmpty }
    }

    It 'lists the names when one is wrong' {
        { Get-TagExample Trout } | Assert-Refused UnknownName '*LakeTrout*'
    }
}
