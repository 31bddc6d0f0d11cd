using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Journal.Reading;
using FcrController.Journal.Summaries;
using FcrController.Site.Messages;
using FcrController.Telemetry.Outages;

namespace FcrController.Telemetry.Past;

/// <summary>How a period went: availability, delivery, energy, blocks, alarms, tests and outages.</summary>
internal sealed class PeriodReport(JournalReader journal, long fromMs, long toMs, JsonWriter json)
{
    private const int MostListed = 500;
    private const int StepSeconds = Contract.TimeStepMs / 1000;

    /// <summary>Straight from the storage directory, whether or not fcrd runs.</summary>
    public static byte[] Json(string directory, long fromMs, long toMs)
    {
        using var journal = JournalReader.Open(directory);
        var buffer = new MessageBuffer();
        new PeriodReport(journal, fromMs, toMs, new JsonWriter(buffer))
            .Write(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), long.MaxValue);
        return buffer.Bytes[..buffer.Length];
    }

    /// <param name="nowUtcMs">The part of the period that is still to come does not count as missing.</param>
    /// <param name="longestUnsummarisedMs">How much may be read record by record, from a file whose summaries lag.</param>
    public void Write(long nowUtcMs, long longestUnsummarisedMs)
    {
        using var buckets = journal.Summarise(fromMs, toMs, 1, longestUnsummarisedMs);
        var spells = new Spells(journal, fromMs, toMs, MostListed);
        var gaps = spells.Gaps();
        json.Open().Time("from", fromMs).Time("to", toMs).Flag("complete", buckets.Complete);
        WriteAvailability(buckets[0], Math.Max(Math.Min(toMs, nowUtcMs) - fromMs, 0) / 1000, gaps);
        WriteDelivery(buckets[0]);
        WriteBlocks();
        Spells.WriteAlarms(json, "alarms", spells.Alarms());
        PastTests.Write(json, "tests", spells.Tests(), journal);

        json.OpenList("outages");
        spells.Outages().ForEach(outage => Outage.Read(outage.Event)!.WriteMembers(json.Open()).Time("until", outage.UntilUtcMs).Close());
        json.CloseList().OpenList("gaps");
        gaps.ForEach(gap =>
            json.Open().Time("since", gap.SinceUtcMs).Time("until", gap.UntilUtcMs).Megawatts("volume_mw", gap.Event.Watts("volume_mw"))
                .Close());
        json.CloseList().Flag("lists_cut_short", spells.LeftSomeOut).OpenList("warnings");
        foreach (var warning in journal.Warnings)
        {
            json.Text(null!, warning);
        }

        json.CloseList().Close();
    }

    private static long Ppm(long part, long whole) => whole == 0 ? Unknown.Wide : Math.Min(1_000_000 * part / whole, 1_000_000);

    private void WriteAvailability(in Summary all, long periodSeconds, List<Spell> gaps)
    {
        // Time without fcrd has no records, but what was owed then was not delivered. A gap counts for its share in the period.
        double SecondsOwedIn(Spell gap) => (double)gap.Event.Amount("owed_seconds")
            * new Period(gap.SinceUtcMs, gap.UntilUtcMs, 0).OverlapMs(fromMs, toMs) / (gap.UntilUtcMs - gap.SinceUtcMs);
        var owedSeconds = (StepSeconds * all[Total.OwedSteps]) + (long)gaps.Sum(SecondsOwedIn);
        var owedJ = (StepSeconds * all[Quantity.VolumeW].Sum) + (long)gaps.Sum(gap => SecondsOwedIn(gap) * gap.Event.Watts("volume_mw"));
        json.Number("period_seconds", periodSeconds)
            .Number("recorded_seconds", StepSeconds * all[Total.Steps])
            .Number("measurement_availability_percent", Ppm(StepSeconds * all[Total.MeasuredSteps], periodSeconds), Scaled.PpmAsPercent)
            .Number("owed_seconds", owedSeconds)
            .Number("delivering_seconds", StepSeconds * all[Total.DeliveringSteps])
            .Number("availability_percent", Ppm(StepSeconds * all[Total.DeliveringSteps], owedSeconds), Scaled.PpmAsPercent)
            .MegawattHours("owed_mw_hours", owedJ);
    }

    private void WriteDelivery(in Summary all)
    {
        long FrequencyMhz(long deviationMhz) => deviationMhz == Unknown.Wide ? deviationMhz : Contract.NominalMhz + deviationMhz;
        var compared = all[Total.ComparedSteps];
        json.MegawattHours("requested_up_mwh", StepSeconds * all[Total.RequestedUpW])
            .MegawattHours("requested_down_mwh", StepSeconds * all[Total.RequestedDownW])
            .MegawattHours("delivered_up_mwh", StepSeconds * all[Total.DeliveredUpW])
            .MegawattHours("delivered_down_mwh", StepSeconds * all[Total.DeliveredDownW])
            .Number("mean_error_mw", compared == 0 ? Unknown.Wide : Whole.DivideRounded(all[Total.ErrorW], compared), Scaled.Millionths)
            .MegawattHours("charged_mwh", StepSeconds * all[Total.ChargedW])
            .MegawattHours("discharged_mwh", StepSeconds * all[Total.DischargedW])
            .Number("soc_min_percent", all[Quantity.SocPpm].Lowest, Scaled.PpmAsPercent)
            .Number("soc_max_percent", all[Quantity.SocPpm].Highest, Scaled.PpmAsPercent)
            .Number("frequency_min_hz", FrequencyMhz(all[Quantity.DeviationMhz].Lowest), Scaled.Thousandths)
            .Number("frequency_max_hz", FrequencyMhz(all[Quantity.DeviationMhz].Highest), Scaled.Thousandths)
            .Number("alert_seconds", StepSeconds * all[Total.AlertSteps])
            .Number("band_violated_seconds", StepSeconds * all[Total.BandViolatedSteps]);
    }

    private void WriteBlocks()
    {
        const int QuarterSeconds = Contract.QuarterHourMs / 1000;
        var powersW = BlockValues("mw", EventKind.BlockOrdered, EventKind.BlockBegun);
        var missingWh = BlockValues("missing_mwh", EventKind.BlockUndelivered);
        json.Open("blocks").Number("count", powersW.Count)
            .MegawattHours("bought_mwh", QuarterSeconds * powersW.Values.Sum(powerW => Math.Max(powerW, 0)))
            .MegawattHours("sold_mwh", QuarterSeconds * powersW.Values.Sum(powerW => Math.Max(-powerW, 0)))
            .Number("undelivered_count", missingWh.Count)
            .Number("undelivered_mwh", missingWh.Values.Sum(Math.Abs), Scaled.Millionths).Close();
    }

    /// <summary>
    /// For each block that starts in the period, one member of its event, in millionths. A year has too many to parse here.
    /// </summary>
    private Dictionary<long, long> BlockValues(string member, params string[] kinds)
    {
        Dictionary<long, long> values = [];
        journal.ForEachFile(file => Array.ForEach(kinds, kind => file.Database.ForEach(
            """
            SELECT unixepoch(json ->> 'start') * 1000 AS start_ms, CAST(round((json ->> ?1) * 1e6) AS INTEGER) FROM event
            WHERE kind = ?2 AND time_ms >= ?3 - 2 * 86400000 AND start_ms >= ?3 AND start_ms < ?4
            """,
            row => values[row.GetInt64(0)] = row.GetInt64(1),
            member,
            kind,
            fromMs,
            toMs)));
        return values;
    }
}
