using FcrController.CommandLine;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;
using FcrController.Host.Storage;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using FcrController.Site.SavedState;
using FcrController.SiteFile;

namespace FcrController.Commissioning.Commission;

/// <summary>Stopping fcrd does not end what the site owes, so its saved instructions decide whether the battery is free.</summary>
internal static class VolumeInForce
{
    /// <summary>Well over what the checklist takes on a slow plant.</summary>
    private static readonly TimeSpan Horizon = TimeSpan.FromHours(1);

    public static void Refuse(SiteDescription site, DateTimeOffset now)
    {
        using var store = new FileStateStore(site.Telemetry.StorageDirectory);
        var instructions = new Instructions();
        var saved = store.Load(StateSlot.Instructions);
        if (saved != null)
        {
            instructions.Restore(StateFile.Open(saved, StateKeeper.InstructionsVersion, out _, out var problem)
                ?? throw BadInputException.In(site.Telemetry.StorageDirectory,
                    $"the saved schedule {problem}, so a volume may be in force. Start fcrd and send the schedule again."));
        }

        var hasRun = saved != null || store.Load(StateSlot.Controller) != null;
        if (!site.Controller.FollowsSchedule && hasRun && instructions.InService)
        {
            throw BadInputException.In(site.Path, "a volume is in force: this site has run with volume = \"always\" and is in service. "
                + "If it owes no FCR now, start fcrd, run 'fcrd service out', stop fcrd and try again.");
        }

        if (site.Controller.FollowsSchedule)
        {
            RefuseComing(instructions.Schedule, "a volume", site, now);
        }

        RefuseComing(instructions.Blocks, "a traded block", site, now);
    }

    private static void RefuseComing(Timetable table, string what, SiteDescription site, DateTimeOffset now)
    {
        for (var period = 0; period < table.Count; period++)
        {
            var start = DateTimeOffset.FromUnixTimeMilliseconds(table.StartUtcMs(period));
            var end = DateTimeOffset.FromUnixTimeMilliseconds(table.EndUtcMs(period));
            if (table.PowerW(period) != 0 && end > now && start < now + Horizon)
            {
                var size = FormattableString.Invariant($"{Units.Mw(table.PowerW(period))} MW");
                throw BadInputException.In(site.Path, $"{what} of {size} is in force "
                    + $"from {BrusselsTime.FormatLocal(start)} to {BrusselsTime.FormatLocal(end)}. Commissioning needs a free hour.");
            }
        }
    }
}
