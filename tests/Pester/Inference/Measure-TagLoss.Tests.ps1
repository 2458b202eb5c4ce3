BeforeAll { . "$PSScriptRoot/../Support/Common.ps1" }

Describe 'Double tags' {
    BeforeAll {
        $Records = Get-TagExample SimulatedDoubleTagRecords
    }

    It 'finds the simulated loss, with the other rates and alone' {
        $together = $Records |
            ConvertTo-RecoveryMatrix -ByTagCount |
            Invoke-TagModelFit -ReportingRate 0.5 |
            Get-TagEstimate -Parameter TagRetention, SheddingRate
        foreach ($rows in $together, ($Records | Measure-TagLoss)) {
            $rows[0] | Assert-Covers 0.9
            $rows[1] | Assert-Covers 0.15
        }
    }

    It 'warns when the counts hide a loss that the records show' {
        foreach ($data in ($Records | ConvertTo-RecoveryMatrix), (Get-TagExample SimulatedDoubleTags |
            Select-RecoveryMatrix -PoolGroups TagsAtRelease)) {
            "$(($data | Invoke-TagModelFit -ReportingRate 0.5 -WarningAction Ignore).Warnings)" |
                Should -BeLike '*had lost a tag*-ByTagCount*'
        }
    }

    It 'does not take death from tagging for tag loss' {
        $fit = $Records |
            ConvertTo-RecoveryMatrix |
            Invoke-TagModelFit -ReportingRate 0.5 -TaggingSurvival 0.9 -WarningAction Ignore
        "$($fit.Warnings)" | Should -BeLike '*takes no tag as lost*'
    }

    It 'keeps the tags that came back through Export-Csv' {
        Set-Content "$TestDrive/out.csv" "Tag1,Tag2,RelDate`n1,2,2020`n3,4,2020`n5,,2020`n6,7,2020"
        Set-Content "$TestDrive/back.csv" "Tag1,Tag2,RecDate`n1,2,2020`n,4,2020`n5,,2020"
        Import-TagRecord "$TestDrive/out.csv" -RecoveryPath "$TestDrive/back.csv" | Export-Csv "$TestDrive/all.csv"
        $expected = "Year,TagsAtRelease,TagsAtRecovery,Tagged,2020`n2020,1,1,1,1`n2020,2,1,3,1`n2020,2,2,3,1" |
            Import-RecoveryMatrix
        (ConvertTo-RecoveryMatrix -Path "$TestDrive/all.csv" -ByTagCount).Hash | Should -Be $expected.Hash
    }

    It 'takes rows of times and counts' {
        $rows = [pscustomobject]@{
            YearsAtLarge   = 2
            TagsAtRecovery = 2
            Count          = 60
        }, [pscustomobject]@{ YearsAtLarge = 2; TagsAtRecovery = 1; Count = 40 }
        ($rows | Measure-TagLoss -TagRetention 1)[1].Estimate | Assert-Near (-[Math]::Log(0.75) / 2) 1e-9
    }

    It 'says that a matrix has no exact times' {
        { Get-TagExample SimulatedDoubleTags | Measure-TagLoss } | Assert-Refused InvalidInput '*records*'
    }

    It 'measures shedding twice as well with four times the double tags' {
        $loss = @{ TagRetention = 0.9; SheddingRate = 0.15 }
        $truth = New-TagModel -FishingMortality 0.3 -NaturalMortality 0.2 -ReportingRate 0.5 @loss
        $rows = 100, 400 |
            ForEach-Object { New-TagScenario $truth -DoubleTagged $_ -Years 5 } |
            Measure-TagScenario -Parameter SheddingRate
        $rows[1].Scenario | Should -BeLike '*L 0.15*2,000 with two tags*'
        $rows[0].RelativeSE / $rows[1].RelativeSE | Assert-Near 2 1e-4
    }
}
