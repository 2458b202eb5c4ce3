# These tests build in a fresh copy of the checkout, and use a home folder of their own. On Windows the user's module
# folder cannot be redirected, and the 7.4 test host has no PSResourceGet, so they are skipped there.
BeforeDiscovery { $cannot = $IsWindows -or -not (Test-Path "$PSHOME/Modules/Microsoft.PowerShell.PSResourceGet") }
BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'A fresh clone (needs Linux, the .NET SDK and PSResourceGet)' -Skip:$cannot {
    BeforeAll {
        function Invoke-AtHome($Name, $Script) {
            $saved = Get-Item Env:HOME, Env:XDG_*, Env:PSModulePath, Env:NUGET_PACKAGES -ErrorAction Ignore
            try {
                $saved | Remove-Item
                $env:HOME = New-Item -ItemType Directory "$TestDrive/$Name" -Force
                $env:NUGET_PACKAGES = $env:TAGPS_TEST_PACKAGES
                Invoke-NewProcess "Set-Location `$HOME; $Script"
            }
            finally {
                $env:NUGET_PACKAGES = $null
                $saved | ForEach-Object { Set-Item "Env:$($_.Name)" $_.Value }
            }
        }

        $clone = New-Item -ItemType Directory "$TestDrive/clone"
        Get-ChildItem $Root -Force -Exclude .git, out, tests | Copy-Item -Destination $clone -Recurse
        Get-ChildItem $clone -Recurse -Directory -Include bin, obj | Remove-Item -Recurse -Force
        $null = Invoke-AtHome installed "& '$clone/build.ps1' Pack, Install"
        Move-Item "$clone/out/packages" "$TestDrive/repository"
        Remove-Item $clone -Recurse -Force
        $MainJob = '$trout = Get-TagExample LakeTrout | Select-RecoveryMatrix -ToYear 1964
            ($trout | Invoke-TagModelFit -ReportingRate 0.18 -Season 0, 1).LogLikelihood -as [int]
            (Get-Help Invoke-TagModelFit).examples.example.Count -gt 0
            Test-Path (Join-Path (Get-Module TagPS).ModuleBase THIRD-PARTY-NOTICES.txt)'
    }

    It 'installs for the current user, and then loads by itself' {
        Invoke-AtHome installed $MainJob | Should -Be '-2101', 'True', 'True'
    }

    It 'makes a package that Install-PSResource installs into a clean home' {
        Invoke-AtHome clean "Register-PSResourceRepository Folder '$TestDrive/repository' -Trusted
            Install-PSResource TagPS -Repository Folder -Quiet"
        Invoke-AtHome clean $MainJob | Should -Be '-2101', 'True', 'True'
    }
}

Describe 'The package' {
    It 'has a notice for every library that it ships' {
        $notices = Get-Content "$Root/out/TagPS/THIRD-PARTY-NOTICES.txt" -Raw
        (Get-ChildItem "$Root/out/TagPS/lib" -Exclude TagPS*).BaseName |
            ForEach-Object { $notices | Should -Match "(?m)^$_ " }
    }

    It 'has the version of its library' {
        (Get-Module TagPS | Where-Object ModuleType -EQ Script).Version |
            Should -Be ([TagPS.Data.RecoveryMatrix].Assembly.GetName().Version.ToString(3))
    }

    It 'can be used from plain C# (needs the .NET SDK, which Wine lacks)' -Skip:([bool]$env:TAGPS_UNDER_WINE) {
        dotnet run --project "$Root/examples/csharp" --configuration Release | Out-String |
            Should -Match '0[.,]0421 to 0[.,]1804'
    }
}
