using System.CommandLine;
using FcrController.Commissioning.Commission;
using FcrController.Commissioning.Init;
using FcrController.Commissioning.Probe;
using FcrController.Host.Commands;
using FcrController.Shell;
using FcrController.Shell.Past;
using FcrController.Shell.Support;

namespace FcrController.Daemon;

internal static class FcrdCommands
{
    public static RootCommand Create() => new("Controls a grid battery that delivers FCR to Elia.")
    {
        InitCommand.Create(),
        CheckCommand.Create(),
        ProbeCommand.Create(),
        CommissionCommand.Create(),
        RunCommand.Create(),
        StatusCommand.Create(),
        ScheduleCommand.Create(),
        ServiceCommand.Create(),
        SetpointCommand.Create(),
        TestCommand.Create(),
        OutageCommand.Create(),
        ReportCommand.Create(),
        ExportCommand.Create(),
        BackupCommands.CreateBackup(),
        BackupCommands.CreateRestore(),
        SupportCommand.Create(CheckCommand.Create),
    };
}
