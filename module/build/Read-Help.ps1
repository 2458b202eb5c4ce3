# Reads module/help. Each "# Name" starts a cmdlet, or a base class whose parameters several cmdlets share.
# Then come a synopsis, paragraphs of description, a "- Parameter: text" item for each parameter,
# and "## Title" before each example. What reflection knows (syntax, types, positions) is never written there.

function Join-Lines([string] $Text) { $Text.Trim() -replace '\s+', ' ' }

function Read-Example([string] $Text) {
    $parts = $Text -split '```(?:powershell)?'
    @{
        Title   = $parts[0].Trim()
        Code    = $parts[1].Trim()
        Remarks = Join-Lines $parts[2]
    }
}

function Read-Topic([string] $Text) {
    $sections = $Text -split '(?m)^## '
    $items = $sections[0] -split '(?m)^- '
    $paragraphs = $items[0].Trim() -split '\r?\n\r?\n' | ForEach-Object { Join-Lines $_ }
    $parameters = @{}
    foreach ($item in $items | Select-Object -Skip 1) {
        $nameAndMeaning = $item -split ':', 2
        $parameters[$nameAndMeaning[0]] = Join-Lines $nameAndMeaning[1]
    }
    @{
        Name        = $paragraphs | Select-Object -First 1
        Synopsis    = $paragraphs | Select-Object -Index 1
        Description = @($paragraphs | Select-Object -Skip 2)
        Parameters  = $parameters
        Examples    = @($sections | Select-Object -Skip 1 | ForEach-Object { Read-Example $_ })
    }
}

# Gives nothing for the parameters that PowerShell adds to every cmdlet, such as -Verbose.
function Get-DeclaringClass($Command, [string] $Name) {
    if ($Name -in 'WhatIf', 'Confirm') { return 'WritingCmdlet' }
    $Command.ImplementingType.GetProperty($Name)?.DeclaringType.Name
}

function Get-ParameterHelp($Command, $Parameter, [hashtable] $Topics) {
    $name = $Parameter.Name
    $class = Get-DeclaringClass $Command $name
    if (-not $class) { return }

    # A cmdlet's own words come first, then those of the class that declares the parameter,
    # then those for reading records.
    $owner = $Command.Name, $class, 'RecordReadingCmdlet' |
        Where-Object { $Topics.ContainsKey($_) -and $Topics[$_].Parameters.ContainsKey($name) } |
        Select-Object -First 1
    @{
        Name      = $name
        Text      = $owner ? $Topics[$owner].Parameters[$name] : ''
        IsOfModel = $owner -eq 'ModelCmdlet'
        Type      = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
        Metadata  = $Parameter
    }
}

$topics = @{}
foreach ($file in Get-ChildItem -LiteralPath "$PSScriptRoot/../help" -Filter '*.md') {
    foreach ($text in (Get-Content -LiteralPath $file -Raw) -split '(?m)^# ' -ne '') {
        $topic = Read-Topic $text
        $topics[$topic.Name] = $topic
    }
}

foreach ($command in Get-Command -Module TagPS | Sort-Object Noun, Verb) {
    if (-not $topics.ContainsKey($command.Name)) { throw "module/help has no topic $($command.Name)." }
    $parameters = $command.Parameters.Values | ForEach-Object { Get-ParameterHelp $command $_ $topics }
    $topics[$command.Name] + @{ Command = $command; ParameterList = @($parameters) }
}
