using System;

namespace FcrController.Site.Registers;

/// <summary>Which block to read next. They take turns; on a line too slow for all, every other read is one of power or frequency.</summary>
internal sealed class ReadSchedule(ReadBlock[] blocks)
{
    /// <summary>Nothing is due before this.</summary>
    public long IdleUntilMs;

    private readonly Ring fast = new(blocks, fast: true);
    private readonly Ring slow = new(blocks, fast: false);
    private ReadBlock? first;
    private bool lastWasFast;

    /// <summary>Has a block read whatever its period. Urgent reads, asked for all the time, would starve the others.</summary>
    public void MakeDue(ReadBlock block, bool urgent)
    {
        var ring = block.IsFast ? fast : slow;
        IdleUntilMs = ring.IdleUntilMs = block.DueAtMs = 0;
        if (urgent)
        {
            first = block;
        }
    }

    /// <summary>Null if none is due.</summary>
    public ReadBlock? TakeNext(long nowMs)
    {
        var block = first;
        if (block != null)
        {
            first = null;
            if (block.DueAtMs <= nowMs)
            {
                return block;
            }
        }

        block = lastWasFast ? slow.TakeNext(nowMs) ?? fast.TakeNext(nowMs) : fast.TakeNext(nowMs) ?? slow.TakeNext(nowMs);
        lastWasFast = block != null && block.IsFast;
        if (block == null)
        {
            IdleUntilMs = Core.Whole.Min(fast.IdleUntilMs, slow.IdleUntilMs);
        }

        return block;
    }

    /// <summary>Blocks that take turns with each other.</summary>
    private sealed class Ring
    {
        public long IdleUntilMs;

        private readonly ReadBlock[] members;
        private int turn;

        public Ring(ReadBlock[] blocks, bool fast)
        {
            var found = new ReadBlock[blocks.Length];
            var count = 0;
            foreach (var block in blocks)
            {
                if (block.IsFast == fast)
                {
                    found[count++] = block;
                }
            }

            members = new ReadBlock[count];
            Array.Copy(found, members, count);
        }

        public ReadBlock? TakeNext(long nowMs)
        {
            if (nowMs < IdleUntilMs)
            {
                return null;
            }

            var earliestMs = long.MaxValue;
            var count = members.Length;
            var last = turn + count;
            for (var next = turn + 1; next <= last; next++)
            {
                var dueAtMs = members[next % count].DueAtMs;
                if (dueAtMs <= nowMs)
                {
                    turn = next % count;
                    return members[turn];
                }

                if (dueAtMs < earliestMs)
                {
                    earliestMs = dueAtMs;
                }
            }

            IdleUntilMs = earliestMs;
            return null;
        }
    }
}
