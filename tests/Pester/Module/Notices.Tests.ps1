BeforeDiscovery {
    $libraries = (Get-ChildItem "$PSScriptRoot/../../../out/TagPS/lib" -Exclude TagPS*).BaseName
}
BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Notices = Get-Content "$Root/out/TagPS/THIRD-PARTY-NOTICES.txt" -Raw

    # A few words from the body of each licence, which show that its text is there and not only its name.
    $Wording = @{
        'MIT License'            = 'sublicense, and/or sell copies of the Software'
        'Apache License 2.0'     = 'END OF TERMS AND CONDITIONS'
        'Unicode License V3'     = 'copy of data files and any associated documentation'
        'BSD License'            = 'Redistributions in binary form must reproduce'
        'SIL Open Font License'  = 'Neither the Font Software nor any of its individual'
        'CERN Permission Notice' = 'CERN makes no representations'
    }

    # An entry starts at the margin with its name, and may go on in indented lines.
    function Get-Licence($Name) {
        $pattern = '(?m)^' + [regex]::Escape($Name) + ' .*(\n +\S.*)*'
        foreach ($entry in [regex]::Matches($Notices, $pattern).Value | Where-Object { $_ -match 'Under the' }) {
            [regex]::Match($entry, 'Under the (.+?)( \(|\.\s*$)').Groups[1].Value
        }
    }

    function Assert-Printed($Licence) {
        $Licence | Should -BeIn @($Wording.Keys)
        $Notices.Contains($Wording[$Licence]) | Should -BeTrue -Because "the $Licence must be given in full"
    }

    function Join-Lines($Text) { $Text.Trim() -replace '\s+', ' ' }
}

Describe 'The notices' {
    It 'name <_> with its licence, and give that in full' -ForEach $libraries {
        $licence = Get-Licence $_
        $licence | Should -HaveCount 1
        Assert-Printed $licence
    }

    It 'give the licences of the work of others in <Library>' -ForEach @(
        @{ Library = 'ChartForgeX'; Expected = 'Unicode License V3' }
        @{ Library = 'TagPS.Core'; Expected = 'SIL Open Font License' }
        @{ Library = 'MathNet.Numerics'; Expected = 'BSD License', 'CERN Permission Notice' }
    ) {
        Get-Licence "In $Library" | Should -Be $Expected
        $Expected | ForEach-Object { Assert-Printed $_ }
    }

    It 'hold, word for word, the licences that come with the version of ChartForgeX that is shipped' {
        $version = [Reflection.AssemblyName]::GetAssemblyName("$Root/out/TagPS/lib/ChartForgeX.dll").Version.ToString(3)
        $files = Get-ChildItem (Join-Path $env:TAGPS_TEST_PACKAGES "chartforgex/$version/licenses")
        $files | Should -Not -BeNullOrEmpty
        foreach ($file in $files) {
            $licence = Join-Lines (Get-Content $file -Raw)
            (Join-Lines $Notices).Contains($licence) | Should -BeTrue -Because "$($file.Name) must be shipped"
        }
    }
}
