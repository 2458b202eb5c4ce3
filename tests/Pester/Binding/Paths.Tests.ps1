BeforeDiscovery {
    $hasShare = $IsWindows -and $env:TAGPS_UNDER_WINE
    $exports = @(
        @{ Command = 'Export-RecoveryMatrix'; Name = 'open.csv' }
        @{ Command = 'Export-RecoveryMatrix'; Name = 'open.xlsx' }
        @{ Command = 'Export-TagReport'; Name = 'open.docx' }
        @{ Command = 'Export-TagFit'; Name = 'open.json' }
    )
}
BeforeAll {
    . "$PSScriptRoot/../Support/Common.ps1"
    $Fit = $Trout | Invoke-TagModelFit @Published
    $Records = Get-TagExample | Where-Object Name -EQ SimulatedRecords

    function New-Folder { (New-Item -ItemType Directory -Path (Join-Path $TestDrive (New-Guid))).FullName }

    # As Word and Excel hold a file: others may read it, and nothing more.
    function Use-OpenFile($Path, $Action) {
        $file = [IO.File]::Open($Path, 'Open', 'ReadWrite', 'Read')
        try { & $Action }
        finally { $file.Dispose() }
    }
}

Describe 'A path as people paste it' {
    It 'is read and written without <What>' -ForEach @(
        @{ What = 'the quotes of Copy as path'; Pattern = '"{0}"' }
        @{ What = 'curly quotes from an email'; Pattern = "`u{201C}{0}`u{201D}" }
        @{ What = 'the hidden mark from the Properties window'; Pattern = "`u{202A}{0}" }
        @{ What = 'spaces around its quotes'; Pattern = ' "{0}" ' }
    ) {
        $folder = New-Folder
        $pasted = $Pattern -f (Join-Path $folder 'lake trout.csv')
        $Trout | Export-RecoveryMatrix $pasted
        Get-ChildItem -LiteralPath $folder -Name | Should -BeExactly 'lake trout.csv'
        Import-RecoveryMatrix $pasted | Should -Be $Trout
        Import-RecoveryMatrix -LiteralPath $pasted | Should -Be $Trout
        $pasted | Import-RecoveryMatrix | Should -Be $Trout
        Import-RecoveryMatrix ($Pattern -f (Join-Path $folder '*.csv')) | Should -Be $Trout

        $Fit | Export-TagPlot ($Pattern -f (Join-Path $folder 'trout.svg'))
        Join-Path $folder 'trout.svg' | Should -Exist
    }

    It 'serves for both files of records' {
        $matrix = ConvertTo-RecoveryMatrix -Path "`"$($Records.Path)`"" -RecoveryPath "`"$($Records.RecoveryPath)`""
        $matrix.TotalTagged | Should -Be 2400
    }

    It 'says that a scheduled job has no mapped drives' {
        { Import-RecoveryMatrix 'Q:\tags\trout.csv' } | Assert-Refused InvalidPath '*scheduled job*\\server\share*'
    }

    It 'may be longer than 260 characters' {
        $folder = [IO.Directory]::CreateDirectory((Join-Path (New-Folder) ('a' * 100) ('b' * 100) ('c' * 100)))
        $path = Join-Path $folder.FullName 'trout.xlsx'
        $Trout | Export-RecoveryMatrix $path
        $Trout | Export-RecoveryMatrix $path -Force
        Import-RecoveryMatrix $path | Should -Be $Trout
    }
}

Describe 'A pattern' {
    It 'passes over the file that Excel keeps beside an open workbook' {
        $folder = New-Folder
        $Trout | Export-RecoveryMatrix "$folder/trout.xlsx"
        Set-Content -LiteralPath "$folder/~`$trout.xlsx" 'The name of whoever has it open'
        Import-RecoveryMatrix "$folder/*.xlsx" -ErrorAction Stop | Should -Be $Trout
    }
}

Describe 'One file that is named twice' {
    It 'is read once when <How>' -ForEach @(
        @{ How = 'the names are the same'; Second = 'tags.csv' }
        @{ How = 'one name goes by way of another folder'; Second = 'inner/../tags.csv' }
        if ($IsWindows) { @{ How = 'the names differ in case'; Second = 'TAGS.csv' } }
    ) {
        $folder = New-Folder
        Copy-Item -LiteralPath $Records.Path "$folder/tags.csv"
        $twice = "$folder/tags.csv", "$folder/$Second"
        (ConvertTo-RecoveryMatrix -Path $twice -RecoveryPath $Records.RecoveryPath).TotalTagged | Should -Be 2400

        Set-Content -LiteralPath "$folder/tags.csv" 'YearsAtLarge,TwoTags,OneTag', '0.5,80,20', '1.5,40,25', '2.5,15,20'
        $once = Measure-TagLoss -Path "$folder/tags.csv"
        (Measure-TagLoss -Path $twice).StandardError | Should -Be $once.StandardError
    }
}

Describe 'On Linux' -Skip:$IsWindows {
    It 'a name may hold the time of day' {
        Push-Location -LiteralPath (New-Folder)
        try {
            $Trout | Export-RecoveryMatrix 'run 12:30.csv'
            Import-RecoveryMatrix 'run 12:30.csv' | Should -Be $Trout
        }
        finally { Pop-Location }
    }
}

Describe 'On Windows' -Skip:(-not $IsWindows) {
    It 'the name <Name> is refused for what it is, and nothing is written' -ForEach @(
        @{ Name = 'a?.csv'; Reason = "forbids the character '`?'" }
        @{ Name = 'a|b.csv'; Reason = "forbids the character '|'" }
        @{ Name = 'run 12:30.csv'; Reason = "forbids the character ':'" }
        @{ Name = '.\run 12:30.csv'; Reason = "forbids the character ':'" }
        @{ Name = 'con.csv'; Reason = "forbids the name 'con'" }
        @{ Name = 'Aux\trout.csv'; Reason = "forbids the name 'Aux'" }
    ) {
        $folder = New-Folder
        Push-Location -LiteralPath $folder
        try { { $Trout | Export-RecoveryMatrix $Name } | Assert-Refused InvalidPath "*Windows $Reason*" }
        finally { Pop-Location }
        Get-ChildItem -LiteralPath $folder -Force | Should -BeNullOrEmpty
    }

    It '<Command> leaves <Name> whole while Office has it open, and says so' -ForEach $exports {
        $folder = New-Folder
        $path = Join-Path $folder $Name
        $item = $Command -eq 'Export-RecoveryMatrix' ? $Trout : $Fit
        Set-Content -LiteralPath $path 'The old file'
        Use-OpenFile $path {
            { $item | & $Command $path -Force } | Assert-Refused FileUnwritable '*open in another program*'
        }
        Get-Content -LiteralPath $path | Should -Be 'The old file'
        Get-ChildItem -LiteralPath $folder -Force -Name | Should -Be $Name

        $item | & $Command $path -Force
        (Get-Item -LiteralPath $path).Length | Should -BeGreaterThan 100
        Get-ChildItem -LiteralPath $folder -Force -Name | Should -Be $Name
    }

    It 'a <_> file is read while Excel has it open' -ForEach '.csv', '.xlsx' {
        $path = Join-Path (New-Folder) "trout$_"
        $Trout | Export-RecoveryMatrix $path
        Use-OpenFile $path { Import-RecoveryMatrix $path } | Should -Be $Trout
    }

    It 'a file that another program keeps to itself is named as such' {
        $path = Join-Path (New-Folder) 'trout.csv'
        $Trout | Export-RecoveryMatrix $path
        $file = [IO.File]::Open($path, 'Open', 'ReadWrite', 'None')
        try { { Import-RecoveryMatrix $path } | Assert-Refused FileUnreadable '*open in another program*' }
        finally { $file.Dispose() }
    }

    It 'a network path is read and written (needs the share that is set up under Wine)' -Skip:(-not $hasShare) {
        $folder = [IO.Directory]::CreateDirectory("\\server\share\$(New-Guid)").FullName
        try {
            $Trout | Export-RecoveryMatrix "$folder\trout.csv"
            $Trout | Export-RecoveryMatrix "$folder\trout.csv" -Force
            Import-RecoveryMatrix "$folder\*.csv" | Should -Be $Trout
            { Import-RecoveryMatrix '\\server\closed\trout.csv' } |
                Assert-Refused FileNotFound '*\\server\closed cannot be reached*'
        }
        finally { [IO.Directory]::Delete($folder, $true) }
    }
}
