namespace FcrController.Core.Schedules;

/// <summary>What is in force in this quarter-hour, looked up only when the quarter-hour or the schedule changes.</summary>
internal sealed class PresentQuarter(VolumePlan volumes)
{
    /// <summary>A variation of 60 s, the 30 s that Annex 13 looks at beside it, and 30 s for a slow inverter.</summary>
    private const int HoldMs = 120_000;
    private const int FadeMs = Contract.QuarterHourMs - HoldMs;

    private int number = Unknown.Value;

    /// <summary>A caller may add periods to the schedule that it handed over, so their number is watched.</summary>
    private int periodsSeen = Unknown.Value;
    private int previousW;
    private int nextW;

    /// <summary>P.</summary>
    public int VolumeW { get; private set; }

    public AfrrReservation Afrr { get; private set; } = new();

    /// <summary>The quarter-hour before or after has a larger volume, and this one has some.</summary>
    public bool BordersLargerVolume { get; private set; }

    public void ScheduleChanged() => periodsSeen = Unknown.Value;

    public void MoveTo(int quarter)
    {
        if (quarter == number && periodsSeen == volumes.Schedule.Count)
        {
            return;
        }

        var volumeW = volumes.ScheduledW(quarter);
        var known = quarter != Unknown.Value;

        // A new schedule may leave out the past, so the volume that was really in force counts for as long as we know it.
        if (known && number != Unknown.Value && quarter == number + 1)
        {
            previousW = VolumeW;
        }
        else if (quarter != number || volumeW != VolumeW)
        {
            previousW = known ? volumes.ScheduledW(quarter - 1) : 0;
        }

        nextW = known ? volumes.ScheduledW(quarter + 1) : 0;
        number = quarter;
        periodsSeen = volumes.Schedule.Count;
        VolumeW = volumeW;
        Afrr = volumes.Afrr(quarter);
        BordersLargerVolume = volumeW > 0 && (previousW > volumeW || nextW > volumeW);
    }

    /// <summary>
    /// The volume to answer with. Annex 13.B judges a variation across a change by the larger volume, so that one is held around the
    /// change. Dropping it at once would itself look like a wrong response, so it fades, and most slowly where little is left.
    /// </summary>
    public int DeliveredW(long utcMs)
    {
        var intoMs = utcMs - QuarterHour.StartUtcMs(number);
        return VolumeW + Whole.Max(ExtraW(previousW, intoMs), ExtraW(nextW, Contract.QuarterHourMs - intoMs));
    }

    private int ExtraW(int neighbourW, long distanceMs)
    {
        var leftMs = Whole.Min(Contract.QuarterHourMs - distanceMs, FadeMs);
        return (int)(Whole.Max(neighbourW - VolumeW, 0) * leftMs / FadeMs * leftMs / FadeMs);
    }
}
