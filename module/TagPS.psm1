# TagPS and its libraries live in a load context of their own, so that other modules can bring other versions of
# CsvHelper or MathNet. Every runspace of the process shares that context, hence the lock.
$lib = [System.IO.Path]::Combine($PSScriptRoot, 'lib')
$name = "TagPS $lib"
$gate = [string]::Intern('TagPS load context')
[System.Threading.Monitor]::Enter($gate)
try {
    $context = @([System.Runtime.Loader.AssemblyLoadContext]::All).Where({ $_.Name -eq $name })[0]
    if (-not $context) {
        $context = [System.Runtime.Loader.AssemblyLoadContext]::new($name, $false)
        # PowerShell does not look for types in other contexts, so [TagPS.Data.RecoveryMatrix] needs an accelerator.
        $accelerators = [psobject].Assembly.GetType('System.Management.Automation.TypeAccelerators')
        foreach ($file in [System.IO.Directory]::GetFiles($lib, '*.dll')) {
            $null = $context.LoadFromAssemblyPath($file)
        }
        foreach ($type in $context.LoadFromAssemblyName('TagPS.Core').GetExportedTypes()) {
            $accelerators::Add($type.FullName, $type)
        }
    }
    Import-Module -ModuleInfo (Import-Module -Assembly $context.LoadFromAssemblyName('TagPS') -PassThru)
}
finally {
    [System.Threading.Monitor]::Exit($gate)
}
