using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;

namespace FcrController.Site.Commands;

internal enum CommandKind
{
    /// <summary>Replaces the whole schedule of volumes.</summary>
    Schedule,

    /// <summary>Replaces all traded blocks, for the external strategy.</summary>
    Blocks,
    StartTest,
    AbortTest,
    TakeOutOfService,

    /// <summary>Also ends the pause after power went the wrong way.</summary>
    ReturnToService,
    OutsideSetpoint,
}

/// <summary>Something that the provider tells the site, by whatever route.</summary>
internal sealed class SiteCommand(CommandKind kind)
{
    public CommandKind Kind { get; } = kind;

    /// <summary>For a schedule or blocks. Nobody changes it once it is given.</summary>
    public Timetable? Periods { get; init; }

    public TestRequest? Test { get; init; }

    /// <summary>For an outside setpoint: positive to charge.</summary>
    public int PowerW { get; init; }

    /// <summary>An outside setpoint lapses after this long, unless it is sent again.</summary>
    public int ValidForMs { get; init; }
}
