namespace FcrController.Site.Registers;

/// <summary>Which block to read next. On a line too slow for everything, every other read is one of power or frequency.</summary>
internal sealed class ReadSchedule(ReadBlock[] blocks)
{
    private ReadBlock? first;
    private int fastTurn;
    private int slowTurn;
    private bool lastWasFast;

    /// <summary>Nothing is due before this.</summary>
    public long IdleUntilMs { get; private set; }

    /// <summary>Has a block read whatever its period. Urgent reads, asked for all the time, would starve the others.</summary>
    public void MakeDue(ReadBlock block, bool urgent)
    {
        IdleUntilMs = block.DueAtMs = 0;
        if (urgent)
        {
            first = block;
        }
    }

    /// <summary>Null if none is due.</summary>
    public ReadBlock? TakeNext(long nowMs)
    {
        var block = first;
        first = null;
        if (block != null && block.DueAtMs <= nowMs)
        {
            return block;
        }

        block = TakeNext(fast: !lastWasFast, nowMs) ?? TakeNext(fast: lastWasFast, nowMs);
        lastWasFast = block != null && block.IsFast;
        if (block == null)
        {
            var idleUntilMs = long.MaxValue;
            foreach (var waiting in blocks)
            {
                if (waiting.DueAtMs < idleUntilMs)
                {
                    idleUntilMs = waiting.DueAtMs;
                }
            }

            IdleUntilMs = idleUntilMs;
        }

        return block;
    }

    private ReadBlock? TakeNext(bool fast, long nowMs)
    {
        var count = blocks.Length;
        var last = fast ? fastTurn : slowTurn;
        for (var turn = last + 1; turn <= last + count; turn++)
        {
            var block = blocks[turn % count];
            if (block.DueAtMs <= nowMs && block.IsFast == fast)
            {
                if (fast)
                {
                    fastTurn = turn % count;
                }
                else
                {
                    slowTurn = turn % count;
                }

                return block;
            }
        }

        return null;
    }
}
