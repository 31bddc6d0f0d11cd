using System.Runtime.InteropServices;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.SiteFile;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FcrController.Host;

/// <summary>fcrd as a generic host. The demo runs this very thing.</summary>
internal static class SiteHost
{
    /// <summary>Runs until cancelled or signalled. Returns the exit status: 1 if zero power was not confirmed at the end.</summary>
    public static async Task<int> RunAsync(SiteDescription site, bool logToConsole, CancellationToken cancellation)
    {
        // Read now, so that a missing one stops fcrd before it has moved any power.
        var secrets = site.RequireDevices().Telemetry.ReadSecrets();
        using var siteLock = StorageLock.Take(site.Telemetry.StorageDirectory);

        // No defaults: the site file is the only configuration, and nothing watches folders or reads the environment.
        var bare = new HostApplicationBuilderSettings { DisableDefaults = true };
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(bare);
        builder.Logging.AddFilter("Microsoft", LogLevel.Error);
        if (logToConsole)
        {
            ConsoleLog.AddTo(builder.Logging);
        }

        // Not AddSystemd: it would report fcrd as ready before the loop runs. SystemdWatchdog does the reporting.
        builder.Services.AddSingleton(site).AddSingleton(secrets);
        builder.Services.AddSingleton<SiteService>().AddHostedService(all => all.GetRequiredService<SiteService>());
        using var host = builder.Build();
        var service = host.Services.GetRequiredService<SiteService>();

        // The host stops in order on the other signals; a closed terminal would kill it with the power standing.
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        });
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(cancellation);
        await (service.ExecuteTask ?? Task.CompletedTask);
        return service.StoppedAtZero ? ExitStatus.Done : ExitStatus.Failed;
    }
}
