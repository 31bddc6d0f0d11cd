using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Journal.Reading;
using FcrController.Journal.Summaries;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;
using FcrController.Telemetry.Outages;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Past;

/// <summary>
/// GET /api/history: a period as columns to plot. Each point has the lowest and highest value of its time, so peaks stay.
/// </summary>
internal sealed class History(Buckets buckets, MessageBuffer buffer, Action flush)
{
    public const int MostPoints = 5_000;

    /// <summary>How much is read record by record while an older journal is still being summarised.</summary>
    public const long LongestUnsummarisedMs = 2 * 24 * 3_600_000;

    private const int MostMarksOfAKind = 100;

    private readonly JsonWriter json = new(buffer);

    /// <param name="flush">Called between columns, so that the whole answer is never in memory.</param>
    public static void Write(
        JournalReader journal, long fromMs, long toMs, int points, ControllerSettings settings, MessageBuffer buffer, Action flush)
    {
        using var buckets = journal.Summarise(fromMs, toMs, Math.Min(points, MostPoints), LongestUnsummarisedMs);
        var history = new History(buckets, buffer, flush);
        history.json.Open().Time("from", fromMs).Time("to", toMs)
            .Number("step_seconds", buckets.StepMs, Scaled.Thousandths).Flag("complete", buckets.Complete);
        history.WriteColumns(settings);
        history.WriteMarks(new Spells(journal, fromMs, toMs, MostMarksOfAKind));
        history.json.Close();
    }

    private void WriteColumns(ControllerSettings settings)
    {
        WriteColumn("time", Scaled.Thousandths, buckets.StartMs);
        WriteSpread("frequency_hz", Quantity.DeviationMhz, Scaled.Thousandths, Contract.NominalMhz);
        WriteSpread("dp_measured_mw", Quantity.MeasuredW, Scaled.Millionths);
        WriteSpread("fcr_requested_mw", Quantity.RequestedW, Scaled.Millionths);
        WriteSpread("fcr_delivered_mw", Quantity.DeliveredW, Scaled.Millionths);
        WriteSpread("soc_percent", Quantity.SocPpm, Scaled.PpmAsPercent);

        var reservoir = new Reservoir(settings);
        long VolumeW(int bucket) => buckets[bucket][Quantity.VolumeW].Highest;
        long EdgePpm(int bucket, Func<int, long> edgeJ) =>
            VolumeW(bucket) is > 0 and var volumeW ? Reserves.Ppm(edgeJ((int)volumeW), settings) : Unknown.Wide;
        Func<int, long> lowJ = reservoir.BandLowJ, highJ = reservoir.BandHighJ;
        WriteColumn("fcr_volume_mw", Scaled.Millionths, VolumeW);
        WriteColumn("band_low_percent", Scaled.PpmAsPercent, bucket => EdgePpm(bucket, lowJ));
        WriteColumn("band_high_percent", Scaled.PpmAsPercent, bucket => EdgePpm(bucket, highJ));
    }

    private void WriteSpread(string name, Quantity quantity, int decimals, long offset = 0)
    {
        long Shifted(long value) => value == Unknown.Wide ? value : value + offset;
        json.Open(name);
        WriteColumn("min", decimals, bucket => Shifted(buckets[bucket][quantity].Lowest));
        WriteColumn("mean", decimals, bucket => Shifted(buckets[bucket][quantity].Mean));
        WriteColumn("max", decimals, bucket => Shifted(buckets[bucket][quantity].Highest));
        json.Close();
    }

    private void WriteColumn(string name, int decimals, Func<int, long> valueOf)
    {
        json.OpenList(name);
        flush();
        for (var bucket = 0; bucket < buckets.Count; bucket++)
        {
            buffer.Put(bucket == 0 ? "" : ",");
            if (valueOf(bucket) is not Unknown.Wide and var value)
            {
                buffer.PutNumber(value, decimals);
            }
            else
            {
                buffer.Put("null");
            }
        }

        json.CloseList();
    }

    private void WriteMarks(Spells spells)
    {
        json.OpenList("marks");
        flush();
        WriteMarks("alarm", spells.Alarms(), alarm => AlarmRanks.InWords(alarm.Event.Words("name")!, alarm.Event.Words("subject")!));
        WriteMarks("forced_outage", spells.Outages(), outage => $"forced outage: {Outage.Read(outage.Event)?.Cause ?? "cause unknown"}");
        WriteMarks("test", spells.Tests(), test =>
            $"{test.Event.Words("kind")} test of {Mw(test.Event.Watts("mw"))} MW: {test.Event.Words("ending")?.Replace('_', ' ')}");
        WriteMarks("block", spells.Blocks(), block =>
            block.Event.Watts("mw") is var powerW && powerW > 0 ? $"buy {Mw(powerW)} MW" : $"sell {Mw(-powerW)} MW");
        WriteMarks("gap", spells.Gaps(), _ => "fcrd was not running");
        WriteMarks("alert_state", AlertStates(), _ => "Alert State");
        json.CloseList().Flag("marks_left_out", spells.LeftSomeOut);
    }

    private void WriteMarks(string kind, IEnumerable<Spell> spells, Func<Spell, string> labelOf)
    {
        foreach (var spell in spells)
        {
            json.Open().Text("kind", kind).Time("start", spell.SinceUtcMs).Time("end", spell.UntilUtcMs).Text("label", labelOf(spell))
                .Close();
        }
    }

    /// <summary>From the records, because version 0.1.0 made no event of them. They are as sharp as the points.</summary>
    private IEnumerable<Spell> AlertStates()
    {
        bool IsAlert(int bucket) => bucket < buckets.Count && buckets[bucket][Total.AlertSteps] > 0;
        for (var bucket = 0; bucket < buckets.Count; bucket++)
        {
            var first = bucket;
            while (IsAlert(bucket))
            {
                bucket++;
            }

            if (bucket > first)
            {
                yield return new Spell(buckets.StartMs(first), buckets.StartMs(bucket), default);
            }
        }
    }
}
