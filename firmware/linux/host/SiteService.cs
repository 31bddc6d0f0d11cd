using FcrController.Api;
using FcrController.Hardware;
using FcrController.Journal.Events;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Telemetry;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FcrController.Host;

/// <summary>Starts and stops the parts of fcrd in order: control is the first to run and the first to be brought to rest.</summary>
internal sealed partial class SiteService(SiteDescription site, SiteSecrets secrets, ILoggerFactory logging) : BackgroundService
{
    private readonly ILogger log = logging.CreateLogger("fcrd");

    /// <summary>The loop ended as it was told to, and every inverter confirmed zero power.</summary>
    public bool StoppedAtZero { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var hardware = new SiteHardware(site.Hardware, new SystemClock(), logging.CreateLogger("hardware"));
        await using var telemetry = new SiteTelemetry(site, logging, hardware.Time) { CpuCelsius = () => hardware.CpuCelsius };
        using var control = new ControlThread(
            site.Site, site.Telemetry.StorageDirectory, hardware.Time, hardware.Pins, telemetry, site.Telemetry.Mqtt);
        using var watchdog = new SystemdWatchdog(() => control.IsTurning);
        control.Start();
        using var stopRequest = stoppingToken.Register(control.RequestStop);
        try
        {
            telemetry.Start(control);
            await using var api = new SiteApi(telemetry, control, secrets);
            await using var sharing = new BackgroundParts(telemetry.Live.Alarms);
            if (control.Frequency is { } exchange)
            {
                _ = sharing.Start("shared frequency", stopping => exchange.RunAsync(secrets.Broker!, stopping));
            }

            LogStarted(site.Name);
            await control.Ended;
            await telemetry.DrainAsync();
        }
        finally
        {
            control.RequestStop();
            StoppedAtZero = await control.Ended;
            telemetry.Events.Add(EventKind.Stopped, LogLevel.Debug, "Stopping.", json => json.Flag("at_zero", StoppedAtZero));
            if (StoppedAtZero)
            {
                LogStoppedAtZero();
            }
            else
            {
                LogStopUnconfirmed();
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Controlling {Site}.")]
    private partial void LogStarted(string site);

    [LoggerMessage(LogLevel.Information, "Stopped; no setpoint of ours stands.")]
    private partial void LogStoppedAtZero();

    [LoggerMessage(LogLevel.Critical, "stop_unconfirmed: an inverter did not confirm zero power and MAY STILL BE RUNNING. Check it now.")]
    private partial void LogStopUnconfirmed();
}
