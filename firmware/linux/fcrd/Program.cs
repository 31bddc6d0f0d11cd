using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Host.Commands;
using FcrController.Shell;

var root = new RootCommand("Controls a grid battery that delivers FCR to Elia.")
{
    RunCommand.Create(),
    CheckCommand.Create(),
    ProbeCommand.Create(),
    StatusCommand.Create(),
    TestCommand.Create(),
    ScheduleCommand.Create(),
    ServiceCommand.Create(),
    OutageCommand.Create(),
    ExportCommand.Create(),
};
return await CommandRunner.RunAsync(root, args, Console.Out, Console.Error);

/// <summary>Declared, because ASP.NET's source generator would otherwise make it public.</summary>
internal sealed partial class Program;
