namespace FcrController.Core.Schedules;

/// <summary>P, and what is set aside for aFRR, for any quarter-hour.</summary>
internal sealed class VolumePlan(ControllerSettings settings)
{
    private readonly AfrrReservation noAfrr = new();

    public Timetable Schedule { get; set; } = new(0);

    /// <summary>The volume of a prequalification that is coming or running, which no schedule holds.</summary>
    public int PrequalificationW { get; set; }

    /// <summary>No schedule is followed on an untrusted clock.</summary>
    public int ScheduledW(int quarter) =>
        !settings.FollowsSchedule ? settings.FcrW
        : quarter == Unknown.Value ? 0
        : Whole.Clamp(Schedule.PowerInQuarterW(quarter), 0, settings.FcrW);

    /// <summary>The volume that energy management must be ready for.</summary>
    public int ExpectedW(int quarter) => Whole.Max(ScheduledW(quarter), PrequalificationW);

    /// <summary>On an untrusted clock only a standing reservation holds.</summary>
    public AfrrReservation Afrr(int quarter)
    {
        var found = noAfrr;
        var startUtcMs = QuarterHour.StartUtcMs(quarter);
        foreach (var reservation in settings.Afrr)
        {
            if (reservation.IsStanding)
            {
                found = reservation;
            }
            else if (startUtcMs >= reservation.StartUtcMs && startUtcMs < reservation.EndUtcMs)
            {
                return reservation;
            }
        }

        return found;
    }

    /// <summary>The charging power that FCR and aFRR leave free (explanatory note 2.2.2).</summary>
    public int ChargeHeadroomW(int quarter) => Whole.Max(settings.RatedW - ExpectedW(quarter) - Afrr(quarter).DownW, 0);

    public int DischargeHeadroomW(int quarter) => Whole.Max(settings.RatedW - ExpectedW(quarter) - Afrr(quarter).UpW, 0);
}
