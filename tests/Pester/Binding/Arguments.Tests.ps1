BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Arguments' {
    BeforeAll { . "$PSScriptRoot/../Support/MisleadingStudies.ps1" }

    It 'sees properties that were changed with Add-Member' {
        $records = Get-TagExample SimulatedRecords
        $first = ($records | Where-Object Region)[0].Region
        $records |
            Where-Object Region |
            ForEach-Object { $_ | Add-Member -Force NoteProperty Region ($_.Region -eq $first ? 'Here' : 'There') }
        ($records | Test-TagMixing)[0].DegreesOfFreedom | Should -Be 1
        $records | Add-Member -Force NoteProperty Age 3
        (ConvertTo-RecoveryMatrix -InputObject ([TagPS.Data.TagRecord[]] $records)).Ages | Should -Be 3
    }

    It 'refuses a decimal comma in <_>' -ForEach @(
        { $Trout | Invoke-TagModelFit @Published | Get-TagEstimate -CHat '1,5' }
        { $Trout | Invoke-TagModelFit @Published -SheddingRate '0,01' }
        { $Trout | Invoke-TagModelFit @Published -ReleaseTime '0,5' }
        { $Trout | Invoke-TagModelFit @Published -Start @{ NaturalMortality = '0,2' } }
        { $Trout | Invoke-TagModelFit @Published | Get-TagEstimate -Level 0, 95 }
    ) {
        $_ | Should -Throw -ExpectedMessage '*comma*'
    }

    It 'guards every parameter that takes fractions' {
        $open = (Get-Command -Module TagPS).Parameters.Values |
            Where-Object {
                $_.ParameterType -in [double], [double[]],
                    [Nullable[double]] -and 'PlainNumberAttribute' -notin $_.Attributes.TypeId.Name
            }
        $open.Name | Should -BeNullOrEmpty
    }

    It 'refuses a seed when nothing is random' {
        $fit = $Trout | Invoke-TagModelFit @Published
        { $fit | Get-TagEstimate -Seed 2 } | Assert-Refused UnusedSetting '*-Seed*Bootstrap*'
        { $fit | Test-TagModelFit -Seed 2 } | Assert-Refused UnusedSetting '*-Seed*Bootstrap*'
    }

    It 'gives one error for records piped to <_>' -ForEach 'Invoke-TagModelFit', 'Get-TagEstimate',
        'Select-RecoveryMatrix', 'Compare-TagModel', 'Test-TagModelFit' {
        $command = $_
        $errors = try { Get-TagExample SimulatedRecords | & $command 2>&1 } catch { $_ }
        $errors | Should -HaveCount 1
        "$errors" | Should -BeLike '*ConvertTo-RecoveryMatrix*'
    }

    It 'gives one error for fits that have been through a job' {
        $Trout | Invoke-TagModelFit Brownie1, Brownie2 | Export-Clixml "$TestDrive/fits.xml" -Depth 1
        $errors = try { Import-Clixml "$TestDrive/fits.xml" | Get-TagEstimate 2>&1 } catch { $_ }
        $errors | Should -HaveCount 1
        "$errors" | Should -BeLike '*Export-TagFit*'
    }
}
