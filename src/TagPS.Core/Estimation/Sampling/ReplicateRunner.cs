using System.Collections.Concurrent;
using System.Diagnostics;

namespace TagPS.Estimation;

/// <summary>Works out one replicate, and writes its results.</summary>
internal delegate void Replicate(long number, Span<double> results, CancellationToken cancellation);

/// <summary>
/// Runs replicates on several threads and hands them back in order, so that sums over them do not depend on the
/// threads. Only a few blocks exist at a time, whatever the number of replicates.
/// </summary>
internal static class ReplicateRunner
{
    private const double BlockSeconds = 0.01;
    private const int BlockValues = 1 << 15;

    /// <param name="createWorker">
    /// Makes a replicate function with its own workspace. One is made for each thread.
    /// </param>
    /// <returns>Each replicate's results, good until the next is asked for.</returns>
    public static IEnumerable<ReadOnlyMemory<double>> Run(
        Func<Replicate> createWorker,
        int width,
        long first,
        int count,
        int threads,
        Work work
    )
    {
        threads = Math.Clamp(threads, 1, Environment.ProcessorCount);
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        var token = stop.Token;
        var workers = new ConcurrentBag<Replicate>();
        var buffers = new Stack<double[]>();
        var running = new Queue<(Task<double> Seconds, double[] Results, int Count)>();
        var started = 0;
        var done = 0;
        var blockSize = 1;
        var largestBlock = Math.Max(1, BlockValues / Math.Max(width, 1));
        try
        {
            while (done < count)
            {
                while (started < count && running.Count < (threads == 1 ? 1 : 4 * threads))
                {
                    var from = first + started;
                    var size = Math.Min(blockSize, count - started);
                    var results = buffers.Count > 0 ? buffers.Pop() : new double[Math.Min(largestBlock, count) * width];
                    running.Enqueue(
                        (
                            threads == 1
                                ? Task.FromResult(RunBlock(from, size, results))
                                : Task.Factory.StartNew(
                                    () => RunBlock(from, size, results),
                                    token,
                                    TaskCreationOptions.None,
                                    scheduler
                                ),
                            results,
                            size
                        )
                    );
                    started += size;
                }
                var block = running.Dequeue();
                var secondsEach = block.Seconds.GetAwaiter().GetResult() / block.Count;
                blockSize = (int)Math.Clamp(BlockSeconds / secondsEach, 1, largestBlock);
                for (var i = 0; i < block.Count; i++)
                {
                    yield return block.Results.AsMemory(i * width, width);
                }
                buffers.Push(block.Results);
                done += block.Count;
                work.Progress?.Invoke((double)done / count);
            }
        }
        finally
        {
            stop.Cancel();
        }

        double RunBlock(long from, int size, double[] results)
        {
            var worker = workers.TryTake(out var idle) ? idle : createWorker();
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < size; i++)
            {
                token.ThrowIfCancellationRequested();
                worker(from + i, results.AsSpan(i * width, width), token);
            }
            workers.Add(worker);
            return Stopwatch.GetElapsedTime(start).TotalSeconds + 1e-7;
        }
    }
}
