$languageMode = $ExecutionContext.SessionState.LanguageMode
if ($languageMode -ne 'FullLanguage') {
    throw "TagPS cannot load, because this PowerShell runs in $languageMode mode. " +
        "Ask your administrator to allow the folder $PSScriptRoot in the application control policy."
}

# TagPS and its libraries live in a load context of their own, so that other modules can bring other versions of
# CsvHelper or MathNet. Every runspace of the process shares that context, hence the lock.
$gate = [string]::Intern("TagPS in $PSScriptRoot")
[System.Threading.Monitor]::Enter($gate)
try {
    $assembly = [AppContext]::GetData($gate)
    if ($null -eq $assembly) {
        $context = [System.Runtime.Loader.AssemblyLoadContext]::new($gate, $false)
        $assembly = $context.LoadFromAssemblyPath([System.IO.Path]::Combine($PSScriptRoot, 'lib', 'TagPS.dll'))
        $assembly.GetType('TagPS.Commands.ModuleStart')::Prepare()
        [AppContext]::SetData($gate, $assembly)
    }
    Import-Module -ModuleInfo (Import-Module -Assembly $assembly -PassThru)
}
finally {
    [System.Threading.Monitor]::Exit($gate)
}
