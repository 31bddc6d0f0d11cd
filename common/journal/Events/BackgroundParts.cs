namespace FcrController.Journal.Events;

/// <summary>The tasks that run beside control. A fault of our own in one is an alarm, and does not take the others with it.</summary>
internal sealed class BackgroundParts(ActiveAlarms alarms) : IAsyncDisposable
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> parts = [];

    /// <summary>Returns a task that completes, never faulted, when the part has ended.</summary>
    public Task Start(string name, Func<CancellationToken, Task> part)
    {
        var token = stopping.Token;
        parts.Add(Task.Run(async () =>
        {
            try
            {
                await part(token);
            }
            catch (Exception problem)
            {
                alarms.Set(OwnAlarm.PartFailed with { Subject = name }, !token.IsCancellationRequested, problem.Message);
            }
        }));
        return parts[^1];
    }

    /// <summary>Waits only so long for a hung broker or a stalled disk.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAny(Task.WhenAll(parts), Task.Delay(StopPatience));
        stopping.Dispose();
    }
}
