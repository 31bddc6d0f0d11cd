using System.CommandLine;
using FcrController.Bench;
using FcrController.Bench.Frequency;
using FcrController.CommandLine;
using FcrController.Host;

namespace FcrController.Simulator.Demo;

/// <summary>The real host against the bench, over a real byte stream and socket.</summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        var seconds = Options.Number("--seconds", "How long the event takes. [default: 56]", 10, 3_600);
        var keepRunning = new Option<bool>("--keep-running")
        {
            Description = "After the event, go on until Ctrl+C.",
        };
        var sites = new Option<int?>("--sites")
        {
            Description = $"Run a pool of this many sites (2 to {PoolDemo.MostSites}), and trip one.",
            HelpName = "N",
        };
        var command = new Command("demo", "Watch the controller answer a frequency event, with nothing to set up.")
        {
            seconds, keepRunning, sites,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var (length, goesOn) = (parsed.GetValue(seconds) ?? 56, parsed.GetValue(keepRunning));
            var output = parsed.InvocationConfiguration.Output;
            return parsed.GetValue(sites) switch
            {
                null => RunAsync(length, goesOn, output, cancellation),
                >= 2 and <= PoolDemo.MostSites and int count => PoolDemo.RunAsync(count, length, goesOn, output, cancellation),
                _ => throw new BadInputException($"--sites takes a number from 2 to {PoolDemo.MostSites}."),
            };
        });
        return command.WithExample("fcrsim demo", "fcrsim demo --sites 5 --keep-running");
    }

    /// <summary>
    /// Waits until just before the next telegram, so that a row shows a sample together with the answer to it. A timer may end a
    /// little early, so it never waits less than 50 ms.
    /// </summary>
    public static Task NextRowAsync() => Task.Delay(1_050 - ((DateTime.UtcNow.Millisecond + 150) % 1_000));

    private static async Task<int> RunAsync(double seconds, bool keepRunning, TextWriter output, CancellationToken cancellation)
    {
        using var demo = new DemoSite();
        var site = demo.Description;
        var frequencyEvent = new DemoEvent(seconds);
        var afterwards = FrequencySources.Generated(seed: 1);
        var devices = new BenchSite(site.Site, site.Model, socPercent: 50, seed: 1);
        using var bench = new LiveBench(devices, elapsedMs => frequencyEvent.DeviationMhz(elapsedMs) ?? afterwards(elapsedMs)).Start();
        var view = new DemoView(output, site.Controller);
        view.Introduce(bench.Descriptions, demo.PageAddress, keepRunning);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var controller = SiteHost.RunAsync(site, logToConsole: false, stop.Token);
        while (!stop.IsCancellationRequested && !controller.IsCompleted && (keepRunning || !frequencyEvent.IsOver))
        {
            await NextRowAsync();
            var status = bench.Status;
            frequencyEvent.Follow(status, controlled: ((Bench.Devices.RegisterDevice)devices.Plants[0].Inverter!).Writes > 0);
            view.Show(status, frequencyEvent.Caption(status));
        }

        await stop.CancelAsync();
        var exitStatus = await controller;
        return view.Summarise(bench.Status, interrupted: !frequencyEvent.IsOver) ? exitStatus : ExitStatus.Failed;
    }
}
