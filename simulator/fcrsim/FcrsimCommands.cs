using System.CommandLine;
using FcrController.Bench;
using FcrController.Judge;
using FcrController.Market;
using FcrController.Simulator.Board;
using FcrController.Simulator.Demo;
using FcrController.Studies;

namespace FcrController.Simulator;

internal static class FcrsimCommands
{
    public static RootCommand Create() => new("Simulates, judges and settles FCR delivery.")
    {
        DemoCommand.Create(),
        BenchCommand.Create(),
        ReplayCommand.Create(),
        DryRunCommand.Create(),
        JudgeCommand.Create(),
        DossierCommand.Create(),
        SizeCommand.Create(),
        BidsCommand.Create(),
        SettleCommand.Create(),
        BoardSettingsCommand.Create(),
    };
}
