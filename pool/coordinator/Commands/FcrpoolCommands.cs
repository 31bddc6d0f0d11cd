using System.CommandLine;
using System.Runtime.InteropServices;
using FcrController.Broker;
using FcrController.CommandLine;
using FcrController.Journal.Events;
using FcrController.Pool.Settings;
using FcrController.Web;
using Microsoft.Extensions.Logging;

namespace FcrController.Pool.Commands;

internal static class FcrpoolCommands
{
    public static RootCommand Create() => new("Shares one FCR bid among many batteries, and covers for those that fail.")
    {
        Run(),
        Check(),
        StatusCommand.Create(),
        ObligationCommand.Create(),
        TestCommand.Create(),
        ExportCommand.Create(),
    };

    private static Command Run()
    {
        var file = PoolOptions.File();
        var command = new Command("run", "Coordinate the sites until told to stop.") { file };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
            {
                signal.Cancel = true;
                stopping.Cancel();
            });
            using var logging = LoggerFactory.Create(ConsoleLog.AddTo);
            await new PoolHost(PoolSettings.Load(parsed.GetRequiredValue(file)), logging.CreateLogger("pool")).RunAsync(stopping.Token);
            return ExitStatus.Done;
        });
        return command.WithExample("fcrpool run --pool pool.toml");
    }

    private static Command Check()
    {
        var file = PoolOptions.File();
        var command = new Command("check", "Check the pool file, its secrets and the rules on shared meters.") { file };
        command.SetAction(parsed =>
        {
            var pool = PoolSettings.Load(parsed.GetRequiredValue(file));
            BrokerCredentials.Read(pool.Mqtt);
            WebCredentials.Read(pool.Web);
            foreach (var line in Describe(pool))
            {
                parsed.InvocationConfiguration.Output.WriteLine(line);
            }
        });
        return command.WithExample("fcrpool check --pool pool.toml");
    }

    private static IEnumerable<string> Describe(PoolSettings pool)
    {
        var totalW = pool.Sites.Sum(site => site.RatingW);
        var largest = pool.Sites.MaxBy(site => site.RatingW)!;
        yield return $"{pool.Name} can hold {Words.Mw(totalW)} MW, "
            + $"and {Words.Mw(totalW - largest.RatingW)} MW without its largest site, {largest.Name}.";
        yield return $"It uses the {(pool.EmbeddedBroker is null ? "broker" : "embedded broker")} at {pool.Mqtt.Host}:{pool.Mqtt.Port}, "
            + $"and publishes under {pool.Mqtt.Topic}.";
        var points = pool.Sites.Where(site => site.VirtualDeliveryPoint is not null).GroupBy(site => site.VirtualDeliveryPoint);
        foreach (var (place, point) in points.Index())
        {
            yield return $"Virtual Delivery Point {place + 1}, {point.Key}, has {Words.Mw(point.Sum(site => site.RatingW))} MW: "
                + $"{Words.Some([.. point.Select(site => site.Name)])}.";
        }

        foreach (var meter in pool.Sites.Where(site => site.MeterSite is not null).GroupBy(site => site.MeterSite!.Name))
        {
            yield return $"The frequency meter of {meter.Key} also serves {Words.Some([.. meter.Select(site => site.Name)])}.";
        }

        foreach (var warning in pool.Warnings())
        {
            yield return $"warning: {warning}";
        }
    }
}
