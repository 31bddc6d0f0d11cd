using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Shell.Past;

namespace FcrController.Shell.Support;

/// <summary>Collects what the other commands print. It is wanted when things are broken, so a part that fails is only noted.</summary>
internal static class SupportCommand
{
    /// <param name="check">Makes fcrd check, which lives with the devices' code.</param>
    public static Command Create(Func<Command> check)
    {
        var file = new Argument<string>("file") { Description = "The archive to write (zip). It must not exist yet." };
        var site = Options.InstalledSite();
        var from = Options.Time("--from", "The start of the period to include; by default 24 hours before its end.");
        var to = Options.Time("--to", "The end of that period; by default now.");
        var command = new Command("support", "Pack what somebody needs to help you, without any token, password or key.")
        {
            file, site, from, to,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var end = parsed.GetValue(to) ?? DateTimeOffset.UtcNow;
            var start = parsed.GetValue(from) ?? end.AddDays(-1);
            if (end <= start)
            {
                throw new BadInputException("--to must be after --from.");
            }

            var path = parsed.GetRequiredValue(file);
            var bundle = new Bundle(parsed.GetRequiredValue(site), start, end, cancellation);
            await UserFiles.WriteNewAsync(path, stream => bundle.WriteAsync(stream, check));
            await parsed.InvocationConfiguration.Error.PrintAsync(bundle.Notes.Select(note => $"warning: {note}"));
            await parsed.InvocationConfiguration.Output.WriteLineAsync(
                $"Wrote {path}. It holds no token, password or key, but it does show your addresses, volumes and measurements.");
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd support support.zip", "fcrd support support.zip --from -3d");
    }

    private sealed class Bundle(string sitePath, DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation)
    {
        private readonly Secrecy secrecy = new(sitePath);

        public List<string> Notes { get; } = [];

        public async Task WriteAsync(Stream stream, Func<Command> check)
        {
            string[] period = ["--from", BrusselsTime.FormatUtc(from), "--to", BrusselsTime.FormatUtc(to)];
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            await AddAsync(zip, "site.toml", output => output.WriteAsync(secrecy.SiteFile));
            await AddAsync(zip, "check.txt", check());
            await AddAsync(zip, "status.json", StatusCommand.Create(), "--json");
            await AddAsync(zip, "schedule.json", ScheduleCommand.Create(), "--json");
            await AddAsync(zip, "report.txt", ReportCommand.Create(), period);
            await AddAsync(zip, "events.jsonl", ExportCommand.Create(), ["--events", .. period]);
            await AddAsync(zip, "trace.csv", ExportCommand.Create(), ["--columns", "all", .. period]);
            await AddAsync(zip, "samples.csv", ExportCommand.Create(), ["--samples", .. period]);
            await AddAsync(zip, "log.txt", CopyLogAsync);
            await AddAsync(zip, "about.txt", output => output.PrintAsync(
            [
                $"fcrd {Embedded.Version} on {RuntimeInformation.OSDescription}, {RuntimeInformation.OSArchitecture}",
                $"Made at {Words.Time(DateTimeOffset.UtcNow)}, for {Words.Period(from, to)}.",
                .. Notes,
            ]));
        }

        private Task AddAsync(ZipArchive zip, string name, Command command, params string[] args) => AddAsync(zip, name, async output =>
        {
            using var error = new StringWriter();
            await CommandRunner.RunAsync([command], [command.Name, .. args, "--site", sitePath], output, error, cancellation);
            if (error.ToString() is { Length: > 0 } said)
            {
                Notes.Add(secrecy.Hide($"{name}: {said.Trim().ReplaceLineEndings(" ")}"));
            }
        });

        private async Task AddAsync(ZipArchive zip, string name, Func<TextWriter, Task> write)
        {
            cancellation.ThrowIfCancellationRequested();
            await using var entry = new StreamWriter(zip.CreateEntry(name).Open());
            await using var guarded = secrecy.Guard(entry);
            await write(guarded);
        }

        private async Task CopyLogAsync(TextWriter output)
        {
            string[] args =
            [
                "--unit=fcrd", "--quiet", "--output=short-iso", "--lines=20000",
                $"--since=@{from.ToUnixTimeSeconds()}", $"--until=@{to.ToUnixTimeSeconds() + 1}",
            ];
            try
            {
                using var journalctl = Process.Start(
                    new ProcessStartInfo("journalctl", args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
                var complaint = journalctl.StandardError.ReadToEndAsync(cancellation);
                await output.WriteAsync(await journalctl.StandardOutput.ReadToEndAsync(cancellation) + await complaint);
            }
            catch (Win32Exception)
            {
                Notes.Add("log.txt: this system has no journalctl.");
            }
        }
    }
}
