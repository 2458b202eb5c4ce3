namespace TagPS.Files;

/// <summary>A file that gives up at Ctrl+C, so that the libraries which read or write it stop too.</summary>
internal sealed class StoppableStream(FileStream inner, CancellationToken cancellation) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return inner.Read(buffer, offset, count);
        }
        catch (IOException fault)
        {
            // A file can open and still fail part of the way through, as when a database has locked it or the network
            // drops.
            throw FileFaults.Unreadable(inner.Name, fault);
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        inner.Write(buffer, offset, count);
    }

    public override void Flush() => inner.Flush();

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
