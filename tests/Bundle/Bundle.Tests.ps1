# Unpacks each bundle outside the checkout, and uses it as a biologist would, with no .NET but its own.
BeforeDiscovery {
    $hasWine = Test-Path '/usr/lib/wine/wine64'
    $systems = @(
        @{ System = 'Linux'; Launcher = 'tagps'; CanRun = $true }
        @{ System = 'Windows'; Launcher = 'TagPS.cmd'; CanRun = $hasWine }
    )
}
BeforeAll {
    $Root = Convert-Path -LiteralPath "$PSScriptRoot/../.."
    $Bundles = Join-Path $Root 'out/bundles'
    $Parents = @{}
    $Folders = @{}
    foreach ($name in 'Linux', 'Windows') {
        $Parents[$name] = [IO.Directory]::CreateDirectory("$TestDrive/$name/Pêche (1) & co").FullName
        $Folders[$name] = Join-Path $Parents[$name] 'TagPS'
    }
    tar --extract --file "$Bundles/TagPS-linux-x64.tar.gz" --directory $Parents.Linux
    [IO.Compression.ZipFile]::ExtractToDirectory("$Bundles/TagPS-win-x64.zip", $Parents.Windows)
    $OwnHome = [IO.Directory]::CreateDirectory("$TestDrive/home").FullName

    function New-Folder { [IO.Directory]::CreateDirectory("$TestDrive/$(New-Guid)").FullName }

    function Get-Listing($Folder) {
        Get-ChildItem -LiteralPath $Folder -Recurse -Force |
            ForEach-Object { "$($_.FullName) $($_.LastWriteTimeUtc.Ticks)" }
    }

    # Gives what was printed, and leaves the exit code in $LASTEXITCODE.
    function Invoke-Launcher($System, $Folder, [string[]] $ArgumentList = @(), [string[]] $Typed = @()) {
        Push-Location -LiteralPath $Folder
        try {
            if ($System -eq 'Linux') {
                $bare = '-i', "HOME=$OwnHome", 'PATH=/usr/bin:/bin', 'DOTNET_ROOT=/nowhere', 'NO_COLOR=1', 'TERM=dumb'
                $Typed | env @bare timeout 120 (Join-Path $Folders.Linux 'tagps') @ArgumentList 2>&1
            }
            elseif ($Typed) {
                # Under Wine a program has no keyboard, so what is typed comes from a file.
                Set-Content -LiteralPath "$($Parents.Windows)/typed.txt" $Typed
                $command = '@call "%~dp0TagPS\TagPS.cmd" < "%~dp0typed.txt"'
                Set-Content -LiteralPath "$($Parents.Windows)/type.cmd" $command
                & "$PSScriptRoot/wine-run" 180 "$($Parents.Windows)/type.cmd" 2>&1
            }
            else {
                & "$PSScriptRoot/wine-run" 180 (Join-Path $Folders.Windows 'TagPS.cmd') @ArgumentList 2>&1
            }
        }
        finally { Pop-Location }
    }

    function Invoke-Script($System, $Script, $Folder = (New-Folder)) {
        Set-Content -LiteralPath "$Folder/script.ps1" "`$ErrorActionPreference = 'Stop'", $Script
        Invoke-Launcher $System $Folder '-NoProfile', '-NonInteractive', '-File', 'script.ps1'
    }

    $Estimates = @{}
}

Describe 'The archives' {
    It 'have the checksums that are published beside them' {
        $listed = Get-Content "$Bundles/SHA256SUMS"
        foreach ($name in 'TagPS-win-x64.zip', 'TagPS-linux-x64.tar.gz') {
            $listed | Should -Contain "$((Get-FileHash "$Bundles/$name").Hash)  $name"
        }
    }

    It 'keep the ZIP under 100 MB' {
        (Get-Item "$Bundles/TagPS-win-x64.zip").Length | Should -BeLessThan 100e6
    }

    It 'are not made from a package that differs from the one that is pinned' {
        $pinned = (Import-PowerShellDataFile "$Root/module/bundle/Packages.psd1").LibraryLicence
        $pinned.Sha256 = '0' * 64
        { & "$Root/module/bundle/build/Get-Package.ps1" @{ Altered = $pinned } (New-Folder) } |
            Should -Throw '*that is pinned*'
    }

    It 'hold none of the three libraries that may not be passed on, under any name' {
        $package = "$Root/out/staging/bundle/packages/PowerShell/tools/net10.0/any/win/runtimes/win-*"
        $forbidden = Get-Item $package | Get-ChildItem -Recurse -Filter 'microsoft.management.infrastructure*'
        $forbidden | Should -HaveCount 9
        $hashes = ($forbidden | Get-FileHash).Hash
        Get-ChildItem -LiteralPath @($Folders.Values) -Recurse -File |
            Where-Object { $_.Length -in $forbidden.Length -and (Get-FileHash -LiteralPath $_).Hash -in $hashes } |
            Should -BeNullOrEmpty
    }
}

Describe 'The bundle for <System>' -ForEach $systems {
    BeforeAll {
        $Bundle = $Folders[$System]
        $Before = Get-Listing $Bundle
    }

    It 'unpacks to one folder, with the launcher, the manual, the examples and the licences' {
        Get-ChildItem -LiteralPath $Parents[$System] -Name | Should -BeExactly 'TagPS'
        $wanted = $Launcher, 'Manual.html', 'docs/tutorial.html', 'examples/job/Invoke-TagJob.ps1',
            'licences/TagPS-notices.txt', 'licences/PowerShell-licence.txt', 'licences/dotnet-notices.txt'
        $wanted | Where-Object { -not (Test-Path -LiteralPath "$Bundle/$_") } | Should -BeNullOrEmpty
    }

    It 'has a manual whose links all lead somewhere' {
        $pages = Get-ChildItem -LiteralPath $Bundle, "$Bundle/docs" -Filter '*.html'
        $pages | Should -HaveCount (1 + @(Get-ChildItem "$Root/docs/*.md").Count)
        $broken = foreach ($page in $pages) {
            $links = [regex]::Matches([IO.File]::ReadAllText($page), '(?:href|src)="(?!https:)([^"#]*)#?([^"]*)"')
            foreach ($link in $links) {
                $file = $link.Groups[1].Value ? (Join-Path $page.DirectoryName $link.Groups[1].Value) : $page.FullName
                $anchor = $link.Groups[2].Value
                $isThere = Test-Path -LiteralPath $file
                if (-not $isThere -or ($anchor -and -not [IO.File]::ReadAllText($file).Contains("id=`"$anchor`""))) {
                    "$($page.Name): $link"
                }
            }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'has the module compiled ahead of time' {
        $libraries = Get-ChildItem -LiteralPath "$Bundle/pwsh/Modules/TagPS/lib"
        $libraries.Name | Should -Contain 'TagPS.Core.dll'
        foreach ($library in $libraries) {
            $reader = [Reflection.PortableExecutable.PEReader]::new($library.OpenRead())
            try { $reader.PEHeaders.CorHeader.ManagedNativeHeaderDirectory.Size | Should -BeGreaterThan 0 }
            finally { $reader.Dispose() }
        }
    }

    Context 'in use (for Windows, this needs Wine)' -Skip:(-not $CanRun) {
        It 'takes the tutorial from raw records to a Word report' {
            $blocks = [regex]::Matches((Get-Content "$Root/docs/tutorial.md" -Raw), '(?s)```powershell\n(.*?)```')
            $folder = New-Folder
            $printed = Invoke-Script $System ($blocks.ForEach{ $_.Groups[1].Value } -join "`n") $folder
            $LASTEXITCODE | Should -Be 0 -Because "$printed"

            $report = [IO.Compression.ZipFile]::OpenRead("$folder/report.docx")
            try {
                [IO.StreamReader]::new($report.GetEntry('word/document.xml').Open()).ReadToEnd() |
                    Should -Match 'Simulated study, 2018-2023'
                $report.Entries.Name -like '*.png' | Should -Not -BeNullOrEmpty
            }
            finally { $report.Dispose() }

            # The records were simulated with M = 0.2.
            $Estimates[$System] = Import-Csv "$folder/estimates.csv"
            $m = $Estimates[$System] | Where-Object { $_.Model -eq 'Mixed' -and $_.Name -eq 'M' }
            [double]$m.Lower -lt 0.2 -and [double]$m.Upper -gt 0.2 | Should -BeTrue
        }

        It 'runs on its own .NET and its own TagPS, and sends no telemetry' {
            $other = New-Item -ItemType Directory "$OwnHome/.local/share/powershell/Modules/TagPS" -Force
            Set-Content "$other/TagPS.psm1" 'function Get-TagExample { }'
            $printed = Invoke-Script $System '
                $bundle = Split-Path $PSHOME
                [object].Assembly.Location.StartsWith($bundle)
                (Get-Command Get-TagExample).Module.ModuleBase.StartsWith($bundle)
                $env:POWERSHELL_TELEMETRY_OPTOUT
                $env:POWERSHELL_UPDATECHECK
                (Get-ExecutionPolicy) -in "Bypass", "Unrestricted"'
            $printed | Should -Be 'True', 'True', '1', 'Off', 'True'
        }

        It 'opens a prompt with the module loaded, and three lines on where to start' {
            $typed = '"Loaded: $((Get-Module TagPS).Name -contains ''TagPS'')"', 'exit'
            $printed = @(Invoke-Launcher $System (New-Folder) -Typed $typed)
            $LASTEXITCODE | Should -Be 0
            $printed[0..2] -join ' ' | Should -BeLike '*about_TagPS*Invoke-TagModelFit*Manual.html*'
            "$printed" | Should -Match 'Loaded: True'
        }

        It 'runs a copy of the example job as the manual says, and gives its exit code' {
            $folder = New-Folder
            Copy-Item "$Root/module/data/simulated-records" "$folder/50% pêche" -Recurse
            Copy-Item -LiteralPath "$Bundle/examples" -Destination $folder -Recurse
            $script = "$folder/examples/job/Invoke-TagJob.ps1"
            Set-Content $script (Get-Content $script -Raw).Replace("= 'drop'", "= '50% pêche'")
            $job = '-NoProfile', '-NonInteractive', '-File', 'examples/job/Invoke-TagJob.ps1', '-OutputFolder', 'to me'
            $printed = Invoke-Launcher $System $folder $job
            $LASTEXITCODE | Should -Be 0 -Because "$printed"
            "$folder/to me/report.html" | Should -Exist

            Remove-Item "$folder/50% pêche/returns.csv"
            $null = Invoke-Launcher $System $folder $job
            $LASTEXITCODE | Should -Be 1

            $null = Invoke-Launcher $System $folder '-NoProfile', '-Command', 'exit 42'
            $LASTEXITCODE | Should -Be 42
        }

        It 'has written nothing into its own folder, which may therefore be read-only' {
            Compare-Object $Before (Get-Listing $Bundle) | Should -BeNullOrEmpty
        }
    }
}

Describe 'The two bundles (this needs Wine)' -Skip:(-not $hasWine) {
    It 'give the same estimates' {
        $Estimates.Linux.Count | Should -BeGreaterThan 20
        $Estimates.Windows.Name | Should -Be $Estimates.Linux.Name
        for ($i = 0; $i -lt $Estimates.Linux.Count; $i++) {
            foreach ($column in 'Estimate', 'StandardError', 'Lower', 'Upper') {
                # The two systems' exp and log may differ in the last digit.
                $difference = [double]$Estimates.Windows[$i].$column - [double]$Estimates.Linux[$i].$column
                [Math]::Abs($difference) | Should -BeLessThan 1e-9
            }
        }
    }
}

Describe 'The launcher for Windows (this needs Wine)' -Skip:(-not $hasWine) {
    It 'says to extract the ZIP when it is opened from inside it' {
        $alone = New-Folder
        Copy-Item -LiteralPath (Join-Path $Folders.Windows 'TagPS.cmd') $alone
        $printed = & "$PSScriptRoot/wine-run" 60 "$alone/TagPS.cmd" -NoProfile 2>&1
        $LASTEXITCODE | Should -Be 1
        "$printed" | Should -Match 'Extract All'
    }

    It 'says so when its path has a semicolon, from which .NET cannot start' {
        $odd = [IO.Directory]::CreateDirectory("$(New-Folder)/a;b/pwsh").Parent.FullName
        Copy-Item -LiteralPath (Join-Path $Folders.Windows 'TagPS.cmd') $odd
        Copy-Item -LiteralPath (Join-Path $Folders.Windows 'pwsh/pwsh.exe') "$odd/pwsh"
        Set-Content "$odd/../start.cmd" '@call "%~dp0a;b\TagPS.cmd" -NoProfile'
        $printed = & "$PSScriptRoot/wine-run" 60 "$odd/../start.cmd" 2>&1
        $LASTEXITCODE | Should -Be 1
        "$printed" | Should -Match 'semicolon in its path'
    }
}

Describe 'The launcher for Linux' {
    It 'says so when its path has a colon, from which .NET cannot start' {
        $odd = [IO.Directory]::CreateDirectory("$(New-Folder)/a:b").FullName
        [IO.File]::Copy((Join-Path $Folders.Linux 'tagps'), "$odd/tagps")
        $printed = sh "$odd/tagps" -NoProfile 2>&1
        $LASTEXITCODE | Should -Be 1
        "$printed" | Should -Match 'colon in its path'
    }
}
