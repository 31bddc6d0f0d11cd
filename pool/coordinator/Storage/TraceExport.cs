using System.Text;
using FcrController.Core;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Site;
using FcrController.Site.Messages;

namespace FcrController.Pool.Storage;

/// <summary>Writes the sums of some sites as a trace that the judge reads.</summary>
/// <param name="storedAs">The name under which the journal keeps this group's sums; null if it keeps only the sites' records.</param>
internal sealed class TraceExport(PoolJournalFile journal, IReadOnlyList<SiteEntry> sites, string? storedAs)
{
    public int Rows { get; private set; }

    public int IncompleteRows { get; private set; }

    /// <param name="keepPartial">Otherwise an incomplete sum has no DP_measured, so that the judge sees a gap and not a shortfall.</param>
    public void Write(long fromUtcMs, long toUtcMs, bool keepPartial, TextWriter output)
    {
        output.Write($"{RecordMessage.TraceHeader},missing_sites\n");
        var buffer = new MessageBuffer();
        for (var step = journal.NextStep(fromUtcMs); step < toUtcMs; step = journal.NextStep(step.Value + 1))
        {
            var (record, missingSites) = SumAt(step.Value);
            if (missingSites > 0 && !keepPartial)
            {
                record.MeasuredW = Unknown.Value;
            }

            RecordMessage.WriteTraceRow(buffer.Clear(), ref record);
            output.Write($"{Encoding.ASCII.GetString(buffer.Bytes, 0, buffer.Length - 1)},{missingSites}\n");
            Rows++;
            IncompleteRows += missingSites > 0 ? 1 : 0;
        }
    }

    private (SiteRecord, int) SumAt(long stepUtcMs)
    {
        if (storedAs is not null && journal.StoredSum(storedAs, stepUtcMs) is var (signals, missingSites))
        {
            // The journal leaves out what follows from the other signals.
            var stored = new Sum(stepUtcMs, 1);
            stored.Add(signals);
            return (stored.ToRecord(), missingSites);
        }

        var sum = journal.SumOf(sites, stepUtcMs).Pool;
        return (sum.ToRecord(), sum.MissingSites);
    }
}
