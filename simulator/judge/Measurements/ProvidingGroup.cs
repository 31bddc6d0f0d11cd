namespace FcrController.Judge.Measurements;

/// <summary>Sums the traces of several Delivery Points (Annexes 7.C, 12.D and 13.A). Where one lacks a value, so does the sum.</summary>
internal static class ProvidingGroup
{
    /// <summary>Traces at odd and even seconds never start or end together, which is no gap.</summary>
    private static readonly long RaggedEdgeTicks = (Contract.TimeStep + MeasuredTrace.Jitter).Ticks;

    public static MeasuredTrace Sum(IReadOnlyList<MeasuredTrace> traces)
    {
        if (traces.Count == 1)
        {
            return traces[0];
        }

        // The sum takes the times of the finest trace, and among equals of the one nearest the Time Steps, whatever their order.
        var ordered = traces.OrderBy(trace => trace.Step)
            .ThenBy(trace => Math.Abs(Math.IEEERemainder(trace.RawRows.First().Ticks % Contract.TimeStep.Ticks, Contract.TimeStep.Ticks)))
            .ThenBy(trace => trace.Name, StringComparer.Ordinal)
            .ToList();
        return new MeasuredTrace(string.Join(" + ", traces.Select(trace => trace.Name)), ordered[0].Step, Rows(ordered[0], ordered[1..]));
    }

    private static IEnumerable<Row> Rows(MeasuredTrace lead, List<MeasuredTrace> others)
    {
        List<Member> members = [];
        try
        {
            others.ForEach(trace => members.Add(new Member(trace)));
            long firstTicks = lead.RawRows.First().Ticks, lastTicks = firstTicks;
            var earliest = members.Min(member => member.FirstTicks);
            if (firstTicks - earliest > RaggedEdgeTicks)
            {
                yield return Row.Absent(earliest, lead.Name);
                yield return Row.Absent(firstTicks - lead.Step.Ticks, lead.Name);
            }

            // Rows that lack a member are held back near the end, until it is clear that they are more than a ragged edge.
            List<Row> tail = [];
            var parts = new Row[members.Count + 1];
            foreach (var row in lead.RawRows)
            {
                lastTicks = row.Ticks;
                parts[0] = row;
                for (var member = 0; member < members.Count; member++)
                {
                    parts[member + 1] = members[member].At(row.Ticks);
                }

                var sum = Sum(parts);
                if (row.Ticks - firstTicks < RaggedEdgeTicks && members.Exists(member => member.StartsJustAfter(lastTicks)))
                {
                    continue;
                }

                tail.Add(sum);
                if (!members.Exists(member => member.EndedJustBefore(lastTicks)))
                {
                    foreach (var released in tail)
                    {
                        yield return released;
                    }

                    tail.Clear();
                }
            }

            var latest = members.Max(member => member.ReadToEnd());
            if (latest - lastTicks > RaggedEdgeTicks)
            {
                foreach (var row in tail.Append(Row.Absent(lastTicks + lead.Step.Ticks, lead.Name)).Append(Row.Absent(latest, lead.Name)))
                {
                    yield return row;
                }
            }
        }
        finally
        {
            members.ForEach(member => member.Dispose());
        }
    }

    private static Row Sum(Row[] parts)
    {
        var sum = parts.Skip(1).Aggregate(parts[0], Add);
        var tightest = parts.Where(part => part.VolumeMw > 0).DefaultIfEmpty(sum with { MarginMwh = float.NaN })
            .MinBy(part => Math.Abs(part.MarginMwh) / part.VolumeMw);
        return sum with
        {
            MarginMwh = (float)(tightest.MarginMwh * sum.VolumeMw / tightest.VolumeMw),
            Members = !(sum.Weight > 0) || Array.TrueForAll(parts, part => part.Weight == sum.Weight) ? null
                : sum.VolumeMw > 0 ? Array.ConvertAll(parts, part => new MemberMode(part.VolumeMw / sum.VolumeMw, part.Weight))
                : [],
        };
    }

    /// <summary>The grid has one frequency, so any member's will do.</summary>
    private static Row Add(Row total, Row member) => new(
        total.Ticks,
        double.IsNaN(total.DeviationMhz) ? member.DeviationMhz : total.DeviationMhz,
        total.MeasuredMw + member.MeasuredMw,
        total.ChDchMw + member.ChDchMw,
        Math.Max(total.Weight, member.Weight),
        (member.Missing & ~Columns.Frequency) == Columns.None ? total.Trace : member.Trace)
    {
        VolumeMw = Exact.Settle(total.VolumeMw + member.VolumeMw),
        BaselineMw = total.BaselineMw + member.BaselineMw,
    };

    private sealed class Member : IDisposable
    {
        private readonly MeasuredTrace trace;
        private readonly IEnumerator<Row> rows;
        private Row held;
        private bool hasNext;

        public Member(MeasuredTrace trace)
        {
            this.trace = trace;
            rows = trace.RawRows.GetEnumerator();
            hasNext = rows.MoveNext();
            FirstTicks = rows.Current.Ticks;
            held = Row.Absent(FirstTicks, trace.Name);
        }

        public long FirstTicks { get; }

        /// <summary>The newest row at or before a time, counting one that only jitter has made late.</summary>
        public Row At(long ticks)
        {
            for (; hasNext && rows.Current.Ticks < ticks + MeasuredTrace.Jitter.Ticks; hasNext = rows.MoveNext())
            {
                held = rows.Current;
            }

            return HasEnded(ticks) ? Row.Absent(ticks, trace.Name) : held;
        }

        public bool StartsJustAfter(long ticks) =>
            FirstTicks - ticks >= MeasuredTrace.Jitter.Ticks && FirstTicks - ticks <= RaggedEdgeTicks;

        public bool EndedJustBefore(long ticks) => HasEnded(ticks) && ticks - held.Ticks <= RaggedEdgeTicks;

        public long ReadToEnd()
        {
            for (; hasNext; hasNext = rows.MoveNext())
            {
                held = rows.Current;
            }

            return held.Ticks;
        }

        public void Dispose() => rows.Dispose();

        private bool HasEnded(long ticks) => !hasNext && ticks + MeasuredTrace.Jitter.Ticks > held.Ticks + trace.Step.Ticks;
    }
}
