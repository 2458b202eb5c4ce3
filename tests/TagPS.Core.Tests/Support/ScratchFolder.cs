namespace TagPS.Tests;

internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("tagps").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text, System.Text.Encoding? encoding = null)
    {
        File.WriteAllText(this[name], text, encoding ?? new System.Text.UTF8Encoding(false));
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
