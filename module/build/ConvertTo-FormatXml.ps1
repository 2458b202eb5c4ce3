# Gives the text of the format file for the views in a data file.
param([Parameter(Mandatory)] [string] $Path)

# Adds line breaks to what a script gives, since PowerShell would break long text in the middle of a word.
function Add-Wrapping([string] $Script, [int] $Width) {
    "$Script -replace '(?=.{$Width})(.{1,$Width}) ', ('`$1' + [Environment]::NewLine + '   ')"
}

$statusWithCautions = {
    $kinds = "$($_.Cautions)" -split '; '
    $leans = $_.StandardError -and ($kinds -match '^(AtBound|NoUpperLimit)$')
    $untold = $kinds -notmatch "^(|AtBound|NoUpperLimit|Undetermined|$($_.Status))$"
    $words = @($_.Status; if ($leans) { 'leans on a bound' }; $untold | Select-Object -First 1) -join ', '
    $untold.Count -gt 1 ? "$words +$($untold.Count - 1)" : $words
}

function Get-CellBody([string] $Property, [string] $Format) {
    $value = "`$_.$Property"
    $isSmall = "$value -and [Math]::Abs($value) -lt 0.001"
    $script = switch ($Format) {
        '' { return "<PropertyName>$Property</PropertyName>" }
        'Rate' { "if ($isSmall) { '{0:0.00e0}' -f $value } else { '{0:0.0000}' -f $value }" }
        'Name' { Add-Wrapping $value 24 }
        'Text' { Add-Wrapping $value 50 }
        'Lines' { Add-Wrapping "($value -join [Environment]::NewLine)" 50 }
        'Cautioned' { "$statusWithCautions" }
        default { return "<PropertyName>$Property</PropertyName><FormatString>{0:$Format}</FormatString>" }
    }
    "<ScriptBlock>$script</ScriptBlock>"
}

function Get-Cell([string] $Spec) {
    if ($Spec -match '(?s)^(?<Label>\w+)=\{(?<Script>.+)\}$') {
        $script = $Matches.Script.Trim()
        $body = "<ScriptBlock>$script</ScriptBlock>"
        return @{ Label = $Matches.Label; Body = $body; Alignment = 'Left'; Value = $script }
    }
    $null = $Spec -match '^((?<Label>[\w%]+)=)?(?<Property>\w+)(:(?<Format>.+))?$'
    $isText = $Matches.Format -in $null, 'Name', 'Text', 'Cautioned'
    @{
        Label     = $Matches.Label ?? $Matches.Property
        Body      = Get-CellBody $Matches.Property $Matches.Format
        Alignment = $isText ? 'Left' : 'Right'
        Value     = '$_.' + $Matches.Property
    }
}

function Get-View([string[]] $Types, [string] $Control) {
    $names = $Types | ForEach-Object { "<TypeName>$_</TypeName>" }
    "<View>
        <Name>$($Types[0])</Name>
        <ViewSelectedBy>$names</ViewSelectedBy>
        $Control
    </View>"
}

function Get-TextView([hashtable] $View) {
    $script = '$width = $Host.UI.RawUI.BufferSize.Width; $_.ToText($(if ($width -ge 40) { $width } else { 80 }))'
    Get-View $View.Type "<CustomControl><CustomEntries><CustomEntry><CustomItem>
        <ExpressionBinding><ScriptBlock>$script</ScriptBlock></ExpressionBinding>
        <NewLine/>
    </CustomItem></CustomEntry></CustomEntries></CustomControl>"

    # Without a view of its own, a copy would be given the one above, and print nothing.
    $kind = $View.Type.Split('.')[-1]
    $heading = "CopyOf={ '$kind, with only its properties' }"
    Get-View "Deserialized.$($View.Type)" (Get-ListControl (@($heading) + $View.Copy))
}

# The first property heads each group of rows. Each of the others gets a line under it, if it has a value.
function Get-Grouping([string[]] $Properties) {
    $first = $Properties[0]
    $lines = foreach ($name in $Properties | Select-Object -Skip 1) {
        $line = "'{1}   ${name}: {0:0.###}' -f `$_.$name, [Environment]::NewLine"
        " + `$(if (`$null -ne `$_.$name) { $line })"
    }
    $script = Add-Wrapping "('' + `$_.$first$lines)" 64
    "<GroupBy><ScriptBlock>$script</ScriptBlock><Label>$first</Label></GroupBy>"
}

function Get-TableView([hashtable] $View) {
    $cells = $View.Columns | ForEach-Object { Get-Cell $_ }
    $hasWidths = $View.ContainsKey('Widths')
    $headers = foreach ($column in 0..($cells.Count - 1)) {
        $cell = $cells[$column]
        $width = if ($hasWidths) { "<Width>$($View.Widths[$column])</Width>" }
        "<TableColumnHeader>
            <Label>$($cell.Label)</Label>
            $width
            <Alignment>$($cell.Alignment)</Alignment>
        </TableColumnHeader>"
    }
    $items = $cells | ForEach-Object { "<TableColumnItem>$($_.Body)</TableColumnItem>" }
    $grouping = if ($View.ContainsKey('GroupBy')) { Get-Grouping $View.GroupBy }
    $autoSize = if (-not $hasWidths) { '<AutoSize/>' }
    Get-View ($View.Type, "Deserialized.$($View.Type)") "$grouping
    <TableControl>
        $autoSize
        <TableHeaders>$headers</TableHeaders>
        <TableRowEntries><TableRowEntry>
            <Wrap/>
            <TableColumnItems>$items</TableColumnItems>
        </TableRowEntry></TableRowEntries>
    </TableControl>"
}

function Get-ListControl([string[]] $Specs) {
    $items = foreach ($spec in $Specs) {
        $cell = Get-Cell $spec
        $hasValue = '"$({0})" -ne ''''' -f $cell.Value
        "<ListItem>
            <Label>$($cell.Label)</Label>
            <ItemSelectionCondition><ScriptBlock>$hasValue</ScriptBlock></ItemSelectionCondition>
            $($cell.Body)
        </ListItem>"
    }
    "<ListControl><ListEntries><ListEntry>
        <ListItems>$items</ListItems>
    </ListEntry></ListEntries></ListControl>"
}

function Get-ListView([hashtable] $View) {
    Get-View ($View.Type, "Deserialized.$($View.Type)") (Get-ListControl $View.Items)
}

$views = Import-PowerShellDataFile -LiteralPath $Path
$xml = @(
    $views.Text | ForEach-Object { Get-TextView $_ }
    $views.Tables | ForEach-Object { Get-TableView $_ }
    $views.Lists | ForEach-Object { Get-ListView $_ }
)
[Xml.Linq.XDocument]::Parse("<Configuration><ViewDefinitions>$xml</ViewDefinitions></Configuration>").ToString()
