using System.Globalization;
using FcrController.CommandLine;
using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Survey;
using FcrController.Site;
using FcrController.Site.Meters;
using FcrController.Site.Settings;
using FcrController.SiteFile.Profiles;
using FcrController.SiteFile.Sections;
using FcrController.Toml;

namespace FcrController.Commissioning.Init;

/// <summary>Fills in a device's table from what answers at its address. It writes to no device, and tries no other address.</summary>
/// <param name="surroundings">Null to read nothing.</param>
internal sealed class DeviceRecogniser(string sitePath, ISurroundings? surroundings)
{
    private const int ListenMs = 4_000;
    private const string NotRead = "It was not read.";

    private static readonly (string Name, MeterProtocol Protocol)[] Telegrams =
        [("meinberg", MeterProtocol.Meinberg), ("arbiter", MeterProtocol.Arbiter)];

    public void RecogniseFrequencyMeter(DeviceTable table)
    {
        var protocol = Checked(table, keys => keys.OptionalText("protocol"));
        if (protocol == "modbus" || !table.IsOnLine || table.Has("profile") || table.Has("unit"))
        {
            table.Suggest("protocol", "\"modbus\"");
            Recognise(table, DeviceKind.Meter);
            return;
        }

        var line = Checked(table, keys => Connection.ReadLine(keys));
        var heard = surroundings == null ? null : Array.Find(Telegrams, telegram => Hears(telegram.Protocol, line, surroundings)).Name;
        table.Finding = surroundings == null ? NotRead
            : heard == null ? "No telegram was heard. Check the port, the baud rate and the framing."
            : $"It sends {heard} telegrams.";
        table.Suggest("protocol", DeviceTable.Quote(heard ?? Telegrams[0].Name), "or \"arbiter\", \"modbus\"");
        table.Suggest("baud", line.Baud.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Returns the profile that the table then names.</summary>
    public Profile Recognise(DeviceTable table, DeviceKind kind)
    {
        var catalog = new ProfileCatalog(kind);
        var device = Checked(table, keys => Connection.ReadModbus(keys, ProfileCatalog.Named(keys, kind, ProfileCatalog.SunSpec)));
        table.Finding = NotRead;
        if (surroundings != null)
        {
            using var reader = new ModbusReader(device, surroundings);
            Identify(table, device, reader, [.. catalog.ShippedNames.Select(name => new Candidate(name, catalog.Shipped(name)))]);
        }

        table.Suggest("profile", DeviceTable.Quote(ProfileCatalog.SunSpec), "assumed; docs/devices.md lists the profiles");
        var profile = Checked(table, keys => ProfileCatalog.Named(keys, kind));
        table.Suggest("unit", profile.UsualUnit.ToString(CultureInfo.InvariantCulture));
        return profile;
    }

    private static bool Hears(MeterProtocol protocol, LinkSettings line, ISurroundings surroundings)
    {
        using var connections = surroundings.Connect();
        var meter = new TelegramMeter(new MeterSettings { Protocol = protocol, Link = line }, connections.Create(line));
        for (var endMs = surroundings.MonotonicMs + ListenMs; surroundings.MonotonicMs < endMs; connections.Wait(SiteLoop.TickMs))
        {
            meter.Poll(surroundings.MonotonicMs);
            if (meter.IsHealthy(surroundings.MonotonicMs))
            {
                return true;
            }
        }

        return false;
    }

    private static void Identify(DeviceTable table, DeviceSettings device, ModbusReader reader, List<Candidate> candidates)
    {
        var survey = SunSpecSurvey.Take(reader, device.Unit, device.BaseAddress);
        if (survey == null && reader.LinkFailure != null)
        {
            table.Finding = $"Nothing answered: {reader.LinkFailure}.";
            return;
        }

        table.Finding = survey == null ? "It has no SunSpec chain." : $"{survey}.";
        if (table.Has("profile"))
        {
            return;
        }

        if (survey != null && ProfileMatcher.BestFor(survey, candidates) is { } best)
        {
            table.Suggest("profile", DeviceTable.Quote(best.Name), "recognised by its SunSpec models");
            return;
        }

        // Variants of one profile read alike, so the one that the others extend stands for them.
        var fitting = new ProfileMatcher(reader, table.Has("unit") ? device.Unit : null).Fitting(candidates);
        var families = fitting.Where(candidate => !fitting.Exists(other => other.Name == candidate.Profile.Extends)).ToList();
        var names = string.Join(", ", fitting.Select(candidate => candidate.Name));
        if (families.Count == 0)
        {
            table.Finding += " No shipped profile suits it: write one as docs/devices.md shows.";
        }
        else if (fitting.Exists(other => !SetpointAddresses(other).SequenceEqual(SetpointAddresses(families[0]))))
        {
            // Where to write is never guessed.
            throw table.Error($"its registers suit {names}. Say which it is, by adding ,profile=NAME to the address.");
        }
        else
        {
            table.Finding = $"Its registers suit {names}.";
            table.Suggest("profile", DeviceTable.Quote(families[0].Name), "a guess from its registers: check it against the nameplate");
        }
    }

    private static IEnumerable<int> SetpointAddresses(Candidate candidate) =>
        candidate.Profile.Map.Entries.Where(entry => entry.IsSetpoint).Select(entry => entry.Address);

    /// <summary>The site file does not exist yet, so an error names the flag instead of a line of it.</summary>
    private T Checked<T>(DeviceTable table, Func<TomlTable, T> read)
    {
        try
        {
            return read(table.Parse(sitePath));
        }
        catch (BadInputException problem) when (SiteDraft.CauseOf(problem, sitePath) is { } cause)
        {
            throw table.Error(cause);
        }
    }
}
