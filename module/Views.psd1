# How objects print. The build turns this into TagPS.Format.ps1xml.
#
# A Text view calls the object's ToText. A copy from a job or Import-Clixml has no methods, and lists its Copy items.
# A column or list item is 'Property', 'Property:Format', 'Label=Property:Format' or 'Label={ script }'.
# A format is one of .NET's, or one of these:
#   Rate       keeps small values such as catchabilities readable
#   Name       wraps a long name
#   Text       wraps at a greater width
#   Lines      puts each item of a list on a line
#   Cautioned  adds to an estimate's status the first of its Cautions that the status does not tell, and counts the rest
#
# A table with wrapped text gives its Widths, or PowerShell would make room for it all and drop the last columns.
# A property that is often empty shares a column with another, so that no table has an empty column.
@{
    Text   = @(
        @{ Type = 'TagPS.Finding'; Copy = 'Kind', 'Subject', 'Text:Text', 'Cure:Text' }
        @{
            Type = 'TagPS.Data.RecoveryMatrix'
            Copy = 'Name', 'FirstYear', 'LastYear', 'TotalTagged', 'TotalRecovered', 'Groups:Lines', 'Regions:Lines'
        }
        @{
            Type = 'TagPS.Data.DataAccount'
            Copy = 'RowsRead', 'RowsCounted', 'RowsFiltered', 'RowsSkipped', 'StudyYear', 'Warnings:Lines'
        }
        @{
            Type = 'TagPS.Estimation.TagFit'
            Copy = 'Name', 'Data:Text', 'Converged', 'LogLikelihood:0.00', 'Estimates:Lines', 'Warnings:Lines'
        }
        @{
            Type = 'TagPS.Estimation.TagBayesFit'
            Copy = 'Name', 'Data:Text', 'Converged', 'WAIC:0.00', 'Estimates:Lines', 'Warnings:Lines'
        }
        @{ Type = 'TagPS.LabelledTable'; Copy = 'Rows:Lines', 'Columns:Lines' }
    )
    Tables = @(
        @{ Type = 'TagPS.Commands.TagExample'; Columns = 'Name', 'Source' }
        @{ Type = 'TagPS.Data.Cohort'; Columns = 'Cohort={ "$_" }', 'Tagged:0', 'Recovered' }
        @{ Type = 'TagPS.Data.RegionReturn'; Columns = 'ReleaseYear:0', 'RecoveryYear:0', 'Region', 'Count:0' }
        @{
            Type    = 'TagPS.Data.TagRecord'
            Columns = @(
                'TagId'
                'ReleaseDate:yyyy-MM-dd'
                'RecoveryDate:yyyy-MM-dd'
                'Count:0'
                'Details={
                    $age = if ($null -ne $_.Age) { "age $($_.Age)" }
                    @($age; $_.Reward; $_.Fate; $_.Region) -notlike "" -join ", "
                }'
            )
        }
        @{ Type = 'TagPS.Data.RecordProblem'; Columns = 'Kind', 'Message' }
        @{
            Type    = 'TagPS.Data.FileAccount'
            Columns = 'File', 'Holds', 'Read:0', 'Counted:0', 'Filtered:0', 'Skipped:0'
        }
        @{ Type = 'TagPS.Files.TagColumn'; GroupBy = 'File', 'Holds'; Columns = 'Header', 'Role', 'Values' }
        @{ Type = 'TagPS.Models.TagModel'; Columns = 'Name', 'Kind', 'Settings' }
        @{
            Type    = 'TagPS.Inference.AveragedEstimate'
            Columns = @(
                'Name'
                'Estimate:Rate'
                'SE=StandardError:Rate'
                'Lower:Rate'
                'Upper:Rate'
                'Weight:0.000'
                'Status:Cautioned'
            )
        }
        @{
            Type    = 'TagPS.Estimation.BayesEstimate'
            GroupBy = 'Model'
            Columns = @(
                'Name'
                'Estimate:Rate'
                'SE=StandardError:Rate'
                'Lower:Rate'
                'Upper:Rate'
                'RHat:0.000'
                'BulkEss:0'
                'Status:Cautioned'
            )
        }
        @{
            Type    = 'TagPS.Inference.AbundanceEstimate'
            GroupBy = 'Model'
            Columns = @(
                'Name'
                'Harvest:0'
                'u=Exploitation:0.000'
                'Estimate:0'
                'SE=StandardError:0'
                'Lower:0'
                'Upper:0'
            )
        }
        @{ Type = 'TagPS.Estimation.TagPrior'; Columns = 'Name', 'Prior', 'Overlap:0.00', 'IsDefault' }
        @{
            Type    = 'TagPS.Inference.BayesComparisonRow'
            Columns = 'Name:Name', 'K=EffectiveParameters:0.0', 'WAIC:0.00', 'Delta:0.00', 'Weight:0.000', 'Converged'
            Widths  = 27, 7, 12, 10, 6, 9
        }
        @{
            Type    = 'TagPS.Estimation.TagEstimate'
            GroupBy = 'Model'
            Columns = @(
                'Name'
                'Estimate:Rate'
                'SE=StandardError:Rate'
                'Lower:Rate'
                'Upper:Rate'
                'Status:Cautioned'
            )
        }
        @{
            Type    = 'TagPS.Estimation.TagResidual'
            GroupBy = 'Model', 'Group', 'ReleaseTime'
            Columns = @(
                'Release={ "$($_.ReleaseYear)" + $(if ($null -ne $_.Age) { ", age $($_.Age)" }) }'
                'Recovery={ "$($_.RecoveryYear)" + $(if ($_.Part) { ", part $($_.Part)" }) }'
                'Fate={
                    $region = if ($_.RecoveryRegion) { " in $($_.RecoveryRegion)" }
                    $tags = if ($_.TagsAtRecovery) { $_.TagsAtRecovery -eq 1 ? ", 1 tag" : ", 2 tags" }
                    $_.Fate + $region + $tags
                }'
                'Observed:0'
                'Expected:0.00'
                'Residual:0.00'
            )
        }
        @{
            Type    = 'TagPS.Inference.ComparisonRow'
            GroupBy = 'Criterion', 'CHat'
            Columns = @(
                'Name:Name'
                'K=ParameterCount:0'
                'LogLikelihood:0.00'
                'Score:0.00'
                'Delta:0.00'
                'Weight:0.000'
            )
            Widths  = 27, 4, 13, 12, 10, 6
        }
        @{
            Type    = 'TagPS.Inference.LikelihoodRatioTest'
            Columns = 'Restricted:Name', 'General:Name', 'Statistic:0.00', 'DF=DegreesOfFreedom:0', 'PValue:Rate'
            Widths  = 27, 27, 9, 3, 9
        }
        @{
            Type    = 'TagPS.Inference.MixingTest'
            GroupBy = 'Method', 'Alternative', 'Group', 'After', 'SignPValue'
            Columns = 'Year={ $_.Year ?? "All" }', 'Statistic:0.00', 'DF=DegreesOfFreedom:0', 'PValue:Rate'
        }
        @{ Type = 'TagPS.Simulation.TagScenario'; Columns = 'Name:Text', 'Truth', 'TotalTagged:0'; Widths = 53, 13, 11 }
        @{
            Type    = 'TagPS.Simulation.SimulationSummary'
            GroupBy = 'Scenario', 'Model', 'Selected'
            Columns = @(
                'Name'
                'Truth:Rate'
                'Mean:Rate'
                'Bias%=PercentBias:0.0'
                'SD=StandardDeviation:Rate'
                'Rmse:Rate'
                'Coverage:0.000'
                'OutOf=CoverageOutOf:0'
                'Failed:0'
                'AtBound:0'
            )
        }
        @{
            Type    = 'TagPS.Simulation.ExpectedEstimate'
            GroupBy = 'Scenario', 'Model', 'TargetRelativeSE'
            Columns = @(
                'Name'
                'Truth:Rate'
                'Bias%=PercentBias:0.0'
                'SE=StandardError:Rate'
                'RelativeSE:0.0'
                'Status={ if ($_.TagsNeeded) { "Needs {0:N0} tags a year" -f $_.TagsNeeded } else { $_.Status } }'
            )
        }
        @{
            Type    = 'TagPS.Simulation.MixingPower'
            Columns = 'Scenario:Name', 'Alternative:Name', 'Power:0.000', 'Alpha:0.###', 'DF=DegreesOfFreedom:0'
            Widths  = 27, 27, 5, 5, 4
        }
        @{ Type = 'TagPS.Inference.ResidualPattern'; Columns = 'Kind', 'Score:0.0', 'Message' }
    )
    Lists  = @(
        @{
            Type  = 'TagPS.Inference.PredictiveCheck'
            Items = @(
                'Name'
                'Group'
                'LackOfFitPValue:Rate'
                'Overdispersion:0.000'
                'Discrepancy:0.00'
                'ReplicatedDiscrepancy:0.00'
                'Replicates'
                'Converged'
                'Patterns:Lines'
            )
        }
        @{
            Type  = 'TagPS.Inference.FitTest'
            Items = @(
                'Name'
                'Group'
                'LackOfFitPValue:Rate'
                'Overdispersion:0.000'
                'ChiSquare:0.00'
                'DegreesOfFreedom'
                'PValue:Rate'
                'CHat:0.000'
                'PooledChiSquare:0.00'
                'PooledDegreesOfFreedom'
                'PooledPValue:Rate'
                'PooledCHat:0.000'
                'Deviance:0.00'
                'SparseCells'
                'BootstrapPValue:Rate'
                'BootstrapCHat:0.000'
                'Patterns:Lines'
            )
        }
    )
}
