using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Tables;

namespace FcrController.Studies.Files;

/// <summary>What a provider would send to a running site: the volumes in force and, for the external strategy, the traded blocks.</summary>
internal sealed record Timetables(Timetable? Schedule = null, Timetable? Blocks = null)
{
    public void HandTo(Controller controller)
    {
        controller.UseSchedule(Schedule ?? new Timetable(0));
        controller.UseBlocks(Blocks ?? new Timetable(0));
    }

    public bool HasVolumeBetween(long fromMs, long toMs) => Schedule is { } periods && Enumerable.Range(0, periods.Count)
        .Any(period => periods.PowerW(period) > 0 && periods.StartUtcMs(period) <= toMs && periods.EndUtcMs(period) > fromMs);

    /// <summary>The volume that is sold at a time.</summary>
    public int VolumeW(ControllerSettings settings, long unixMs) =>
        !settings.FollowsSchedule ? settings.FcrW : Math.Min(Schedule?.PowerInQuarterW(QuarterHour.At(unixMs)) ?? 0, settings.FcrW);

    public IEnumerable<string> Warnings(ControllerSettings settings, bool followedAVolume)
    {
        if (!followedAVolume)
        {
            yield return "The site has volume = \"schedule\" and no --schedule gives a volume for this period, so no FCR was in force.";
        }

        if (settings.Strategy == EnergyStrategy.External && Blocks is null)
        {
            yield return "The site has strategy = \"external\" and no --blocks were given, so nothing managed the energy.";
        }
    }
}

/// <summary>--schedule and --blocks.</summary>
internal sealed class TimetableFlags
{
    private readonly Option<string?> schedule =
        new("--schedule") { HelpName = "CSV", Description = "Volumes (start,end,mw) for a site with volume = \"schedule\"." };

    private readonly Option<string?> blocks =
        new("--blocks") { HelpName = "CSV", Description = "Traded blocks (start,end,mw; positive charges) for strategy = \"external\"." };

    public TimetableFlags(Command command)
    {
        command.Options.Add(schedule);
        command.Options.Add(blocks);
    }

    public IEnumerable<string> Paths(ParseResult parsed) => new[] { parsed.GetValue(schedule), parsed.GetValue(blocks) }.OfType<string>();

    public Timetables Read(ParseResult parsed, SiteDescription site, RecordingSource source)
    {
        var (schedulePath, blocksPath, settings) = (parsed.GetValue(schedule), parsed.GetValue(blocks), site.Controller);
        if (schedulePath is not null && !settings.FollowsSchedule)
        {
            throw BadInputException.In(site.Path, "--schedule would be ignored. Set volume = \"schedule\" in [delivery_point].");
        }

        if (blocksPath is not null && settings.Strategy != EnergyStrategy.External)
        {
            throw BadInputException.In(site.Path, "--blocks would be ignored. Set strategy = \"external\" in [energy_management].");
        }

        if (source.IsEmpty && (schedulePath ?? blocksPath) is { } unused)
        {
            throw BadInputException.In(unused, "would be ignored, since no recording is given.");
        }

        var (options, ratedMw) = (source.Options, Units.Mw(settings.RatedW));
        return new Timetables(
            schedulePath is null ? null : Read(schedulePath, options.ForSideTable("schedule"), 0, Units.Mw(settings.FcrW)),
            blocksPath is null ? null : Read(blocksPath, options.ForSideTable("blocks"), -ratedMw, ratedMw));
    }

    private static Timetable Read(string path, TableOptions options, double lowestMw, double highestMw)
    {
        var periods = Period.ReadAll(path, options);
        var table = new Timetable(periods.Count);
        foreach (var period in periods)
        {
            var (startMs, endMs, mw) = (period.Start.ToUnixTimeMilliseconds(), period.End.ToUnixTimeMilliseconds(), (double)period.Mw);
            var problem =
                !QuarterHour.IsBoundary(startMs) || !QuarterHour.IsBoundary(endMs) ? "a period must start and end on a quarter-hour."
                : mw < lowestMw || mw > highestMw ? $"this site takes from {Show.Mw(lowestMw)} to {Show.Mw(highestMw)}, not {Show.Mw(mw)}."
                : !table.TryAdd(startMs, endMs, Units.Watts(mw)) ? "the period overlaps another."
                : null;
            if (problem is not null)
            {
                throw period.Error(problem);
            }
        }

        return table;
    }
}
