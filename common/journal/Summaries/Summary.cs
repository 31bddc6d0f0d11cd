using System.Runtime.CompilerServices;
using FcrController.Core;
using FcrController.Journal.Storage;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal.Summaries;

/// <summary>What a summary has the extremes and the mean of. The order is stored.</summary>
internal enum Quantity
{
    DeviationMhz,
    MeasuredW,
    RequestedW,

    /// <summary>The part of the measured power that answers FCR Requested, positive to inject.</summary>
    DeliveredW,
    SocPpm,
    VolumeW,
}

/// <summary>What a summary adds up: Time Steps, or watts for each Time Step. The order is stored; a new one goes last.</summary>
internal enum Total
{
    Steps,
    MeasuredSteps,
    OwedSteps,

    /// <summary>Those of the owed steps in which the whole volume was available.</summary>
    DeliveringSteps,
    AlertSteps,
    BandViolatedSteps,

    /// <summary>The steps behind the next five: a volume was in force, and both requested and delivered power are known.</summary>
    ComparedSteps,
    RequestedUpW,
    RequestedDownW,
    DeliveredUpW,
    DeliveredDownW,
    ErrorW,
    ChargedW,
    DischargedW,
}

/// <summary>The known values of one quantity. The extremes mean nothing while the count is 0.</summary>
internal record struct Spread(long Count, long Min, long Max, long Sum)
{
    public readonly long Lowest => Count == 0 ? Unknown.Wide : Min;

    public readonly long Highest => Count == 0 ? Unknown.Wide : Max;

    public readonly long Mean => Count == 0 ? Unknown.Wide : Whole.DivideRounded(Sum, Count);

    public void Add(Spread other)
    {
        if (other.Count > 0)
        {
            this = Count == 0 ? other : new(Count + other.Count, Math.Min(Min, other.Min), Math.Max(Max, other.Max), Sum + other.Sum);
        }
    }
}

/// <summary>Any number of records, boiled down. Summaries add up exactly, in any order, so no peak is lost on the way.</summary>
internal struct Summary
{
    private const int Quantities = (int)Quantity.VolumeW + 1;
    private const int Totals = (int)Total.DischargedW + 1;

    private SpreadArray spreads;
    private TotalArray totals;

    public readonly Spread this[Quantity quantity] => spreads[(int)quantity];

    public readonly long this[Total total] => totals[(int)total];

    /// <summary>The start of a query whose rows <see cref="OfRow"/> takes. The first two columns are the id and the time.</summary>
    public static string Select(bool withMore) =>
        "SELECT id, time_ms, deviation_mhz, measured_w, requested_w, soc_ppm, volume_w, alert, band, dp_fcr OR test_phase > 1, "
        + (withMore
            ? "coalesce(baseline_w, ch_dch_w), available_w FROM record LEFT JOIN record_more USING (id)"
            : "ch_dch_w, NULL FROM record");

    public static Summary OfRow(SqliteDataReader row)
    {
        long deviationMhz = row.Cell(2), measuredW = row.Cell(3), requestedW = row.Cell(4), volumeW = row.Cell(6);
        long baselineW = row.Cell(10), availableW = row.Cell(11);
        var deliveredW = measuredW == Unknown.Wide || baselineW == Unknown.Wide ? Unknown.Wide : baselineW - measuredW;
        var step = default(Summary);
        step.Set(Quantity.DeviationMhz, deviationMhz);
        step.Set(Quantity.MeasuredW, measuredW);
        step.Set(Quantity.RequestedW, requestedW);
        step.Set(Quantity.DeliveredW, deliveredW);
        step.Set(Quantity.SocPpm, row.Cell(5));
        step.Set(Quantity.VolumeW, volumeW);
        step.Count(Total.Steps, true);
        step.Count(Total.MeasuredSteps, deviationMhz != Unknown.Wide && measuredW != Unknown.Wide);
        step.Count(Total.OwedSteps, volumeW > 0);
        step.Count(Total.DeliveringSteps, volumeW > 0 && row.Cell(9) == 1 && (availableW == Unknown.Wide || availableW >= volumeW));
        step.Count(Total.AlertSteps, row.Cell(7) == 1);
        step.Count(Total.BandViolatedSteps, row.Cell(8) == (long)BandState.Violated);
        if (measuredW != Unknown.Wide)
        {
            step.Split(measuredW, Total.ChargedW, Total.DischargedW);
        }

        if (volumeW > 0 && requestedW != Unknown.Wide && deliveredW != Unknown.Wide)
        {
            step.Count(Total.ComparedSteps, true);
            step.Split(requestedW, Total.RequestedUpW, Total.RequestedDownW);
            step.Split(deliveredW, Total.DeliveredUpW, Total.DeliveredDownW);
            step.totals[(int)Total.ErrorW] = Math.Abs(deliveredW - requestedW);
        }

        return step;
    }

    public static Summary Unpack(ReadOnlySpan<byte> bytes)
    {
        var summary = default(Summary);
        foreach (ref var spread in summary.spreads)
        {
            spread = new Spread(Packed.Take(ref bytes), Packed.Take(ref bytes), Packed.Take(ref bytes), Packed.Take(ref bytes));
        }

        foreach (ref var total in summary.totals)
        {
            total = Packed.Take(ref bytes);
        }

        return summary;
    }

    public void Add(in Summary other)
    {
        for (var place = 0; place < Quantities; place++)
        {
            spreads[place].Add(other.spreads[place]);
        }

        for (var place = 0; place < Totals; place++)
        {
            totals[place] += other.totals[place];
        }
    }

    public readonly byte[] Pack()
    {
        var bytes = new List<byte>(128);
        foreach (var spread in spreads)
        {
            foreach (var number in (ReadOnlySpan<long>)[spread.Count, spread.Min, spread.Max, spread.Sum])
            {
                Packed.Write(bytes, number);
            }
        }

        foreach (var total in totals)
        {
            Packed.Write(bytes, total);
        }

        return [.. bytes];
    }

    private void Set(Quantity quantity, long value) =>
        spreads[(int)quantity] = value == Unknown.Wide ? default : new Spread(1, value, value, value);

    private void Count(Total total, bool applies) => totals[(int)total] = applies ? 1 : 0;

    private void Split(long powerW, Total positive, Total negative) => totals[(int)(powerW > 0 ? positive : negative)] = Math.Abs(powerW);

    [InlineArray(Quantities)]
    private struct SpreadArray
    {
        private Spread first;
    }

    [InlineArray(Totals)]
    private struct TotalArray
    {
        private long first;
    }
}
