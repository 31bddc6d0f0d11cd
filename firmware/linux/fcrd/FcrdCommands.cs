using System.CommandLine;
using FcrController.Host.Commands;
using FcrController.Shell;

namespace FcrController.Daemon;

internal static class FcrdCommands
{
    public static RootCommand Create() => new("Controls a grid battery that delivers FCR to Elia.")
    {
        CheckCommand.Create(),
        ProbeCommand.Create(),
        RunCommand.Create(),
        StatusCommand.Create(),
        ScheduleCommand.Create(),
        ServiceCommand.Create(),
        SetpointCommand.Create(),
        TestCommand.Create(),
        OutageCommand.Create(),
        ExportCommand.Create(),
    };
}
