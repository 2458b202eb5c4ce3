BeforeDiscovery {
    $root = Convert-Path -LiteralPath "$PSScriptRoot/../../.."
    $files = @(
        Get-Item -LiteralPath "$root/README.md"
        Get-ChildItem -LiteralPath "$root/docs" -Filter '*.md' -Recurse
    )
    $pages = $files | ForEach-Object { @{ Page = $_.FullName; Title = [IO.Path]::GetRelativePath($root, $_) } }
}
BeforeAll {
    # A page is read as HTML, so that what only looks like a link or a heading, in a block of code, is left out.
    function Find-InPage($Page, $Pattern) {
        $html = (ConvertFrom-Markdown -LiteralPath $Page).Html
        foreach ($match in [regex]::Matches($html, $Pattern)) {
            [Net.WebUtility]::HtmlDecode($match.Groups[1].Value -replace '<[^>]+>')
        }
    }

    # GitHub lowers the case, drops punctuation, puts a hyphen for each space, and numbers the repeats.
    function Get-Anchor($Page) {
        $repeats = @{}
        foreach ($heading in Find-InPage $Page '<h[1-6][^>]*>(.*?)</h[1-6]>') {
            $anchor = $heading.ToLowerInvariant() -replace '[^\p{L}\p{M}\p{N}_ -]' -replace ' ', '-'
            $repeats[$anchor] ? "$anchor-$($repeats[$anchor])" : $anchor
            $repeats[$anchor]++
        }
    }

    # The case must match, as it must on GitHub, even where the file system does not mind.
    function Resolve-Exactly($Folder, $RelativePath) {
        $path = $Folder
        foreach ($name in $RelativePath -split '/' -ne '' -ne '.') {
            $isThere = $name -eq '..' -or $name -cin (Get-ChildItem -LiteralPath $path -Force -Name)
            if (-not $isThere) { return }
            $path = Convert-Path -LiteralPath (Join-Path $path $name)
        }
        $path
    }

    function Test-Link($Page, $Link) {
        if ($Link -match '^[a-z]+:') { return $Link -match '^https?://[\w-]+(\.[\w-]+)+([/?#]\S*)?$' }

        $file = [uri]::UnescapeDataString($Link -replace '#.*')
        $anchor = [uri]::UnescapeDataString($Link -replace '^[^#]*#?')
        $target = $file ? (Resolve-Exactly (Split-Path $Page) $file) : $Page
        if (-not $Link -or -not $target) { return $false }
        if (-not $anchor) { return $true }

        if (-not $Anchors.ContainsKey($target)) { $Anchors[$target] = @(Get-Anchor $target) }
        $anchor -cin $Anchors[$target]
    }

    function Get-BrokenLink($Page) {
        Find-InPage $Page '<(?:a|img) [^>]*?(?:href|src)="([^"]*)"' | Where-Object { -not (Test-Link $Page $_) }
    }

    $Anchors = @{}
}

Describe 'Links' {
    It 'all lead somewhere in <Title>' -ForEach $pages {
        Get-BrokenLink $Page | Should -BeNullOrEmpty
    }

    It 'are found out when they do not' {
        $sound = '#whats--chat-in-10', '#again-1', 'page.md#again', './page.md', 'https://example.org/a#b'
        $broken = '#again-2', '#Again', '#comment', 'Page.md', 'gone.md', 'https:/example.org'
        Set-Content "$TestDrive/page.md" @(
            '# What''s `-CHat` in 1.0?', '## Again', '## Again'
            '```', '# Comment', '[code](code.md)', '```'
            $sound + $broken | ForEach-Object { "[link]($_)" }
            '![picture](gone.png)'
        )
        Get-BrokenLink "$TestDrive/page.md" | Should -BeExactly ($broken + 'gone.png')
    }
}
