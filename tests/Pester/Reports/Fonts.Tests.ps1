BeforeDiscovery {
    $canHideFonts = $IsLinux -and (Get-Command unshare -ErrorAction Ignore) -and
        (unshare --map-root-user --mount echo yes 2>$null)
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'A computer without fonts (needs Linux, to hide them)' -Skip:(-not $canHideFonts) {
    It 'draws the same picture as one with fonts, and writes a Word report' {
        $folder = New-Item "$TestDrive/written" -ItemType Directory
        Set-Content "$TestDrive/draw.ps1" @"
            Import-Module '$Manifest'
            Set-Location '$folder'
            `$fit = Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1
            `$fit | Export-TagPlot plot.png
            `$fit | Export-TagReport report.docx
"@
        # The empty folders that cover the fonts are seen by the child process alone.
        $hide = 'for f in /usr/share/fonts /usr/local/share/fonts ~/.fonts ~/.local/share/fonts; ' +
            'do [ ! -d $f ] || mount -t tmpfs none $f; done; exec "$@"'
        $program = [Environment]::ProcessPath
        $pwsh = (Split-Path $program -Leaf) -eq 'dotnet' ? ($program, "$PSHOME/pwsh.dll") : $program
        unshare --map-root-user --mount sh -c $hide sh $pwsh -NoProfile -File "$TestDrive/draw.ps1"

        Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1 | Export-TagPlot "$TestDrive/with fonts.png"
        (Get-FileHash "$folder/plot.png").Hash | Should -Be (Get-FileHash "$TestDrive/with fonts.png").Hash
        "$folder/report.docx" | Should -Exist
    }
}
