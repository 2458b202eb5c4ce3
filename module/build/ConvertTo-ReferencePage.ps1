# Gives the lines of docs/cmdlets.md, for the topics from Read-Help.ps1.
param([Parameter(Mandatory)] [hashtable[]] $Topics)

function Get-ParameterTable([hashtable[]] $Parameters) {
    '| Parameter | Type | Meaning |'
    '|---|---|---|'
    foreach ($parameter in $Parameters) {
        $use = @($parameter.Metadata.ParameterSets.Values)[0]
        $notes = @(
            $parameter.Type.Name -replace 'SwitchParameter', 'switch'
            if ($use.Position -ge 0) { "position $($use.Position)" }
            if ($use.ValueFromPipeline) { 'pipeline' }
        ) -join ', '
        "| ``-$($parameter.Name)`` | $notes | $($parameter.Text) |"
    }
    ''
}

function Get-Section([hashtable] $Topic) {
    "## $($Topic.Command.Name)", ''
    $Topic.Description | ForEach-Object { $_, '' }
    Get-ParameterTable ($Topic.ParameterList | Where-Object { -not $_.IsOfModel })
    if ($Topic.ParameterList.IsOfModel -contains $true) {
        'It also takes the [model parameters](#model-parameters).', ''
    }
    foreach ($example in $Topic.Examples) {
        "$($example.Title). $($example.Remarks)".Trim(), ''
        '```powershell', $example.Code, '```', ''
    }
}

'# Cmdlet reference', ''
'This page is the text of `Get-Help`. `build.ps1 Docs` writes it from `module/help`.', ''
'| Cmdlet | What it does |'
'|---|---|'
foreach ($topic in $Topics) {
    $name = $topic.Command.Name
    $anchor = $name.ToLowerInvariant()
    "| [$name](#$anchor) | $($topic.Synopsis) |"
}

'', '## Model parameters', ''
$model = $Topics | Where-Object { $_.Command.Name -eq 'New-TagModel' }
Get-ParameterTable ($model.ParameterList | Where-Object IsOfModel)

$Topics | ForEach-Object { Get-Section $_ }
