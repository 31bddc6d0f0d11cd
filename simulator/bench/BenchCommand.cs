using System.CommandLine;
using System.Globalization;
using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Bench.Frequency;
using FcrController.CommandLine;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.Tables;
using FcrController.Tables.Recordings;

namespace FcrController.Bench;

internal sealed class BenchCommand
{
    private readonly Option<string?> site = new("--site") { Description = "The site file (TOML).", HelpName = "FILE" };
    private readonly Option<string[]> recordings = new("--recording") { Description = "Play measured frequency.", HelpName = "FILE" };
    private readonly Option<DateTimeOffset?> from = Options.Time("--from", "Where in the recording to start.");
    private readonly Option<string[]> steps = new("--step") { Description = "Step to a deviation, such as -200@10.", HelpName = "MHZ[@S]" };
    private readonly Option<int> seed = new("--seed")
    {
        Description = "Of the generated frequency, used if neither is given.",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<double?> soc = Options.Number("--soc", "SoC at the start, in per cent. [default: 50]", 0, 100);
    private readonly Option<double?> seconds = Options.Number("--seconds", "Stop after this long.", 0, 1e7);
    private readonly Option<double?> rate = Options.Number("--rate", "Telegrams a second. [default: 1]", 0.1, 50);
    private readonly Option<bool> shortTelegram = new("--short") { Description = "Send Meinberg's short telegram." };
    private readonly Option<string[]> faults = new("--fault") { Description = "Inject a fault.", HelpName = FaultOrder.Form };
    private readonly Option<bool> listFaults = new("--list-faults") { Description = "Show the faults and stop." };
    private readonly Option<bool> json = new("--json") { Description = "Print each second as one JSON object on a line." };
    private readonly Option<string[]> ports = new("--on")
    {
        Description = "Play a device on another port than the controller's: meter1=/dev/ttyUSB1, inverter1=tcp://0.0.0.0:502.",
        HelpName = "SUBJECT=PORT",
    };

    private readonly Option<string[]> dumps = new("--dump")
    {
        Description = "Play a device from a file of its registers, as fcrd probe --dump writes it: inverter1=registers.txt.",
        HelpName = "SUBJECT=FILE",
    };

    private readonly Command command =
        new Command("bench", "Play the meters and inverters of a site file, for a real controller to drive.")
            .WithExample("fcrsim bench --site examples/bench.toml --step -200@10 --fault silent:meter1@30+10");

    private readonly TableFlags tableFlags;

    private BenchCommand()
    {
        Option[] options = [site, recordings, from, steps, seed, soc, seconds, rate, shortTelegram, faults, listFaults, ports, dumps, json];
        Array.ForEach(options, command.Add);
        tableFlags = new TableFlags(command, forRecordings: true);
        command.SetAction((parsed, cancellation) => parsed.GetValue(listFaults) ? ListFaultsAsync(parsed) : RunAsync(parsed, cancellation));
    }

    public static Command Create() => new BenchCommand().command;

    private static async Task<int> ListFaultsAsync(ParseResult parsed)
    {
        foreach (var fault in Enum.GetValues<Fault>())
        {
            await parsed.InvocationConfiguration.Output.WriteLineAsync(
                $"{FaultCatalog.Name(fault),-20} {FaultCatalog.UsualSubject(fault),-10} {FaultCatalog.Describe(fault)}");
        }

        return ExitStatus.Done;
    }

    private static (double AtSeconds, int DeviationMhz) ParseStep(string text)
    {
        var parts = text.Split('@');
        var atSeconds = 0.0;
        return parts.Length <= 2 && int.TryParse(parts[0], CultureInfo.InvariantCulture, out var mhz) && mhz is >= -9_999 and <= 9_999
            && (parts.Length == 1 || double.TryParse(parts[1], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out atSeconds))
            ? (atSeconds, mhz)
            : throw new BadInputException(
                $"--step takes whole mHz from -9999 to 9999 and perhaps a time in seconds, such as -200@10, not '{text}'.");
    }

    private static Dictionary<string, string> BySubject(ParseResult parsed, Option<string[]> option) => (parsed.GetValue(option) ?? [])
        .Select(text => text.Split('=', 2) is [var subject, { Length: > 0 } value]
            ? (Subject: subject, Value: value)
            : throw new BadInputException($"{option.Name} takes {option.HelpName}, not '{text}'."))
        .DistinctBy(pair => pair.Subject)
        .ToDictionary();

    /// <param name="line">Gives a serial port its settings.</param>
    private static LinkSettings ParsePort(string port, LinkSettings line) =>
        Uri.TryCreate(port, UriKind.Absolute, out var uri) && uri is { Scheme: "tcp", Port: > 0 }
            ? new LinkSettings(uri.DnsSafeHost) { TcpPort = uri.Port }
            : new LinkSettings(port) { Baud = line.Baud, DataBits = line.DataBits, Parity = line.Parity, StopBits = line.StopBits };

    /// <summary>Its own thread, since reading a terminal cannot be cancelled.</summary>
    private static void ListenToKeyboard(LiveBench bench, TextWriter error) => new Thread(() =>
    {
        while (Console.In.ReadLine() is { } line)
        {
            try
            {
                BenchConsole.Obey(line, bench);
            }
            catch (BadInputException problem)
            {
                error.WriteLine(problem.Message);
            }
        }
    })
    { IsBackground = true }.Start();

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        var description =
            SiteDescription.Load(parsed.GetValue(site) ?? throw new BadInputException("bench needs --site FILE.")).RequireDevices();
        var devices =
            new BenchSite(description.Site, description.Model, parsed.GetValue(soc) ?? 50, parsed.GetValue(seed), BySubject(parsed, dumps));
        foreach (var meter in devices.Devices.OfType<TelegramSender>())
        {
            meter.Short = parsed.GetValue(shortTelegram);
        }

        using var recording = parsed.GetValue(recordings) is { Length: > 0 } paths ? Recording.Open(paths, tableFlags.Read(parsed)) : null;
        var otherPorts =
            BySubject(parsed, ports).ToDictionary(port => port.Key, port => ParsePort(port.Value, devices.Find(port.Key).Link));
        using var bench = new LiveBench(devices, ChooseFrequency(parsed, recording), parsed.GetValue(rate) ?? 1, otherPorts);
        Array.ForEach(parsed.GetValue(faults) ?? [], text => bench.Inject(FaultOrder.Parse(text)));
        bench.Start();
        await error.WriteLineAsync($"Playing {string.Join("; ", bench.Descriptions)}.\n{BenchConsole.Help}");
        if (output == Console.Out && !IsBackgroundJob())
        {
            ListenToKeyboard(bench, error);
        }

        await (parsed.GetValue(json) ? Task.CompletedTask : output.WriteLineAsync(BenchConsole.Heading));
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        using var stop = cancellation.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            var status = bench.Status;
            await output.WriteLineAsync(parsed.GetValue(json) ? BenchConsole.JsonLine(status) : BenchConsole.Line(status));
            if (status.Seconds >= parsed.GetValue(seconds))
            {
                break;
            }
        }

        return ExitStatus.Done;
    }

    /// <summary>A job that reads its terminal from the background is stopped by the shell, and with it every device.</summary>
    private static bool IsBackgroundJob() => OperatingSystem.IsLinux() && !Console.IsInputRedirected
        && File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ') is [_, _, var group, _, _, var foreground, ..]
        && group != foreground;

    private FrequencySource ChooseFrequency(ParseResult parsed, Recording? recording) => (recording, parsed.GetValue(steps)) switch
    {
        (not null, { Length: > 0 }) => throw new BadInputException("Give either --recording or --step."),
        (not null, _) => FrequencySources.Recorded(recording, parsed.GetValue(from)?.ToUnixTimeMilliseconds())
            ?? throw new BadInputException("The recording has no sample at --from."),
        (_, { Length: > 0 } given) => FrequencySources.Steps(given.Select(ParseStep)),
        _ => FrequencySources.Generated(parsed.GetValue(seed)),
    };
}
