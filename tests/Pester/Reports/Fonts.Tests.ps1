BeforeDiscovery {
    $canHideFonts = $IsLinux -and (Get-Command unshare -ErrorAction Ignore) -and
        (unshare --map-root-user --mount echo yes 2>$null)
}
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'A computer without fonts' -Skip:(-not $canHideFonts) {
    It 'refuses pictures of pixels, and writes the other formats' {
        $folder = New-Item "$TestDrive/written" -ItemType Directory
        Set-Content "$TestDrive/draw.ps1" @"
            Import-Module '$Manifest'
            Set-Location '$folder'
            `$fit = Get-TagExample LakeTrout | Invoke-TagModelFit Brownie1
            try { `$fit | Export-TagPlot plot.png } catch { `$_.FullyQualifiedErrorId }
            try { `$fit | Export-TagReport report.docx } catch { `$_.FullyQualifiedErrorId }
            `$fit | Export-TagPlot plot.svg
            `$fit | Export-TagReport report.html
"@
        # The empty folders that cover the fonts are seen by the child process alone.
        $hide = 'for f in /usr/share/fonts /usr/local/share/fonts ~/.fonts ~/.local/share/fonts; ' +
            'do [ ! -d $f ] || mount -t tmpfs none $f; done; exec "$@"'
        $program = [Environment]::ProcessPath
        $pwsh = (Split-Path $program -Leaf) -eq 'dotnet' ? ($program, "$PSHOME/pwsh.dll") : $program
        $errors = unshare --map-root-user --mount sh -c $hide sh $pwsh -NoProfile -File "$TestDrive/draw.ps1"

        $errors -replace ',.*' | Should -Be NoFonts, NoFonts
        (Get-ChildItem $folder -Force).Name | Should -Be plot.svg, report.html
    }
}
