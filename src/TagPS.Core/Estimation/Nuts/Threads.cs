namespace TagPS.Estimation;

/// <summary>
/// Shares out jobs that do not depend on each other, while progress is reported on the caller's own thread.
/// </summary>
internal static class Threads
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.1);

    /// <param name="ticks">
    /// How often, in all, the jobs call the action that they are given. It throws if the work has been stopped.
    /// </param>
    public static void Run(int jobs, int threads, long ticks, Work work, Action<int, Action> job)
    {
        var done = new long[jobs];
        void Report() => work.Progress?.Invoke((double)done.Sum() / Math.Max(ticks, 1));
        if (threads == 1 || jobs == 1)
        {
            for (var j = 0; j < jobs; j++)
            {
                job(j, Ticker(j, Report, work.Cancellation));
            }

            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(threads, Environment.ProcessorCount),
            CancellationToken = stop.Token,
        };
        var running = Task.Run(
            () => Parallel.For(0, jobs, options, j => job(j, Ticker(j, null, options.CancellationToken))),
            CancellationToken.None
        );
        try
        {
            while (Task.WaitAny([running], ProgressInterval) < 0)
            {
                Report();
            }

            running.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
        }

        Action Ticker(int j, Action? report, CancellationToken cancellation)
        {
            long own = 0;
            return () =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (++own % 16 == 0)
                {
                    done[j] = own;
                    report?.Invoke();
                }
            };
        }
    }
}
