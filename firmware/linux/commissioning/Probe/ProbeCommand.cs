using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Survey;
using FcrController.Site.Settings;
using FcrController.SiteFile;

namespace FcrController.Commissioning.Probe;

internal static class ProbeCommand
{
    public static Command Create(ISurroundings? surroundings = null)
    {
        var siteFile = Options.InstalledSite();
        var dump = new Option<string?>("--dump")
        {
            Description = "Save the first inverter's registers here, and each other Modbus device's in a file beside it.",
            HelpName = "FILE",
        };
        var command = new Command("probe", "Read each device, and exit with 1 if fcrd run could not deliver. It writes to none.")
        {
            siteFile, dump,
        };
        command.SetAction(parsed =>
        {
            var site = SiteDescription.Load(parsed.GetRequiredValue(siteFile)).RequireDevices().Site;
            var output = parsed.InvocationConfiguration.Output;
            surroundings ??= new HostSurroundings();
            var findings = ProbeFindings.Obtain(site, surroundings);
            output.WriteLine(string.Join(Environment.NewLine, [
                findings.Verdict, .. findings.Problems.Select(problem => $"  PROBLEM: {problem}"), "", .. findings.Details, "",
                "Nothing was written to any device. Only fcrd commission can prove the sign, the speed and the revert timer.",
            ]));
            if (parsed.GetValue(dump) is { } path)
            {
                SaveDumps(site, path, surroundings, output);
            }

            return findings.Problems.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command.WithExample("fcrd probe --site site.toml", "fcrd probe --site site.toml --dump inverter.txt");
    }

    /// <summary>By the names that the bench gives them.</summary>
    private static IEnumerable<(string Subject, DeviceSettings? Device)> Subjects(SiteSettings site) =>
    [
        .. site.Inverters.Select((inverter, index) => ($"inverter{index + 1}", (DeviceSettings?)inverter.Device)),
        .. site.Inverters.Select((inverter, index) => ($"bms{index + 1}", inverter.Bms)),
        .. site.Meters.Select((meter, index) => ($"meter{index + 1}", meter.Device)),
        ("power-meter", site.PowerMeter?.Device),
    ];

    private static void SaveDumps(SiteSettings site, string firstPath, ISurroundings surroundings, TextWriter output)
    {
        foreach (var (index, (subject, device)) in Subjects(site).Where(subject => subject.Device != null).Index())
        {
            var path = index == 0 ? firstPath : Path.ChangeExtension(firstPath, subject + Path.GetExtension(firstPath));
            if (DumpWriter.Take(device!, surroundings) is { } text)
            {
                File.WriteAllText(path, text);
                output.WriteLine($"Saved {path}. To play it, give fcrsim bench: --dump {subject}={path}");
            }
            else
            {
                output.WriteLine($"Nothing was saved for {subject}: it gave no register.");
            }
        }
    }
}
