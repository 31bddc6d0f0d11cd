using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Telemetry.Samples;

namespace FcrController.Telemetry;

/// <summary>The running site loop, as other threads may use it.</summary>
internal interface ISiteControl
{
    /// <summary>What stands now. The timetables never change once they are here.</summary>
    SiteOrders Orders { get; }

    /// <summary>At most a Time Step old, while the loop turns.</summary>
    IReadOnlyList<DeviceReading> Devices { get; }

    /// <summary>From the last byte of a sample to the setpoint's write.</summary>
    ReactionTimes Reactions { get; }

    SampleRing Samples { get; }

    /// <summary>The loop has turned within the last two seconds.</summary>
    bool IsTurning { get; }

    /// <summary>Runs a command between two turns of the loop. Commands run in the order of the calls.</summary>
    Task<CommandResult> ExecuteAsync(SiteCommand command);

    /// <summary>Completes once all that the loop has saved so far has been tried; true if it is on the disk.</summary>
    Task<bool> FlushStateAsync();
}

/// <param name="Blocks">Those that the provider gave or, with the scheduled strategy, those that the site has ordered.</param>
internal sealed record SiteOrders(Timetable Schedule, Timetable Blocks, bool InService, TestRequest? Test)
{
    public static SiteOrders None { get; } = new(new Timetable(0), new Timetable(0), InService: true, Test: null);
}
