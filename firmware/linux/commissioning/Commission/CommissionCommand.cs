using System.CommandLine;
using System.Runtime.InteropServices;
using FcrController.CommandLine;
using FcrController.Commissioning.Connections;
using FcrController.Hardware;
using FcrController.Host;
using FcrController.Journal;
using FcrController.SiteFile;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Commissioning.Commission;

internal sealed class CommissionCommand
{
    private readonly Option<string> siteFile = Options.InstalledSite();
    private readonly Option<bool> yes = new("--yes") { Description = "Do not ask for confirmation. This moves the battery's full power." };
    private readonly Option<string?> report = new("--report")
    {
        Description = "Where to write the report. [default: commissioning-DATE-TIME.html in this folder]",
        HelpName = "FILE.html",
    };

    private readonly Option<bool> keepSiteFile = new("--keep-site-file") { Description = "Print [model], but leave the site file alone." };
    private readonly Option<bool> json = Options.Json();
    private readonly TextReader input;
    private readonly ISurroundings surroundings;

    private CommissionCommand(TextReader input, ISurroundings surroundings) => (this.input, this.surroundings) = (input, surroundings);

    public static Command Create(TextReader? input = null, ISurroundings? surroundings = null)
    {
        var self = new CommissionCommand(input ?? Console.In, surroundings ?? new HostSurroundings());
        var command = new Command("commission", "Test the real plant, from low power to full power, and measure how it responds.")
        {
            self.siteFile, self.yes, self.report, self.keepSiteFile, self.json,
        };
        command.SetAction(self.RunAsync);
        return command.WithExample("fcrd commission --site site.toml --report commissioning.html");
    }

    private static void Print(TextWriter output, Finding finding) =>
        output.WriteLine($"  {finding.Title,-15} {finding.ResultWord,-11} {finding.Text}");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var site = SiteDescription.Load(parsed.GetRequiredValue(siteFile)).RequireDevices();
        var output = parsed.GetValue(json) ? parsed.InvocationConfiguration.Error : parsed.InvocationConfiguration.Output;
        using var siteLock = StorageLock.Take(site.Telemetry.StorageDirectory);
        VolumeInForce.Refuse(site, DateTimeOffset.UtcNow);
        if (!parsed.GetValue(yes))
        {
            await ConfirmAsync(site, output, cancellation);

            // The question may have stood for hours.
            VolumeInForce.Refuse(site, DateTimeOffset.UtcNow);
        }

        // Opened first, so that a report that cannot be written is known before any power flows.
        var startedAt = DateTimeOffset.UtcNow;
        var reportPath = parsed.GetValue(report) ?? $"commissioning-{BrusselsTime.ToLocal(startedAt):yyyyMMdd-HHmmss}.html";
        await File.AppendAllTextAsync(reportPath, "", CancellationToken.None);

        await output.WriteLineAsync($"Commissioning {site.Name}. Ctrl+C takes the power to zero and stops.");
        var result = await Task.Run(() => Commission(site, output, cancellation), CancellationToken.None);
        await File.WriteAllTextAsync(reportPath, CommissioningReport.Html(site, result, startedAt), CancellationToken.None);
        await output.WriteLineAsync($"{result.Verdict} The report is {reportPath}.");
        if (result.Model != null)
        {
            var table = ModelTable.Text(result.Model, startedAt);
            await output.WriteLineAsync($"\n{table}\n{Store(site, table, result.Passed, parsed.GetValue(keepSiteFile))}");
        }

        if (parsed.GetValue(json))
        {
            await parsed.InvocationConfiguration.Output.WriteLineAsync(result.ToJson(startedAt));
        }

        return result.Passed ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static string Store(SiteDescription site, string table, bool passed, bool keepSiteFile)
    {
        var obstacle = !passed ? "the commissioning failed" : keepSiteFile ? "--keep-site-file was given" : ModelTable.PutInto(site, table);
        return obstacle == null
            ? $"This table is now in {site.Path}. Next: fcrsim dry-run prequal --site {site.Path}"
            : $"{site.Path} was not changed: {obstacle}. Put this table in it to make dry runs predict this battery.";
    }

    private async Task ConfirmAsync(SiteDescription site, TextWriter output, CancellationToken cancellation)
    {
        await output.WriteAsync(FormattableString.Invariant($"""
            This will charge and discharge the battery of {site.Name} for a few minutes: first at a tenth of its rating, then at up to
            {Units.Mw(site.Controller.RatedW)} MW. Go on only if the site owes no FCR, the grid connection allows this power, and someone
            stands at the inverter's own stop.
            Type yes to start:{" "}
            """));
        var line = Task.Run(input.ReadLine, CancellationToken.None);
        await Task.WhenAny(line, Task.Delay(Timeout.Infinite, cancellation));
        if (!line.IsCompleted || (await line)?.Trim().ToUpperInvariant() is not ("YES" or "Y"))
        {
            throw new BadInputException("It was not confirmed, so nothing was written. Type yes, or add --yes.");
        }
    }

    private CommissioningResult Commission(SiteDescription site, TextWriter output, CancellationToken cancellation)
    {
        // A closed terminal would otherwise kill the program with the power standing.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            stop.Cancel();
        });
        using var hardware = new SiteHardware(site.Hardware, new SystemClock(), NullLogger.Instance);
        return CommissioningResult.Obtain(site.Site, surroundings, hardware.Pins, finding => Print(output, finding), stop.Token);
    }
}
