using System;
using System.Threading;
using FcrController.Board;
using FcrController.Board.Mqtt;
using FcrController.Board.Settings;
using FcrController.Board.Storage;
using nanoFramework.Runtime.Native;

namespace FcrController.Esp32;

internal static class Program
{
    /// <summary>Keeps a fault that comes back at every start from leaving no time to deploy a fix.</summary>
    private const int RestartAfterMs = 10_000;

    private static Exception? sideFailure;

    /// <summary>Until the settings are read no pin is driven and no link is opened, so the alarm relay stays dropped.</summary>
    public static void Main()
    {
        try
        {
            var files = new FlashFiles();
            var settings = BoardSettingsReader.FromBytes(files.Read(BoardSettings.FileName));
            using (var pins = new GpioPins(settings.Wiring))
            {
                Run(settings, files, pins);
            }

            Console.WriteLine("Restarting as planned.");
            Power.RebootDevice();
        }
        catch (UnusableFileException problem)
        {
            Console.WriteLine("Not controlling: " + BoardSettings.FileName + " " + problem.Message + ".");
        }
        catch (Exception problem)
        {
            Console.WriteLine("Not controlling: " + problem.ToString());
        }

        Thread.Sleep(RestartAfterMs);
        Power.RebootDevice();
    }

    /// <summary>Returns for a planned restart, and throws after a fault. Either way it has first taken the power to zero.</summary>
    private static void Run(BoardSettings settings, FlashFiles files, GpioPins pins)
    {
        var broker = settings.Broker == null ? null : new MqttBroker(settings.Broker);
        var controller = new BoardController(settings, new BoardClock(), new LinkDrivers(settings.Wiring), files, pins, broker);
        StartBeside(new Network(settings.Wiring).Keep);
        StartBeside(() => KeepDoingChores(controller));
        if (controller.Uplink is { } uplink)
        {
            StartBeside(() => KeepPublishing(uplink));
        }

        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        try
        {
            while (!controller.HasStopped)
            {
                if (sideFailure != null)
                {
                    throw sideFailure;
                }

                controller.Control();
                Thread.Sleep(BoardController.ControlRestMs);
            }
        }
        finally
        {
            // If this fails too, the inverter's revert timer takes the power to zero.
            controller.BeginShutdown();
            while (!controller.HasStopped)
            {
                controller.Control();
                Thread.Sleep(BoardController.ControlRestMs);
            }
        }
    }

    private static void KeepDoingChores(BoardController controller)
    {
        while (true)
        {
            Thread.Sleep(controller.DoChores());
        }
    }

    private static void KeepPublishing(Uplink uplink)
    {
        while (true)
        {
            Thread.Sleep(uplink.Turn());
        }
    }

    /// <summary>The interpreter would let a thread die unnoticed, and the site would run on without it.</summary>
    private static void StartBeside(ThreadStart work) => new Thread(() =>
    {
        try
        {
            work();
        }
        catch (Exception problem)
        {
            sideFailure = problem;
        }
    }).Start();
}
