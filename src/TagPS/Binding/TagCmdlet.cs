using System.Diagnostics;

namespace TagPS.Commands;

/// <summary>
/// What every cmdlet shares: Ctrl+C, progress, and the turning of the library's faults into error records.
/// </summary>
public abstract class TagCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.4);

    private readonly CancellationTokenSource stopping = new();
    private long lastProgress = Stopwatch.GetTimestamp();
    private bool showsProgress;

    private protected Work Work =>
        field ??= new Work
        {
            Cancellation = stopping.Token,
            Progress = ShowProgress,
            Warning = WriteWarning,
            Detail = WriteVerbose,
        };

    /// <summary>
    /// True where a result without some of the input would be wrong, so that any fault ends the command.
    /// </summary>
    private protected virtual bool NeedsAllInput => false;

    public void Dispose()
    {
        stopping.Dispose();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => Guard(Begin, null, ThrowTerminatingError);

    protected sealed override void ProcessRecord() => Guard(Process, null, ReportFault);

    protected sealed override void EndProcessing()
    {
        Guard(End, null, ThrowTerminatingError);
        if (showsProgress)
        {
            WriteProgress(
                new ProgressRecord(0, MyInvocation.MyCommand.Name, "Done") { RecordType = ProgressRecordType.Completed }
            );
        }
    }

    protected sealed override void StopProcessing() => stopping.Cancel();

    /// <summary>A fault here, such as a bad setting, ends the command.</summary>
    private protected virtual void Begin() { }

    /// <summary>A fault here spoils one input, and the pipeline goes on.</summary>
    private protected virtual void Process() { }

    /// <summary>A fault here ends the command.</summary>
    private protected virtual void End() { }

    /// <summary>Works on each item; one that is faulty gets an error, and does not stop the others.</summary>
    private protected void ForEach<T>(IEnumerable<T>? items, Action<T> action)
    {
        foreach (var item in items ?? [])
        {
            Guard(() => action(item), item, ReportFault);
        }
    }

    private protected void WriteEach<T>(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            WriteObject(item);
        }
    }

    private protected void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            WriteWarning(warning);
        }
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>A parameter that can have no effect is an error, never ignored.</summary>
    private protected void Refuse(IEnumerable<string> parameters, string reason)
    {
        if (parameters.FirstOrDefault(IsGiven) is { } given)
        {
            throw new TagPSException("UnusedSetting", $"-{given} {reason}");
        }
    }

    /// <summary>
    /// The files that a piped file, path or object with a PSPath or a Path stands for; null if it is none of those.
    /// </summary>
    private protected IEnumerable<string>? FilesNamedBy(object item) =>
        item switch
        {
            FileSystemInfo file => [file.FullName],
            string path => this.FindFiles(path, isLiteral: false),
            _ when Arguments.PSPathOf(item) is { } literal => this.FindFiles(literal, isLiteral: true),
            _ => Arguments.Unwrap(Arguments.Field(item, "Path")) is string path
                ? this.FindFiles(path, isLiteral: false)
                : null,
        };

    private static void Guard(Action action, object? target, Action<ErrorRecord> report)
    {
        try
        {
            action();
        }
        catch (TagPSException fault)
        {
            report(new ErrorRecord(fault, fault.Id, CategoryOf(fault.Id), target));
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    private static ErrorCategory CategoryOf(string id) =>
        id switch
        {
            "FileNotFound" or "UnknownName" => ErrorCategory.ObjectNotFound,
            "FileExists" => ErrorCategory.ResourceExists,
            "FileUnreadable" => ErrorCategory.ReadError,
            "FileUnwritable" => ErrorCategory.WriteError,
            "LimitExceeded" => ErrorCategory.LimitsExceeded,
            "NotConverged" => ErrorCategory.InvalidResult,
            "InvalidSetting"
            or "MissingSetting"
            or "UnusedSetting"
            or "InvalidRate"
            or "InvalidSeason"
            or "WrongLength"
            or "InvalidPath" => ErrorCategory.InvalidArgument,
            _ => ErrorCategory.InvalidData,
        };

    private void ReportFault(ErrorRecord error)
    {
        if (NeedsAllInput || error.Exception is TagPSException { SpoilsAllInput: true })
        {
            ThrowTerminatingError(error);
        }
        WriteError(error);
    }

    private void ShowProgress(double fraction)
    {
        if (Stopwatch.GetElapsedTime(lastProgress) >= ProgressInterval)
        {
            lastProgress = Stopwatch.GetTimestamp();
            showsProgress = true;
            var percent = (int)(100 * fraction);
            WriteProgress(
                new ProgressRecord(0, MyInvocation.MyCommand.Name, $"{percent}% done") { PercentComplete = percent }
            );
        }
    }
}
