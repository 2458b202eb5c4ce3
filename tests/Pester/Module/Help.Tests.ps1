BeforeDiscovery {
    $commands = (Import-PowerShellDataFile "$PSScriptRoot/../../../module/TagPS.psd1").CmdletsToExport
    $pages = Get-ChildItem "$PSScriptRoot/../../../README.md", "$PSScriptRoot/../../../docs/*.md" -Exclude cmdlets.md |
        Where-Object { Select-String -LiteralPath $_ -Pattern '^```powershell' -Quiet } |
        ForEach-Object { @{ Page = $_.FullName; Title = $_.Name } }
}
BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"

    function Invoke-Sample($Code) {
        $Code | Should -Not -BeNullOrEmpty
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        try {
            $ErrorActionPreference = 'Stop'
            $WarningPreference = 'SilentlyContinue'
            $output = & ([scriptblock]::Create($Code)) | Out-String
            "$output$(Get-ChildItem)" | Should -Not -BeNullOrEmpty
        }
        finally { Pop-Location }
    }
}

Describe 'The help of <_>' -ForEach $commands {
    BeforeAll {
        $command = Get-Command $_
        $help = Get-Help $_ -Full
    }

    It 'has a description, and every parameter' {
        "$($help.description.Text)" | Should -Not -BeNullOrEmpty
        $documented = ($help.parameters.parameter | Where-Object { "$($_.description.Text)".Trim() }).name
        $command.Parameters.Keys |
            Where-Object { $_ -notin $documented -and $_ -notin [Management.Automation.Cmdlet]::CommonParameters } |
            Should -BeNullOrEmpty
    }

    It 'has examples that run' {
        $help.examples.example | Should -Not -BeNullOrEmpty
        $help.examples.example | ForEach-Object { Invoke-Sample $_.code }
    }
}

Describe 'The manual' {
    It 'has a tour that runs' {
        Invoke-Sample ((Get-Help about_TagPS) -split '\r?\n' -match '^ +PS> ' -replace '^ +PS> ' -join "`n")
    }

    It 'has PowerShell that runs in <Title>' -ForEach $pages {
        Invoke-Sample ([regex]::Matches((Get-Content $Page -Raw), '(?s)```powershell(.*?)```').ForEach({
            $_.Groups[1].Value
        }) -join "`n")
    }

    It 'has the reference page that the help gives; build.ps1 Docs renews it' {
        Get-Content "$Root/docs/cmdlets.md" | Should -Be (Get-Content "$Root/out/cmdlets.md")
    }
}
