# Gives the XML document that Get-Help reads, for the topics from Read-Help.ps1.
param([Parameter(Mandatory)] [hashtable[]] $Topics)

function ConvertTo-Text([string] $Markdown) {
    [Security.SecurityElement]::Escape($Markdown.Replace('`', ''))
}

function Get-Paragraphs([string[]] $Markdown) {
    $Markdown | ForEach-Object { "<maml:para>$(ConvertTo-Text $_)</maml:para>" }
}

function Get-PipelineInput($Use) {
    $ways = @(
        if ($Use.ValueFromPipeline) { 'ByValue' }
        if ($Use.ValueFromPipelineByPropertyName) { 'ByPropertyName' }
    ) -join ', '
    $ways ? "true ($ways)" : 'false'
}

function Get-ValueXml([type] $Type) {
    if ($Type.IsEnum) {
        $choices = foreach ($name in [Enum]::GetNames($Type)) {
            "<command:parameterValue required='false' variableLength='false'>$name</command:parameterValue>"
        }
        "<command:parameterValueGroup>$choices</command:parameterValueGroup>"
    }
    if ($Type -ne [switch]) {
        "<command:parameterValue required='true'>$($Type.Name)</command:parameterValue>"
    }
}

function Get-ParameterXml([hashtable] $Parameter, [string] $Set) {
    $metadata = $Parameter.Metadata
    $use = $metadata.ParameterSets[$Set] ?? @($metadata.ParameterSets.Values)[0]
    $required = $use.IsMandatory ? 'true' : 'false'
    $takesWildcards = $metadata.Attributes | Where-Object { $_ -is [SupportsWildcards] }
    $globbing = $takesWildcards ? 'true' : 'false'
    $pipelineInput = Get-PipelineInput $use
    $position = $use.Position -ge 0 ? $use.Position : 'named'
    $aliases = $metadata.Aliases -join ', '
    "<command:parameter required='$required' globbing='$globbing' pipelineInput='$pipelineInput'
        position='$position' aliases='$aliases'>
        <maml:name>$($Parameter.Name)</maml:name>
        <maml:description>$(Get-Paragraphs $Parameter.Text)</maml:description>
        $(Get-ValueXml $Parameter.Type)
        <dev:type><maml:name>$($Parameter.Type.Name)</maml:name></dev:type>
    </command:parameter>"
}

function Get-SyntaxXml([hashtable] $Topic, $Set) {
    $parameters = $Topic.ParameterList |
        Where-Object { $_.Name -in $Set.Parameters.Name } |
        ForEach-Object { Get-ParameterXml $_ $Set.Name }
    "<command:syntaxItem><maml:name>$($Topic.Command.Name)</maml:name>$parameters</command:syntaxItem>"
}

function Get-ExampleXml([hashtable] $Example) {
    $code = [Security.SecurityElement]::Escape($Example.Code)
    "<command:example>
        <maml:title>$(ConvertTo-Text $Example.Title)</maml:title>
        <dev:code>$code</dev:code>
        <dev:remarks>$(Get-Paragraphs $Example.Remarks)</dev:remarks>
    </command:example>"
}

function Get-CommandXml([hashtable] $Topic) {
    $command = $Topic.Command
    $syntax = $command.ParameterSets | ForEach-Object { Get-SyntaxXml $Topic $_ }
    $parameters = $Topic.ParameterList | ForEach-Object { Get-ParameterXml $_ }
    $outputs = foreach ($type in $command.OutputType) {
        "<command:returnValue><dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:returnValue>"
    }
    $examples = $Topic.Examples | ForEach-Object { Get-ExampleXml $_ }
    "<command:command>
        <command:details>
            <command:name>$($command.Name)</command:name>
            <command:verb>$($command.Verb)</command:verb>
            <command:noun>$($command.Noun)</command:noun>
            <maml:description>$(Get-Paragraphs $Topic.Synopsis)</maml:description>
        </command:details>
        <maml:description>$(Get-Paragraphs $Topic.Description)</maml:description>
        <command:syntax>$syntax</command:syntax>
        <command:parameters>$parameters</command:parameters>
        <command:returnValues>$outputs</command:returnValues>
        <command:examples>$examples</command:examples>
        <command:relatedLinks>
            <maml:navigationLink><maml:linkText>about_TagPS</maml:linkText></maml:navigationLink>
        </command:relatedLinks>
    </command:command>"
}

$schemas = 'http://schemas.microsoft.com/maml'
$commands = $Topics | ForEach-Object { Get-CommandXml $_ }
$xml = "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10'
    xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>
    $commands
</helpItems>"
[Xml.Linq.XDocument]::Parse($xml)
