using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TagPS.Tests;

/// <summary>A place where a file names a type, or calls one of its extension methods.</summary>
internal sealed record TypeUse(string File, int Line, string Type, string TypeFolder)
{
    public override string ToString() => $"{File} -> {TypeFolder}:  {Type}, on line {Line}";
}

/// <summary>
/// The library's source as the compiler reads it. Subfolders share a namespace, so the built library cannot say which
/// folder a type comes from.
/// </summary>
internal sealed class LibrarySource
{
    public const string Folder = "src/TagPS.Core";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private readonly List<SyntaxTree> files = [.. Checkout.Files(Folder, "*.cs").Select(Parse)];
    private readonly CSharpCompilation compilation;
    private readonly ILookup<string, string> foldersThatDeclare;

    public LibrarySource()
    {
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("TagPS", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        compilation = CSharpCompilation.Create(
            "Source",
            [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries
        );
        foldersThatDeclare = files
            .SelectMany(file => file.GetRoot().DescendantNodes())
            .SelectMany(DeclaredNames)
            .ToLookup(name => name.Text, name => FolderOf(name.SyntaxTree!));
    }

    /// <summary>The uses that a rule forbids. It is given the folder of the user, and then that of the type.</summary>
    public IEnumerable<TypeUse> Uses(Func<string, string, bool> isForbidden) =>
        files.SelectMany(file => UsesIn(file, folder => isForbidden(FolderOf(file), folder)));

    private IEnumerable<TypeUse> UsesIn(SyntaxTree file, Func<string, bool> isForbidden)
    {
        var model = compilation.GetSemanticModel(file);

        // Resolving a name is slow, so it is done only where a forbidden folder declares the same word.
        var suspects = file.GetRoot()
            .DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Where(name => foldersThatDeclare[name.Identifier.Text].Any(isForbidden));
        foreach (var name in suspects)
        {
            if (TypeNamedBy(model.GetSymbolInfo(name)) is not { } type)
            {
                continue;
            }
            var line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
            var folders = type.DeclaringSyntaxReferences.Select(part => FolderOf(part.SyntaxTree));
            foreach (var folder in folders.Where(isForbidden))
            {
                yield return new TypeUse(file.FilePath, line, type.Name, folder);
            }
        }
    }

    private static INamedTypeSymbol? TypeNamedBy(SymbolInfo name) =>
        (name.Symbol ?? name.CandidateSymbols.FirstOrDefault()) switch
        {
            INamedTypeSymbol type => type,
            { ContainingType.IsExtension: true } member => member.ContainingType.ContainingType,
            IMethodSymbol { IsExtensionMethod: true } method => method.ContainingType,
            _ => null,
        };

    private static SyntaxToken[] DeclaredNames(SyntaxNode node) =>
        node switch
        {
            BaseTypeDeclarationSyntax type and not ExtensionBlockDeclarationSyntax => [type.Identifier],
            DelegateDeclarationSyntax type => [type.Identifier],
            MethodDeclarationSyntax method when IsExtension(method) => [method.Identifier],
            PropertyDeclarationSyntax { Parent: ExtensionBlockDeclarationSyntax } property => [property.Identifier],
            _ => [],
        };

    private static bool IsExtension(MethodDeclarationSyntax method) =>
        method.Parent is ExtensionBlockDeclarationSyntax
        || method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.ThisKeyword));

    private static string FolderOf(SyntaxTree file) => Checkout.FolderOf(file.FilePath);

    private static SyntaxTree Parse(string file) =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Checkout.Root, Folder, file)), path: file);
}
