# Times simulated tag records from CSV to a matrix, each in a new process, beside Import-Csv alone.
param([int[]] $Millions = (1, 10))

$ErrorActionPreference = 'Stop'
$manifest = Resolve-Path "$PSScriptRoot/../../out/TagPS/TagPS.psd1"
$pwsh = Resolve-Path "$PSScriptRoot/../../module/build/Invoke-Pwsh.ps1"
Add-Type @'
public static class SimulatedRecords
{
    public static void Write(string path, int count)
    {
        var random = new System.Random(1);
        using var writer = new System.IO.StreamWriter(path);
        writer.WriteLine("TagId,ReleaseDate,RecoveryDate,Fate,Region,Sex,Length");
        for (var i = 0; i < count; i++)
        {
            var released = new System.DateTime(2000, 1, 1).AddDays(random.Next(7000));
            var returned = random.Next(5) == 0 ? $"{released.AddDays(random.Next(1500)):M'/'d'/'yyyy},{"KR"[random.Next(2)]},Area {random.Next(6)}" : ",,";
            writer.WriteLine($"T{i:00000000},{released:yyyy-MM-dd},{returned},{"FM"[random.Next(2)]},{random.Next(300, 900)}");
        }
    }
}
'@

function Measure-Process([int] $Records, [string] $Task, [string] $Command) {
    $milliseconds, $bytes = & $pwsh '-Command', "Import-Module '$manifest'; [long](Measure-Command { $Command }).TotalMilliseconds; (Get-Process -Id `$PID).PeakWorkingSet64"
    [pscustomobject]@{ Records = $Records; Task = $Task; Seconds = [long]$milliseconds / 1000; PeakMB = [long]$bytes -shr 20 }
}

$file = New-TemporaryFile
try {
    foreach ($records in $Millions | ForEach-Object { $_ * 1000000 }) {
        [SimulatedRecords]::Write($file, $records)
        Measure-Process $records 'CSV to matrix' "Import-TagRecord '$file' | ConvertTo-RecoveryMatrix"
        if ($records -eq 1000000) { Measure-Process $records 'Import-Csv alone' "Import-Csv '$file' | Out-Null" }
    }
}
finally { Remove-Item -LiteralPath $file }
