using System.CommandLine;
using System.Security.Cryptography;
using FcrController.CommandLine;
using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Probe;
using FcrController.Core;
using FcrController.Site.Inverters;
using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.SiteFile.Profiles;

namespace FcrController.Commissioning.Init;

internal sealed class InitCommand
{
    private const string InstalledFolder = "/etc/fcrd";
    private const string Address = "ADDRESS";

    private readonly Option<string> siteFile =
        new("--site") { Description = "The site file to write.", HelpName = "FILE", DefaultValueFactory = _ => "site.toml" };

    private readonly Option<string?> name = new("--name") { Description = "The site's name, for pages and reports." };
    private readonly Option<string[]> meters = new("--meter")
    {
        Description = "A frequency meter: a serial port, tcp://HOST:PORT for a serial device server, or HOST[:PORT] for Modbus TCP.",
        HelpName = Address,
    };

    private readonly Option<string[]> inverters = new("--inverter")
    {
        Description = "An inverter; repeat for several. Site-file keys may follow any address: 192.0.2.10,unit=3,profile=sunspec",
        HelpName = Address,
    };

    private readonly Option<string[]> bmses =
        new("--bms") { Description = "A separate battery management system, for each inverter in turn.", HelpName = Address };

    private readonly Option<string?> powerMeter =
        new("--power-meter") { Description = "The power meter at the Delivery Point.", HelpName = Address };

    private readonly Option<double?> powerMw =
        Options.Number("--power-mw", "The battery's power in MW, if its devices do not say.", 0.0001, 500);

    private readonly Option<double?> energyMwh =
        Options.Number("--energy-mwh", "The energy in MWh that FCR may use, if its devices do not say.", 0.0001, 1e5);

    private readonly Option<double?> fcrMw = Options.Number("--fcr-mw", "The volume of FCR in MW; without it, one that fits.", 0.0001, 500);
    private readonly Option<string?> volume = new("--volume") { Description = "always, or schedule. [default: always]" };
    private readonly Option<string?> listen = new("--listen") { Description = "The live page's address. [default: 127.0.0.1:8080]" };
    private readonly Option<bool> offline = new("--offline") { Description = "Read no device." };
    private readonly Option<bool> force = new("--force") { Description = "Replace the site file, and keep the old one beside it." };

    public static Command Create(TextReader? input = null, ISurroundings? surroundings = null)
    {
        var self = new InitCommand();
        var command = new Command("init", "Write a site file and a token. Without --inverter it asks questions. It writes to no device.")
        {
            self.siteFile, self.name, self.meters, self.inverters, self.bmses, self.powerMeter, self.powerMw, self.energyMwh, self.fcrMw,
            self.volume, self.listen, self.offline, self.force,
        };
        command.SetAction(parsed =>
            self.Run(parsed, input ?? Console.In, parsed.GetValue(self.offline) ? null : surroundings ?? new HostSurroundings()));
        return command.WithExample(
            "fcrd init", "fcrd init --meter /dev/ttyUSB0 --inverter 192.0.2.10 --power-meter 192.0.2.11,profile=janitza-umg604 --fcr-mw 1");
    }

    private int Run(ParseResult parsed, TextReader input, ISurroundings? surroundings)
    {
        var path = parsed.GetRequiredValue(siteFile);
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var output = parsed.InvocationConfiguration.Output;
        if (Directory.Exists(path) || (File.Exists(path) && !parsed.GetValue(force)))
        {
            throw BadInputException.In(path, File.Exists(path) ? "it exists. Add --force to replace it." : "this is a folder, not a file.");
        }

        var interview = new Interview(parsed, parsed.GetValue(inverters) is { Length: > 0 } ? null : input);
        var siteName = interview.Text(name, "The site's name", "My site");
        var draft = new SiteDraft(path, FindDevices(parsed, interview, new DeviceRecogniser(path, surroundings))) { Name = siteName };
        draft = AskSizes(draft, interview, surroundings) with
        {
            Volume = parsed.GetValue(volume) ?? draft.Volume,
            Listen = parsed.GetValue(listen) ?? draft.Listen,
            Storage = folder == InstalledFolder ? "/var/lib/fcrd" : draft.Storage,
        };
        var warnings = new SiteReview(draft.Check()).Warnings().Select(warning => $"Warning: {warning}");
        output.WriteLine(string.Join(Environment.NewLine, [
            .. Save(draft, folder), .. warnings, "",
            "Read the file, and then:", $"  fcrd probe --site {path}", $"  fcrd commission --site {path}",
        ]));
        return ExitStatus.Done;
    }

    private List<DeviceTable> FindDevices(ParseResult parsed, Interview interview, DeviceRecogniser recogniser)
    {
        var tables = new List<DeviceTable>();
        void Add(DeviceTable table)
        {
            tables.Add(table);
            parsed.InvocationConfiguration.Output.WriteLine($"  {table.Header} {table.Finding}");
        }

        // The suggested port, if nobody was asked, is written to the file but not opened: something else may be on it.
        var meterIsNamed = interview.Asks || parsed.GetValue(meters) is { Length: > 0 };
        var meterRecogniser = meterIsNamed ? recogniser : new DeviceRecogniser(parsed.GetRequiredValue(siteFile), surroundings: null);
        foreach (var address in interview.List(meters, "The frequency meter (a serial port, tcp://HOST:PORT or HOST:PORT)", "/dev/ttyUSB0"))
        {
            var table = new DeviceTable("[[meter]]", meters.Name, address);
            meterRecogniser.RecogniseFrequencyMeter(table);
            Add(table);
        }

        var bmsAddresses = new Queue<string>(parsed.GetValue(bmses) ?? []);
        foreach (var address in interview.List(inverters, "The inverters (HOST:PORT, with spaces between several)", null))
        {
            var table = new DeviceTable("[[inverter]]", inverters.Name, address);
            var map = recogniser.Recognise(table, DeviceKind.Inverter).Map;
            Add(table);
            if (!map.HasWatchdog() && !table.Has("require_revert_timer"))
            {
                AcceptNoWatchdog(table, map, interview);
            }

            if (bmsAddresses.TryDequeue(out var bmsAddress) || !map.GivesSoc())
            {
                bmsAddress ??= interview.Ask($"'{map.Name}' gives no SoC. Its battery management system (HOST:PORT)", null)
                    ?? throw table.Error($"'{map.Name}' gives no SoC, so it needs {bmses.Name}.");
                var bms = new DeviceTable("[inverter.bms]", bmses.Name, bmsAddress);
                recogniser.Recognise(bms, DeviceKind.Bms);
                Add(bms);
            }
        }

        if (bmsAddresses.Count > 0)
        {
            throw new BadInputException($"There are more of {bmses.Name} than of {inverters.Name}.");
        }

        if (interview.OptionalText(powerMeter, "The power meter at the Delivery Point (HOST:PORT; empty if there is none)") is { } typed)
        {
            var table = new DeviceTable("[power_meter]", powerMeter.Name, typed);
            recogniser.Recognise(table, DeviceKind.Meter);
            Add(table);
        }

        return tables;
    }

    /// <summary>This risk is never accepted on the user's behalf.</summary>
    private static void AcceptNoWatchdog(DeviceTable table, DeviceMap map, Interview interview)
    {
        var risk = $"'{map.Name}' has no watchdog, so its last setpoint stands if this controller dies.";
        if (interview.Ask($"{risk} Accept that (yes or no)", "no")?.ToUpperInvariant() is not ("YES" or "Y"))
        {
            throw table.Error($"{risk} To accept that, add ,require_revert_timer=false to the address.");
        }

        table.Suggest("require_revert_timer", "false", "it has no watchdog, so the site must not run unattended");
    }

    private SiteDraft AskSizes(SiteDraft draft, Interview interview, ISurroundings? surroundings)
    {
        var site = draft.Check().Site;
        var found = surroundings == null
            ? []
            : ProbeFindings.ReadAll(new SiteSettings(site.Controller, [], site.Inverters), surroundings).Devices.Fleet.Inverters;
        double? SumInMillions(Func<Inverter, double> each) =>
            found.Length > 0 && found.All(one => each(one) > 0) ? found.Sum(each) / 1e6 : null;

        var power = interview.Number(powerMw, "The battery's power in MW", SumInMillions(ReportedRatingW));
        var energy = interview.Number(energyMwh, "The energy that FCR may use, in MWh", SumInMillions(one => one.ReportedCapacityWh));
        var fcr = interview.Number(fcrMw, "The volume of FCR in MW", FittingVolumeMw(power, energy));
        return draft with { PowerMw = power, EnergyMwh = energy, FcrMw = fcr };
    }

    private static double ReportedRatingW(Inverter inverter) => inverter.Device.Points.Points
        .Where(point => point.Role.IsRating() && point.Known).Select(point => point.Value)
        .Append(inverter.Device.Map.RatedW).Append(inverter.Settings.RatedW).Where(ratedW => ratedW > 0).DefaultIfEmpty().Min();

    /// <summary>
    /// Within Elia's power ratio, and with 1.5 MWh for each MW: 25 min each way, and what 50 mHz moves while a block is on order.
    /// </summary>
    private static double FittingVolumeMw(double power, double energy) =>
        Math.Floor((1e4 * Math.Min(power * 100 / Contract.PowerRatioPercent, energy / 1.5)) + 1e-6) / 1e4;

    private static List<string> Save(SiteDraft draft, string folder)
    {
        List<string> said = [];
        Directory.CreateDirectory(folder);
        if (File.Exists(draft.Path))
        {
            var kept = Enumerable.Range(1, int.MaxValue).Select(number => $"{draft.Path}.old{number}").First(old => !File.Exists(old));
            File.Copy(draft.Path, kept);
            said.Add($"The old site file is now {kept}.");
        }

        File.WriteAllText(draft.Path, draft.Text);
        said.Add(FormattableString.Invariant(
            $"Wrote {draft.Path}: {draft.FcrMw} MW of FCR on a battery of {draft.PowerMw} MW and {draft.EnergyMwh} MWh."));
        var token = Path.Combine(folder, SiteDraft.TokenFile);
        if (File.Exists(token))
        {
            said.Add($"Kept the token in {token}.");
            return said;
        }

        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            // The installed folder hands its group, which is the service's, to new files.
            var group = folder == InstalledFolder ? UnixFileMode.GroupRead : UnixFileMode.None;
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite | group;
        }

        using var writer = new StreamWriter(token, options);
        writer.Write(RandomNumberGenerator.GetHexString(48, lowercase: true) + "\n");
        said.Add($"Wrote a new token to {token}. Keep it secret.");
        return said;
    }
}
