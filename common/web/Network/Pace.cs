using FcrController.Core;

namespace FcrController.Web.Network;

/// <summary>Makes callers wait their turn beyond a steady rate. Refusing a flood would cost as much CPU as answering it.</summary>
internal sealed class Pace(int perSecond, int burst)
{
    /// <summary>Waiters wake together, because a wake-up costs more than most answers.</summary>
    private const int RoundMs = 250;

    private readonly Lock counting = new();
    private long dueMs = long.MinValue;

    public Task WaitAsync(int turns, CancellationToken cancellation)
    {
        lock (counting)
        {
            var nowMs = Environment.TickCount64;
            dueMs = Math.Max(dueMs, nowMs - (1000L * burst / perSecond)) + (1000L * turns / perSecond);
            return dueMs <= nowMs ? Task.CompletedTask : Task.Delay((int)(Whole.RoundUp(dueMs, RoundMs) - nowMs), cancellation);
        }
    }
}
