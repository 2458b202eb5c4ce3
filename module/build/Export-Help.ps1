# Writes the help of a built module twice: as MAML for Get-Help, and as the reference page of the manual.
param([Parameter(Mandatory)] [string] $Module, [Parameter(Mandatory)] [string] $Page)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $Module 'TagPS.psd1')
$topics = & "$PSScriptRoot/Read-Help.ps1"

function ConvertTo-Text([string] $Markdown) { [Security.SecurityElement]::Escape($Markdown.Replace('`', '')) }

function Get-Paragraphs([string[]] $Markdown) { $Markdown | ForEach-Object { "<maml:para>$(ConvertTo-Text $_)</maml:para>" } }

function Get-ParameterXml([hashtable] $Parameter, [string] $Set) {
    $sets = $Parameter.Metadata.ParameterSets
    $use = ($Set ? $sets[$Set] : $null) ?? @($sets.Values)[0]
    $piped = @(if ($use.ValueFromPipeline) { 'ByValue' }; if ($use.ValueFromPipelineByPropertyName) { 'ByPropertyName' }) -join ', '
    $globbing = [bool]($Parameter.Metadata.Attributes | Where-Object { $_ -is [SupportsWildcards] })
    $choices = if ($Parameter.Type.IsEnum) { [Enum]::GetNames($Parameter.Type) | ForEach-Object { "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>" } }
    "<command:parameter required='$("$($use.IsMandatory)".ToLower())' globbing='$("$globbing".ToLower())' pipelineInput='$($piped ? "true ($piped)" : 'false')'
        position='$($use.Position -ge 0 ? $use.Position : 'named')' aliases='$($Parameter.Metadata.Aliases -join ', ')'>
        <maml:name>$($Parameter.Name)</maml:name><maml:description>$(Get-Paragraphs $Parameter.Text)</maml:description>
        $(if ($choices) { "<command:parameterValueGroup>$choices</command:parameterValueGroup>" })
        $(if ($Parameter.Type -ne [switch]) { "<command:parameterValue required='true'>$($Parameter.Type.Name)</command:parameterValue>" })
        <dev:type><maml:name>$($Parameter.Type.Name)</maml:name></dev:type></command:parameter>"
}

function Get-CommandXml([hashtable] $Topic) {
    $command = $Topic.Command
    $syntax = foreach ($set in $command.ParameterSets) {
        $members = $Topic.ParameterList | Where-Object { $_.Name -in $set.Parameters.Name }
        "<command:syntaxItem><maml:name>$($command.Name)</maml:name>$($members | ForEach-Object { Get-ParameterXml $_ $set.Name })</command:syntaxItem>"
    }
    $examples = $Topic.Examples | ForEach-Object { "<command:example><maml:title>$(ConvertTo-Text $_.Title)</maml:title>
        <dev:code>$([Security.SecurityElement]::Escape($_.Code))</dev:code><dev:remarks>$(Get-Paragraphs $_.Remarks)</dev:remarks></command:example>" }
    "<command:command><command:details><command:name>$($command.Name)</command:name><command:verb>$($command.Verb)</command:verb><command:noun>$($command.Noun)</command:noun>
        <maml:description>$(Get-Paragraphs $Topic.Synopsis)</maml:description></command:details>
        <maml:description>$(Get-Paragraphs $Topic.Description)</maml:description><command:syntax>$syntax</command:syntax>
        <command:parameters>$($Topic.ParameterList | ForEach-Object { Get-ParameterXml $_ })</command:parameters>
        <command:returnValues>$($command.OutputType | ForEach-Object { "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" })</command:returnValues>
        <command:examples>$examples</command:examples>
        <command:relatedLinks><maml:navigationLink><maml:linkText>about_TagPS</maml:linkText></maml:navigationLink></command:relatedLinks></command:command>"
}

function Get-ParameterTable([hashtable[]] $Parameters) {
    '| Parameter | Type | Meaning |', '|---|---|---|'
    foreach ($parameter in $Parameters) {
        $use = @($parameter.Metadata.ParameterSets.Values)[0]
        $notes = @($parameter.Type.Name -replace 'SwitchParameter', 'switch'; if ($use.Position -ge 0) { "position $($use.Position)" }; if ($use.ValueFromPipeline) { 'pipeline' })
        "| ``-$($parameter.Name)`` | $($notes -join ', ') | $($parameter.Text) |"
    }
    ''
}

$schemas = 'http://schemas.microsoft.com/maml'
$maml = [Xml.Linq.XDocument]::Parse("<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>
    $($topics | ForEach-Object { Get-CommandXml $_ })</helpItems>")
$maml.Save((Join-Path $Module 'en-US/TagPS.dll-Help.xml'))

$lines = @(
    '# Cmdlet reference', '', 'This page is the text of `Get-Help`. `build.ps1 Docs` writes it from `module/help`.', ''
    '| Cmdlet | What it does |', '|---|---|'
    $topics | ForEach-Object { "| [$($_.Command.Name)](#$($_.Command.Name.ToLowerInvariant())) | $($_.Synopsis) |" }
    '', '## Model parameters', ''
    Get-ParameterTable (($topics | Where-Object { $_.Command.Name -eq 'New-TagModel' }).ParameterList | Where-Object IsOfModel)
    foreach ($topic in $topics) {
        "## $($topic.Command.Name)", ''
        $topic.Description | ForEach-Object { $_, '' }
        Get-ParameterTable ($topic.ParameterList | Where-Object { -not $_.IsOfModel })
        if ($topic.ParameterList.IsOfModel -contains $true) { 'It also takes the [model parameters](#model-parameters).', '' }
        $topic.Examples | ForEach-Object { "$($_.Title). $($_.Remarks)".Trim(), '', '```powershell', $_.Code, '```', '' }
    }
)
[IO.File]::WriteAllText($Page, ($lines -join "`n").TrimEnd() + "`n")
