using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Core.Schedules;
using FcrController.Toml;
using static System.FormattableString;

namespace FcrController.SiteFile.Sections;

/// <summary>[[afrr]]: power and energy set aside for aFRR beside FCR (Art. II.3.7).</summary>
internal sealed class AfrrSection
{
    private readonly List<(TomlTable Table, AfrrReservation Reservation)> entries = [];

    public AfrrSection(TomlTable root)
    {
        foreach (var table in root.Tables("afrr", ControllerSettings.MostAfrrReservations))
        {
            var reservation = Read(table.Allow("start", "end", "up_mw", "up_mwh", "down_mw", "down_mwh"));
            if (entries.Exists(earlier => earlier.Reservation.Overlaps(reservation)))
            {
                var cause = reservation.IsStanding ? "only one [[afrr]] can be without start and end." : "this [[afrr]] overlaps another.";
                throw table.Error("start", cause);
            }

            entries.Add((table, reservation));
        }
    }

    public AfrrReservation[] Reservations => [.. entries.Select(entry => entry.Reservation)];

    /// <summary>With a schedule the volume of those hours is not known yet, so fcrd starts and <see cref="AfrrReview"/> warns.</summary>
    public void RefuseTooMuchPower(ControllerSettings settings)
    {
        var fcrW = settings.FollowsSchedule ? 0 : settings.FcrW;
        foreach (var (table, afrr) in entries)
        {
            var neededW = fcrW + Math.Max(afrr.UpW, afrr.DownW);
            if (neededW > settings.RatedW)
            {
                throw table.Error(
                    afrr.UpW >= afrr.DownW ? "up_mw" : "down_mw",
                    Invariant($"FCR and aFRR together take {Units.Mw(neededW)} MW, which is more than power_mw."));
            }
        }
    }

    public void RefuseTooMuchEnergy(ControllerSettings settings)
    {
        foreach (var (table, afrr) in entries)
        {
            var neededJ = NeededJ(settings, settings.FollowsSchedule ? 0 : settings.FcrW, afrr);
            if (neededJ > settings.CapacityJ)
            {
                throw table.Error(
                    afrr.UpJ >= afrr.DownJ ? "up_mwh" : "down_mwh",
                    Invariant($"FCR and aFRR together take {Units.Mwh(neededJ):0.###} MWh with losses, which is more than energy_mwh."));
            }
        }
    }

    /// <summary>The two reserves, both ways, with losses.</summary>
    public static long NeededJ(ControllerSettings settings, int fcrW, AfrrReservation afrr)
    {
        var reservoir = new Reservoir(settings);
        return reservoir.BandLowJ(fcrW) + reservoir.StoredForUpJ(afrr)
            + settings.CapacityJ - reservoir.BandHighJ(fcrW) + reservoir.RoomForDownJ(afrr);
    }

    private static AfrrReservation Read(TomlTable table)
    {
        var dated = table.Has("start") || table.Has("end");
        var (up, down) = (Share(table, "up"), Share(table, "down"));
        var reservation = new AfrrReservation
        {
            StartUtcMs = dated ? QuarterHourMs(table, "start") : 0,
            EndUtcMs = dated ? QuarterHourMs(table, "end") : 0,
            UpW = up.PowerW,
            UpJ = up.EnergyJ,
            DownW = down.PowerW,
            DownJ = down.EnergyJ,
        };
        return !dated || reservation.EndUtcMs > reservation.StartUtcMs ? reservation : throw table.Error("end", "end must be after start.");
    }

    /// <summary>Power without energy, or the reverse, would guarantee nothing.</summary>
    private static (int PowerW, long EnergyJ) Share(TomlTable table, string direction) =>
        table.Has($"{direction}_mw") || table.Has($"{direction}_mwh")
            ? (ControlSections.PowerW(table, $"{direction}_mw"), ControlSections.EnergyJ(table, $"{direction}_mwh"))
            : (0, 0);

    private static long QuarterHourMs(TomlTable table, string key)
    {
        if (!BrusselsTime.TryParse(table.Text(key), out var time, out var problem))
        {
            throw table.Error(key, problem);
        }

        var utcMs = time.ToUnixTimeMilliseconds();
        return QuarterHour.IsBoundary(utcMs) ? utcMs : throw table.Error(key, $"{key} must be on a quarter-hour.");
    }
}
