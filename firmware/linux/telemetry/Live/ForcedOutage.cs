using System.Collections.Immutable;
using System.Text.Json;
using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using Microsoft.Extensions.Logging;

namespace FcrController.Telemetry.Live;

/// <summary>Notices that the site cannot deliver its volume, drafts the notice of Annex 10.C and times the 4 h of Art. II.10.13.</summary>
internal sealed class ForcedOutage(SiteDescription site, EventLog events)
{
    private const long GraceMs = 4 * 3_600_000;

    /// <summary>10 s either way, so that neither a restart nor a flickering fault makes an outage of its own.</summary>
    private const int ConfirmingSteps = 5;

    private static readonly string PowerShort = AlarmCatalog.Name(AlarmKind.PowerShort);

    /// <summary>Alarms that never keep the site from delivering have no place in the justification.</summary>
    private static readonly string[] Causes = [.. Enum.GetValues<AlarmKind>()
        .Except([AlarmKind.TestAtRisk, AlarmKind.ClockStepped, AlarmKind.StateNotSaved, AlarmKind.PowerMeterFailed])
        .Select(AlarmCatalog.Name)];

    private readonly Lock changing = new();
    private volatile Outage? current;
    private int contrarySteps;
    private long contrarySinceUtcMs;

    public bool Active => current is not null;

    /// <summary>Unknown until Elia has been notified.</summary>
    public long DeadlineUtcMs => current?.DeadlineUtcMs ?? Unknown.Wide;

    public void Follow(SiteRecord record, ImmutableList<AlarmState> alarms)
    {
        var stopped = record.Mode == OperatingMode.Unavailable;
        var impaired = stopped || alarms.Exists(alarm => alarm.Name == PowerShort);
        lock (changing)
        {
            // Taking the volume out of the schedule, as the provider must, does not end the outage: repairing the site does.
            var contrary = current is null ? impaired && record.VolumeW > 0 : !impaired;
            contrarySteps = contrary ? contrarySteps + 1 : 0;
            contrarySinceUtcMs = contrarySteps == 1 ? record.TimeUtcMs : contrarySinceUtcMs;
            if (current is not null && impaired)
            {
                current = current with { Stopped = stopped, Cause = Describe(alarms) ?? current.Cause };
            }

            if (contrarySteps == ConfirmingSteps)
            {
                contrarySteps = 0;
                current = current is null ? new Outage(contrarySinceUtcMs, record.VolumeW, stopped, Describe(alarms)) : null;
                Tell(Active ? "Forced outage: notify Elia now. fcrd outage shows the notice." : "The forced outage is over.");
            }
        }
    }

    /// <summary>The provider says when the notice was sent. Without a time it is now, unless a time was given before.</summary>
    public CommandResult Notify(long? utcMs)
    {
        lock (changing)
        {
            if (current is null)
            {
                return new CommandResult(CommandStatus.Conflict, "There is no forced outage.");
            }

            if (utcMs > events.NowUtcMs + 60_000 || utcMs < current.SinceUtcMs - GraceMs)
            {
                return new CommandResult(CommandStatus.Invalid, "The time must lie between 4 h before the outage began and now.");
            }

            current = current with { NotifiedUtcMs = utcMs ?? current.NotifiedUtcMs ?? events.NowUtcMs };
            var message = $"Elia was notified; the 4 hours end at {EventLog.Local(current.DeadlineUtcMs)}.";
            Tell(message);
            return new CommandResult(CommandStatus.Accepted, message);
        }
    }

    /// <summary>Takes up the last event of an earlier run, so that a restart does not restart the 4 hours.</summary>
    public void Restore(byte[] lastEvent)
    {
        var outage = JsonElement.Parse(lastEvent).GetProperty("forced_outage");
        long? Time(string name) => outage.GetProperty(name) is { ValueKind: JsonValueKind.String } time
            ? time.GetDateTimeOffset().ToUnixTimeMilliseconds()
            : null;
        lock (changing)
        {
            if (outage.ValueKind == JsonValueKind.Object && current is null)
            {
                var volumeW = (int)(outage.GetProperty("volume_mw").GetDecimal() * 1_000_000);
                var stopped = outage.GetProperty("updated_volume_mw").ValueKind == JsonValueKind.Number;
                current = new Outage(Time("since") ?? 0, volumeW, stopped, outage.GetProperty("cause").GetString(), Time("notified"));
                contrarySteps = 0;
            }
        }
    }

    public JsonWriter Write(JsonWriter json) => current is not { } outage
        ? json.Null("forced_outage")
        : json.Open("forced_outage")
            .Time("since", outage.SinceUtcMs)
            .Megawatts("volume_mw", outage.VolumeW)
            .Megawatts("updated_volume_mw", outage.Stopped ? 0 : Unknown.Value)
            .Text("cause", outage.Cause)
            .Time("notified", outage.NotifiedUtcMs ?? Unknown.Wide)
            .Time("deadline", outage.DeadlineUtcMs)
            .Number("seconds_left", outage.NotifiedUtcMs is null ? Unknown.Wide : (outage.DeadlineUtcMs - events.NowUtcMs) / 1000)
            .Text("notice", Notice(outage))
            .Close();

    private static string? Describe(ImmutableList<AlarmState> alarms)
    {
        var causes =
            alarms.Where(alarm => Causes.Contains(alarm.Name)).Select(alarm => $"{alarm.Name.Replace('_', ' ')} ({alarm.Subject})");
        return string.Join(", ", causes) is { Length: > 0 } text ? text : null;
    }

    /// <summary>The subject, opening and labels are Elia's template. Brackets mark what only the provider knows.</summary>
    private string Notice(Outage outage)
    {
        var point = site.Ean is null ? site.Name : $"{site.Name} (EAN {site.Ean})";
        var loss = outage.Stopped ? "has been unable to deliver its" : "has been unable to deliver all of its";
        return $"""
            To: [Elia's real-time contact and contractual responsible, as listed in Annex 16]
            Subject: FCR Service – Forced Outage Notification

            [BSP] would like to notify ELIA of the following Forced Outage:

            FCR Energy Bid Reference: [reference]
            Updated Volume after FO [MW]: {(outage.Stopped ? "0" : "[what this site can still deliver]")} [plus the bid's other sites]
            Justification of FO: {point} {loss} {EventLog.Mw(outage.VolumeW)} MW since {EventLog.Local(outage.SinceUtcMs)}.
            Cause: {outage.Cause ?? "[cause]"}.
            Estimated duration of FO: [duration]
            """;
    }

    private void Tell(string line) => events.Add(EventKind.ForcedOutage, LogLevel.Warning, line, json => Write(json));

    private sealed record Outage(long SinceUtcMs, int VolumeW, bool Stopped, string? Cause, long? NotifiedUtcMs = null)
    {
        public long DeadlineUtcMs => NotifiedUtcMs + GraceMs ?? Unknown.Wide;
    }
}
